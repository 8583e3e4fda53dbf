"""A plan while it is being changed."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import count

from vrpcore.edits.rows import RELOAD, StopId, VehicleId, rows_of, with_rows
from vrpcore.evaluation.evaluator import Evaluator
from vrpcore.evaluation.pricing import marked
from vrpcore.evaluation.reasons import reasons_for_unserved
from vrpcore.evaluation.timing import retimed
from vrpcore.model import InputError, Plan, Route, Scenario, Schedule, Stop, Trip, Unserved
from vrpcore.model.plan import renumbered, usual_name, vehicle_numbers
from vrpcore.travel.roads.shapes import shapes_of, with_shapes


class Draft:
    """`routes` has the vehicles that have a stop. `plan` gives the result, with its figures."""

    def __init__(self, scenario: Scenario, routes: Iterable[Route]) -> None:
        self.scenario, self.evaluator = scenario, Evaluator(scenario)
        given = list(routes)
        self._routes = {VehicleId.of(r): r for r in renumbered(given, vehicle_numbers(given))}
        self._trips: dict[VehicleId, Trip] = {}

    @property
    def routes(self) -> dict[VehicleId, Route]:
        return {vehicle: route for vehicle, route in self._routes.items() if route.stops}

    def route(self, vehicle: VehicleId) -> Route:
        """One without stops, if the vehicle is not in use."""
        if vehicle.kind not in self.evaluator.vehicles:
            raise InputError.of("unknown-vehicle", name=vehicle.kind)
        found = self._routes.get(vehicle)
        return found or Route(vehicle=vehicle.kind, number=vehicle.number, stops=())

    def name(self, vehicle: VehicleId) -> str:
        return self.route(vehicle).name or usual_name(*vehicle)

    def trip(self, vehicle: VehicleId) -> Trip | None:
        if vehicle not in self._trips and (route := self.route(vehicle)).stops:
            self._trips[vehicle] = self.evaluator.drive(route, vehicle.number)
        return self._trips.get(vehicle)

    def spare(self) -> Iterator[VehicleId]:
        """One unused vehicle of each kind that has any."""
        routes = self.routes
        used = Counter(vehicle.kind for vehicle in routes)
        for kind in self.scenario.vehicles:
            if kind.count is None or used[kind.id] < kind.count:
                yield next(v for n in count(1) if (v := VehicleId(kind.id, n)) not in routes)

    def unlocked(self) -> list[VehicleId]:
        """The vehicles that may take a stop."""
        return [*(v for v, route in self.routes.items() if not route.locked), *self.spare()]

    def check_unlocked(self, vehicle: VehicleId) -> None:
        if self.route(vehicle).locked:
            raise InputError.of("edit-locked", trip=self.name(vehicle))

    def visits(self, customer: str) -> list[tuple[VehicleId, Stop]]:
        routes = self._routes.items()
        return [
            (v, stop) for v, route in routes for stop in route.stops if stop.customer == customer
        ]

    def find(self, wanted: StopId) -> tuple[VehicleId | None, Stop]:
        """A stop and its vehicle. A customer who is left out has one stop, and no vehicle."""
        if wanted.customer not in self.evaluator.customers:
            raise InputError.of("unknown-customer", name=wanted.customer)
        visits = self.visits(wanted.customer)
        found = next((visit for visit in visits if visit[1].work == wanted.work), None)
        return found or (visits[0] if visits else (None, Stop(customer=wanted.customer)))

    def order(self, stop: StopId) -> list[Stop]:
        """The stop alone, or both ends of its shipment, the sender first."""
        shipment = self.evaluator.shipments.get(stop.customer)
        ends = [StopId(shipment.sender), StopId(shipment.receiver)] if shipment else [stop]
        return [self.find(end)[1] for end in ends]

    def put(self, route: Route) -> None:
        """Make this its vehicle's route, times and all."""
        self._routes[VehicleId.of(route)] = route
        self._trips.pop(VehicleId.of(route), None)

    def timed(self, route: Route) -> Route:
        """With the start and the breaks that suit its present stops."""
        # A shorter day that begins later would be worse for the time of the last visit.
        return retimed(self.evaluator, route, self.scenario.objective != "latest_arrival")

    def take_off(self, stops: Collection[Stop]) -> None:
        """Raises `InputError` if one is on a locked route."""
        gone = set(map(StopId.of, stops))
        for vehicle, route in self.routes.items():
            if any((stop.customer, stop.work) in gone for stop in route.stops):
                self.check_unlocked(vehicle)
                rows = (r for r in rows_of(route) if r is RELOAD or StopId.of(r) not in gone)
                self.put(self.timed(with_rows(route, rows)))

    def leave_out(self, customer: str) -> list[str]:
        """Take off all its visits, and the other end of its shipment. Returns who is left out."""
        names = [stop.customer for stop in self.order(StopId(customer))]
        self.take_off([stop for name in names for _, stop in self.visits(name)])
        return names

    def schedule(self) -> Schedule:
        return self.evaluator.schedule(self.routes.values())

    def plan(self, earlier: Plan, reasons: Mapping[str, str] | None = None) -> Plan:
        """The routes in place of an earlier plan's. Without `reasons`, its own for the unserved."""
        routes, schedule = self.routes.values(), self.schedule()
        why = dict(reasons_in(earlier) if reasons is None else reasons)
        if unexplained := tuple(c for c in schedule.unserved if not why.get(c.id)):
            why |= reasons_for_unserved(self.evaluator, replace(schedule, unserved=unexplained))
        starts = zip(routes, schedule.trips, strict=True)
        plan = Plan(
            method=earlier.method,
            status="partial" if schedule.missed else "feasible",
            seconds=earlier.seconds,
            # A leg without a road is endless, which no file can say. It is a broken rule.
            objective=schedule.objective if math.isfinite(schedule.objective) else 0,
            routes=tuple(route.model_copy(update={"start": trip.start}) for route, trip in starts),
            unserved=tuple(Unserved(customer=c.id, reason=why[c.id]) for c in schedule.unserved),
        )
        return marked(with_shapes(plan, shapes_of(earlier)), schedule)


def reasons_in(plan: Plan) -> dict[str, str]:
    return {entry.customer: entry.reason for entry in plan.unserved}
