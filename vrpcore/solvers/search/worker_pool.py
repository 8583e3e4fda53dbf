"""The workers of one solve, one for each thread, and how they share the work.

A plan with enough routes is decomposed: before each slice of iterations it is cut into a part for
each worker, along a new direction each time, and afterwards the parts are joined. Otherwise each
worker anneals a plan of its own.
"""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from vrpcore.model import Score
from vrpcore.solvers.search.construction import Customers
from vrpcore.solvers.search.decomposition import decompose
from vrpcore.solvers.search.tours import Tour
from vrpcore.solvers.search.worker import NO_SCORE, Solution, Worker, beats

_LEAST_PART_CUSTOMERS = 100
_LEAST_PART_ROUTES = 3
_BATCHES = 20


class WorkerPool:
    def __init__(
        self, main: Worker, customers: Customers, threads: int, random: np.random.Generator
    ) -> None:
        self.problem, self.main, self.customers = main.problem, main, customers
        self.all = [main]
        for _ in range(1, threads):
            self.all.append(Worker(self.problem, int(random.integers(2**62))))
            self.all[-1].state["smoothing"] = main.state["smoothing"]
        self.size = threads  # How many of them are at work.
        self.decomposed = False
        self.vehicles = self.problem.kinds.count  # Of each kind; none at a depot that is ruled out.
        self._random = random
        self.threads = ThreadPoolExecutor(max(threads - 1, 1), "search")
        self._tours: list[Tour] = []
        self._best = Solution(NO_SCORE, [])

    def __iter__(self) -> Iterator[Worker]:
        return iter(self.all[: self.size])

    def start_from(self, tours: Sequence[Tour], decomposed: bool = False) -> None:
        """Make these tours everyone's plan, or, if large enough, the plan that they share."""
        parts = min(len(self.customers) // _LEAST_PART_CUSTOMERS, len(tours) // _LEAST_PART_ROUTES)
        # Each part would pay for a depot that they share.
        decomposed = decomposed and not self.problem.rules.depot_costs
        self.decomposed = decomposed and min(parts, len(self.all)) > 1
        self.size = min(parts, len(self.all)) if self.decomposed else len(self.all)
        for worker in [self.main] if self.decomposed else self.all:
            worker.supply(self.vehicles, self.problem.stock)
            worker.state["offset"] = 0
            worker.load(tours, self.customers)
        if self.decomposed:
            self._tours, self._best = list(tours), self.main.best()

    def repair(self) -> None:
        """Leave out customers until the plan breaks no rule, and put them back where they fit."""
        decomposed = self.decomposed
        self.start_from(self.current())
        self.main.repair()
        self.main.construct(0, len(self.customers), at_any_price=False)
        self.start_from(self.main.current(), decomposed)

    def current(self) -> list[Tour]:
        return list(self._tours) if self.decomposed else self.main.current()

    def best(self) -> Solution:
        return self._best if self.decomposed else min(self.all, key=lambda w: w.score).best()

    @property
    def score(self) -> Score:
        return self._best.score if self.decomposed else min(worker.score for worker in self.all)

    def anneal(self, iterations: int, exchanges: bool, evenly: bool) -> None:
        """Do this many iterations for each worker. Unless `evenly`, which a run that must repeat
        needs, a quicker worker does more of them, so that none waits for another."""
        if self.decomposed:
            decompose(list(self), self.customers, self._tours, self._random)
        shared = self.size > 1 and not (evenly or exchanges) and iterations > 20 * _BATCHES
        batches = iter(range(self.size * _BATCHES))

        def work(worker: Worker) -> None:
            if shared:
                for _ in batches:
                    worker.anneal(iterations // _BATCHES)
            else:
                (worker.exchange if exchanges else worker.anneal)(iterations)

        main, *others = self
        running = [self.threads.submit(work, worker) for worker in others]
        work(main)
        for future in running:
            future.result()
        if self.decomposed:
            self._join()

    def _join(self) -> None:
        self._tours = [tour for worker in self for tour in worker.current()]
        _, missed, objectives, costs = zip(*(worker.score for worker in self), strict=True)
        objective = max(objectives) if self.problem.min_max else sum(objectives)
        joined = Score(0, round(sum(missed), 8), objective, sum(costs))
        if beats(joined, self._best.score):
            self._best = Solution(joined, [tour for worker in self for tour in worker.best().tours])
