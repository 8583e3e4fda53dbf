"""Defaults for what a list lacks: a depot, a fleet, an opening time, a speed. Each gets a note."""

import math
from collections.abc import Sequence

import numpy as np

from vrpcore.io.lists.clock import DAY
from vrpcore.io.lists.columns import candidates
from vrpcore.io.lists.distance_units import grid_unit
from vrpcore.io.lists.numbers import amounts
from vrpcore.io.lists.places import Places
from vrpcore.io.lists.small_hours import after_opening
from vrpcore.io.lists.table import Table
from vrpcore.io.lists.vocabulary import meanings
from vrpcore.io.options import depot_of, opening_of
from vrpcore.io.reading import Choice, Fields
from vrpcore.travel.network import USUAL_DETOUR, Point, great_circle

_MORNING = 8 * 60
_SHIFT = 9 * 60
_STOPS_PER_VAN = 20
# Rows of: the most km from the middle to a usual stop, the speed in km/h, and the kind of area.
_SPEEDS = ((15, 30, "a city"), (60, 45, "a region"), (math.inf, 65, "long distances"))


def propose_depot(table: Table, places: Places) -> Fields:
    if given := depot_of(table.options):
        return {"id": "Depot", **places.located(given)}
    table.remarks.proposed.add("depot")
    first, *others = places.customers
    if (
        not places.shipments
        and not _load(first)
        and sum(map(bool, map(_load, others))) > 0.8 * len(others) > 0
    ):
        choice = Choice("assume", "depot", ("first-row",))
        table.doubt("depot-at-first-row", name=first["id"], choice=choice, option="depot")
        return {"id": "Depot", **places.located(places.point(first))}
    table.doubt("depot-amid-customers", option="depot")
    return {"id": "Depot", **places.located(_middle(places))}


def _load(customer: Fields) -> float:
    return max(customer.get("delivery") or 0.0, customer.get("pickup") or 0.0)


def _middle(places: Places) -> tuple[float, float]:
    points = [point for c in places.customers if (point := places.point(c))] or [(0, 0)]
    firsts, seconds = np.array(points, dtype=float).T
    first, second = np.median(firsts), np.median(seconds)
    # Across the date line, longitudes lie together only when counted from 0 to 360.
    if places.on_globe and np.ptp(seconds % 360) < 180 < np.ptp(seconds):
        second = (np.median(seconds % 360) + 180) % 360 - 180
    return float(np.round(first, 6)), float(np.round(second, 6))


def usual_speed(middle: Point, points: list[Point]) -> tuple[int, str]:
    """In km/h, and the kind of area that it suits."""
    reach = float(np.quantile([great_circle(middle, point) for point in points] or [0], 0.75))
    return next((speed, area) for most, speed, area in _SPEEDS if reach <= most)


def propose_travel(table: Table, places: Places, speed: float | None) -> Fields:
    speed = table.options.speed or speed
    if not speed:
        table.remarks.proposed.add("speed")
    if places.on_globe:
        points = [point for c in places.customers if (point := places.point(c))]
        usual, where = usual_speed(_middle(places), points)
        if speed:
            table.note("estimated-legs", detour=USUAL_DETOUR)
        else:
            figures = {"detour": USUAL_DETOUR, "speed": usual, "area": where}
            table.note("estimated-legs-and-speed", **figures, option="speed")
        return {"kind": "sphere", "detour": USUAL_DETOUR, "speed": speed or usual}
    unit = grid_unit(table, places)
    if unit == "km":
        usual, code = 30, "speed-on-km-plane"
    elif unit == "miles":
        usual, code = 20, "speed-on-mile-plane"
    elif unit == "m":
        usual, code = 30_000, "speed-on-metre-plane"
        if table.options.speed and table.options.speed < 1000:
            table.doubt("speed-in-metres", speed=table.options.speed, option="speed")
    else:
        usual, code = 60, "speed-on-plane"
    if not speed:
        table.note(code, option="speed")
    return {"kind": "lp", "speed": speed or usual}


def minutes_from_depots(places: Places, travel: Fields) -> list[float]:
    """Roughly how long it takes to reach each customer."""
    pace, depots = 60 / (travel.get("speed") or 60), len(places.depots)
    if travel["kind"] == "matrix":
        rows = np.array((travel.get("duration") or travel["distance"])[:depots], dtype=float)
        nearest = np.nan_to_num(np.fmin.reduce(rows[:, depots:]))
        return list(nearest * (1 if "duration" in travel else pace))
    measure = great_circle if places.on_globe else math.dist
    homes = [point for depot in places.depots[:20] if (point := places.point(depot))]
    points = [places.point(customer) or homes[0] for customer in places.customers]
    return [min(measure(h, p) for h in homes) * pace * travel.get("detour", 1) for p in points]


def follow_night_shift(table: Table, places: Places) -> None:
    """The depots' hours may come from another table or an option, and so are known only now."""
    given = opening_of(table.options)
    openings = [depot.get("open") if given is None else given for depot in places.depots]
    if places.by_the_clock and None not in openings:
        closings = [depot.get("close") or math.inf for depot in places.depots]
        closing = max(closings) if max(closings) < math.inf else None
        after_opening(table, places.customers, (min(o or 0 for o in openings), closing))


def propose_opening(table: Table, places: Places, drives: Sequence[float]) -> None:
    """Late enough not to wait for hours, and early enough for the first windows."""
    silent = [depot for depot in places.depots if depot.get("open") is None]
    if not silent or table.options.open is not None:
        return
    if len(silent) == len(places.depots):
        table.remarks.proposed.add("open")
    wishes, receivers = [], {shipment["to"] for shipment in places.shipments}
    for customer, drive in zip(places.customers, drives, strict=True):
        start, end = customer.get("earliest"), customer.get("latest")
        if customer["id"] in receivers and (end is None or end > _MORNING + 4 * 60):
            continue  # Its sender comes first.
        if end is not None and drive > end and places.by_the_clock:
            continue  # It is out of reach even from midnight on.
        if start and start > 1:
            wishes.append(start - drive)
        elif not places.by_the_clock and start == 0 and end is not None and end < DAY - 1:
            wishes.append(0)
        else:
            wishes.append(_MORNING if end is None else min(_MORNING, end - drive - 60))
    opening = max(min(wishes, default=_MORNING), 0) // 30 * 30
    for depot in silent:
        depot["open"] = opening if opening < (depot.get("close") or math.inf) else 0
    code = "proposed-opening" if opening == _MORNING else "opening-for-windows"
    table.note(code, time=silent[0]["open"], option="open")


def must_leave_later(table: Table, places: Places, fleet: Sequence[Fields]) -> bool:
    """Whether a window opens only after every shift that began at opening time would be over."""
    if table.options.open is not None or table.options.flexible_start:
        return False
    opens = {depot["id"]: depot.get("open") or 0 for depot in places.depots}
    over = max(
        max(opens[kind["depot"]], kind.get("shift_start") or 0)
        + (kind.get("max_duration") or math.inf)
        for kind in fleet
    )
    late = [c["id"] for c in places.customers if (c.get("earliest") or 0) >= over]
    if late:
        table.doubt("leaving-later", names=late, time=over)
    return bool(late)


def propose_fleet(table: Table, places: Places, drives: Sequence[float]) -> list[Fields]:
    options, van = table.options, _van_in_columns(table, places)
    loads = [_load(customer) for customer in places.customers]
    if places.shipments:
        loads = [*filter(None, loads), *(shipment["load"] or 0 for shipment in places.shipments)]
    if not van and options.capacity is None and options.vehicles is None:
        table.remarks.proposed.add("fleet")
        if any(loads) and places.heaviest_round:
            van["capacity"] = load = max(places.heaviest_round, *loads)
            table.doubt("vans-by-routes", load=load, option="capacity")
        elif any(loads):
            usual = sum(loads) / len(loads) * _STOPS_PER_VAN
            van["capacity"] = load = _round_up(max(usual, *loads))
            table.doubt("vans-by-load", load=load, stops=_STOPS_PER_VAN, option="capacity")
        elif places.on_globe and options.objective is None and _is_long_day(places, drives):
            van = {"max_duration": _SHIFT}
            table.doubt("vans-by-shift", hours=_SHIFT // 60, option="capacity")
        else:
            table.note("vans-unlimited", option="capacity")
    elif not van and options.capacity is None and any(loads):
        table.note("vans-carry-any-load", option="capacity")
    if places.most_reloads and options.reloads is None:
        van["max_reloads"] = places.most_reloads
        table.note("reloads-by-routes", count=places.most_reloads, option="reloads")
    several = len(places.depots) > 1
    return [
        van | {"id": f"Van at {depot['id']}" if several else "Van", "depot": depot["id"]}
        for depot in places.depots
    ]


def _van_in_columns(table: Table, places: Places) -> Fields:
    """A list may repeat its vehicles' capacity or number in a column of its own."""
    found, van = candidates(table, "fleet"), {}
    for name in ("capacity", "count"):
        for _, header in found.get(name, ()):
            if header in table.unused and "vehicle" in meanings(header):
                table.columns[name] = header
                values = set(amounts(table, name, places.loads.units.get("delivery"))[0]) - {
                    None,
                    0,
                }
                del table.columns[name]
                if len(values) == 1 and name not in van:
                    van[name] = values.pop()
                    table.note("vans-from-column", name=name, header=header)
    return van


def _round_up(value: float) -> float:
    power = 10.0 ** math.floor(math.log10(max(value, 1e-9)))
    steps = (step * power for step in (1, 1.5, 2, 3, 5, 7.5, 10))
    return min(float(f"{next((s for s in steps if s >= value), value * 2):.2g}"), 1e15)


def _is_long_day(places: Places, drives: Sequence[float]) -> bool:
    """Whether one van would need more than a shift, though each stop fits well into one."""
    if any(c.get("earliest") or c.get("latest") for c in places.customers) or not drives:
        return False
    services = [customer.get("service") or 0 for customer in places.customers]
    # A tour of n stops in a disc is about twice their mean distance from its middle times √n.
    tour = 2 * float(np.mean(drives)) * math.sqrt(len(drives)) + sum(services)
    return tour > _SHIFT and 2 * max(drives) + max(services) < 0.7 * _SHIFT
