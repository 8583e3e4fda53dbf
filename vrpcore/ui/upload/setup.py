"""Taking a firm's set-up along to its next list: depots, hours, vehicles, speeds and rules.

A set-up has parts, named as in `PARTS`. What the new list states wins, and what its reader only
proposed gives way to what a person entered or an earlier file stated.
"""

from collections.abc import Callable, Collection
from contextlib import suppress
from typing import Any

from vrpcore.display.map.projection import projection_of
from vrpcore.io import Reading
from vrpcore.model import InputError, Scenario
from vrpcore.model.scaling import scaled
from vrpcore.model.scenario import SETTINGS
from vrpcore.model.shift import end_places
from vrpcore.model.units import load_unit, money_unit
from vrpcore.travel.places import spot
from vrpcore.travel.speeds import table_of, traffic_of
from vrpcore.ui.sidebar.quick_settings import common_service, with_service
from vrpcore.ui.state.day import Day, Setup
from vrpcore.ui.upload.kept_depots import (
    OF_DEPOTS,
    bases,
    counterpart,
    with_earlier_depots,
    with_earlier_fleet,
)
from vrpcore.ui.upload.kept_fleet import load_factor
from vrpcore.whatif.changes import TRAVEL_FIELDS, with_value

PARTS = {
    "depot": "the depot",
    "open": "the opening time",
    "close": "the closing time",
    "stock": "the stock",
    "fixed_cost": "the depot's cost",
    "fleet": "the vehicles",
    "speed": "the speed",
    "distances": "the way to estimate distances",
    "traffic": "the traffic",
    "service": "the time at a stop",
    "parking": "the time to park",
    "start": "leaving later",
    "rules": "the aim and the rules",
    "load": "the unit of load",
    "money": "the currency",
}
_OPTIONAL: dict[str, Callable[[Scenario], bool]] = {
    "close": lambda s: any(depot.close is not None for depot in s.depots),
    "stock": lambda s: any(depot.stock is not None for depot in s.depots),
    "fixed_cost": lambda s: any(depot.fixed_cost for depot in s.depots),
    "parking": lambda s: any(c.parking for c in s.customers),
    "load": lambda s: bool(load_unit(s)),
    "money": lambda s: bool(money_unit(s)),
    "start": lambda s: s.flexible_start,
    "service": lambda s: any(c.service or c.unload_time or c.load_time for c in s.customers),
}
_RULES = [name for name in SETTINGS if name != "flexible_start"]
_SHAPE = [name for name in TRAVEL_FIELDS if name != "speed"]
# A list on a plane that is this many times as wide as another is in another unit, such as metres.
_OTHER_UNIT = 200
_KM_IN_A_DEGREE = 111


def stated(reading: Reading) -> frozenset[str]:
    """The parts that a list gives itself."""
    given = {"depot", "open", "fleet", "speed", *_OPTIONAL}
    return frozenset(given - reading.proposed - _unset(reading.scenario))


def _unset(scenario: Scenario) -> set[str]:
    return {part for part, is_set in _OPTIONAL.items() if not is_set(scenario)}


def differing(one: Scenario, other: Scenario) -> frozenset[str]:
    first, second = _values(one), _values(other)
    return frozenset(part for part in PARTS if first[part] != second[part])


def edited_parts(day: Day) -> frozenset[str]:
    """The parts that have been changed since the day was read."""
    before, now = day.original, day.scenario
    more = {
        "depot": [d.id for d in bases(before)] != [d.id for d in bases(now)],
        "fleet": _homes(before) != _homes(now),
    }
    return differing(before, now) | {part for part, changed in more.items() if changed}


def _homes(scenario: Scenario) -> list[tuple[int, int | None]]:
    numbers = {depot.id: number for number, depot in enumerate(scenario.depots)}
    return [(numbers[kind.depot], numbers.get(kind.end_depot or "")) for kind in scenario.vehicles]


def _values(scenario: Scenario) -> dict[str, Any]:
    depots, spots = bases(scenario), {depot.id: spot(depot) for depot in scenario.depots}
    ends = {name: spots[name] for name in end_places(scenario)}
    return {part: {getattr(depot, part) for depot in depots} for part in OF_DEPOTS} | {
        "depot": {spot(depot) for depot in depots},
        "fleet": [
            dict(kind) | {"depot": None, "end_depot": ends.get(kind.end_depot or "")}
            for kind in scenario.vehicles
        ],
        "speed": scenario.travel.speed,
        "distances": [getattr(scenario.travel, name) for name in _SHAPE],
        "traffic": scenario.traffic,
        "service": _time_at_a_stop(scenario),
        "parking": _common_parking(scenario),
        "load": load_unit(scenario),
        "money": money_unit(scenario),
        "start": scenario.flexible_start,
        "rules": [getattr(scenario, name) for name in _RULES],
    }


def _time_at_a_stop(scenario: Scenario) -> float | None:
    """Where several orders share a door, it may have become their parking."""
    if (minutes := common_service(scenario)) is not None:
        return minutes
    with_parking = {customer.service + customer.parking for customer in scenario.customers}
    return with_parking.pop() if len(with_parking) == 1 else None


def _common_parking(scenario: Scenario) -> float | None:
    minutes = {customer.parking for customer in scenario.customers}
    return minutes.pop() if len(minutes) == 1 else None


def setup_of(day: Day) -> Setup:
    scenario = day.scenario
    if day.roads and day.estimate:  # The roads are for its own places alone.
        scenario = scenario.replace(travel=day.estimate)
    if not (day.upload and day.upload.reading.layout):
        return Setup(scenario, frozenset(PARTS) - _unset(scenario))
    reading, earlier = day.upload.reading, day.earlier_setup
    made_up = reading.proposed - differing(reading.scenario, scenario)
    if day.doubts_accepted:
        made_up -= {"depot", "fleet"}
    if earlier:  # A proposal may happen to be what was entered before.
        made_up -= earlier.given - differing(earlier.scenario, scenario)
    return Setup(scenario, frozenset(PARTS) - made_up - _unset(scenario))


def with_parts(scenario: Scenario, earlier: Scenario, parts: Collection[str]) -> Scenario:
    """The scenario with these parts of an earlier one, as far as they fit it."""
    for part in (part for part in PARTS if part in parts):
        with suppress(InputError):
            scenario = _with_part(scenario, earlier, part)
    return scenario


def _with_part(scenario: Scenario, earlier: Scenario, part: str) -> Scenario:
    travel, minutes = scenario.travel, _time_at_a_stop(earlier)
    if part == "depot":
        return with_earlier_depots(scenario, earlier)
    # 900 kg in stock are 0.9 t, and no number of pallets.
    if part in OF_DEPOTS and (factor := load_factor(earlier, scenario) if part == "stock" else 1):
        depots = [
            depot.replace(**{part: (value := getattr(same, part)) and scaled(value, factor)})
            if (same := counterpart(depot, scenario, earlier))
            else depot
            for depot in scenario.depots
        ]
        return scenario.replace(depots=depots)
    if part in _in_units(earlier) and _other_unit(scenario, earlier):
        return scenario
    if part == "fleet":
        return with_earlier_fleet(scenario, earlier)
    if part in ("speed", "distances") and travel.kind == earlier.travel.kind:
        names = ["speed"] if part == "speed" else _SHAPE
        return scenario.replace(
            travel=travel.replace(**{n: getattr(earlier.travel, n) for n in names})
        )
    if part == "traffic" and not (earlier.traffic and earlier.traffic.legs):
        return scenario.replace(traffic=earlier.traffic)
    if part == "traffic" and earlier.traffic and (table := table_of(earlier.traffic)):
        return scenario.replace(traffic=traffic_of(scenario, table))
    if part == "service" and minutes is not None:
        return with_service(scenario, minutes)
    if part == "parking" and (parking := _common_parking(earlier)) is not None:
        return with_value(scenario, "customers.*.parking", parking)
    if part in ("load", "money"):
        return with_value(scenario, f"units.{part}", getattr(earlier.units, part, None))
    if part in ("start", "rules"):
        names = ["flexible_start"] if part == "start" else _RULES
        return scenario.replace(**{name: getattr(earlier, name) for name in names})
    return scenario


def _in_units(scenario: Scenario) -> set[str]:
    """The parts whose figures hold only for its own unit of distance."""
    costs = {(kind.distance_cost, kind.fixed_cost, kind.time_cost) for kind in scenario.vehicles}
    ranged = any(kind.max_distance for kind in scenario.vehicles)
    return {"speed"} if costs == {(1, 0, 0)} and not ranged else {"speed", "fleet"}


def _other_unit(scenario: Scenario, earlier: Scenario) -> bool:
    if "lp" not in (scenario.travel.kind, earlier.travel.kind):
        return False
    narrow, wide = sorted(map(_width, (scenario, earlier)))
    return 0 < narrow * _OTHER_UNIT < wide


def _width(scenario: Scenario) -> float:
    projection = projection_of(scenario)
    width = max(max(axis) - min(axis) for axis in zip(*projection.points, strict=True))
    return float(width) * (_KM_IN_A_DEGREE if projection.geographic else 1)
