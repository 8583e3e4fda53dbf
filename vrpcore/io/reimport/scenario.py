"""The day that an export shows: its places and orders, and as much of the fleet as it reveals."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from statistics import median

from vrpcore.io.reading import Fields, ListedRoute, Remarks
from vrpcore.io.reimport.rows import Entry, Export
from vrpcore.io.routes import kind_and_number
from vrpcore.messages import Message
from vrpcore.model import InputError, Scenario
from vrpcore.model.clock import parse_clock
from vrpcore.travel.network import USUAL_DETOUR, great_circle

_OWN_COLUMNS = re.compile(
    r"(Vehicle|Stop|Kind|Id|Arrive|Begin|Leave|Earliest|Latest|Latitude|Longitude|x|y|Reason|Round"
    r"|Instruction|Windows|Shipment (from|to)|Goods ready|Priority|Broken rule|Attribution|Currency"
    r"|Unit of load)( \(plan\))?|(Delivery|Pick-up|Aboard|Distance|Unload|Collect|Hand over|Parking"
    r"|Revenue|Skipped at)( \((?!detail\)).+\))?"
)
_AXES = {"lat": "Latitude", "lon": "Longitude", "x": "x", "y": "y"}


def scenario_in(
    export: Export, routes: Sequence[ListedRoute], name: str, remarks: Remarks
) -> Scenario:
    reader = OrderReader(export)
    calls = [entry for entry in export.entries if entry.kind in ("start", "end")]
    starts = [route.start for route in routes if route.start is not None]
    depots = {e["Id"]: {"id": e["Id"], "open": min(starts, default=0)} | position(e) for e in calls}
    if not any(len(depot) > 2 for depot in depots.values()):
        raise InputError.of("export-without-places")
    customers = reader.customers()
    if unplaced := [e for e in export.customers if not position(e)]:
        raise InputError.of(
            "export-row-without-place", where=unplaced[0].where, name=unplaced[0]["Id"]
        )
    remarks.doubts.append(Message("export-alone" if export.vehicles else "export-alone-csv"))
    money = next((entry["Currency"] for entry in export.entries), "")
    return Scenario.from_dict(
        {
            "name": name,
            "travel": _travel(export),
            "flexible_start": len(set(starts)) > 1,
            "split_visits": any(stop.work != "both" for route in routes for stop in route.stops),
            "depots": list(depots.values()),
            "vehicles": _fleet(export, reader),
            "customers": list(customers.values()),
            "shipments": list(reader.shipments(customers)),
            "units": {"load": reader.unit, "money": money} if reader.unit or money else None,
        }
    )


def position(entry: Entry) -> Fields:
    found = {name: value for name, h in _AXES.items() if (value := entry.number(h)) is not None}
    return found if len(found) == 2 else {}


class OrderReader:
    """Reads what the rows say of the customers."""

    def __init__(self, export: Export) -> None:
        self.export, units = export, export.titled("Delivery")
        main = export.header("Delivery")
        self.unit = units.pop(main, "") or next((e["Unit of load"] for e in export.entries), "")
        self._suffix, self.measures = main.removeprefix("Delivery"), list(units.values())
        self._money = {
            "revenue": export.header("Revenue"),
            "skip_cost": export.header("Skipped at"),
        }

    def loads(self, entry: Entry, title: str, field: str) -> Fields:
        """A field, and its `extra_` one for the further measures."""
        extra = {
            name: load for name in self.measures if (load := entry.number(f"{title} ({name})"))
        }
        return {field: entry.number(title + self._suffix), f"extra_{field}": extra}

    def customers(self) -> dict[str, Fields]:
        """The two rows of a split visit are one customer."""
        rows = self.export.customers
        stays = {entry: stay for entry in rows if (stay := _stay(entry)) is not None}
        usual = median(stays.values()) if stays else 0
        found: dict[str, Fields] = {}
        for entry in rows:
            fields = self._customer(entry) | {"service": stays.get(entry, usual)}
            earlier = found.get(entry["Id"], {})
            found[entry["Id"]] = fields | {name: value for name, value in earlier.items() if value}
        return found

    def _customer(self, entry: Entry) -> Fields:
        details = {
            header.removesuffix(" (detail)"): str(cell)
            for header, cell in entry.cells.items()
            if cell and header and not _OWN_COLUMNS.fullmatch(header)
        }
        return {
            "id": entry["Id"],
            **position(entry),
            **self.loads(entry, "Delivery", "delivery"),
            **self.loads(entry, "Pick-up", "pickup"),
            **_windows(entry),
            **{field: entry.number(header) for field, header in self._money.items()},
            "parking": entry.number("Parking (min)"),
            "ready": entry.time(_own(entry, "Goods ready")),
            "priority": entry.number(_own(entry, "Priority"))
            if self._has_priorities(entry)
            else None,
            "details": details or None,
        }

    def _has_priorities(self, entry: Entry) -> bool:
        """A list's own column of that name may hold words."""
        return entry[_own(entry, "Priority")].replace(".", "").replace(",", "").isdecimal()

    def shipments(self, customers: Mapping[str, Fields]) -> Iterator[Fields]:
        senders = {e["Id"]: e for e in self.export.customers if e["Shipment from"] == e["Id"]}
        for name, entry in senders.items():
            if entry["Shipment to"] in customers:
                yield {"from": name, "to": entry["Shipment to"]} | self.loads(
                    entry, "Collect", "load"
                )


def _own(entry: Entry, title: str) -> str:
    """Where a list has a column of this title too, the export's is marked."""
    return f"{title} (plan)" if f"{title} (plan)" in entry.cells else title


def _stay(entry: Entry) -> float | None:
    begin, leave = entry.planned("Begin"), entry.planned("Leave")
    return None if begin is None or leave is None else max(leave - begin, 0)


def _windows(entry: Entry) -> Fields:
    header = _own(entry, "Windows")
    if " or " not in entry[header]:
        return {"earliest": entry.time("Earliest"), "latest": entry.time("Latest")}
    spans = (span.replace("by ", "0:00–") for span in entry[header].split(" or "))
    windows = [list(map(parse_clock, re.split("[–-]", span))) for span in spans]
    if any(None in window or len(window) != 2 for window in windows):
        raise entry.bad_cell("export-not-a-time", header)
    return {"windows": windows}


def _travel(export: Export) -> Fields:
    """The speed and the detour of the usual leg, which rows that were moved hardly change."""
    header, on_globe = export.header("Distance"), any(e["Latitude"] for e in export.entries)
    detours, speeds = [], []
    for before, entry in pairwise(export.entries):
        ends, length = (
            [tuple(position(e).values()) for e in (before, entry)],
            entry.worked_out(header),
        )
        leave, arrive = before.planned("Leave"), entry.planned("Arrive")
        if not (length and all(ends)) or leave is None or arrive is None:
            continue
        (a, b), (c, d) = ends
        if straight := great_circle((a, b), (c, d)) if on_globe else math.dist(*ends):
            detours.append(length / straight)
        if (minutes := arrive - leave - (entry.number("Parking (min)") or 0)) > 0:
            speeds.append((minutes, 60 * length / minutes))
    # Times are whole minutes, so the longer legs tell the speed best.
    longer = [speed for _, speed in sorted(speeds)[len(speeds) // 2 :]]
    speed = float(f"{median(longer):.2g}") if longer else None
    if not on_globe:
        return {"kind": "lp", "speed": speed}
    detour = max(round(median(detours), 2), 1) if detours else USUAL_DETOUR
    return {"kind": "sphere", "speed": speed, "detour": detour}


def _fleet(export: Export, reader: OrderReader) -> list[Fields]:
    """A kind for the vehicles that are named alike, or else that look alike."""
    days: dict[str, list[Entry]] = {}
    for entry in export.entries:
        days.setdefault(entry["Vehicle"], []).append(entry)
    kinds: dict[str, Fields] = {}
    for start in (entry for entry in export.entries if entry.kind == "start"):
        name, rows = start["Vehicle"], days[start["Vehicle"]]
        end = next((entry["Id"] for entry in rows if entry.kind == "end"), None)
        fields: Fields = {"depot": start["Id"], "end_depot": None if end == start["Id"] else end}
        fields |= {"open_route": True} if end is None else {}
        if summary := export.vehicles.get(name):
            fields |= reader.loads(summary, "Capacity", "capacity")
        alike = (kind for kind, own in kinds.items() if own | fields == own)
        kind = kind_and_number(name)[0] or next(alike, name if kinds else "Van")
        if kind in kinds and kinds[kind] | fields != kinds[kind]:
            kind = name
        own = kinds.setdefault(kind, fields | {"id": kind, "max_reloads": 0})
        own["max_reloads"] = max(own["max_reloads"], sum(e.kind == "reload" for e in rows))
        if not export.vehicles:
            aboard = (entry.worked_out("Aboard") for entry in rows)
            own["capacity"] = max(own.get("capacity") or 0, *aboard) or None
    return list(kinds.values())
