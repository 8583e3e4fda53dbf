"""A plan from anywhere with its true figures, marked with the rules that it breaks."""

import math
from collections.abc import Iterable

from vrpcore.evaluation.evaluator import Evaluator
from vrpcore.evaluation.reasons import reasons_for_unserved
from vrpcore.messages import Message
from vrpcore.model import Fault, InputError, Plan, Scenario, Schedule, Unserved
from vrpcore.model.plan import renumbered, vehicle_numbers

BROKEN_RULES = "broken_rules"
"""The entry of a plan's `details` that lists them."""


def priced(scenario: Scenario, plan: Plan) -> Plan:
    """Only its routes are believed. Raises `InputError` for a name that the scenario lacks."""
    evaluator = Evaluator(scenario)
    numbered = renumbered(plan.routes, vehicle_numbers(plan.routes))
    routes = [route for route in numbered if route.stops]
    schedule = evaluator.schedule(routes)
    check_fit(schedule)
    reasons = reasons_for_unserved(evaluator, schedule)
    starts = zip(routes, schedule.trips, strict=True)
    figures = {
        "status": "partial" if schedule.missed else "feasible",
        # A leg without a road is endless, which no file can say. It is among the broken rules.
        "objective": schedule.objective if math.isfinite(schedule.objective) else 0,
        "lower_bound": None,
        "routes": tuple(r.model_copy(update={"start": trip.start}) for r, trip in starts),
        "unserved": tuple(Unserved(customer=c.id, reason=reasons[c.id]) for c in schedule.unserved),
    }
    return marked(plan.model_copy(update=figures), schedule)


def marked(plan: Plan, schedule: Schedule) -> Plan:
    """The plan with its schedule's broken rules among its details, and no older ones."""
    details = {name: value for name, value in plan.details.items() if name != BROKEN_RULES}
    if schedule.faults:
        details[BROKEN_RULES] = as_records(schedule.faults)
    return plan.model_copy(update={"details": details})


def as_records(faults: Iterable[Fault]) -> list[dict[str, str]]:
    return [{"rule": fault.rule, "message": str(fault.message)} for fault in faults]


def check_fit(schedule: Schedule) -> None:
    """Raises `InputError` if the plan is for other customers or vehicles."""
    if unknown := dict.fromkeys(f.message for f in schedule.faults if f.rule == "unknown"):
        raise InputError(Message("plan-does-not-fit"), *list(unknown)[:3])
