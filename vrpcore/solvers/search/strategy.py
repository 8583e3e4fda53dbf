"""The search as a whole: build a plan, then anneal it or, given the time, evolve a population."""

import math

import numpy as np

from vrpcore.model import Route, Scenario
from vrpcore.solvers.search import construction, long_routes, savings
from vrpcore.solvers.search.annealing import Annealer
from vrpcore.solvers.search.budget import Budget
from vrpcore.solvers.search.depot_race import race_depots
from vrpcore.solvers.search.doors import with_fewer_halts
from vrpcore.solvers.search.kernels.records import TIE
from vrpcore.solvers.search.packing import repacked
from vrpcore.solvers.search.population import Population
from vrpcore.solvers.search.problem import Problem
from vrpcore.solvers.search.route_elimination import eliminate_route, eliminate_routes_in_time
from vrpcore.solvers.search.set_partitioning import RoutePool
from vrpcore.solvers.search.tours import route_of, routes_of, tours_of
from vrpcore.solvers.search.tuning import TINY, WARM, population_for, single_run_temperatures
from vrpcore.solvers.search.worker import Worker
from vrpcore.solvers.search.worker_pool import WorkerPool
from vrpcore.solvers.task import Outcome, Task

_GOOD_ROUTES = 2_000
_CALIBRATION_SHARE = 0.02
_SERVING_SHARE = 0.25
# Under a min-max objective this share of the budget lowers the maximum, and the rest the cost.
_MIN_MAX_SHARE = 0.88
_MIN_MAX_SHARE_IF_TINY = 0.6
# If customers are still unassigned after this share of an annealing run, constraints become hard.
_SOFT_SHARE = 0.4
_DESCENT_SHARE = 0.05


class Search:
    def __init__(self, scenario: Scenario, task: Task, keep_routes: bool = False) -> None:
        self._problem = problem = Problem(scenario)
        self._budget = Budget(task, problem.customers)
        self._random = np.random.default_rng(task.seed)
        main = Worker(problem, int(self._random.integers(2**62)))
        alone = main.values_alone()
        customers = construction.candidates(problem, alone)
        tours = tours_of(problem, task.start.routes, customers.tolist()) if task.start else []
        self._warm = sum(len(tour.nodes) for tour in tours) > len(customers) / 2
        self._given = self._warm
        if not self._warm and savings.applies(problem, customers):
            tours = savings.savings_tours(problem, customers)
        if problem.min_max:
            main.state["smoothing"] = max(float(alone.max()), TIE) / 2
        construction.construct(main, customers, tours, self._budget.overdue)
        self._workers = WorkerPool(main, customers, task.threads, self._random)
        self._annealer = Annealer(self._workers, self._budget, main.best(), pooling=keep_routes)
        halves_are_shorter = problem.rules.splits and scenario.objective == "longest_route"
        if problem.customers > TINY and not halves_are_shorter:
            self._annealer.lower_bound = float(alone.max()) + TIE

    def run(self) -> Outcome:
        with self._workers.threads:
            self._annealer.report()
            if len(self._workers.customers):
                if self._problem.min_max:
                    self._lower_maximum()
                self._improve(1.0)
        routes = routes_of(self._problem, self._annealer.best.tours)
        routes = with_fewer_halts(self._problem, routes)
        return Outcome(routes, details={"iterations": self._budget.iterations})

    def good_routes(self) -> list[Route]:
        pool = RoutePool.of(self._workers.all, _GOOD_ROUTES)
        return [route_of(self._problem, tour) for tour in pool.tours(range(len(pool.columns)))]

    def _lower_maximum(self) -> None:
        tiny = self._problem.customers <= TINY
        self._improve(_MIN_MAX_SHARE_IF_TINY if tiny else _MIN_MAX_SHARE)
        # A plan built afresh would seldom keep a tight maximum, so go on from the best one.
        self._warm = self._warm or not (tiny or self._annealer.at_lower_bound)
        self._given = self._warm
        self._annealer.hold_maximum()

    def _improve(self, until: float) -> None:
        budget, workers, annealer = self._budget, self._workers, self._annealer
        if not annealer.running(until):
            return
        # A short first run measures the iterations a second, from which the strategy follows.
        begun, cold = budget.spent, annealer.cold
        workers.start_from(annealer.best.tours, decomposed=True)
        annealer.set_constraints(soft=annealer.best.score.missed > 0)
        annealer.cool(3 * cold, 3 * cold, begun + _CALIBRATION_SHARE * (until - begun))
        if annealer.best.score.missed and not annealer.over_capacity:
            self._serve_all(budget.spent + _SERVING_SHARE * (until - begun))
        race_depots(annealer, self._random, until)
        eliminate_route(annealer, until)
        self._warm |= eliminate_routes_in_time(annealer, until)
        begun = budget.spent
        effort = budget.expected_iterations * max(until - begun, 0) / len(workers.customers)
        if size := population_for(self._problem, effort):
            Population(annealer, self._random).evolve(size, until, self._warm)
        elif not self._given and long_routes.applies(self._problem, annealer.best):
            long_routes.cool(annealer, effort, until)
        else:
            hot, mild = single_run_temperatures(self._problem, annealer.hot, effort)
            hot = max(min(hot, WARM) if self._given else hot, cold)
            self._cool_one(hot, min(max(mild, cold), hot), until)

    def _serve_all(self, until: float) -> None:
        workers, annealer = self._workers, self._annealer
        annealer.set_constraints(soft=False)
        if tours := repacked(self._problem, annealer.best.tours, workers.customers):
            workers.start_from(tours)
            workers.main.complete(tours, workers.customers, [])
            annealer.update_best()
        workers.start_from(annealer.best.tours)
        self._warm |= annealer.serve_all(until)
        workers.start_from(annealer.best.tours, decomposed=True)
        annealer.set_constraints(soft=annealer.best.score.missed > 0)

    def _cool_one(self, hot: float, cold: float, until: float) -> None:
        annealer, begun = self._annealer, self._budget.spent
        mild = hot * math.pow(cold / hot, _SOFT_SHARE)
        annealer.cool(hot, mild, begun + _SOFT_SHARE * (until - begun), pool_from=1)
        if annealer.best.score.missed:
            annealer.set_constraints(soft=False)
            self._workers.repair()
        annealer.cool(mild, cold, until - _DESCENT_SHARE * (until - begun))
        annealer.cool(cold, annealer.cold / 2, until)
