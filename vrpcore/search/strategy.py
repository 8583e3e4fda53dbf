"""The search as a whole: build a plan, cool it once or several times, recombine, keep the best."""

import math
from collections.abc import Sequence
from contextlib import closing
from dataclasses import fields, replace

import numpy as np

from vrpcore.model import Route, Scenario
from vrpcore.search import outset
from vrpcore.search.budget import Budget
from vrpcore.search.crew import Crew
from vrpcore.search.kernels.moves import Moves
from vrpcore.search.problem import Problem, Tour
from vrpcore.search.worker import TUNE, Solution, Worker
from vrpcore.task import Outcome, Standing, Task

_REPORT_SECONDS = 0.1
_SLICE_SECONDS = 0.005
_DIVIDED_SLICE_SECONDS = 0.025
_TINY = 30
_GOOD_ROUTES = 20_000


class Search:
    def __init__(self, scenario: Scenario, task: Task, keep_routes: bool = False) -> None:
        self.task, self.budget = task, Budget(task)
        self.problem = problem = Problem(scenario)
        self._keep_routes = keep_routes
        self._reported = -math.inf
        moves = Moves(wild=0.3 if problem.customers <= _TINY else 0.0)
        moves = replace(moves, **{f.name: TUNE[f.name] for f in fields(Moves) if f.name in TUNE})
        if len(problem.kinds) == 1:
            moves = replace(moves, refleet=TUNE.get("refleet1", 0.01))
        lead = Worker(problem, moves, int(np.random.default_rng(task.seed).integers(2**62)))
        if problem.min_max:
            lead.state.softness = problem.geography.longest_minutes or 1.0
        alone = lead.values_alone()
        self._floor = float(alone.max())
        customers = outset.candidates(problem, alone)
        self._overfull = outset.overfull(problem, customers)
        given = problem.tours(task.start.routes, customers.tolist()) if task.start else []
        self._warm = sum(len(tour.nodes) for tour in given) > len(customers) / 2
        if problem.min_max:
            lead.state.softness = max(self._floor, 1e-6) / 2
        outset.construct(lead, customers, given, task.stop.is_set)
        self.best = lead.best()
        self.scale = outset.Scale.of(lead)
        self.crew = Crew(lead, customers, task.threads, task.seed)

    def run(self) -> Outcome:
        with closing(self.crew):
            self._report()
            if len(self.crew.customers):
                if self.problem.min_max:
                    self._lower_maximum_then_cost()
                else:
                    self._lower_sum(1.0)
        details = {"iterations": self.budget.iterations}
        return Outcome(self.problem.routes(self.best.tours), details=details)

    def good_routes(self) -> list[Route]:
        from vrpcore.search.recombine import Pool

        pool = Pool.of(self.crew, _GOOD_ROUTES)
        routes = self.problem.routes(pool.tours(range(len(pool.columns))))
        return [route.model_copy(update={"start": None}) for route in routes]

    def _lower_maximum_then_cost(self) -> None:
        self._rounds(TUNE.get("hold", 0.85), pressing=True)
        for worker in self.crew:
            worker.hold_maximum(self.best.objective)
        self.crew.start_from(self.best.tours)
        self.scale = outset.Scale.of(self.crew.workers[0])
        self._warm = self.best.objective > self._floor + 1e-7
        self._rounds(1.0)

    def _lower_sum(self, until: float) -> None:
        self._rounds(until)

    def _rounds(self, until: float, pressing: bool = False) -> None:
        budget, n = self.budget, len(self.crew.customers)
        hot, cold = TUNE.get("hot", 0.5), TUNE.get("cold", 0.01)
        if pressing:
            hot, cold = TUNE.get("phot", 0.3), TUNE.get("pcold", 0.003)
        self.crew.start_from(self.best.tours)
        # A short first stretch finds the pace, and with it how many rounds there is time for.
        begun = budget.spent
        self._cool(begun + 0.02 * (until - begun), 3 * cold, 3 * cold, pressing)
        each = budget.expected_iterations * (until - begun) / n
        if not self.crew.divided:
            each /= len(self.crew.workers)
        rounds = int(min(max(each / (TUNE.get("per", 30) * max(n, 30)), 1), 30))
        rounds = int(TUNE.get("rounds", rounds))
        hot = min(hot, TUNE.get("hotk", 0.02) * math.sqrt(each))
        if self._warm:
            hot = min(hot, TUNE.get("warm", 0.1))
        hot = max(hot, cold)
        pooling = (
            not self.problem.min_max
            and n / max(len(self.best.tours), 1) < TUNE.get("poolsize", 25)
            and each > TUNE.get("pooleach", 1000)
            and n > 8
        )
        for left in range(rounds, 0, -1):
            now = budget.spent
            if now >= until or (pressing and self._at_floor()):
                break
            share = (until - now) / left
            if pooling and left == 1:
                share *= 1 - TUNE.get("sp", 0.1) * rounds if rounds < 5 else 0.5
            self._cool(now + share, hot, cold, pressing, pooling or self._keep_routes)
            if TUNE.get("v"):
                print(
                    f"round {left} {self.crew.best_figures} best {self.best[:3]} its {budget.iterations} t {self.task.elapsed:.2f} pen {self.crew.workers[0].state.penalty} pool {self.crew.workers[0].state.pool_count}"
                )
            if pooling and left == 1:
                self._recombine(0.9 * (until - budget.spent))
                self.crew.start_from(self.best.tours)
                self._cool(until, TUNE.get("last", 4) * cold, cold / 2, pressing)
            elif left > 1:
                self.crew.start_from(self.best.tours)
                hot = max(hot, TUNE.get("rehot", 0.5)) if left == rounds else hot

    def _at_floor(self) -> bool:
        absent, objective, _ = min(self.best[:3], self.crew.best_figures)
        plain = self.problem.geography.minutes is None or self.problem.customers > _TINY
        return plain and absent == 0 and abs(objective - self._floor) < 1e-7

    def _cool(
        self, until: float, hot: float, cold: float, pressing: bool, pooling: bool = False
    ) -> None:
        """Anneal from one temperature to another, in leg prices, until the budget is so far spent."""
        budget, crew, task = self.budget, self.crew, self.task
        begun, soft = budget.spent, not self._overfull and bool(TUNE.get("soft", 1))
        self._allow_breaches(soft)
        seconds = _DIVIDED_SLICE_SECONDS if len(crew.workers) > 1 else _SLICE_SECONDS
        while (spent := budget.spent) < until and not (pressing and self._at_floor()):
            progress, before = (spent - begun) / (until - begun), task.elapsed
            absent, objective, _ = crew.best_figures
            if (
                soft
                and progress > 0.4
                and min(absent, self.best.absent) > 0
                and until - begun > 0.025
            ):
                soft = False
                self._mend()
            for worker in crew:
                s = worker.state
                s.temperature = self.scale.leg_price * hot * (cold / hot) ** progress
                s.pooling = pooling and progress > TUNE.get("poolfrom", 0.3)
                s.breach_price = self.scale.leg_price * TUNE.get("breach", 0.5)
                if pressing:
                    s.reference = min(objective, self.best.objective)
                    power = (
                        TUNE.get("pow0", 24)
                        * (TUNE.get("pow1", 60) / TUNE.get("pow0", 24)) ** progress
                    )
                    s.softness = max(s.reference, 1e-6) / power
                    worker.reprice()
            iterations = budget.next_slice(seconds, len(crew.workers))
            crew.anneal(iterations)
            budget.count(iterations * len(crew.workers), task.elapsed - before)
            if task.elapsed > self._reported + _REPORT_SECONDS:
                self._keep(crew.best())
                self._report()
        self._keep(crew.best())

    def _allow_breaches(self, soft: bool) -> None:
        for worker in self.crew:
            if soft:
                worker.allow_breaches(self.scale.penalties)
            else:
                worker.forbid_breaches()

    def _mend(self) -> None:
        """Give up on serving everyone by way of broken rules, and leave some out instead."""
        self._keep(self.crew.best())
        self._allow_breaches(False)
        self.crew.start_from(self.crew.current())
        lead = self.crew.workers[0]
        lead.repair()
        self.crew.start_from(lead.current())

    def _recombine(self, share: float) -> None:
        if self.best.absent or self.task.over:
            return
        from vrpcore.search.recombine import Pool, recombine  # HiGHS is slow to import

        self.crew.start_from(self.best.tours)
        self.crew.workers[0].pool_current()
        pool = Pool.of(self.crew, int(TUNE.get("cols", 5000)))
        seconds = self.budget.seconds_for(share)
        if tours := recombine(
            self.problem, self.crew.customers, pool, self.best.tours, self.task, seconds
        ):
            self.crew.start_from(tours)
            self._keep(self.crew.best())

    def _keep(self, found: Solution) -> None:
        if found.beats(self.best):
            self.best = found

    def _report(self) -> None:
        self._reported = self.task.elapsed
        best, problem = self.best, self.problem
        unserved = problem.customers - len(self.crew.customers) + best.absent
        self.task.report(
            Standing(
                self.budget.spent,
                best.objective,
                unserved,
                routes=lambda: problem.routes(best.tours),
            )
        )
