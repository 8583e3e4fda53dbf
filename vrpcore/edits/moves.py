"""Moving stops by hand. A move may break any rule, but it raises `InputError` at a locked route."""

from collections.abc import Sequence
from dataclasses import dataclass

from vrpcore.edits.draft import Draft, reasons_in
from vrpcore.edits.placing import EFFORT, placings
from vrpcore.edits.rows import RELOAD, Row, StopId, VehicleId, rows_of, with_rows
from vrpcore.messages import Message
from vrpcore.model import Fault, InputError, Plan, Scenario, Stop


def moved(
    scenario: Scenario,
    plan: Plan,
    stops: Sequence[StopId],
    vehicle: VehicleId,
    position: int | None = None,
) -> Plan:
    """With the stops on this vehicle: before that one of its present rows, or where they fit best.

    The other end of a shipment comes along, to its best place. So does a stop's pin.
    """
    draft = Draft(scenario, plan.routes)
    draft.check_unlocked(vehicle)
    given = _distinct([draft.find(stop)[1] for stop in stops])
    orders = {StopId.of(order[0]): order for order in (draft.order(StopId.of(s)) for s in given)}
    if position is None:
        waiting = list(orders.values())
    else:
        rows, ids = rows_of(draft.route(vehicle)), set(map(StopId.of, given))
        settled = ids.union(StopId.of(row) for row in rows if row)
        ends = (stop for order in orders.values() for stop in order)
        waiting = [[stop] for stop in ends if StopId.of(stop) not in settled]
        kept = [
            [r for r in part if r is RELOAD or StopId.of(r) not in ids]
            for part in (rows[:position], rows[position:])
        ]
        route = with_rows(draft.route(vehicle), [*kept[0], *given, *kept[1]])
        draft.take_off(given)
        draft.put(draft.timed(route))
    draft.take_off([stop for order in waiting for stop in order])
    for order in waiting:
        draft.put(placings(draft, order, [vehicle], effort=EFFORT // len(waiting))[0].route)
    return _finished(draft, plan)


def shifted(scenario: Scenario, plan: Plan, stop: StopId, later: bool) -> Plan:
    """With the stop one row later or earlier on its route."""
    _, vehicle, _, at = _on_its_route(scenario, plan, stop)
    return moved(scenario, plan, [stop], vehicle, at + 2 if later else max(at - 1, 0))


def with_reload(scenario: Scenario, plan: Plan, stop: StopId, reload: bool) -> Plan:
    """With or without a return to the depot before this stop."""
    draft, vehicle, rows, at = _on_its_route(scenario, plan, stop)
    draft.check_unlocked(vehicle)
    first = at - 1 if at and rows[at - 1] is RELOAD else at
    rows[first:at] = [RELOAD] * reload
    draft.put(draft.timed(with_rows(draft.route(vehicle), rows)))
    return _finished(draft, plan)


def left_out(scenario: Scenario, plan: Plan, customers: Sequence[str]) -> Plan:
    """With these among the unserved: both of a customer's visits, and both ends of a shipment."""
    draft = Draft(scenario, plan.routes)
    names = [name for customer in customers for name in draft.leave_out(customer)]
    return _finished(draft, plan, dict.fromkeys(names, Message("unserved-by-hand")))


@dataclass(frozen=True)
class Option:
    """Somewhere else that a stop could go."""

    plan: Plan
    trip: str
    after: str | None
    """The customer before it, unless it comes straight from the depot."""
    begin: float
    extra: float
    """In the objective, against the present plan. It may be a saving."""
    extra_cost: float
    faults: tuple[Fault, ...]
    """The rules that it would newly break there."""


def options(scenario: Scenario, plan: Plan, stop: StopId, most: int = 5) -> list[Option]:
    """The best other places for a stop. Those that keep every rule come first."""
    draft = Draft(scenario, plan.routes)
    present, before = draft.routes, draft.schedule()
    order, wanted = draft.order(stop), StopId.of(draft.find(stop)[1])
    draft.take_off(order)
    found = []
    for placing in placings(draft, order, draft.unlocked(), most + 1):
        route, vehicle = placing.route, VehicleId.of(placing.route)
        if vehicle in present and present[vehicle].stops == route.stops:
            continue
        without = draft.route(vehicle)
        draft.put(route)
        trip, at = draft.trip(vehicle), list(map(StopId.of, route.stops)).index(wanted)
        result, trips = _finished(draft, plan), [t for v in draft.routes if (t := draft.trip(v))]
        unserved = [draft.evaluator.customers[entry.customer] for entry in result.unserved]
        totals = draft.evaluator.totals(trips, unserved)
        after = route.stops[at - 1].customer if at and not route.stops[at].reload else None
        extras = totals.objective - before.objective, totals.cost - before.cost
        assert trip
        found.append(
            Option(result, trip.name, after, trip.visits[at].begin, *extras, placing.faults)
        )
        draft.put(without)
    return found[:most]


def _on_its_route(
    scenario: Scenario, plan: Plan, wanted: StopId
) -> tuple[Draft, VehicleId, list[Row], int]:
    draft = Draft(scenario, plan.routes)
    vehicle, stop = draft.find(wanted)
    if vehicle is None:
        raise InputError.of("edit-not-on-a-route", customer=wanted.customer)
    rows = rows_of(draft.route(vehicle))
    return draft, vehicle, rows, rows.index(stop)


def _distinct(stops: Sequence[Stop]) -> list[Stop]:
    return list({StopId.of(stop): stop for stop in stops}.values())


def _finished(draft: Draft, earlier: Plan, reasons: dict[str, Message] | None = None) -> Plan:
    """The earlier plan itself, if no stop has moved."""
    before = Draft(draft.scenario, earlier.routes).routes
    if {v: r.stops for v, r in before.items()} == {v: r.stops for v, r in draft.routes.items()}:
        return earlier
    return draft.plan(earlier, {**(reasons or {}), **reasons_in(earlier)})
