"""Safer plans: planned as if everything took longer, then priced and simulated as it really is."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Self

from pydantic import BaseModel, Field

from vrpcore.edits.fitting import carried_over, place_all
from vrpcore.evaluation.evaluator import Evaluator, evaluate
from vrpcore.evaluation.pricing import priced
from vrpcore.evaluation.simulation import Risk, simulate
from vrpcore.io.links.content import NumberedRoute, named_routes, numbered_routes
from vrpcore.model import TOLERANCE, Plan, Scenario, Schedule, Stop
from vrpcore.whatif.study import Findings, Noise, Study
from vrpcore.whatif.transforms import with_speed

SAFE_ENOUGH = 0.95
_SLACKS = 0.5, 1, 1.5, 2.25
"""In multiples of the spread."""
_FRESH_SEED = 1
"""Not that of the runs that showed the plan to be at risk."""
_TIMES = "service", "unload_time", "load_time", "parking"


@dataclass(frozen=True)
class Step:
    slack: float
    plan: Plan
    schedule: Schedule
    risk: Risk


@dataclass(frozen=True)
class Steps:
    scenario: Scenario
    steps: tuple[Step, ...]
    """The first is the plan that was to be made safer."""
    noise: Noise | None

    @classmethod
    def measured(
        cls, scenario: Scenario, plans: Mapping[float, Plan], spread: float, noise: Noise | None
    ) -> Self:
        """`plans` are by their slack."""

        def step(slack: float) -> Step:
            plan = priced(scenario, plans[slack])
            risk = simulate(scenario, plan, spread=spread, seed=_FRESH_SEED)
            return Step(slack, plan, evaluate(scenario, plan), risk)

        return cls(scenario, tuple(map(step, sorted(plans))), noise)

    @property
    def eligible(self) -> list[Step]:
        """Leaving a customer out, or breaking a rule, is no way to be on time."""
        most = self.steps[0].schedule.score[:2]
        return [step for step in self.steps if step.schedule.score[:2] <= most]

    @property
    def advised(self) -> Step:
        """The cheapest that is safe enough, or that cannot be told from the safest.

        Of two as cheap it is the safer.
        """
        safest = max(self.eligible, key=lambda step: step.risk.on_time)
        safe = [step for step in self.eligible if step.risk.on_time >= SAFE_ENOUGH]
        safe = safe or [step for step in self.eligible if _as_safe(step, safest)]
        return min(safe, key=lambda step: (step.schedule.score, -step.risk.on_time))

    @property
    def too_close(self) -> list[Step]:
        """Other plans that differ from the advised one by less than the noise, in both respects."""
        advised, noise = self.advised, (self.noise.objective if self.noise else 0) + TOLERANCE
        return [
            step
            for step in self.eligible
            if _routes(step) != _routes(advised) and _as_safe(step, advised)
            if abs(step.schedule.objective - advised.schedule.objective) <= noise
        ]


def _routes(step: Step) -> set[tuple[str, tuple[Stop, ...]]]:
    """Whichever vehicle of its kind drives each."""
    return {(route.vehicle, route.stops) for route in step.plan.routes}


def _as_safe(one: Step, other: Step) -> bool:
    margin = math.hypot(one.risk.margin, other.risk.margin)
    return abs(one.risk.on_time - other.risk.on_time) <= margin


def with_slack(scenario: Scenario, slack: float) -> Scenario:
    """Driving and all work take longer by this share. An hour costs less, to make up for it."""
    factor = 1 + slack
    return with_speed(scenario, 1 / factor).replace(
        reshuffle=scenario.reshuffle * factor,
        customers=[
            customer.replace(**{name: getattr(customer, name) * factor for name in _TIMES})
            for customer in scenario.customers
        ],
        vehicles=[
            kind.replace(reload_time=kind.reload_time * factor, time_cost=kind.time_cost / factor)
            for kind in scenario.vehicles
        ],
    )


def safer_plans(
    scenario: Scenario, plan: Plan, spread: float, run: Callable[[Study], Findings]
) -> Steps:
    """A plan for each step of slack, with the pins and locks of `plan`. `run` does the solving."""
    slacks = [0, *(round(spread * multiple, 4) for multiple in _SLACKS)]
    scenarios = [scenario, *(with_slack(scenario, slack) for slack in slacks[1:])]
    path = range(1, len(slacks))
    found = run(Study(scenarios, [(slack,) for slack in slacks], path, [2], {0: plan}))
    plans = {slacks[p]: _at_real_times(scenario, found.plans[p]) for p in path if p in found.plans}
    return Steps.measured(scenario, plans | {0: plan}, spread, found.noise)


def _at_real_times(scenario: Scenario, plan: Plan) -> Plan:
    """Whoever could not be served with slack is fitted in without it."""
    evaluator, timed = Evaluator(scenario), carried_over(scenario, plan).routes.values()
    kept = tuple(route for route in timed if route.held or not evaluator.breaks_a_rule(route))
    draft = carried_over(scenario, Plan(routes=kept))
    place_all(draft, list(evaluator.schedule(kept).missed))
    return Plan(method=plan.method, seconds=plan.seconds, routes=tuple(draft.routes.values()))


class _Packed(BaseModel, allow_inf_nan=False):
    spread: float
    noise: Noise | None
    plans: Annotated[list[tuple[float, list[NumberedRoute]]], Field(min_length=1, max_length=10)]


def packed(steps: Steps) -> dict[str, Any]:
    plans = [(step.slack, numbered_routes(steps.scenario, step.plan)) for step in steps.steps]
    noise = steps.noise and vars(steps.noise)
    return {"spread": steps.steps[0].risk.spread, "noise": noise, "plans": plans}


def unpacked(scenario: Scenario, data: Mapping[str, Any]) -> Steps:
    """Raises `ValueError`, `LookupError` or `InputError`."""
    found = _Packed.model_validate(data)
    plans = {
        slack: Plan(method="search", routes=named_routes(scenario, routes))
        for slack, routes in found.plans
    }
    return Steps.measured(scenario, plans, found.spread, found.noise)
