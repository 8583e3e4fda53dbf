"""The one way in."""

import math
import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from inspect import signature
from numbers import Integral, Real
from typing import Any, Literal

from vrpcore.edits.restriction import Restriction
from vrpcore.evaluation.evaluator import Evaluator
from vrpcore.evaluation.matching import named_like
from vrpcore.evaluation.reasons import reasons_for_unserved
from vrpcore.messages import Message, suggestion
from vrpcore.model import InputError, Plan, Scenario, Unserved
from vrpcore.model.rules import rules_used
from vrpcore.solvers.background import compile_in_child
from vrpcore.solvers.method import Method, further_part, load_method, prepare, refusal
from vrpcore.solvers.task import Outcome, Standing, Task, checked_bound

DEFAULT_SECONDS = 5.0
MAX_THREADS = 64
# More seconds or iterations than this never run out, and would overflow further on.
_ENDLESS = 10**15
_POLL_SECONDS = 0.05


@dataclass(frozen=True)
class Progress:
    """How far a solve has come. While `stage` is "preparing", the method may be compiling.

    If the search has to compile, that stage has a first plan, which was made without it.
    It keeps every rule, and is what a solve returns if it is stopped then. The search does not
    build on it, so a seed gives the same plan either way.
    """

    stage: Literal["preparing", "solving"]
    seconds: float = 0.0
    fraction: float = 0.0
    objective: float | None = None
    unserved: int = 0
    lower_bound: float | None = None
    _make_plan: Callable[[], Plan | None] = field(default=lambda: None, repr=False)
    compiling: str | None = field(default=None, kw_only=True)
    """A sentence to show while "preparing", if a rule needs a part that is not yet compiled."""

    @cached_property
    def plan(self) -> Plan | None:
        """The best plan so far, checked by the evaluator; `None` until there is one."""
        return self._make_plan()


def solve(
    scenario: Scenario,
    *,
    method: str = "search",
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int = 1,
    start: Plan | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
    options: Mapping[str, Any] | None = None,
) -> Plan:
    """Plan a scenario, until `seconds` or `iterations` run out or `stop` is set.

    With neither limit it takes five seconds. `start` is a plan to improve on, which may come
    from a similar scenario. Its locked routes and pinned stops are kept, even if they break a rule.
    Each new route gets the number and name of the one with which it shares most customers.
    `on_progress` is called about ten times a second, on the solving thread.
    `options` are the method's own settings. Raises `InputError`.
    """
    _check_types(scenario, start, on_progress, stop, options)
    limits = checked_limits(seconds, iterations, seed, threads)
    solver = load_method(method)
    _check_options(method, solver, options or {})
    restriction = _restriction(method, scenario, start)
    if obstacle := _refusal(method, scenario, restriction):
        raise InputError(obstacle)
    if restriction:
        rest = partial(solve, method=method, seconds=seconds, iterations=iterations, seed=seed)
        rest = partial(rest, threads=threads, stop=stop, options=options)
        return _solve_the_rest(restriction, method, rest, on_progress)
    tell = on_progress or (lambda progress: None)
    part = further_part(method, scenario)
    notice = Message("compiling-for", rule=part.rule) if part and not part.compiled else None
    compiles = search_must_compile(method, scenario)
    # Only a child's compiling can be left behind, and it goes on while the first plan is made.
    child = _compiling_child(part is not None) if compiles and stop else None
    if first := first_plan(scenario, start) if compiles and on_progress else None:
        figures = first.objective, len(first.unserved), None
        tell(Progress("preparing", 0.0, 0.0, *figures, lambda: first, compiling=notice))
    else:
        tell(Progress("preparing", compiling=notice))
    while child and stop and not stop.is_set() and not child.wait(_POLL_SECONDS):
        pass
    if compiles and stop and stop.is_set():
        return first or first_plan(scenario, start)
    prepare(method, further=part is not None)
    general_bound = _general_bound(scenario)

    def report(standing: Standing) -> None:
        elapsed, routes = task.elapsed, standing.routes
        bound = _stronger(standing.lower_bound, floor)

        def make_plan() -> Plan | None:
            if routes is None:
                return None
            plan = checked_plan(scenario, Outcome(routes(), lower_bound=bound), method, elapsed)
            return named_like(start, plan)

        figures = standing.fraction, standing.objective, standing.unserved, bound
        tell(Progress("solving", elapsed, *figures, make_plan))

    task = Task(*limits, start, stop or threading.Event(), report)
    floor = general_bound(scenario)
    outcome = solver.run(scenario, task, **(options or {}))
    outcome = replace(outcome, lower_bound=_stronger(outcome.lower_bound, floor))
    plan = checked_plan(scenario, outcome, method)
    return named_like(start, plan.replace(seconds=round(task.elapsed, 3)))


def refusal_from(method: str, scenario: Scenario, start: Plan | None) -> Message | None:
    """Why `solve` would refuse the scenario with this start, if it would."""
    return _refusal(method, scenario, _restriction(method, scenario, start))


def _restriction(method: str, scenario: Scenario, start: Plan | None) -> Restriction | None:
    if start is None or not start.held:
        return None
    return Restriction(scenario, start, "priority" in load_method(method).SUPPORTS)


def _refusal(method: str, scenario: Scenario, restriction: Restriction | None) -> Message | None:
    if restriction is None:
        return refusal(method, scenario)
    obstacle = refusal(method, restriction.scenario) if restriction.scenario else None
    if obstacle and restriction.has_pins:
        return refusal(method, scenario) or Message("pins-refused", method=method)
    return obstacle


def _solve_the_rest(
    restriction: Restriction,
    method: str,
    run: Callable[..., Plan],
    on_progress: Callable[[Progress], None] | None,
) -> Plan:
    def tell(rest: Progress) -> None:
        def make_plan() -> Plan | None:
            return rest.plan and restriction.whole(rest.plan)

        objective = None if rest.objective is None else restriction.objective(rest.objective)
        if on_progress:
            on_progress(replace(rest, objective=objective, lower_bound=None, _make_plan=make_plan))

    if restriction.scenario is None:
        return restriction.whole(Plan(method=method))
    follow = tell if on_progress else None
    return restriction.whole(run(restriction.scenario, start=restriction.start, on_progress=follow))


def search_must_compile(method: str, scenario: Scenario) -> bool:
    """Whether the method is the search, and its kernels for this scenario are yet to compile."""
    if method != "search":
        return False
    from vrpcore.solvers import search

    return search.must_compile(further_part(method, scenario) is not None)


def first_plan(scenario: Scenario, start: Plan | None = None) -> Plan:
    """A checked plan within about two seconds, for which nothing is compiled."""
    from vrpcore.solvers.first_plan import construct

    if restriction := _restriction("search", scenario, start):
        rest = restriction.scenario and first_plan(restriction.scenario, restriction.start)
        return restriction.whole(rest or Plan(method="search"))
    began = time.perf_counter()
    outcome = replace(construct(scenario, start), details={"first_plan": True})
    return named_like(start, checked_plan(scenario, outcome, "search", time.perf_counter() - began))


def _compiling_child(further: bool) -> threading.Event | None:
    from vrpcore.solvers import search

    return compile_in_child("search", further) if search.has_cache() else None


def checked_plan(scenario: Scenario, outcome: Outcome, method: str, seconds: float = 0) -> Plan:
    """Turn a method's routes into a plan whose every figure comes from the evaluator."""
    evaluator = Evaluator(scenario)
    routes = [route for route in outcome.routes if route.stops]
    schedule = evaluator.schedule(routes)
    if schedule.faults:
        raise RuntimeError(f"The method '{method}' broke a rule: {schedule.faults[0].message}")
    unexplained = tuple(c for c in schedule.unserved if c.id not in outcome.reasons)
    reasons = reasons_for_unserved(evaluator, replace(schedule, unserved=unexplained))
    reasons |= outcome.reasons
    bound = outcome.lower_bound
    if not schedule.missed and bound is not None:
        bound = checked_bound(bound, schedule.objective)
    if not schedule.missed and outcome.proved:
        bound = schedule.objective
    return Plan(
        method=method,
        status="partial" if schedule.missed else "optimal" if outcome.proved else "feasible",
        seconds=round(seconds, 3),
        objective=schedule.objective,
        lower_bound=bound,
        routes=tuple(
            route.model_copy(update={"start": trip.start, "number": None})
            for route, trip in zip(routes, schedule.trips, strict=True)
        ),
        unserved=tuple(Unserved(customer=c.id, reason=reasons[c.id]) for c in schedule.unserved),
        details=dict(outcome.details),
    )


def _general_bound(scenario: Scenario) -> Callable[[Scenario], float | None]:
    """What gives every method's plan a bound. Imported on demand, since SciPy loads slowly."""
    if scenario.objective != "latest_arrival":
        return lambda scenario: None
    from vrpcore.solvers.bounds import SUPPORTS, latest_arrival_bound

    return latest_arrival_bound if rules_used(scenario) <= SUPPORTS else lambda scenario: None


def _stronger(*bounds: float | None) -> float | None:
    return max((bound for bound in bounds if bound is not None), default=None)


def _check_types(scenario: Any, start: Any, on_progress: Any, stop: Any, options: Any) -> None:
    if not isinstance(scenario, Scenario):
        raise InputError.of("not-a-scenario", type=type(scenario).__name__)
    for name, value, suits, wanted in (
        ("start", start, isinstance(start, Plan), "a Plan"),
        ("on_progress", on_progress, callable(on_progress), "a function"),
        ("stop", stop, hasattr(stop, "is_set"), "a threading.Event"),
        ("options", options, isinstance(options, Mapping), "a dictionary"),
    ):
        if value is not None and not suits:
            found = type(value).__name__
            raise InputError.of("argument-type", name=name, wanted=wanted, type=found)


def checked_limits(
    seconds: Any, iterations: Any, seed: Any, threads: Any
) -> tuple[float, int | None, int, int]:
    """The limits as Python's own numbers, since numpy's narrow ones overflow."""
    is_number = isinstance(seconds, Real)
    if seconds is not None and not (is_number and 0 <= seconds < math.inf):
        raise InputError.of("not-an-amount", name="seconds", value=seconds)
    if iterations is not None and not (isinstance(iterations, Integral) and int(iterations) >= 0):
        raise InputError.of("not-a-count", name="iterations", value=iterations)
    if not (isinstance(seed, Integral) and int(seed) >= 0):
        raise InputError.of("not-a-count", name="seed", value=seed)
    if not (isinstance(threads, Integral) and 1 <= int(threads) <= MAX_THREADS):
        raise InputError.of("threads-out-of-range", most=MAX_THREADS, value=threads)
    if seconds is not None:
        seconds = float(min(seconds, _ENDLESS))
    else:
        seconds = DEFAULT_SECONDS if iterations is None else math.inf
    if iterations is not None:
        iterations = min(int(iterations), _ENDLESS)
    return seconds, iterations, int(seed), int(threads)


def _check_options(name: str, method: Method, options: Mapping[str, Any]) -> None:
    known = list(signature(method.run).parameters)[2:]
    for option in options:
        if option not in known:
            hint = suggestion(str(option), known)
            raise InputError.of("unknown-method-option", method=name, name=option, hint=hint)
