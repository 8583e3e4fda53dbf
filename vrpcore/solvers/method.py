"""What a method is, the table of methods, and which scenarios each takes.

A method is a module. `SUPPORTS` are the rules under which its plans, proofs and bounds hold, and
`obstacle` words a size, objective or mix of them that it does not cover. `prepare` compiles before
the clock starts. `run` watches `task.over` and may call `task.report`; its keywords are its
options. `solve` checks its routes, and a bound above the plan is an error.
"""

from collections.abc import Callable, Set
from functools import wraps
from importlib import import_module
from typing import Any, NamedTuple, Protocol, cast

from vrpcore.messages import Message, suggestion
from vrpcore.model import InputError, Scenario
from vrpcore.model.rules import rules_used
from vrpcore.solvers.restating import restated
from vrpcore.solvers.task import Outcome, Task

# Each method's module, imported when it is first used so that starting stays quick.
METHODS = {
    "search": "vrpcore.solvers.search",
    "exact": "vrpcore.solvers.exact.subsets",
    "mip": "vrpcore.solvers.exact.mip",
    "columns": "vrpcore.solvers.exact.fleet",
    "gamp": "vrpcore.solvers.heuristics.pickup.gamp",
    "dethloff": "vrpcore.solvers.heuristics.pickup.dethloff",
    "wade-salhi": "vrpcore.solvers.heuristics.pickup.wade_salhi",
    "savings": "vrpcore.solvers.heuristics.depots.savings",
    "three-stage": "vrpcore.solvers.heuristics.depots.three_stage",
    "zones": "vrpcore.solvers.heuristics.traffic.zones",
    "zones-symmetric": "vrpcore.solvers.heuristics.traffic.zones.symmetric",
}

PAPERS_RULES = frozenset({
    "capacity", "closing", "count", "deliveries", "distance_cost", "fixed_cost", "flexible_start",
    "max_duration", "open_routes", "opening", "pickups", "reshuffle", "service", "split_visits",
    "stock", "time_cost", "traffic", "windows",
})  # fmt: skip
"""The rules of the five papers. Never add to it: every method that uses it would claim the rule."""


class Part(NamedTuple):
    """Kernels that only some scenarios need."""

    rule: str
    """One that needs them."""
    compiled: bool


class Method(Protocol):
    """What a method's module offers.

    It may also have `further_part(scenario) -> Part | None`. For a scenario that needs that part,
    its `prepare_further_part()` is called in place of `prepare()`.
    """

    SUPPORTS: Set[str]
    """The rules under which its plans, proofs and bounds hold. Any other is refused."""

    def obstacle(self, scenario: Scenario) -> Message | None:
        """What else stops it, if anything: a size, an objective, or a mix of supported rules.

        It follows the method's name in a sentence. Only `refusal` should ask.
        """

    def prepare(self) -> None:
        """Compile or load the kernels. The clock is not yet running."""

    @property
    def run(self) -> Callable[..., Outcome]:
        """`run(scenario, task, *, option=default, …)`."""


class _Restating:
    """A method whose `run` is given each scenario in the terms that it supports."""

    def __init__(self, module: Method) -> None:
        self._module = module

    def __getattr__(self, name: str) -> Any:
        return getattr(self._module, name)

    @property
    def run(self) -> Callable[..., Outcome]:
        @wraps(self._module.run)
        def run(scenario: Scenario, task: Task, **options: Any) -> Outcome:
            return self._module.run(restated(scenario, self.SUPPORTS), task, **options)

        return run


def load_method(name: str) -> Method:
    if not isinstance(name, str) or name not in METHODS:
        hint = suggestion(str(name), METHODS)
        raise InputError.of("unknown-method", name=name, methods=list(METHODS), hint=hint)
    return cast(Method, _Restating(cast(Method, import_module(METHODS[name]))))


def further_part(name: str, scenario: Scenario) -> Part | None:
    method = load_method(name)
    ask = getattr(method, "further_part", None)
    return cast(Part | None, ask(restated(scenario, method.SUPPORTS))) if ask else None


def prepare(name: str, further: bool = False) -> None:
    """Compile or load a method's kernels, or else its further part."""
    getattr(load_method(name), "prepare_further_part" if further else "prepare")()


def refusal(name: str, scenario: Scenario) -> Message | None:
    """Why a method does not take a scenario, if it does not."""
    method = load_method(name)
    scenario = restated(scenario, method.SUPPORTS)
    if beyond := rules_used(scenario) - method.SUPPORTS:
        return Message("uncovered-rule", method=name, rule=min(beyond))
    obstacle = method.obstacle(scenario)
    return obstacle and Message("refused", method=name, obstacle=obstacle)
