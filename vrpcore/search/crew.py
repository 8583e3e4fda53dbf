"""The workers of one solve, one for each thread, and how they share the work.

A plan with enough routes is *divided*: before each slice it is cut into as many parts as there
are workers, along a new direction each time, and afterwards the parts are joined. So two threads
cool one plan twice as fast. Otherwise each worker cools a plan of its own.
"""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import chain

import numpy as np

from vrpcore.search.outset import Customers
from vrpcore.search.problem import Problem, Tour
from vrpcore.search.worker import NO_SOLUTION, TUNE, Solution, Worker

_LEAST_PART_CUSTOMERS = 100
_LEAST_PART_ROUTES = 3


class Crew:
    def __init__(self, lead: Worker, customers: Customers, threads: int, seed: int) -> None:
        self.problem: Problem = lead.problem
        self.customers = customers
        self._random = np.random.default_rng(seed)
        most = min(
            len(customers) // _LEAST_PART_CUSTOMERS, lead.state.used_routes // _LEAST_PART_ROUTES
        )
        self.divided = threads > 1 and most > 1
        size = min(threads, most) if self.divided else threads
        self.workers = [
            lead,
            *(lead.twin(int(self._random.integers(2**62))) for _ in range(1, size)),
        ]
        self._threads = ThreadPoolExecutor(size - 1, "search") if size > 1 else None
        self._tours: list[Tour] = []
        self._best = NO_SOLUTION

    def __iter__(self) -> Iterator[Worker]:
        return iter(self.workers)

    def close(self) -> None:
        if self._threads:
            self._threads.shutdown()

    def start_from(self, tours: Sequence[Tour]) -> None:
        """Make these tours everyone's plan, and forget the best one."""
        self._tours, self._best = list(tours), NO_SOLUTION
        for worker in self.workers[:1] if self.divided else self.workers:
            worker.kinds["count"] = self.problem.kinds.count
            worker.state.depot["stock"][: len(self.problem.stock)] = self.problem.stock
            worker.state.offset = 0
            worker.work_on(self.customers)
            worker.load(tours)
        if self.divided:
            self._best = self.workers[0].best()

    def current(self) -> list[Tour]:
        return self._tours if self.divided else self.workers[0].current()

    def best(self) -> Solution:
        if self.divided:
            return self._best
        return min(self.workers, key=lambda worker: worker.best_figures).best()

    @property
    def best_figures(self) -> tuple[int, float, float]:
        """Those of `best`, without the work of listing its tours."""
        if self.divided:
            return self._best[:3]
        return min(worker.best_figures for worker in self.workers)

    def anneal(self, iterations: int) -> None:
        """Have every worker do this many iterations."""
        if self.divided:
            self._divide()
        lead, *others = self.workers
        running = [self._threads.submit(w.anneal, iterations) for w in others if self._threads]
        lead.anneal(iterations)
        for future in running:
            future.result()
        if self.divided:
            self._join()

    def _divide(self) -> None:
        problem, tours, parts = self.problem, self._tours, len(self.workers)
        sizes = np.array([len(tour.nodes) for tour in tours], dtype=np.intp)
        nodes = np.fromiter(chain.from_iterable(tour.nodes for tour in tours), np.intp)
        owners, tour_of = problem.jobs.customer[nodes], np.arange(len(tours)).repeat(sizes)
        angle = self._random.uniform(0, 2 * math.pi)
        along = problem.geography.points[len(problem.stock) :] @ [math.cos(angle), math.sin(angle)]
        position = np.bincount(tour_of, along[owners], len(tours)) / sizes
        position = position[_linked_tours(problem, owners, tour_of, len(tours))]
        order = np.argsort(position, kind="stable")
        middles = np.cumsum(sizes[order]) - sizes[order] / 2
        cuts = position[order][
            np.searchsorted(middles, np.arange(1, parts) * len(nodes) / parts).clip(
                max=len(tours) - 1
            )
        ]
        part_of_tour = np.searchsorted(cuts, position, "right")
        part_of_customer = np.searchsorted(cuts, along, "right")
        part_of_customer[owners] = part_of_tour[tour_of]

        kind_of = np.array([tour.kind for tour in tours], dtype=np.intp)
        depot_of = problem.kinds.depot[kind_of]
        loads = np.bincount(tour_of, problem.jobs.delivery[nodes], len(tours))
        kinds, depots = len(problem.kinds), len(problem.stock)
        spare = problem.kinds.count - np.bincount(kind_of, minlength=kinds)
        left = problem.stock - np.bincount(depot_of, loads, depots)
        lucky = self._random.integers(parts)
        for part, worker in enumerate(self.workers):
            own = part_of_tour == part
            share = (spare + (part + lucky) % parts) // parts
            worker.kinds["count"] = np.bincount(kind_of[own], minlength=kinds) + share
            drawn = np.bincount(depot_of[own], loads[own], depots)
            worker.state.depot["stock"][:depots] = drawn + (left if part == lucky else 0)
            worker.work_on(self.customers[part_of_customer[self.customers] == part])
            worker.load([tours[number] for number in np.flatnonzero(own)])
        total = sum(worker.state.total for worker in self)
        for worker in self:
            worker.state.offset = total - worker.state.total

    def _join(self) -> None:
        self._tours = [tour for worker in self for tour in worker.current()]
        absent, objectives, money = zip(*(worker.best_figures for worker in self), strict=True)
        objective = max(objectives) if self.problem.min_max else sum(objectives)
        joined = Solution(sum(absent), objective, sum(money), [])
        if math.isfinite(objective) and joined.beats(self._best):
            self._best = joined._replace(tours=[t for w in self for t in w.best().tours])


def _linked_tours(problem: Problem, owners: Customers, tour_of: Customers, count: int) -> Customers:
    """For each tour, the first of those tied to it by split visits: they must stay together."""
    first = np.arange(count)
    while problem.rules.splits:
        at_customer = np.full(problem.customers, count)
        np.minimum.at(at_customer, owners, first[tour_of])
        before = first.copy()
        np.minimum.at(first, tour_of, at_customer[owners])
        if np.array_equal(before, first):
            break
    return first
