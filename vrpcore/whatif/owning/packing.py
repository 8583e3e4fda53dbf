"""A fleet's sizing as JSON, for links and for the example. Its figures are worked out again."""

import datetime
from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import BaseModel, Field

from vrpcore.evaluation.evaluator import Evaluator
from vrpcore.io.links.content import (
    Entry,
    NumberedRoute,
    named_routes,
    numbered_routes,
    packed_entry,
    unpacked_entry,
)
from vrpcore.model import Plan, Scenario
from vrpcore.whatif.owning.choice import MAX_COUNTS, Choice
from vrpcore.whatif.owning.sizing import DayPlan, Sizing
from vrpcore.whatif.study import Noise

_Plans = Annotated[list[list[NumberedRoute]], Field(min_length=1, max_length=MAX_COUNTS)]


class _Packed(BaseModel, allow_inf_nan=False):
    kind: str
    counts: list[int]
    hire: float
    own: float
    noise: Noise | None
    plans: Annotated[dict[datetime.date, _Plans], Field(min_length=1)]
    days: dict[datetime.date, Any] = {}


def packed(sizing: Sizing, with_days: bool = True) -> dict[str, Any]:
    """The lists' other columns are left out: they change no cost, and may be private."""
    choice, plans, days = sizing.choice, {}, {}
    for date in sizing.plans:
        day = choice.days[date]
        taken = {plan.used: plan for plan in (sizing.day(date, n) for n in choice.counts)}
        plans[str(date)] = [numbered_routes(day, Plan(routes=p.routes)) for p in taken.values()]
        if with_days:
            customers = [customer.replace(details=None) for customer in day.customers]
            days[str(date)] = packed_entry(Entry(day.replace(customers=customers)))
    prices = {"kind": choice.kind, "counts": choice.counts, "hire": choice.hire, "own": choice.own}
    noise = sizing.day_noise and vars(sizing.day_noise)
    return prices | {"noise": noise, "plans": plans, "days": days}


def unpacked(
    data: Mapping[str, Any], days: Mapping[datetime.date, Scenario] | None = None
) -> Sizing:
    """Raises `ValueError`, `LookupError` or `InputError`."""
    found = _Packed.model_validate(data)
    days = days or {date: unpacked_entry(day).scenario for date, day in found.days.items()}
    choice, plans = Choice.checked(days, found.kind, found.counts, found.hire, found.own), {}
    for date, each in found.plans.items():
        evaluator = Evaluator(choice.scenario(date, 0))
        named = (named_routes(days[date], routes) for routes in each)
        plans[date] = tuple(DayPlan.of(choice, date, routes, evaluator) for routes in named)
        if any(plan.score.broken for plan in plans[date]):
            raise ValueError("a plan breaks a rule")
    return Sizing(choice, plans, found.noise)
