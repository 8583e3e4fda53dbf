"""Judging a plan: drive its routes, add them up, and list every rule that it breaks."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from vrpcore.evaluation.driving import Driver
from vrpcore.evaluation.faults import over, route_faults, trip_faults
from vrpcore.messages import Message
from vrpcore.model import Customer, Fault, Plan, Route, Scenario, Schedule, Trip
from vrpcore.model.plan import vehicle_names, vehicle_numbers


def evaluate(scenario: Scenario, plan: Plan) -> Schedule:
    """Every arrival, wait, load and cost of a plan, and every rule that it breaks.

    Only the plan's routes are believed: its objective and status play no part.
    """
    return Evaluator(scenario).schedule(plan.routes)


class Evaluator(Driver):
    """Judges routes of one scenario. Keep it to try many."""

    def schedule(self, routes: Iterable[Route]) -> Schedule:
        routes = list(routes)
        trips: list[Trip] = []
        faults: list[Fault] = []
        used: Counter[str] = Counter()
        stock_used = dict.fromkeys(self.depot_place, 0.0)
        numbers, names = vehicle_numbers(routes), vehicle_names(routes)
        for route, number, name in zip(routes, numbers, names, strict=True):
            unknown = list(self._unknown_names(route))
            faults += unknown
            if route.stops and not unknown:
                used[route.vehicle] += 1
                trip = self.drive(route, number, name)
                trips.append(trip)
                faults += self.faults(trip, route)
                stock_used[trip.depot.id] += trip.delivered
        works: dict[str, list[str]] = defaultdict(list)
        for trip in trips:
            for visit in trip.visits:
                works[visit.customer.id].append(visit.work)
        faults += self._coverage_faults(works)
        faults += self._supply_faults(used, stock_used)
        unserved = [customer for customer in self.scenario.customers if customer.id not in works]
        return replace(self.totals(trips, unserved), faults=tuple(faults), stock_used=stock_used)

    def totals(self, trips: Sequence[Trip], unserved: Sequence[Customer]) -> Schedule:
        """What trips come to, without looking at any rule."""
        skipped = tuple(filter(self.scenario.may_skip, unserved))
        skip_cost = math.fsum(customer.skip_cost or 0 for customer in skipped)
        depots = self.scenario.depots
        depot_cost = math.fsum(depots[place].fixed_cost for place in {t.place for t in trips})
        return Schedule(
            trips=tuple(trips),
            unserved=tuple(unserved),
            faults=(),
            stock_used={},
            minimises=self.scenario.objective,
            cost=math.fsum(trip.cost for trip in trips) + depot_cost + skip_cost,
            distance=math.fsum(trip.distance for trip in trips),
            duration=math.fsum(trip.duration for trip in trips),
            latest_arrival=max([0.0, *(t.visits[-1].begin - self.day_start for t in trips)]),
            longest_route=max((trip.duration for trip in trips), default=0.0),
            skipped=skipped,
            depot_cost=depot_cost,
            skip_cost=skip_cost,
        )

    def breaks_a_rule(self, route: Route) -> bool:
        return any(self._unknown_names(route)) or bool(self.faults(self.drive(route), route))

    def faults(self, trip: Trip, route: Route | None = None) -> list[Fault]:
        """The rules that one trip breaks by itself, and what its route asks for in vain."""
        found = list(trip_faults(self.scenario, trip, self.shifts[trip.vehicle.id]))
        return found + list(route_faults(route, trip)) if route else found

    def _unknown_names(self, route: Route) -> Iterator[Fault]:
        if route.vehicle not in self.vehicles:
            yield Fault("unknown", Message("unknown-vehicle", name=route.vehicle))
        for stop in route.stops:
            if (name := stop.customer) not in self.customer_place:
                yield Fault("unknown", Message("unknown-customer", name=name), customer=name)

    def _coverage_faults(self, works: dict[str, list[str]]) -> Iterator[Fault]:
        for customer in self.scenario.customers:
            found = works.get(customer.id)
            if found and not self.serves(customer, found):
                message = Message("fault-visits", customer=customer.id, works=found)
                yield Fault("visits", message, customer=customer.id)

    def serves(self, customer: Customer, works: Sequence[str]) -> bool:
        """Whether these visits do all of the customer's work, once."""
        if list(works) == ["both"]:
            return True
        needed = ["delivery"] * customer.delivers + ["pickup"] * customer.picks_up
        return sorted(works) == needed and (len(needed) == 1 or self.scenario.split_visits)

    def _supply_faults(self, used: Counter[str], stock_used: dict[str, float]) -> Iterator[Fault]:
        for name, number in used.items():
            yield from over("count", number, self.vehicles[name].count, vehicle=name)
        for depot in self.scenario.depots:
            yield from over("stock", stock_used[depot.id], depot.stock, depot=depot.id)
