"""What each customer, or each group of them, costs to serve."""

import threading
from collections.abc import Callable
from dataclasses import replace

from vrpcore.model import Plan, Scenario
from vrpcore.whatif.cost_to_serve.answer import CostToServe
from vrpcore.whatif.study import Effort

DEFAULT_SECONDS = 1.0
_PART_FOR_A_CUSTOMER = 0.1
"""Customers are solved for one by one only on days so small that this much of the time is ample."""


def cost_to_serve(
    scenario: Scenario,
    plan: Plan,
    by: str | None = None,
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
) -> CostToServe:
    """A share of the plan's cost and a saving for each customer, or each value of the column `by`.

    `seconds` and `iterations` are for each solve without a group. Raises `InputError`.
    """
    if seconds is None and iterations is None:
        seconds = DEFAULT_SECONDS
    return solved_again(CostToServe.checked(scenario, plan, by), Effort(seconds, iterations, seed))


def solved_again(
    answer: CostToServe,
    effort: Effort,
    stop: threading.Event | None = None,
    on_progress: Callable[[float], None] = lambda fraction: None,
) -> CostToServe:
    """With savings from new plans, unless there are too many groups or it is stopped."""
    if not answer.can_solve:
        return answer
    if answer.by is None and effort.seconds:
        effort = replace(effort, seconds=effort.seconds * _PART_FOR_A_CUSTOMER)
    found = answer.study().run(effort, stop, lambda so_far: on_progress(so_far.fraction))
    return answer.with_findings(found)
