"""Solving related scenarios so that their answers can be compared.

A plan that is handed from point to point gets better on the way, which would make later points
look cheaper than they are. So each point's time is spent in two halves, one on the way out and
one on the way back, each starting from the plan of a neighbour.
"""

import math
import threading
from collections import deque
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import astuple, dataclass, field
from importlib.util import find_spec
from itertools import count
from queue import Empty

from vrpcore.evaluation.evaluator import evaluate
from vrpcore.model import InputError, Plan, Scenario, Score
from vrpcore.whatif.plan_pool import PlanPool
from vrpcore.whatif.workers import Cores, Order, Workers

SEEDS = 4
_WAIT_SECONDS = 0.1


@dataclass(frozen=True)
class Effort:
    """What each point gets, and where it is solved."""

    seconds: float | None = 1.0
    iterations: int | None = None
    seed: int = 0
    cores: int | None = None
    scheduler: str | None = None


@dataclass(frozen=True)
class Noise:
    """How far apart solves of one and the same scenario end, from scratch with different seeds.

    The worst is set aside: every answer is the best of several solves, so one unlucky solve
    would not have been shown either.
    """

    objective: float
    served: float
    """In the sum of the priorities of those who are missed."""
    seeds: int = SEEDS
    cost: float | None = None
    """In the cost, which need not be the objective."""

    def in_cost(self, scenario: Scenario) -> float | None:
        return self.objective if scenario.objective == "cost" else self.cost


@dataclass(frozen=True)
class Findings:
    """A study as it stands. Points are known by their number among the scenarios."""

    plans: Mapping[int, Plan] = field(default_factory=dict)
    scores: Mapping[int, Score] = field(default_factory=dict)
    noise: Noise | None = None
    fraction: float = 0.0


@dataclass(frozen=True)
class Study:
    scenarios: Sequence[Scenario]
    positions: Sequence[Sequence[float]]
    """Where each scenario lies among the others. Near ones are neighbours."""
    path: Sequence[int]
    """The order in which to go through them."""
    repeated: Sequence[int] = ()
    """The scenarios on which the noise is measured."""
    known: Mapping[int, Plan] = field(default_factory=dict)
    """Plans that some of the scenarios already have."""

    def run(
        self,
        effort: Effort,
        stop: threading.Event | None = None,
        on_progress: Callable[[Findings], None] = lambda findings: None,
    ) -> Findings:
        """Solve every scenario, or as many as can be before `stop` is set."""
        with closing(workers_for(self.scenarios, effort)) as workers:
            progress = _Progress(self, effort, workers)
            for order, plan in results(workers, lambda: bool(progress.busy), stop):
                progress.take(order, plan)
                on_progress(progress.findings())
        return progress.findings()


class _Progress:
    """Gives each worker a stretch of the path to go out and back on, then the repeats."""

    def __init__(self, study: Study, effort: Effort, workers: Workers) -> None:
        self.study, self.effort, self.workers = study, effort, workers
        self.pool = PlanPool(study.scenarios)
        self.seeds = count(effort.seed)
        self.repeats = deque(point for point in study.repeated for _ in range(SEEDS))
        self.trials: dict[int, list[Score]] = {point: [] for point in study.repeated}
        self.spent: dict[int, float] = {}
        self.recent: list[int] = []
        self.busy: dict[int, tuple[deque[int], bool]] = {}
        """By the seed of each order under way: the rest of its stretch, and if it is a repeat."""
        self.done, self.total = 0.0, len(study.path) + len(self.repeats)
        for point, plan in study.known.items():
            self.pool.add(point, plan)
            self.recent.append(point)
        path, lanes = list(study.path), workers.count
        for lane in range(lanes):
            stretch = path[len(path) * lane // lanes : len(path) * (lane + 1) // lanes]
            self._go_on(deque(stretch + stretch[::-1]))

    def take(self, order: Order, plan: Plan) -> None:
        stretch, repeat = self.busy.pop(order.seed)
        self.pool.add(order.point, plan)
        self.done += 1 if repeat else 0.5
        self.spent[order.point] = self.spent.get(order.point, 0) + (0 if repeat else plan.seconds)
        if repeat:
            self.trials[order.point].append(evaluate(self.study.scenarios[order.point], plan).score)
        self.recent = [order.point, *(point for point in self.recent if point != order.point)]
        self._go_on(stretch)

    def _go_on(self, stretch: deque[int]) -> None:
        seconds, iterations = self.effort.seconds, self.effort.iterations
        if stretch:
            point = stretch.popleft()
            halves = seconds and seconds / 2, iterations and math.ceil(iterations / 2)
            order, repeat = Order(point, next(self.seeds), *halves, self._start(point)), False
        elif self.repeats:
            point, repeat = self.repeats.popleft(), True
            order = Order(point, next(self.seeds), seconds, iterations, self._held(point))
        else:
            return
        self.busy[order.seed] = stretch, repeat
        self.workers.submit(order)

    def _start(self, point: int) -> Plan | None:
        """The plan of the nearest other point; of two as near, the one solved last."""
        if not self.recent:
            return None
        here, positions = self.study.positions[point], self.study.positions
        nearest = min(self.recent, key=lambda p: (p == point, math.dist(here, positions[p])))
        return self.pool.plans[nearest]

    def _held(self, point: int) -> Plan | None:
        """A repeat starts afresh, but for the pins and locks that the other plans keep."""
        start = self.pool.plans.get(point) or self._start(point)
        if start is None or not start.held:
            return None
        return Plan(routes=tuple(route for route in start.routes if route.held))

    def findings(self) -> Findings:
        plans = {
            point: plan.model_copy(update={"seconds": round(self.spent[point], 3)})
            if self.spent.get(point)
            else plan
            for point, plan in self.pool.plans.items()
        }
        noise = noise_of(self.trials.values())
        return Findings(plans, dict(self.pool.scores), noise, self.done / (self.total or 1))


def results(
    workers: Workers, busy: Callable[[], bool], stop: threading.Event | None
) -> Iterator[tuple[Order, Plan]]:
    """The workers' plans as they come, while any are awaited."""
    while busy() and not (stop and stop.is_set()):
        try:
            order, fetch = workers.finished.get(timeout=_WAIT_SECONDS)
        except Empty:
            workers.check()
            continue
        yield order, fetch()


def noise_of(trials: Collection[Sequence[Score]]) -> Noise | None:
    """From each repeated scenario's scores, once all are there."""
    if not trials or any(len(scores) < SEEDS for scores in trials):
        return None
    kept = [sorted(scores)[:-1] for scores in trials]
    return Noise(
        objective=max(_spread([score.objective for score in scores]) for scores in kept),
        served=max(_spread([score.missed for score in scores]) for scores in kept),
        cost=max(_spread([score.cost for score in scores]) for scores in kept),
    )


def largest_noise(one: Noise | None, other: Noise | None) -> Noise | None:
    """For runs that stand together. It is known only if it is known for all."""
    if one is None or other is None:
        return None
    pairs = zip(astuple(one), astuple(other), strict=True)
    return Noise(*(None if None in pair else max(pair) for pair in pairs))  # type: ignore[arg-type]


def _spread(values: Sequence[float]) -> float:
    return max(values) - min(values)


def workers_for(scenarios: Sequence[Scenario], effort: Effort) -> Workers:
    if not effort.scheduler:
        return Cores(scenarios, effort.cores)
    if find_spec("distributed") is None:
        raise InputError.of("dask-missing")
    from vrpcore.whatif.cluster import Cluster

    return Cluster(scenarios, effort.scheduler)
