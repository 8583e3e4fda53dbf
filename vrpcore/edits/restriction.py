"""What is left to plan once pins and locks are kept, as a scenario that any method can take.

A locked route is taken out with its customers, its vehicle and its share of the stock. A vehicle
with a pinned stop becomes a kind of its own, the only one that may serve that customer.
"""

import math
from collections import Counter
from collections.abc import Container, Iterator
from typing import Any, NamedTuple

from vrpcore.edits.draft import Draft, reasons_in
from vrpcore.edits.fitting import carried_over, cause_of, place_all, with_locks_explained
from vrpcore.edits.making_room import make_room
from vrpcore.edits.placing import placings
from vrpcore.edits.rows import RELOAD, Row, StopId, VehicleId, rows_of, with_rows
from vrpcore.messages import Message
from vrpcore.model import Customer, Depot, Plan, Route, Scenario, Stop, Vehicle
from vrpcore.travel.subsets import traffic_among, travel_among

_WITHOUT: dict[str, dict[str, Any]] = {
    "delivery": {"pickup": 0.0, "extra_pickup": None},
    "pickup": {"delivery": 0.0, "extra_delivery": None},
}
"""What a customer lacks that stands for one of two visits."""


class _Job(NamedTuple):
    """A customer of the restricted scenario."""

    stop: StopId
    vehicle: VehicleId | None
    """The one that it is pinned to."""

    @property
    def required(self) -> bool:
        """Leaving it out would lose a pin, or serve a customer by half."""
        return self.vehicle is not None or self.stop.work != "both"


class Restriction:
    """Solve `scenario` from `start`, and hand the plan to `whole`.

    With `priorities`, what must stay on its vehicle outweighs everyone else.
    """

    def __init__(self, scenario: Scenario, start: Plan, priorities: bool = False) -> None:
        self._earlier, self._draft = start, carried_over(scenario, start)
        draft, routes = self._draft, self._draft.routes
        self._locked = [vehicle for vehicle, route in routes.items() if route.locked]
        self._pinned: dict[VehicleId, str] = {}
        """The id of each one's own kind."""
        for vehicle in (v for v, route in routes.items() if route.held and not route.locked):
            taken = {*draft.evaluator.vehicles, *self._pinned.values()}
            self._pinned[vehicle] = _unused(draft.name(vehicle), taken)
        self._jobs: dict[str, _Job] = {}
        for job in self._open_jobs():
            name, work = job.stop
            own = name if work == "both" else _unused(f"{name} ({work})", draft.evaluator.customers)
            self._jobs[own] = job
        self._trips = [trip for vehicle in self._locked if (trip := draft.trip(vehicle))]
        kinds = list(self._kinds())
        self.scenario = self._restricted(kinds, priorities) if kinds and self._jobs else None
        """`None` if no customer or no vehicle is left."""
        self.start = Plan(routes=tuple(self._start()))

    @property
    def has_pins(self) -> bool:
        return bool(self._pinned)

    def _open_jobs(self) -> Iterator[_Job]:
        routes, evaluator = self._draft.routes, self._draft.evaluator
        done = {StopId.of(stop) for vehicle in self._locked for stop in routes[vehicle].stops}
        pins = {StopId.of(s): v for v in self._pinned for s in routes[v].stops if s.pinned}
        held = {stop.customer: stop.work for stop in (*done, *pins)}
        closed = {stop.customer for stop in done}
        pinned = {stop.customer: vehicle for stop, vehicle in pins.items()}
        for name, customer in evaluator.customers.items():
            shipment = evaluator.shipments.get(name)
            ends = (shipment.sender, shipment.receiver) if shipment else (name,)
            if held.get(name, "both") != "both" and customer.delivers and customer.picks_up:
                halves = StopId(name, "delivery"), StopId(name, "pickup")
                yield from (_Job(half, pins.get(half)) for half in halves if half not in done)
            elif closed.isdisjoint(ends):
                yield _Job(StopId(name), next((pinned[e] for e in ends if e in pinned), None))

    def _kinds(self) -> Iterator[Vehicle]:
        held = Counter(vehicle.kind for vehicle in (*self._locked, *self._pinned))
        for kind in self._draft.scenario.vehicles:
            if kind.count is None:
                yield kind
            elif kind.count > held[kind.id]:
                yield kind.model_copy(update={"count": kind.count - held[kind.id]})
        for vehicle, own in self._pinned.items():
            kind = self._draft.evaluator.vehicles[vehicle.kind]
            yield kind.model_copy(update={"id": own, "count": 1})

    def _restricted(self, kinds: list[Vehicle], priorities: bool) -> Scenario:
        whole, evaluator = self._draft.scenario, self._draft.evaluator
        weight = math.fsum(customer.priority for customer in whole.customers)
        usual = {own: vehicle.kind for vehicle, own in self._pinned.items()}

        def customer(name: str, job: _Job) -> Customer:
            given = evaluator.customers[job.stop.customer]
            changes: dict[str, Any] = {"id": name, **_WITHOUT.get(job.stop.work, {})}
            if job.vehicle:  # The pin overrules skills, which then show as a broken rule.
                changes |= {"vehicles": (self._pinned[job.vehicle],), "skills": None}
            elif (listed := given.vehicles) is not None:
                changes["vehicles"] = tuple(k.id for k in kinds if usual.get(k.id, k.id) in listed)
            if job.required:
                changes |= {"skip_cost": None, "priority": weight if priorities else given.priority}
            return given.model_copy(update=changes)

        customers = [evaluator.customer_place[job.stop.customer] for job in self._jobs.values()]
        places = [*range(len(whole.depots)), *customers]
        parts = {
            "depots": tuple(map(self._depot, whole.depots)),
            "vehicles": tuple(kinds),
            "customers": tuple(customer(name, job) for name, job in self._jobs.items()),
            "shipments": tuple(each for each in whole.shipments if each.sender in self._jobs),
            "travel": travel_among(whole.travel, places),
            "traffic": whole.traffic and traffic_among(whole.traffic, places),
        }
        return whole.model_copy(update=parts)

    def _depot(self, depot: Depot) -> Depot:
        if not (loads := [trip.delivered for trip in self._trips if trip.depot.id == depot.id]):
            return depot
        stock = None if depot.stock is None else max(depot.stock - math.fsum(loads), 0.0)
        return depot.model_copy(update={"stock": stock, "fixed_cost": 0.0})

    def _start(self) -> Iterator[Route]:
        names = {job.stop: name for name, job in self._jobs.items()}
        kinds = {kind.id for kind in self.scenario.vehicles} if self.scenario else set()

        def restated(rows: list[Row]) -> Iterator[Row]:
            for row in rows:
                if row is RELOAD:
                    yield row
                elif name := names.get(StopId.of(row)):
                    yield Stop(customer=name)
                elif StopId(row.customer) in names:
                    yield Stop(customer=row.customer, work=row.work)

        for vehicle, route in self._draft.routes.items():
            kind = self._pinned.get(vehicle, vehicle.kind)
            if not route.locked and kind in kinds:
                rest = with_rows(route, restated(rows_of(route)))
                yield rest.model_copy(update={"vehicle": kind})

    def objective(self, of_the_rest: float) -> float:
        """Of the whole plan."""
        locked = self._draft.evaluator.totals(self._trips, ())
        is_total = locked.minimises in ("cost", "distance", "duration")
        return locked.objective + of_the_rest if is_total else max(locked.objective, of_the_rest)

    def whole(self, rest: Plan) -> Plan:
        """The plan for the scenario that was given. No proof or bound of the rest holds for it."""
        draft, served = self._joined(rest), {s.customer for r in rest.routes for s in r.stops}
        if missing := [n for n, job in self._jobs.items() if job.required and n not in served]:
            self._put_back(draft, missing)
            # That can break a rule which the start kept.
            draft = min(draft, self._draft, key=lambda each: each.schedule().score)
        plan = with_locks_explained(draft, draft.plan(self._earlier, {}))
        details = plan.details | {n: v for n, v in rest.details.items() if n == "first_plan"}
        facts = {"method": rest.method, "seconds": rest.seconds, "details": details}
        return self._explained(plan, reasons_in(rest)).model_copy(update=facts)

    def _joined(self, rest: Plan) -> Draft:
        """The locked routes and the new ones, in the start's order."""
        earlier = self._draft
        routes = {vehicle: earlier.route(vehicle) for vehicle in self._locked}
        routes |= {vehicle: with_rows(earlier.route(vehicle), ()) for vehicle in self._pinned}
        own = {kind: vehicle for vehicle, kind in self._pinned.items()}
        free = []
        for route in rest.routes:
            update: dict[str, Any] = {"stops": tuple(map(self._original, route.stops))}
            if vehicle := own.get(route.vehicle):
                update |= {"start": route.start, "breaks": route.breaks}
                routes[vehicle] = routes[vehicle].model_copy(update=update)
            else:
                free.append(route.model_copy(update=update))
        turns = {vehicle: turn for turn, vehicle in enumerate(earlier.routes)}
        numbered = Draft(earlier.scenario, [*routes.values(), *free])
        every = [*routes, *(vehicle for vehicle in numbered.routes if vehicle not in routes)]
        in_turn = sorted(every, key=lambda vehicle: turns.get(vehicle, len(turns)))
        return Draft(earlier.scenario, map(numbered.route, in_turn))

    def _original(self, stop: Stop) -> Stop:
        job = self._jobs[stop.customer]
        work = stop.work if job.stop.work == "both" else job.stop.work
        fields = {"customer": job.stop.customer, "work": work, "pinned": job.vehicle is not None}
        return stop.model_copy(update=fields)

    def _put_back(self, draft: Draft, missing: list[str]) -> None:
        """A required stop that the method left out goes where it does least harm."""
        required = {job.stop.customer for job in self._jobs.values() if job.required}
        displaced: list[str] = []
        for name in sorted(missing, key=lambda name: self._jobs[name].vehicle is None):
            job, shipment = self._jobs[name], draft.evaluator.shipments.get(name)
            if shipment and shipment.receiver == name:
                continue
            ends = (name, shipment.receiver) if shipment else (name,)
            order = [self._original(Stop(customer=end)) for end in ends]
            for best in placings(draft, order, [job.vehicle] if job.vehicle else draft.unlocked()):
                draft.put(best.route)
                displaced += make_room(draft, VehicleId.of(best.route), required)
        place_all(draft, [draft.evaluator.customers[name] for name in displaced])

    def _explained(self, plan: Plan, own: dict[str, str]) -> Plan:
        """Where the scenario shows no cause, it is the method's, or else the locks."""
        unserved = []
        for entry in plan.unserved:
            reason = entry.reason
            if cause_of(reason).code in ("unserved-fits", "unserved-unplaced"):
                closed = self.scenario is None or entry.customer not in self._jobs
                reason = Message("unserved-locked") if closed else own.get(entry.customer, reason)
            unserved.append(entry.model_copy(update={"reason": reason}))
        return plan.model_copy(update={"unserved": tuple(unserved)})


def _unused(name: str, taken: Container[str]) -> str:
    while name in taken:
        name += "'"
    return name
