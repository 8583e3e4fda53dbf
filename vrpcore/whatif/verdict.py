"""Whether one plan is really better than another, or the difference is the search's noise."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from vrpcore.io.exports.totals import margin, revenue
from vrpcore.messages.formatting import amount, counted
from vrpcore.model import TOLERANCE, Customer, Plan, Scenario, Score
from vrpcore.whatif.runs import Run
from vrpcore.whatif.study import Noise


@dataclass(frozen=True)
class Verdict:
    served: int
    """How many fewer customers the second plan leaves out."""
    objective: float | None
    """By how much its objective is higher; `None` if the two minimise different things."""
    outcome: Literal["better", "worse", "same", "different aims", "different customers"]
    within_noise: bool | None
    """`None` where the noise has not been measured."""
    by_priority: bool = False
    """It is decided by who is left out, not by how many."""
    margin: float | None = None
    """By how much its margin is higher, if that decides."""


def comparable(scenario: Scenario, objective: float) -> float:
    """An objective that means the same in every scenario: a last visit goes by the clock."""
    return objective + scenario.day_start * (scenario.objective == "latest_arrival")


def missed_in(scenario: Scenario, plan: Plan) -> list[Customer]:
    """Those who had to be served and are not. One who is skipped at its price is not among them."""
    names = {entry.customer for entry in plan.unserved}
    return [c for c in scenario.customers if c.id in names and not scenario.may_skip(c)]


def judge(
    first: tuple[Scenario, Score],
    second: tuple[Scenario, Score],
    noise: Noise | None,
    missed: tuple[Sequence[Customer], Sequence[Customer]] | None = None,
) -> Verdict:
    """More customers served counts first, then the objective.

    Given whom each plan has `missed`, both are weighed by the first scenario's priorities.
    """
    (one, before), (other, after) = first, second
    gain, rise = before.missed - after.missed, None
    served = round(gain)
    if missed:
        own = {customer.id: customer.priority for customer in one.customers}
        was, now = (math.fsum(own.get(c.id, c.priority) for c in each) for each in missed)
        gain, served = was - now, len(missed[0]) - len(missed[1])
    if one.objective == other.objective:
        rise = comparable(other, after.objective) - comparable(one, before.objective)
    if abs(gain) > TOLERANCE:
        within = None if noise is None else abs(gain) <= noise.served + TOLERANCE
        return Verdict(served, rise, "better" if gain > 0 else "worse", within, served * gain <= 0)
    if rise is None:
        return Verdict(0, None, "different aims", None)
    if abs(rise) <= TOLERANCE:
        return Verdict(0, 0.0, "same", None)
    within = None if noise is None else abs(rise) <= noise.objective + TOLERANCE
    return Verdict(0, rise, "better" if rise < 0 else "worse", within)


def earn_differently(first: Run, second: Run) -> bool:
    """Whether the objective would mislead: the lists differ, or what the served customers bring.

    On one and the same list, leaving out someone who had to be served still counts first.
    """
    one, other = ({c.id for c in run.scenario.customers} for run in (first, second))
    if one != other:
        return True
    was, now = (revenue(run.scenario, run.schedule) for run in (first, second))
    same_missed = abs(first.schedule.score.missed - second.schedule.score.missed) <= TOLERANCE
    return same_missed and was is not None and now is not None and abs(now - was) > TOLERANCE


def without_known_revenue(first: Run, second: Run) -> list[Customer]:
    """Those who are served in one run alone, and of whom nobody has said what they bring."""
    one, other = (
        {v.customer.id: v.customer for trip in run.schedule.trips for v in trip.visits}
        for run in (first, second)
    )
    both = one | other
    differing = [both[name] for name in both if (name in one) != (name in other)]
    # A shipment is paid for once, at either end.
    ends = ((s.sender, s.receiver) for run in (first, second) for s in run.scenario.shipments)
    paid = {
        name
        for pair in ends
        if any(both[end].revenue is not None for end in pair if end in both)
        for name in pair
    }
    return [c for c in differing if c.revenue is None and c.id not in paid]


def judge_by_margin(first: Run, second: Run, noise: Noise | None, idle: float = 0) -> Verdict:
    """`idle` is what the second pays more for vehicles that stay at the depot."""
    served = len(first.schedule.missed) - len(second.schedule.missed)
    was, now = (margin(run.scenario, run.schedule) for run in (first, second))
    if was is None or now is None or without_known_revenue(first, second):
        return Verdict(served, None, "different customers", None)
    gain, spread = now - was - idle, noise.in_cost(second.scenario) if noise else None
    if not abs(gain) > TOLERANCE:
        return Verdict(served, None, "same", None, margin=0.0)
    within = None if spread is None else abs(gain) <= spread + TOLERANCE
    return Verdict(served, None, "better" if gain > 0 else "worse", within, margin=gain)


def served_noise(scenario: Scenario, noise: Noise) -> str:
    """The noise in who is served, as it follows that in the objective."""
    if any(customer.priority != 1 for customer in scenario.customers):
        size = f"{amount(noise.served)} in the priorities of those left out"
    else:
        size = counted(round(noise.served), "customer")
    return f" and {size}" if noise.served else ""
