"""What leaving customers out saves while all other stops stay as they are."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable

from vrpcore.evaluation.evaluator import Evaluator
from vrpcore.evaluation.timing import retimed
from vrpcore.model import Plan, Route, Scenario, Stop, Trip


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
        self._paths = [trip.places for trip in self._trips]
        self._by_legs = [_costs_by_the_leg(scenario, trip) for trip in self._trips]
        self._leaving = Counter(trip.depot.id for trip in self._trips)
        self._on: dict[str, set[int]] = defaultdict(set)
        for number, route in enumerate(plan.routes):
            for stop in route.stops:
                self._on[stop.customer].add(number)

    def saving(self, names: Collection[str]) -> float:
        """It is 0 for a route that has no road past them."""
        evaluator, saved, emptied = self._evaluator, [], Counter[str]()
        for number in sorted(set().union(*(self._on.get(name, ()) for name in names))):
            trip = self._trips[number]
            if (left := self._cost_without(number, names)) is None:
                emptied[trip.depot.id] += 1
                last = emptied[trip.depot.id] == self._leaving[trip.depot.id]
                saved.append(trip.cost + trip.depot.fixed_cost * last)
            elif math.isfinite(left):
                saved.append(trip.cost - left)
        unserved = (evaluator.customers[name] for name in names if name not in self._on)
        return math.fsum(
            saved + [c.skip_cost or 0 for c in filter(evaluator.scenario.may_skip, unserved)]
        )

    def _cost_without(self, number: int, names: Collection[str]) -> float | None:
        """`None` if no stop is left."""
        trip, path = self._trips[number], self._paths[number]
        if len(names) == 1 and self._by_legs[number] and len(trip.visits) > 1:
            return trip.cost - self._detour(trip, path, *names)
        route = route_without(self._routes[number], names)
        if not route.stops:
            return None
        if not route.breaks:
            return self._evaluator.drive(route).cost
        # The breaks' times were chosen for the longer route.
        return self._evaluator.drive(retimed(self._evaluator, route)).cost

    def _detour(self, trip: Trip, path: list[int], name: str) -> float:
        network, kind = self._evaluator.network, trip.vehicle

        def cost(origin: int, target: int) -> float:
            if math.isinf(length := network.distance(origin, target)):
                return length
            minutes = network.minutes(origin, target) / kind.speed_factor
            return kind.distance_cost * length + kind.time_cost * minutes / 60

        at = path.index(self._evaluator.customer_place[name])
        visit, (before, here, *after) = trip.visits[at - 1], path[at - 1 : at + 2]
        onward = sum(cost(here, place) - cost(before, place) for place in after)
        return cost(before, here) + onward + kind.time_cost * (visit.leave - visit.begin) / 60


def _costs_by_the_leg(scenario: Scenario, trip: Trip) -> bool:
    """Whether a stop changes only its own legs and minutes, so that the rest is not driven."""
    customers = [visit.customer for visit in trip.visits]
    if trip.reloads or len({customer.id for customer in customers}) < len(customers):
        return False
    waits = any(c.parking or max(c.ready, c.time_windows[-1][0]) > trip.start for c in customers)
    by_the_clock = waits or scenario.traffic or scenario.reshuffle or trip.vehicle.breaks
    return not (trip.vehicle.time_cost and by_the_clock)
