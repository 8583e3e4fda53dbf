"""The cooling schedule: runs the workers in short slices, keeps the best plan and reports it."""

import math
from functools import partial

from vrpcore.solvers.search.budget import Budget
from vrpcore.solvers.search.construction import over_capacity, price_scale
from vrpcore.solvers.search.kernels.records import TIE
from vrpcore.solvers.search.tours import routes_of
from vrpcore.solvers.search.tuning import WARM, temperatures_for
from vrpcore.solvers.search.worker import Solution, beats
from vrpcore.solvers.search.worker_pool import WorkerPool
from vrpcore.solvers.task import REPORT_SECONDS, Standing

_SLICE_SECONDS = 0.005
_SHARED_SLICE_SECONDS = 0.025
_LEAST_STEPS = 8
# In the smooth maximum, a route's weight grows e-fold with each 1/45 of the best maximum.
_STEEPNESS = 45


class Annealer:
    def __init__(self, workers: WorkerPool, budget: Budget, best: Solution, pooling: bool) -> None:
        self.workers, self.budget, self.best = workers, budget, best
        self.lower_bound = -math.inf  # On a maximum: the value of the worst customer alone.
        self.pooling = pooling  # Whether good routes are kept for set partitioning.
        self._begin_phase(lowering_maximum=workers.problem.min_max)
        self.over_capacity = over_capacity(workers.problem, workers.customers)
        self._reported = -math.inf
        skip_costs = workers.problem.omissions.skip_cost
        self._out_of_reach = float(skip_costs.sum() - skip_costs[workers.customers].sum())

    def _begin_phase(self, lowering_maximum: bool) -> None:
        self.lowering_maximum = lowering_maximum
        self.hot, self.cold = temperatures_for(self.workers.problem, lowering_maximum)
        self.leg_price, self._penalties = price_scale(self.workers.main)

    @property
    def at_lower_bound(self) -> bool:
        best = self.best.score
        return self.lowering_maximum and not best.missed and best.objective < self.lower_bound

    def running(self, until: float) -> bool:
        return self.budget.spent < min(until, 1) and not self.at_lower_bound

    def set_constraints(self, soft: bool) -> None:
        """Make the constraints soft or hard. They stay hard if the loads cannot all fit."""
        for worker in self.workers.all:
            if soft and not self.over_capacity:
                worker.use_soft_constraints(self._penalties)
            else:
                worker.use_hard_constraints()

    def hold_maximum(self) -> None:
        """From now on lower the cost, among the plans that keep the best maximum."""
        for worker in self.workers.all:
            worker.hold_maximum(self.best.score.objective)
        self.workers.start_from(self.best.tours)
        self._begin_phase(lowering_maximum=False)

    def cool(
        self, hot: float, cold: float, until: float, most: float = math.inf, pool_from: float = 0.0
    ) -> None:
        """Anneal until the budget is so far spent, or each worker has done `most` iterations."""
        budget, workers = self.budget, self.workers
        begun, done = budget.spent, 0
        seconds = _SHARED_SLICE_SECONDS if workers.size > 1 else _SLICE_SECONDS
        while self.running(until) and done < most:
            progress = min(max((budget.spent - begun) / (until - begun), done / most), 1)
            self._set_temperature(hot * (cold / hot) ** progress, progress >= pool_from)
            step = int(min(budget.next_slice(seconds, workers.size), most / _LEAST_STEPS + 1))
            self.run_slice(step)
            done += step
        self.update_best()

    def serve_all(self, until: float) -> bool:
        """Look for a plan that misses nobody, whatever it costs. Whoever has long been missed takes
        the place of others, who may be easier to fit in (Christiaens and Vanden Berghe, 2020)."""
        workers, budget = self.workers, self.budget
        for worker in workers:
            worker.count_absences(True)
        self._set_temperature(WARM, pooling=False)
        while self.running(until) and workers.score.missed:
            self.run_slice(budget.next_slice(_SLICE_SECONDS, workers.size))
        for worker in workers:
            worker.count_absences(False)
        self.update_best()
        return not workers.score.missed

    def run_slice(self, iterations: int, exchanges: bool = False) -> None:
        budget, workers, task = self.budget, self.workers, self.budget.task
        before = task.elapsed
        workers.anneal(iterations, exchanges, evenly=task.iterations is not None)
        budget.count(iterations * workers.size, task.elapsed - before)
        if self.lowering_maximum and workers.score.objective < self.lower_bound:
            self.update_best()
        if task.elapsed > self._reported + REPORT_SECONDS:
            self.report()

    def _set_temperature(self, temperature: float, pooling: bool) -> None:
        for worker in self.workers:
            s = worker.state
            worker.set_temperature(self.leg_price * temperature)
            s["pooling"], s["violation_price"] = self.pooling and pooling, self.leg_price / 2
            if self.lowering_maximum:
                s["best_maximum"] = min(self.workers.score, self.best.score).objective
                s["smoothing"] = max(s["best_maximum"], TIE) / _STEEPNESS
                worker.reprice()

    def _best_now(self) -> Solution:
        return self.workers.best() if beats(self.workers.score, self.best.score) else self.best

    def update_best(self) -> None:
        self.best = self._best_now()

    def report(self) -> None:
        """Must change nothing: it is called by the clock, and counted runs have to repeat."""
        task, problem, best = self.budget.task, self.workers.problem, self._best_now()
        unserved = problem.customers - len({problem.owners[n] for t in best.tours for n in t.nodes})
        objective = best.score.objective + self._out_of_reach
        self._reported = task.elapsed
        routes = partial(routes_of, problem, best.tours)
        task.report(Standing(self.budget.spent, objective, unserved, routes=routes))
