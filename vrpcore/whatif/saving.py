"""What today's routes could save: the same drivers' stops in a better order, and a free plan."""

import math
from collections.abc import Callable, Iterator
from typing import Any

from vrpcore.evaluation.evaluator import Evaluator, evaluate
from vrpcore.evaluation.faults import due
from vrpcore.evaluation.pricing import priced
from vrpcore.evaluation.timing import retimed
from vrpcore.messages import Message
from vrpcore.messages.formatting import clock, span
from vrpcore.model import TOLERANCE, Customer, Plan, Route, Scenario, Schedule, Trip, Vehicle, Visit
from vrpcore.model.limits import MAX_VEHICLE_KINDS
from vrpcore.model.plan import released
from vrpcore.model.units import money_text
from vrpcore.travel.units import distance_text, distance_unit
from vrpcore.whatif.transforms import with_places

ORDER_SHARE = 0.2
"""The part of the time that goes to the better order, which is the far smaller problem."""


def better_order(scenario: Scenario, today: Plan, solve: Callable[..., Plan]) -> Plan:
    """Each vehicle with its own stops, and no more broken rules. Pass a plan that is `priced`.

    `solve(scenario, start=…)` is called once.
    """
    evaluator = Evaluator(scenario)
    trips = evaluator.schedule(today.routes).trips
    chosen = [n for n, route in enumerate(today.routes) if route.stops[1:] and not route.locked]
    if not (chosen := chosen[:MAX_VEHICLE_KINDS]):
        return today.replace(seconds=0)
    apart = _one_kind_each(scenario, {str(n): trips[n] for n in chosen})
    start = (Route(vehicle=str(n), stops=today.routes[n].stops) for n in chosen)
    routes = list(today.routes)
    solved = solve(apart, start=released(Plan(routes=tuple(start))))
    for found in solved.routes:
        own = routes[int(found.vehicle)]
        if {s.customer for s in found.stops} == {s.customer for s in own.stops}:
            pinned = {stop.customer for stop in own.stops if stop.pinned}
            stops = tuple(
                s.model_copy(update={"pinned": s.customer in pinned}) for s in found.stops
            )
            times = {"start": found.start, "breaks": found.breaks}
            other = retimed(evaluator, own.model_copy(update={"stops": stops, **times}))
            routes[int(found.vehicle)] = min(own, other, key=lambda r: _rank(evaluator, r))
    better = priced(scenario, today.replace(routes=routes, method="search"))
    best = min(today, better, key=lambda plan: evaluate(scenario, plan).score)
    return best.replace(seconds=solved.seconds)


def _rank(evaluator: Evaluator, route: Route) -> tuple[float, ...]:
    trip = evaluator.drive(route)
    return len(evaluator.faults(trip, route)), evaluator.totals([trip], ()).objective, trip.cost


def _one_kind_each(scenario: Scenario, trips: dict[str, Trip]) -> Scenario:
    """Each trip as a kind of its own that alone serves its customers.

    Every limit that a trip passes is raised to what it needs, or its stops would be left out.
    """
    visits = {v.place: (name, v) for name, trip in trips.items() for v in trip.visits}
    customers = {place: _loosened(visit, name) for place, (name, visit) in sorted(visits.items())}
    owner = {visit.customer.id: name for name, visit in visits.values()}
    last = max(trip.end for trip in trips.values())
    return with_places(
        scenario,
        [*range(len(scenario.depots)), *customers],
        # The latest of all routes says nothing about the order of the others.
        objective="duration" if scenario.objective == "longest_route" else scenario.objective,
        customers=list(customers.values()),
        depots=[d.replace(stock=None, close=_raised(d.close, last)) for d in scenario.depots],
        vehicles=[_own_kind(trip, name) for name, trip in trips.items()],
        shipments=[
            s for s in scenario.shipments if owner.get(s.sender, "") == owner.get(s.receiver)
        ],
    )


def _loosened(visit: Visit, kind: str) -> Customer:
    customer, changes = visit.customer, dict[str, Any](vehicles=[kind], skills=None, skip_cost=None)
    *earlier, (opens, closes) = customer.time_windows
    closes = _raised(closes, due(visit))
    if customer.windows:
        return customer.replace(
            **changes, windows=[*earlier, (opens, closes or customer.windows[-1][1])]
        )
    return customer.replace(**changes, latest=closes)


def _own_kind(trip: Trip, name: str) -> Vehicle:
    kind, extra = trip.vehicle, trip.vehicle.extra_capacity or {}
    ends = (limit for limit in (kind.shift_end, (trip.end_depot or trip.depot).close) if limit)
    return kind.replace(
        id=name,
        count=1,
        capacity=_raised(kind.capacity, trip.peak_load),
        extra_capacity={m: _raised(room, trip.extra_peak(m)) for m, room in extra.items()},
        max_duration=_raised(kind.max_duration, trip.duration),
        max_distance=_raised(kind.max_distance, trip.distance),
        shift_end=_raised(min(ends, default=None), trip.end),
        max_stops=None,
        max_reloads=max(kind.max_reloads, len(trip.reloads)),
    )


def _raised(limit: float | None, needed: float) -> float | None:
    return None if limit is None or math.isinf(needed) else max(limit, needed)


def saving(
    scenario: Scenario, today: Schedule, ordered: Schedule | None, free: Schedule
) -> Message:
    """In one sentence. Without `ordered`, it is about any plan that a solve started from."""
    value = today.objective + scenario.day_start * (scenario.objective == "latest_arrival")
    text = clock(value) if scenario.objective == "latest_arrival" else _size(scenario, value)
    now = Message(f"comes-to-{scenario.objective}", value=text)
    if math.isinf(value):
        now = Message("comes-to-no-end")
    if today.faults:
        now = Message("comes-to-and-breaks", figure=now, count=len(today.faults))
    if ordered is None:
        return Message("saving-of-start", now=now, free=_level(scenario, today, free))
    levels = {"ordered": _level(scenario, today, ordered), "free": _level(scenario, today, free)}
    return Message("saving", now=now, **levels)


def _level(scenario: Scenario, today: Schedule, other: Schedule) -> Message:
    gain = today.objective - other.objective
    if not math.isfinite(gain):
        change = Message("saves-unknown")
    elif abs(gain) <= TOLERANCE:
        change = Message("saves-nothing")
    else:
        share = f" ({abs(gain) / today.objective:.1%})" if today.objective else ""
        change = Message("saves" if gain > 0 else "adds", size=_size(scenario, abs(gain)) + share)
    if besides := list(_besides(today, other)):
        return Message("saves-with", change=change, besides=besides)
    return change


def _besides(today: Schedule, other: Schedule) -> Iterator[Message]:
    if more := len(other.trips) - len(today.trips):
        yield Message("vehicles-more" if more > 0 else "vehicles-fewer", count=abs(more))
    if more := len(today.missed) - len(other.missed):
        yield Message("served-more" if more > 0 else "served-fewer", count=abs(more))
    if other.faults:
        yield Message("rules-still-broken", count=len(other.faults))
    elif today.faults:
        yield Message("rules-all-kept")


def _size(scenario: Scenario, value: float) -> str:
    if scenario.objective == "cost":
        return money_text(scenario, value)
    if scenario.objective == "distance":
        return distance_text(value, distance_unit(scenario))
    return span(value)
