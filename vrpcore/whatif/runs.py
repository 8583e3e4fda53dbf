"""A plan together with the scenario that it answers."""

from copy import copy
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Literal

from vrpcore.evaluation.evaluator import Evaluator, evaluate
from vrpcore.evaluation.pricing import priced
from vrpcore.evaluation.reasons import reasons_for_unserved
from vrpcore.evaluation.remedy import Remedy
from vrpcore.examples import EXAMPLES
from vrpcore.messages import Message
from vrpcore.model import Plan, Scenario, Schedule
from vrpcore.model.plan import renumbered, vehicle_numbers
from vrpcore.travel.roads.shapes import shapes_of, with_shapes

Origin = Literal[
    "solved", "stopped", "first", "live", "saved", "opened", "today", "edited", "fitted"
]


@dataclass(frozen=True)
class Run:
    """What every view draws. Its plan may break rules: the schedule says which."""

    scenario: Scenario
    plan: Plan
    origin: Origin = "solved"
    curve: tuple[tuple[float, float], ...] = ()
    """The best objective against the seconds spent."""
    bounds: tuple[tuple[float, float], ...] = ()
    """The proved bound against the seconds spent."""
    colours: tuple[tuple[str, int, str], ...] = field(default=(), compare=False)
    """The kind, number and colour of each vehicle in the plans that were shown before it."""
    resting: tuple[tuple[str, int, str], ...] = field(default=(), compare=False)
    """The kind, number and name of each of those that has a name and stays at home now."""

    def __post_init__(self) -> None:
        # With its number written down, a vehicle keeps its name when other routes move or go.
        routes = renumbered(self.plan.routes, vehicle_numbers(self.plan.routes))
        object.__setattr__(self, "plan", self.plan.model_copy(update={"routes": routes}))

    def with_colours(self, colours: tuple[tuple[str, int, str], ...]) -> "Run":
        """Unlike `replace`, it keeps the schedule that has been worked out."""
        run = copy(self)
        object.__setattr__(run, "colours", colours)
        return run

    @cached_property
    def schedule(self) -> Schedule:
        return evaluate(self.scenario, self.plan)

    @cached_property
    def remedies(self) -> dict[str, Remedy]:
        """What would help each customer who is missed, where anything would."""
        reasons = {entry.customer: entry.reason for entry in self.plan.unserved}
        if not all(isinstance(reason, Message) for reason in reasons.values()):
            # From a file they are plain text.
            reasons = reasons_for_unserved(Evaluator(self.scenario), self.schedule)
        fields = {c.id: getattr(reasons.get(c.id), "fields", {}) for c in self.schedule.missed}
        return {name: remedy for name, each in fields.items() if (remedy := each.get("remedy"))}

    @property
    def last_visit(self) -> float:
        """By the clock, whereas `latest_arrival` counts from the start of the day."""
        return self.scenario.day_start + self.schedule.latest_arrival

    @property
    def last_back(self) -> float:
        return max((trip.end for trip in self.schedule.trips), default=self.scenario.day_start)


def with_returning_names(earlier: Run | None, run: Run) -> Run:
    """A vehicle that stayed at home for a while comes back under its name."""
    if earlier is None or not (earlier.resting or any(r.name for r in earlier.plan.routes)):
        return run
    names = {(kind, number): name for kind, number, name in earlier.resting}
    taken = {route.name for route in run.plan.routes}
    routes = tuple(
        route.replace(name=name) if not route.name and name and name not in taken else route
        for route in run.plan.routes
        for name in [names.get((route.vehicle, route.number or 1))]
    )
    names |= {(r.vehicle, r.number or 1): r.name for r in earlier.plan.routes if r.name}
    out = {(route.vehicle, route.number) for route in routes}
    resting = tuple((*vehicle, name) for vehicle, name in names.items() if vehicle not in out)
    if (routes, resting) == (run.plan.routes, run.resting):
        return run
    return replace(run, plan=run.plan.model_copy(update={"routes": routes}), resting=resting)


def opened_run(scenario: Scenario, plan: Plan, origin: Origin = "opened") -> Run:
    """A plan from elsewhere, of which only the routes are believed. They may break rules.

    Raises `InputError` if it is for other customers or vehicles.
    """
    bare = with_shapes(plan.model_copy(update={"details": {}}), shapes_of(plan))
    return Run(scenario, priced(scenario, bare), origin)


@cache
def saved_run(key: str) -> Run | None:
    """A built-in example with its saved plan, if it has one."""
    plan = EXAMPLES[key].saved_plan()
    return Run(EXAMPLES[key].scenario, plan, "saved") if plan else None
