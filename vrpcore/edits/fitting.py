"""Fitting changed data into a plan with nobody else moved: a late order, or a cancellation."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from vrpcore.edits.draft import Draft, reasons_in
from vrpcore.edits.placing import EFFORT, identity, placings
from vrpcore.edits.rows import RELOAD, Row, StopId, rows_of, with_rows
from vrpcore.evaluation.evaluator import Evaluator
from vrpcore.evaluation.timing import retimed
from vrpcore.messages import Message
from vrpcore.model import Customer, Plan, Route, Scenario

_EFFORT_FOR_ALL = 10 * EFFORT


@dataclass(frozen=True)
class Fit:
    """The plan for the new data, and the customers whom that concerned."""

    plan: Plan
    placed: tuple[str, ...]
    """New orders, and changed ones that no longer suited their place."""
    unplaced: tuple[str, ...]
    """Those of them that fit nowhere without breaking a rule, or only above their skip cost."""
    cancelled: tuple[str, ...]


def fitted(before: Scenario, plan: Plan, scenario: Scenario) -> Fit:
    """Everyone else keeps their vehicle and their order, even if that now breaks a rule."""
    draft, earlier = carried_over(scenario, plan), Evaluator(before)
    changed = changed_customers(before, scenario)
    was_broken = {(f.trip, identity(f)) for f in earlier.schedule(plan.routes).faults}
    faults = draft.schedule().faults
    troubled = {f.trip for f in faults if (f.trip, identity(f)) not in was_broken}
    for customer in changed if troubled else ():
        ends = draft.order(StopId(customer.id))
        visits = [visit for end in ends for visit in draft.visits(end.customer)]
        held = any(stop.pinned or draft.route(vehicle).locked for vehicle, stop in visits)
        if not held and any(draft.name(vehicle) in troubled for vehicle, _ in visits):
            draft.leave_out(customer.id)
    served = {stop.customer for route in draft.routes.values() for stop in route.stops}
    # Those whose kind of vehicle has gone need a place too.
    wanted = {c.id for c in changed} | {s.customer for r in plan.routes for s in r.stops}
    waiting = [c for c in scenario.customers if c.id in wanted and c.id not in served]
    unplaced = place_all(draft, waiting)
    reasons = {
        name: reason
        for name, reason in reasons_in(plan).items()
        if getattr(reason, "code", "") == "unserved-by-hand" and name not in wanted
    }
    return Fit(
        with_locks_explained(draft, draft.plan(plan, reasons)),
        tuple(c.id for c in waiting if c.id not in unplaced),
        tuple(c.id for c in waiting if c.id in unplaced),
        tuple(c.id for c in before.customers if c.id not in draft.evaluator.customers),
    )


def changed_customers(before: Scenario, scenario: Scenario) -> list[Customer]:
    """Those who are new, or whose order is another. Their `details` play no part."""

    def orders(day: Scenario) -> dict[str, object]:
        shipments = {end: each for each in day.shipments for end in (each.sender, each.receiver)}
        return {c.id: (vars(c) | {"details": None}, shipments.get(c.id)) for c in day.customers}

    old, new = orders(before), orders(scenario)
    return [c for c in scenario.customers if old.get(c.id) != new[c.id]]


def place_all(draft: Draft, customers: list[Customer]) -> set[str]:
    """Put each where it breaks no rule and adds least. Returns those who have no such place."""
    scenario, unplaced = draft.scenario, set[str]()
    effort = min(EFFORT, _EFFORT_FOR_ALL // max(len(customers), 1))
    for customer in sorted(customers, key=lambda c: (scenario.may_skip(c), -c.priority)):
        if customer.id in unplaced or draft.visits(customer.id):
            continue
        ends = draft.order(StopId(customer.id))
        # The other end of a new shipment may be on a route already, which then takes this one.
        aboard = [vehicle for end in ends for vehicle, _ in draft.visits(end.customer)]
        order = [end for end in ends if not draft.visits(end.customer)]
        vehicles = [vehicle for vehicle in draft.unlocked() if vehicle in (aboard or [vehicle])]
        best = next(iter(placings(draft, order, vehicles, effort=effort)), None)
        price = customer.skip_cost if scenario.may_skip(customer) else None
        if best and not best.faults and (price is None or best.rank.cost < price):
            draft.put(best.route)
        else:
            unplaced.update(stop.customer for stop in order)
    return unplaced


def carried_over(scenario: Scenario, plan: Plan) -> Draft:
    """A plan of a similar scenario, without the customers and the kinds that this one lacks."""
    kinds = {kind.id for kind in scenario.vehicles}
    draft = Draft(scenario, (route for route in plan.routes if route.vehicle in kinds))
    evaluator, works = draft.evaluator, defaultdict[str, list[str]](list)
    for route in draft.routes.values():
        for stop in route.stops:
            works[stop.customer].append(stop.work)
    merged: set[str] = set()

    def known(rows: Iterable[Row]) -> Iterator[Row]:
        for row in rows:
            customer = row and evaluator.customers.get(row.customer)
            if row is RELOAD or (customer and evaluator.serves(customer, works[row.customer])):
                yield row
            elif customer and row.customer not in merged:  # Its visits no longer suit its goods.
                merged.add(row.customer)
                yield row.model_copy(update={"work": "both"})

    for route in sorted(draft.routes.values(), key=lambda route: not route.locked):
        kept = with_rows(route, known(rows_of(route)))
        draft.put(draft.timed(kept) if kept != route else _on_time(evaluator, route))
    return draft


def _on_time(evaluator: Evaluator, route: Route) -> Route:
    """With its own start and breaks, unless others break fewer rules."""
    if not (faults := evaluator.faults(evaluator.drive(route), route)):
        return route
    other = retimed(evaluator, route)
    remaining = evaluator.faults(evaluator.drive(other), other)
    mistimed = any(fault.rule == "start" for fault in faults)
    return other if mistimed or len(remaining) < len(faults) else route


def with_locks_explained(draft: Draft, plan: Plan) -> Plan:
    """Where a reason says that a customer would fit on a route, it adds that this is locked."""
    locked = {draft.name(vehicle) for vehicle, route in draft.routes.items() if route.locked}
    unserved = []
    for entry in plan.unserved:
        trip = cause_of(entry.reason).fields.get("trip")
        fits = cause_of(entry.reason).code == "unserved-fits" and trip in locked
        reason = Message("unserved-fits-locked", trip=trip) if fits else entry.reason
        unserved.append(entry.model_copy(update={"reason": reason}))
    return plan.model_copy(update={"unserved": tuple(unserved)})


def cause_of(reason: str) -> Message:
    """A reason without the advice or the words on its shipment."""
    assert isinstance(reason, Message)
    cause = reason.fields.get("cause")
    return reason if cause is None else cause_of(cause)
