"""The cost to serve each customer or group, and the solves behind its savings."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

from vrpcore.evaluation.evaluator import evaluate
from vrpcore.evaluation.pricing import check_fit
from vrpcore.messages import suggestion
from vrpcore.model import TOLERANCE, Customer, InputError, Plan, Scenario, Schedule
from vrpcore.whatif.cost_to_serve.removal import Removal, plan_without, with_partners
from vrpcore.whatif.cost_to_serve.shares import shares
from vrpcore.whatif.study import Findings, Noise, Study
from vrpcore.whatif.sweep import MAX_CUSTOMER_POINTS
from vrpcore.whatif.transforms import with_places

EMPTY = "(empty)"
"""The name of the group of those who have no value in the column."""
MOST_GROUPS_SOLVED, MOST_CUSTOMERS_SOLVED = 50, 20


@dataclass(frozen=True)
class Cost:
    """Of one customer, or of all who have one value in a column."""

    name: str
    share: float
    """Its fair part of the plan's cost. The shares add up to that."""
    saving: float
    """What leaving it out would save."""
    revenue: float | None
    """What those who are served bring, if any of them says."""
    customers: tuple[str, ...] = field(repr=False)
    solved_again: bool
    """Whether the saving comes from a new plan. Else the other stops stay as they are."""


def columns(scenario: Scenario) -> list[str]:
    """Those that customers can be grouped by."""
    return list(dict.fromkeys(name for c in scenario.customers for name in c.details or ()))


@dataclass(frozen=True, repr=False)
class CostToServe:
    scenario: Scenario
    plan: Plan
    by: str | None = None
    plans: Mapping[int, Plan] = field(default_factory=dict)
    """Solved again: the first for everyone who is served, then one without each group."""
    measured: Noise | None = None

    @classmethod
    def checked(cls, scenario: Scenario, plan: Plan, by: str | None = None) -> Self:
        """Raises `InputError`."""
        if by is not None and by not in (known := columns(scenario)):
            alike = [name for name in known if name.casefold() == str(by).strip().casefold()]
            if not alike:
                code = "no-such-column" if known else "no-columns"
                raise InputError.of(code, name=by, hint=suggestion(str(by), known), columns=known)
            by = alike[0]
        made = cls(scenario, Plan(routes=tuple(r for r in plan.routes if r.stops)), by)
        check_fit(made.schedule)
        if not math.isfinite(made.schedule.cost):
            trip = next(trip for trip in made.schedule.trips if not math.isfinite(trip.cost))
            raise InputError.of("simulation-without-road", trip=trip.name)
        return made

    def __repr__(self) -> str:
        return f"CostToServe(by={self.by!r}, {len(self.groups)} rows, noise={self.noise})"

    @cached_property
    def schedule(self) -> Schedule:
        return evaluate(self.scenario, self.plan)

    @cached_property
    def groups(self) -> dict[str, list[Customer]]:
        found: dict[str, list[Customer]] = {}
        for customer in self.scenario.customers:
            value = customer.id if self.by is None else (customer.details or {}).get(self.by, "")
            found.setdefault(value if value.strip() else EMPTY, []).append(customer)
        return found

    @property
    def noise(self) -> float | None:
        """How far apart the costs of fresh solves ended, if it was solved again."""
        return self.measured.in_cost(self.scenario) if self.measured else None

    @cached_property
    def rows(self) -> list[Cost]:
        """In the order of the list."""
        own, removal = shares(self.scenario, self.schedule), Removal(self.scenario, self.plan)
        unserved, found = {customer.id for customer in self.schedule.unserved}, []
        for number, (name, customers) in enumerate(self.groups.items(), 1):
            names = tuple(customer.id for customer in customers)
            known = [c.revenue * (c.id not in unserved) for c in customers if c.revenue is not None]
            solved = self._solved_saving(number)
            saving = (
                removal.saving(with_partners(self.scenario, names)) if solved is None else solved
            )
            share, revenue = (
                math.fsum(map(own.__getitem__, names)),
                math.fsum(known) if known else None,
            )
            found.append(Cost(name, share, saving, revenue, names, solved is not None))
        return found

    @property
    def can_solve(self) -> bool:
        most = MOST_CUSTOMERS_SOLVED if self.by is None else MOST_GROUPS_SOLVED
        too_large = len(self.groups) * len(self.scenario.customers) > MAX_CUSTOMER_POINTS
        return len(self.groups) <= most and not too_large and bool(self.schedule.trips)

    @cached_property
    def scenarios(self) -> dict[int, Scenario]:
        """Those of `plans`, without the missed customers: they would fill the room freed."""
        first, found = len(self.scenario.depots), {}
        for point, gone in enumerate(self._left_out):
            kept = [n for n, c in enumerate(self.scenario.customers, first) if c.id not in gone]
            if kept:
                found[point] = with_places(self.scenario, [*range(first), *kept])
        return found

    def study(self) -> Study:
        """Each starts from the plan for everyone, and that in turn from theirs."""
        known = [plan_without(self.plan, self._left_out[point]) for point in self.scenarios]
        points = range(len(known))
        positions = [[float(point == axis) for axis in points[1:]] for point in points]
        sound = {
            point: plan
            for point, (plan, day) in enumerate(zip(known, self.scenarios.values(), strict=True))
            if not evaluate(day, plan).faults
        }
        return Study(list(self.scenarios.values()), positions, points, [0], sound)

    def with_findings(self, found: Findings) -> Self:
        """Unchanged, unless the study was finished: a side with less time would look dearer."""
        if found.noise is None or found.fraction < 1:
            return self
        plans = {point: found.plans[number] for number, point in enumerate(self.scenarios)}
        return replace(self, plans=plans, measured=found.noise)

    @cached_property
    def _left_out(self) -> Sequence[frozenset[str]]:
        missed = [customer.id for customer in self.schedule.missed]
        groups = ([], *([customer.id for customer in group] for group in self.groups.values()))
        return [with_partners(self.scenario, missed + names) for names in groups]

    @cached_property
    def best(self) -> Schedule | None:
        """The plan for everyone that the savings are measured from, if one keeps all rules."""
        return self._best_of(0, self.plans[0]) if self.plans else None

    def _solved_saving(self, point: int) -> float | None:
        if self.best is None:
            return None
        if point not in self.scenarios:
            return self.best.cost
        shortened = plan_without(self.plans[0], self._left_out[point])
        without = self._best_of(point, self.plans[point], shortened)
        if without is None:
            return None
        saving = self.best.cost - without.cost
        return saving if abs(saving) > TOLERANCE else 0.0

    def _best_of(self, point: int, *plans: Plan) -> Schedule | None:
        schedules = (evaluate(self.scenarios[point], plan) for plan in plans)
        sound = [schedule for schedule in schedules if not schedule.faults and not schedule.missed]
        return min(sound, key=lambda schedule: schedule.score, default=None)
