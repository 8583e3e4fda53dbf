"""Customer lists."""

import csv
import io
from typing import Any

from vrpcore.io.reading import Reading
from vrpcore.model import Customer, InputError, Scenario

_NAMES = {"latitude": "lat", "longitude": "lon", "demand": "delivery", "codigo": "id", "name": "id"}


def read_list(text: str, name: str) -> Reading:
    delimiter = max(",;\t", key=text.partition("\n")[0].count)
    depots: list[dict[str, Any]] = []
    customers: list[dict[str, Any]] = []
    seen: set[str] = set()
    for number, row in enumerate(csv.DictReader(io.StringIO(text), delimiter=delimiter), 2):
        cells = {_NAMES.get(k.lower(), k.lower()): v for k, v in row.items() if k and v}
        label = cells.pop("id", str(number - 1))
        place: dict[str, Any] = {"id": f"{label} ({number})" if label in seen else label}
        seen.add(label)
        for field in cells.keys() & Customer.model_fields.keys():
            hours, _, minutes = cells[field].replace(",", ".").rpartition(":")
            try:
                place[field] = float(hours or 0) * 60 + float(minutes)
            except ValueError:
                raise InputError(f"Row {number}: {field} is not a number.") from None
        if cells.get("type", label).lower() == "depot":
            hours_open = {"open": place.get("earliest"), "close": place.get("latest")}
            depots.append({k: place.get(k) for k in ("id", "x", "y", "lat", "lon")} | hours_open)
        else:
            customers.append(place)
    axes = ("lat", "lon") if any("lat" in place for place in customers) else ("x", "y")
    if not customers or not all(axis in place for place in customers for axis in axes):
        raise InputError("Every row needs a latitude and a longitude, or an x and a y.")
    notes = () if depots else ("The list marks no depot, so one was put amid the customers.",)
    centre = {axis: sum(place[axis] for place in customers) / len(customers) for axis in axes}
    depots = depots or [{"id": "Depot", "open": 480, **centre}]
    travel = {"kind": "sphere", "speed": 30, "detour": 1.3} if "lat" in axes else {"kind": "lp"}
    fleet = [{"id": "Van", "depot": depots[0]["id"]}]
    content = {"travel": travel, "depots": depots, "vehicles": fleet, "customers": customers}
    return Reading(Scenario.from_dict(content | {"name": name}), notes=notes)
