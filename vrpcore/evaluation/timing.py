"""When a given route should leave and take its breaks. A few likely times are tried."""

import math
from collections.abc import Iterator

from vrpcore.evaluation.evaluator import Evaluator
from vrpcore.model import Break, Route, Trip

_KEPT = 3
"""How many ways to take the earlier breaks are combined with each way to take the next."""


def retimed(evaluator: Evaluator, route: Route, shorten: bool = False) -> Route:
    """The route with a start and break times that suit the scenario: its own, if they do.

    With `shorten`, its own give way to any that make its day shorter.
    """
    vehicle = evaluator.vehicles.get(route.vehicle)
    known = all(stop.customer in evaluator.customers for stop in route.stops)
    if vehicle is None or not route.stops or not known:
        return route
    start, flexible = evaluator.shifts[vehicle.id].start, evaluator.scenario.flexible_start
    own = max(start, route.start) if flexible and route.start is not None else start
    breaks = (route.breaks or ())[: len(vehicle.breaks or ())] or None
    kept = route.model_copy(update={"start": own, "breaks": breaks})
    if not (flexible or vehicle.breaks) or not (shorten or _badness(evaluator, kept)[0]):
        return kept
    bare = route.model_copy(update={"start": start, "breaks": None})
    starts = {start, *_later_starts(evaluator.drive(bare))} if flexible else {start}
    tried = (_with_breaks(evaluator, bare.model_copy(update={"start": s})) for s in sorted(starts))
    return min(kept, *tried, key=lambda each: _badness(evaluator, each))


def _badness(evaluator: Evaluator, route: Route, breaks: bool = True) -> tuple[float, float]:
    """By how much it breaks the rules, with or without those on breaks; then its duration."""
    trip = evaluator.drive(route)
    faults = evaluator.faults(trip, route)
    # A break that is left out is never the way to be less late.
    missed = sum(1e9 for fault in faults if breaks and fault.rule == "break")
    return missed + sum(1 + f.excess for f in faults if f.rule != "break"), trip.duration


def _later_starts(trip: Trip) -> Iterator[float]:
    """Those that spend a wait at the depot, meet a later first window, or come after a break."""
    if math.isinf(trip.end):
        return
    waited, most = trip.departure - trip.start, math.inf
    first = trip.visits[0]
    for earliest, _ in first.customer.time_windows:
        yield max(earliest - (first.arrive - trip.departure), trip.departure)
    for visit in trip.visits:
        waited += visit.waiting
        if visit.window[1] is not None:
            most = min(most, waited + visit.window[1] - visit.begin - visit.unloading)
    yield trip.start + max(min(waited, most), 0)
    yield from (max(rest.earliest, trip.start) for rest in trip.vehicle.breaks or ())


def _with_breaks(evaluator: Evaluator, route: Route) -> Route:
    routes = [route]
    for rest in evaluator.vehicles[route.vehicle].breaks or ():
        longer = [
            each.model_copy(update={"breaks": (*(each.breaks or ()), begin)})
            for each in routes
            for begin in _moments(evaluator.drive(each), rest)
        ]
        routes = sorted(longer, key=lambda each: _badness(evaluator, each, breaks=False))[:_KEPT]
    return min(routes, key=lambda each: _badness(evaluator, each))


def _moments(trip: Trip, rest: Break) -> list[float | None]:
    """On reaching or leaving a stop, or else as early as may be."""
    if trip.start >= rest.earliest or trip.end <= rest.latest:
        return [None]
    stops = trip.visits + trip.reloads
    times = {time for stop in stops for time in (stop.arrive, stop.leave) if time < trip.end}
    return [*sorted(t for t in times if rest.earliest < t <= rest.latest), rest.earliest]
