"""The answer to "which depots?": the best plan found for each set, and what follows from those."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Self

from vrpcore.evaluation.evaluator import evaluate
from vrpcore.evaluation.pricing import priced
from vrpcore.messages import Message
from vrpcore.messages.formatting import counted
from vrpcore.model import TOLERANCE, Plan, Scenario
from vrpcore.model.units import money_text
from vrpcore.whatif.study import Noise


def at_cost(scenario: Scenario) -> Scenario:
    """Under any other aim a depot's rent counts for nothing."""
    return scenario.model_copy(update={"objective": "cost"})


@dataclass(frozen=True)
class Option:
    """The depots that a plan's routes leave from. Its `cost` includes their `rent`."""

    depots: tuple[str, ...]
    cost: float
    rent: float
    missed: int
    """How many customers who had to be served are not."""
    missed_priority: float
    plan: Plan


@dataclass(frozen=True)
class BreakEven:
    """At this rent, with all else unchanged, the best option and `instead` cost the same."""

    rent: float
    instead: Option


@dataclass(frozen=True)
class DepotChoice:
    scenario: Scenario
    options: tuple[Option, ...]
    """The best first."""
    noise: Noise | None
    """`None` if the study was stopped before that was measured."""

    @classmethod
    def among(cls, scenario: Scenario, plans: Iterable[Plan], noise: Noise | None) -> Self:
        """Of the plans that keep every rule, those that the answer rests on."""
        scenario, found = at_cost(scenario), dict[tuple[str, ...], Option]()
        schedules = [(evaluate(scenario, plan), plan) for plan in plans]
        for schedule, plan in sorted(schedules, key=lambda pair: pair[0].score):
            used = {trip.depot.id for trip in schedule.trips}
            depots = tuple(depot.id for depot in scenario.depots if depot.id in used)
            if not schedule.faults and depots not in found:
                figures = schedule.cost, schedule.depot_cost, len(schedule.missed)
                found[depots] = Option(depots, *figures, schedule.score.missed, plan)
        if not found:
            raise ValueError("no plan keeps the rules")
        whole = cls(scenario, tuple(found.values()), noise)
        rivals = (each.instead for each in whole.break_even.values())
        needed = {o.depots for o in (*whole.by_count.values(), *whole.too_close, *rivals)}
        kept = (replace(o, plan=priced(scenario, o.plan)) for d, o in found.items() if d in needed)
        return cls(scenario, tuple(kept), noise)

    @property
    def best(self) -> Option:
        return self.options[0]

    @property
    def by_count(self) -> dict[int, Option]:
        """The best option with each number of depots."""
        return dict(sorted({len(o.depots): o for o in reversed(self.options)}.items()))

    @property
    def too_close(self) -> list[Option]:
        """The options that differ from the best by no more than the noise."""
        margin = (self.noise.objective if self.noise else 0) + TOLERANCE
        return [option for option in self._rivals() if option.cost <= self.best.cost + margin]

    @property
    def break_even(self) -> dict[str, BreakEven]:
        """By depot. Above that rent an open one closes; below it a closed one opens, so a negative
        rent means never. A depot is left out if no option that serves as many decides otherwise."""
        found, best = {}, self.best
        for depot in self.scenario.depots:
            is_open = depot.id in best.depots
            if other := next(
                (o for o in self._rivals() if (depot.id in o.depots) != is_open), None
            ):
                more = other.cost - best.cost
                found[depot.id] = BreakEven(depot.fixed_cost + (more if is_open else -more), other)
        return found

    @property
    def rent_rise(self) -> BreakEven | None:
        """How much more rent for every depot makes fewer of them the best."""
        return self._common_change(lambda fewer: fewer > 0)

    @property
    def rent_fall(self) -> BreakEven | None:
        """How much less rent for every depot makes more of them the best, if rents can fall so."""
        fall = self._common_change(lambda fewer: fewer < 0)
        rents = (d.fixed_cost for d in self.scenario.depots if fall and d.id in fall.instead.depots)
        return fall if fall and fall.rent <= min(rents) else None

    @property
    def sentence(self) -> str:
        best, count = self.best, len(self.best.depots)
        if not count:
            return Message("open-no-depot")
        parts = [Message("open-depots", depots=best.depots, cost=self._money(best.cost))]
        if best.missed:
            parts.append(Message("depots-leave-out", count=best.missed))
        for size in (count - 1, count + 1):
            if size and (other := self.by_count.get(size)):
                parts.append(self._against(other))
        return " ".join(parts)

    def _against(self, other: Option) -> Message:
        depots = counted(len(other.depots), "depot")
        if other.missed_priority > self.best.missed_priority + TOLERANCE:
            return Message("depots-would-leave-out", depots=depots, count=other.missed)
        more = self._money(other.cost - self.best.cost)
        if other in self.too_close:
            return Message("depots-would-cost-about", depots=depots, more=more)
        return Message("depots-would-cost", depots=depots, more=more)

    def _money(self, value: float) -> str:
        return money_text(self.scenario, round(value, 2))

    def _rivals(self) -> list[Option]:
        """The other options that serve as much as the best."""
        most = self.best.missed_priority + TOLERANCE
        return [option for option in self.options[1:] if option.missed_priority <= most]

    def _common_change(self, suits: Callable[[int], bool]) -> BreakEven | None:
        best = self.best
        changes = [
            BreakEven((option.cost - best.cost) / abs(fewer), option)
            for option in self._rivals()
            if suits(fewer := len(best.depots) - len(option.depots))
        ]
        return min(changes, key=lambda change: change.rent, default=None)
