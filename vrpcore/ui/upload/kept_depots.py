"""Putting an earlier list's depots in a new list, and its vehicles at the new list's depots."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from vrpcore.display.map.projection import projection_of
from vrpcore.model import Depot, Scenario, Vehicle
from vrpcore.model.shift import end_places
from vrpcore.travel.places import spot
from vrpcore.ui.upload.kept_fleet import fitted, with_fleet

OF_DEPOTS = ("open", "close", "stock", "fixed_cost")
# A depot still serves a list whose nearest stop is this many times as far as its farthest was.
_REACHES = 4


def bases(scenario: Scenario) -> list[Depot]:
    """Without the places where vehicles only end, such as homes, which belong to the fleet."""
    ends = end_places(scenario)
    return [depot for depot in scenario.depots if depot.id not in ends]


def _ends(scenario: Scenario) -> list[Depot]:
    ends = end_places(scenario)
    return [depot for depot in scenario.depots if depot.id in ends]


def _only(scenario: Scenario) -> Depot | None:
    first, *others = bases(scenario)
    return None if others else first


def counterpart(depot: Depot, own: Scenario, other: Scenario) -> Depot | None:
    """This depot in the other scenario: at its place, by its name, or the only one of each."""
    there = (d for d in other.depots if spot(d) == spot(depot) and any(spot(d)))
    named = (d for d in other.depots if d.id == depot.id)
    only = _only(other) if depot == _only(own) else None
    return next(there, None) or next(named, None) or only


def with_earlier_fleet(scenario: Scenario, earlier: Scenario) -> Scenario:
    """Unchanged, unless every vehicle fits."""
    depots = bases(scenario)
    homes = {d.id: counterpart(d, earlier, scenario) or _only(scenario) for d in bases(earlier)}
    for end in _ends(earlier):
        homes[end.id] = next((d for d in depots if d.id == end.id or spot(d) == spot(end)), None)
        if not homes[end.id] and _within_reach(scenario, earlier):
            depots.append(end.replace(open=max(end.open, scenario.day_start)))
            homes[end.id] = end
    kinds = [
        own for k in _rehomed(earlier.vehicles, homes) if (own := fitted(k, earlier, scenario))
    ]
    return with_fleet(scenario, depots, kinds) if len(kinds) == len(earlier.vehicles) else scenario


def _rehomed(kinds: Sequence[Vehicle], homes: Mapping[str, Depot | None]) -> list[Vehicle]:
    """Those whose depot, and the one at which they end, have a counterpart."""
    return [
        kind.replace(depot=home.id, end_depot=kind.end_depot and end.id)
        for kind in kinds
        if (home := homes[kind.depot]) and (end := homes[kind.end_depot or kind.depot])
    ]


def with_earlier_depots(scenario: Scenario, earlier: Scenario) -> Scenario:
    if not _within_reach(scenario, earlier):
        return scenario
    return (_at_depots if _only(scenario) else _at_edited_depots)(scenario, earlier)


def _hours(depot: Depot) -> dict[str, Any]:
    return {part: getattr(depot, part) for part in OF_DEPOTS}


def _at_edited_depots(scenario: Scenario, edited: Scenario) -> Scenario:
    """A list's own depots as they were edited, each with the hours and vehicles that it gives."""
    depots = [d.replace(**_hours(counterpart(d, edited, scenario) or d)) for d in bases(edited)]
    homes = {depot.id: counterpart(depot, scenario, edited) for depot in bases(scenario)}
    homes |= {end.id: end for end in _ends(scenario)}
    if vehicles := _rehomed(scenario.vehicles, homes):
        return with_fleet(scenario, [*depots, *_ends(scenario)], vehicles)
    return with_fleet(scenario, [*depots, *_ends(edited)], edited.vehicles)


def _at_depots(scenario: Scenario, earlier: Scenario) -> Scenario:
    """The earlier depots in place of its only one, whose hours they take over."""
    depots, (own,) = bases(earlier), bases(scenario)
    vehicles = [
        kind.replace(
            id=f"{kind.id} at {depot.id}" if len(homes) > 1 else kind.id,
            depot=depot.id,
            end_depot=depot.id if kind.end_depot == own.id else kind.end_depot,
        )
        for kind in scenario.vehicles
        for homes in [depots if kind.count is None else depots[:1]]
        for depot in homes
    ]
    moved = [depot.replace(**_hours(own)) for depot in depots]
    return with_fleet(scenario, [*moved, *_ends(scenario)], vehicles)


def _within_reach(scenario: Scenario, earlier: Scenario) -> bool:
    """Whether the customers lie in the region that the earlier depots served."""
    new, old = projection_of(scenario), projection_of(earlier)
    if new.geographic != old.geographic or scenario.travel.kind == "matrix":
        return False
    reach = max(math.dist(old.points[0], point) for point in old.points)
    return min(math.dist(old.points[0], point) for point in new.points) <= _REACHES * reach
