"""The method `columns`: Choi, Lee and Park's column generation, and a proved bound beside it."""

from functools import cache

import numpy as np

from vrpcore.messages import Message
from vrpcore.model import InputError, Scenario
from vrpcore.solvers import properties, search
from vrpcore.solvers.exact.fleet.plain import PlainMethod
from vrpcore.solvers.exact.fleet.pricing import NgRoutes, WithoutTwoCycles
from vrpcore.solvers.exact.fleet.relaxation import LEFT_OUT
from vrpcore.solvers.exact.fleet.stages import Stages
from vrpcore.solvers.method import PAPERS_RULES
from vrpcore.solvers.task import Outcome, Task

SUPPORTS = PAPERS_RULES.union(LEFT_OUT, ("allowed_vehicles", "skills"))
"""The search keeps them all. The bound leaves some out, which can only lower it."""
VARIANTS = ("improved", "plain")
"""With the search, cuts and branch and price, which are ours; or as in the paper."""
MOST_CUSTOMERS = 1000
_MOST_TABLE_ENTRIES = 6_100_000
_MOST_KINDS = 100


def obstacle(scenario: Scenario) -> Message | None:
    size, kinds = len(properties.jobs(scenario)), len(properties.fleet(scenario))
    most_kinds = min(_MOST_TABLE_ENTRIES // (size + 1) ** 2, _MOST_KINDS)
    if properties.minimises_a_maximum(scenario):
        return Message("columns-maximum", objective=scenario.objective)
    if size > MOST_CUSTOMERS:
        code = "columns-size-split" if properties.can_split(scenario) else "columns-size"
        return Message(code, most=MOST_CUSTOMERS, size=size)
    return Message("columns-kinds", most=most_kinds, kinds=kinds) if kinds > most_kinds else None


further_part = search.further_part


def prepare() -> None:
    search.prepare()
    _compile_pricing()


def prepare_further_part() -> None:
    search.prepare_further_part()
    _compile_pricing()


@cache
def _compile_pricing() -> None:
    weights, legs = np.ones(2, dtype=np.int64), np.ones((3, 3))
    neighbours = np.array([[1], [0]], dtype=np.int64)
    for pricing in (WithoutTwoCycles(weights, 1), NgRoutes(weights, 1, neighbours)):
        pricing(legs, 1, lambda: None)


def run(scenario: Scenario, task: Task, *, variant: str = "improved") -> Outcome:
    """A limit on iterations bounds the search's iterations and the pricing iterations alike."""
    if variant not in VARIANTS:
        raise InputError.of("option-choice", name="variant", choices=list(VARIANTS), value=variant)
    if properties.nothing_to_plan(scenario):
        return Outcome([], proved=True)
    return (PlainMethod if variant == "plain" else Stages)(scenario, task).run()
