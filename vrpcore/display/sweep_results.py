"""What a sweep has found, in words."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from vrpcore.display.escaping import in_chart, shortened
from vrpcore.display.sweep_offers import Offer, tick
from vrpcore.display.wording import MEASURES, aim_title, money, objective_text
from vrpcore.model.units import money_unit, titled
from vrpcore.whatif.study import Findings
from vrpcore.whatif.sweep import Axis, Sweep
from vrpcore.whatif.values import Value
from vrpcore.whatif.verdict import comparable, missed_in


def job_name(day_key: str) -> str:
    return f"sweep-{day_key}"


@dataclass(frozen=True)
class Results:
    sweep: Sweep
    offers: Sequence[Offer]
    found: Findings

    @property
    def titles(self) -> list[str]:
        return [offer.title for offer in self.offers]

    def label(self, point: int) -> str:
        changes = self.sweep.changes[point].items()
        return ", ".join(f"{self._naming(n)} {tick(*change)}" for n, change in enumerate(changes))

    @property
    def measure(self) -> str:
        return "Margin" if self.sweep.earns_differently else MEASURES[self.sweep.base.objective]

    @property
    def axis_title(self) -> str:
        base = self.sweep.base
        return (
            titled("Margin", money_unit(base)) if self.sweep.earns_differently else aim_title(base)
        )

    @property
    def by_clock(self) -> bool:
        return self.sweep.base.objective == "latest_arrival" and not self.sweep.earns_differently

    @property
    def spread(self) -> float:
        """The noise in the heights."""
        noise, in_money = self.found.noise, self.sweep.earns_differently
        return (noise and (noise.in_cost(self.sweep.base) if in_money else noise.objective)) or 0

    def height(self, point: int) -> float:
        """The objective; or the margin, where losing customers would pass for a saving."""
        if self.sweep.earns_differently:
            gone = {entry.customer for entry in self.found.plans[point].unserved}
            served = (c for c in self.sweep.scenarios[point].customers if c.id not in gone)
            return math.fsum(c.revenue or 0 for c in served) - self.found.scores[point].cost
        return comparable(self.sweep.scenarios[point], self.found.scores[point].objective)

    def missed(self, point: int) -> int:
        return len(missed_in(self.sweep.scenarios[point], self.found.plans[point]))

    def hover(self, point: int) -> str:
        plan, scenario = self.found.plans[point], self.sweep.scenarios[point]
        name = self.measure if self.sweep.earns_differently else MEASURES[scenario.objective]
        measure = "" if self.missed(point) else f"{name} "
        result = measure + self.outcome(point)
        return in_chart(f"{self.label(point)}\n{result}, {len(plan.routes):,} in use")

    def split(self) -> tuple[list[int], list[int]]:
        """The finished points that serve everyone, and the rest."""
        scores = self.found.scores
        whole = [point for point in sorted(scores) if not scores[point].missed]
        return whole, [point for point in sorted(scores) if scores[point].missed]

    def outcome(self, point: int) -> str:
        score = self.found.scores.get(point)
        if score is None:
            return "not solved"
        if score.missed:
            return f"{self.missed(point):,} left out"
        if self.sweep.earns_differently:
            return money(self.sweep.base, self.height(point))
        return objective_text(self.sweep.scenarios[point], score.objective)

    def conclusion(self) -> str:
        """How many vehicles it took to serve everyone, once a sweep of their number is done."""
        axes = self.sweep.axes
        fleet = next((axis for axis in axes if axis.path.endswith(".count")), None)
        if fleet is None or len(self.found.scores) < len(self.sweep.scenarios):
            return ""
        whole = [self.sweep.changes[point] for point in self.split()[0]]
        kind = shortened(fleet.path.removeprefix("vehicles.").removesuffix(".count"))
        opening = f"The fewest of “{kind}” that served everyone"
        tried = _rising(fleet)

        def fewest(**fixed: Value) -> str:
            enough = [point[fleet.path] for point in whole if fixed.items() <= point.items()]
            if not enough:
                return "none of these"
            count = min(enough, key=tried.index)
            return tick(fleet.path, count) + " (the fewest tried)" * (count == tried[0] != 1)

        if len(axes) == 1:
            return f"{opening}: {fewest()}."
        number = 1 - axes.index(fleet)
        other, title, stretches = axes[number], self._naming(number), []
        for count, values in groupby(_rising(other), lambda value: fewest(**{other.path: value})):
            ticks = [tick(other.path, value) for value in values]
            ends = " to ".join(dict.fromkeys((ticks[0], ticks[-1])))
            stretches.append(f"{count} with {title} {ends}")
        return f"{opening}: {'; '.join(stretches)}."

    def _naming(self, axis: int) -> str:
        """What stands before a value of this axis."""
        return self.offers[axis].name + " =" * (not self.offers[axis].relative)


def _rising(axis: Axis) -> list[Value]:
    return [value for _, value in sorted(zip(axis.ranks(), axis.values, strict=True))]
