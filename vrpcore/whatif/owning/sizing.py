"""What each count costs, given the plans that were found for each day.

Every count takes the best of all of a day's plans. So with more vehicles a day's driving is never
dearer, and neither is its driving and hire together.
"""

import datetime
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from vrpcore.evaluation.evaluator import Evaluator
from vrpcore.evaluation.pricing import priced
from vrpcore.model import TOLERANCE, Plan, Route, Scenario, Score
from vrpcore.whatif.owning.choice import Choice
from vrpcore.whatif.study import Noise


@dataclass(frozen=True)
class DayPlan:
    """Routes for a day, on which all vehicles of the kind count as owned."""

    routes: tuple[Route, ...]
    used: int
    """How many vehicles of the kind they take."""
    score: Score
    """Without those vehicles' fixed cost or hire."""
    missed: int

    @classmethod
    def of(
        cls, choice: Choice, date: datetime.date, routes: Iterable[Route], at: Evaluator
    ) -> Self:
        """`at` judges the day with any count."""
        owned = choice.owned_first(date, routes)
        schedule = at.schedule(owned)
        broken = [
            f for f in schedule.faults if f.rule != "count" or _vehicle(f.message) != choice.kind
        ]
        used = sum(trip.vehicle.id == choice.kind for trip in schedule.trips)
        return cls(owned, used, schedule.score._replace(broken=len(broken)), len(schedule.missed))

    def hired(self, count: int) -> int:
        return max(self.used - count, 0)


def _vehicle(message: str) -> object:
    return getattr(message, "fields", {}).get("vehicle")


def best_for(count: int, hire: float, plans: Iterable[DayPlan]) -> DayPlan:
    def order(plan: DayPlan) -> tuple[float, ...]:
        return *plan.score[:2], plan.score.cost + hire * plan.hired(count), plan.used

    return min(plans, key=order)


@dataclass(frozen=True)
class Sizing:
    """The cost of each count of owned vehicles. After a stop it covers only the days with plans."""

    choice: Choice
    plans: Mapping[datetime.date, tuple[DayPlan, ...]]
    day_noise: Noise | None = None
    """That of the search, on the busiest day."""

    def day(self, date: datetime.date, count: int) -> DayPlan:
        return best_for(count, self.choice.hire, self.plans[date])

    def day_cost(self, date: datetime.date, count: int) -> float:
        plan = self.day(date, count)
        return self.choice.own * count + self.choice.hire * plan.hired(count) + plan.score.cost

    def plan(self, date: datetime.date, count: int) -> tuple[Scenario, Plan]:
        """The day's scenario with that count, and its plan."""
        scenario = self.choice.scenario(date, count)
        routes = self.choice.owned_first(date, self.day(date, count).routes, count)
        return scenario, priced(scenario, Plan(method="search", routes=routes))

    @cached_property
    def costs(self) -> dict[int, float]:
        """By the count, over all days."""
        counts = self.choice.counts
        return {n: math.fsum(self.day_cost(date, n) for date in self.plans) for n in counts}

    @cached_property
    def best(self) -> int:
        """The cheapest count; of two as cheap, the smaller."""
        return min(self.costs, key=lambda count: (round(self.costs[count], 6), count))

    @property
    def noise(self) -> float | None:
        """In a cost over all days, whose errors are independent. `None` if it was not measured."""
        return self.day_noise.objective * math.sqrt(len(self.plans)) if self.day_noise else None

    @property
    def too_close(self) -> list[int]:
        """The other counts that cost no more than the best and the noise."""
        most = self.costs[self.best] + (self.noise or 0) + TOLERANCE
        return sorted(n for n, cost in self.costs.items() if cost <= most and n != self.best)

    def deciding_days(self, fewer: int, more: int) -> list[datetime.date]:
        """Those on which the further vehicles would be used."""
        return [date for date in self.plans if self.day(date, more).used > fewer]
