"""What leaving customers out saves while all other stops stay as they are."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from itertools import pairwise, starmap

from vrpcore.evaluation.evaluator import Evaluator
from vrpcore.evaluation.timing import retimed
from vrpcore.model import Plan, Route, Scenario, Stop, Trip
from vrpcore.travel import Network

MOST_DRIVEN = 60
"""A route with more stops is not driven again for each of them, so its savings may be estimates."""


def with_partners(scenario: Scenario, names: Iterable[str]) -> frozenset[str]:
    """Who loses one end of a shipment loses both."""
    gone = frozenset(names)
    ends = ((shipment.sender, shipment.receiver) for shipment in scenario.shipments)
    return gone.union(*(pair for pair in ends if not gone.isdisjoint(pair)))


def route_without(route: Route, names: Collection[str]) -> Route:
    """A reload passes to the round's next stop, and a round without stops goes."""
    stops: list[Stop] = []
    reload = False
    for stop in route.stops:
        reload |= stop.reload
        if stop.customer not in names:
            wanted = reload and bool(stops)
            stops.append(stop if wanted == stop.reload else stop.replace(reload=wanted))
            reload = False
    return route.model_copy(update={"stops": tuple(stops)})


def plan_without(plan: Plan, names: Collection[str]) -> Plan:
    routes = (route_without(route, names) for route in plan.routes)
    return Plan(routes=tuple(route for route in routes if route.stops))


class Removal:
    """Prices many removals from one plan, whose routes all have stops."""

    def __init__(self, scenario: Scenario, plan: Plan) -> None:
        self._evaluator, self._routes = Evaluator(scenario), plan.routes
        self._trips = [self._evaluator.drive(route) for route in plan.routes]
        self._costs = [trip.cost for trip in self._trips]
        self._leaving = Counter(trip.depot.id for trip in self._trips)
        self._detours: dict[int, dict[str, float]] = {}
        self._on: dict[str, set[int]] = defaultdict(set)
        for number, route in enumerate(plan.routes):
            for stop in route.stops:
                self._on[stop.customer].add(number)

    def saving(self, names: Collection[str]) -> float:
        """It is 0 for a route that has no road past them."""
        evaluator, saved, emptied = self._evaluator, [], Counter[str]()
        for number in sorted(set().union(*(self._on.get(name, ()) for name in names))):
            if (own := self._on_route(number, names)) is None:
                depot = self._trips[number].depot
                emptied[depot.id] += 1
                last = emptied[depot.id] == self._leaving[depot.id]
                saved.append(self._costs[number] + depot.fixed_cost * last)
            elif math.isfinite(own):
                saved.append(own)
        unserved = (evaluator.customers[name] for name in names if name not in self._on)
        skipped = filter(evaluator.scenario.may_skip, unserved)
        return math.fsum(saved + [customer.skip_cost or 0 for customer in skipped])

    def _on_route(self, number: int, names: Collection[str]) -> float | None:
        """`None` if no stop is left."""
        evaluator, trip = self._evaluator, self._trips[number]
        if number not in self._detours:
            quick = len(trip.visits) > MOST_DRIVEN or _detours_are_exact(evaluator.scenario, trip)
            self._detours[number] = _detours(evaluator.network, trip) if quick else {}
        detours = self._detours[number]
        if len(names) == 1 and len(detours) > 1:
            return detours[next(iter(names))]
        if not (route := route_without(self._routes[number], names)).stops:
            return None
        # Its breaks were timed for the longer route.
        route = retimed(evaluator, route) if route.breaks else route
        return self._costs[number] - evaluator.drive(route).cost


def _detours(network: Network, trip: Trip) -> dict[str, float]:
    """What each customer's own legs and minutes cost, less the minutes that a later wait takes."""
    kind, path, found = trip.vehicle, trip.places, defaultdict[str, float](float)
    visits, places = reversed(trip.visits), {visit.place for visit in trip.visits}
    most_gained, waited = math.inf, 0.0
    for at in (at for at in reversed(range(len(path))) if path[at] in places):
        visit, legs = next(visits), list(pairwise(path[at - 1 : at + 2]))
        past = [(path[at - 1], path[at + 1])] if legs[1:] else []
        length, driving = (
            sum(starmap(measure, legs)) - sum(starmap(measure, past))
            for measure in (network.distance, network.minutes)
        )
        minutes = driving / kind.speed_factor + visit.parking + visit.leave - visit.arrive
        minutes -= visit.resting
        minutes = min(minutes, most_gained) if minutes > 0 else min(minutes + waited, 0)
        cost = kind.distance_cost * length + kind.time_cost * minutes / 60
        found[visit.customer.id] += cost if math.isfinite(length) else -math.inf
        most_gained = min(most_gained, visit.begin - visit.window[0])
        waited += visit.waiting
    return found


def _detours_are_exact(scenario: Scenario, trip: Trip) -> bool:
    customers, kind = [visit.customer for visit in trip.visits], trip.vehicle
    if trip.reloads or len({customer.id for customer in customers}) < len(customers):
        return False
    of_stops = any(c.parking or c.ready > trip.start or c.time_windows[1:] for c in customers)
    by_the_clock = of_stops or scenario.traffic or scenario.reshuffle or kind.breaks
    return not (kind.time_cost and by_the_clock)
