"""Solves a PuLP model on HiGHS, within a task's limits.

PuLP calls a run "Optimal" after a time limit, so every verdict here comes from HiGHS itself.
"""

import math
import threading
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

import highspy
import numpy as np
import pulp

from vrpcore.evaluation.evaluator import Evaluator
from vrpcore.messages import Message
from vrpcore.model import Route, Scenario, Schedule
from vrpcore.solvers.exact.first_plan import by_insertion
from vrpcore.solvers.exact.mip.formulation import Formulation, Values
from vrpcore.solvers.task import REPORT_SECONDS, Outcome, Standing, Task, checked_bound

_GRACE_SECONDS = 0.3
_STATUS = highspy.HighsModelStatus
_INFEASIBLE = (_STATUS.kInfeasible, _STATUS.kUnboundedOrInfeasible)


def solve_model(scenario: Scenario, task: Task, model: type[Formulation]) -> Outcome:
    """Build and solve a model on a thread of its own, and answer on time.

    HiGHS can take seconds to notice an interrupt. It is not waited for: its best plan is known.
    """
    run = _Run(scenario, task, model)
    worker = ThreadPoolExecutor(1, thread_name_prefix="mip")
    job = worker.submit(run.solve)
    try:
        while not task.over and wait([job], min(REPORT_SECONDS, task.remaining)).not_done:
            task.report(run.standing())
    finally:
        run.ended.set()
        worker.shutdown(wait=False)
    if wait([job], _GRACE_SECONDS).done:
        job.result()
    return run.outcome()


class _Run:
    """One solve: written by the worker, read by whoever waits."""

    def __init__(self, scenario: Scenario, task: Task, model: type[Formulation]) -> None:
        self.scenario, self.task, self.model = scenario, task, model
        self.evaluator = Evaluator(scenario)
        self.ended = threading.Event()
        self.best: tuple[list[Route], Schedule] | None = None
        self.bound: float | None = None
        self.proved = self.infeasible = False
        self.ties_settled = False
        """Whether the goals after the objective are at their optimum too."""
        self.details: dict[str, Any] = {"model": model.NAME}

    def standing(self) -> Standing:
        if self.best is None:
            return Standing(self.task.fraction, lower_bound=self.bound)
        routes, schedule = self.best
        return Standing.of(self.task.fraction, schedule.score, routes, self.bound)

    def outcome(self) -> Outcome:
        proved, bound, details = self.proved, self.bound, dict(self.details)
        if proved and not self.ties_settled:
            details["note"] = Message("note-cost-unproved")
        if self.best is not None:
            routes, schedule = self.best
            if bound is not None and not schedule.unserved:
                bound = checked_bound(bound, schedule.objective)
            return Outcome(routes, proved, bound, details)
        reason = Message("unserved-mip-infeasible" if self.infeasible else "unserved-mip-ended")
        return Outcome([], False, bound, details, {c.id: reason for c in self.scenario.customers})

    def solve(self) -> None:
        formulation = self.model(self.scenario)
        self.details |= {
            "equations": formulation.equations,
            "variables": formulation.problem.numVariables(),
            "constraints": formulation.problem.numConstraints(),
        }
        # Begin with a plan by plain insertion, so that even a short run has one.
        first = by_insertion(self.scenario)
        serves_all = sum(len(route.stops) for route in first) == len(self.scenario.customers)
        self._minimise_in_turn(formulation, formulation.values(first) if serves_all else None)
        if self.infeasible:
            self._minimise_in_turn(self.model(self.scenario, may_leave_out=True), None)

    def _minimise_in_turn(self, formulation: Formulation, values: Values | None) -> None:
        problem = formulation.problem
        if values is not None:
            self._keep(formulation.routes(values))
        for turn, goal in enumerate(formulation.goals):
            if self.ended.is_set():
                return
            problem.setObjective(goal)
            if self.best and not self.infeasible and not self.best[1].unserved:
                formulation.narrow(self.best[1].objective)
            is_the_objective = turn == 0 and not self.infeasible
            highs, names = self._minimise(formulation, values, is_the_objective)
            status = highs.getModelStatus()
            if is_the_objective and status in _INFEASIBLE:
                self.infeasible, self.bound = True, None
            if status != _STATUS.kOptimal:
                return
            least = highs.getInfo().objective_function_value
            values = dict(zip(names, highs.getSolution().col_value, strict=True))
            if not self._keep(formulation.routes(values)):
                return
            self.proved |= is_the_objective
            problem.addConstraint(goal <= least + 1e-7 + 1e-10 * abs(least), f"held_{turn}")
        self.ties_settled = True

    def _minimise(
        self, formulation: Formulation, start: Values | None, gives_bound: bool
    ) -> tuple[Any, list[str]]:
        highs, names = _loaded(formulation.problem)

        def raise_bound(bound: float) -> None:
            if gives_bound and math.isfinite(bound):
                self.bound = max(bound, self.bound or 0.0)

        def on_solution(event: Any) -> None:
            values = dict(zip(names, event.data_out.mip_solution, strict=True))
            self._keep(formulation.routes(values))

        def on_poll(event: Any) -> None:
            raise_bound(event.data_out.mip_dual_bound)
            if self.ended.is_set():
                event.interrupt()

        highs.cbMipImprovingSolution.subscribe(on_solution)
        highs.cbMipInterrupt.subscribe(on_poll)
        highs.setOptionValue("time_limit", self.task.remaining)
        highs.setOptionValue("random_seed", self.task.seed % 2**31)
        if self.task.iterations is not None:
            highs.setOptionValue("mip_max_nodes", min(self.task.iterations, 2**31 - 1))
        if start is not None:
            columns = np.arange(len(names), dtype=np.int32)
            highs.setSolution(len(names), columns, np.array([start.get(n, 0.0) for n in names]))
        if not self.ended.is_set():
            highs.run()
            if highs.getInfo().valid and highs.getModelStatus() not in _INFEASIBLE:
                raise_bound(highs.getInfo().mip_dual_bound)
        return highs, names

    def _keep(self, routes: list[Route]) -> bool:
        """Remember the best plan. One that only HiGHS's tolerances let through is not valid."""
        schedule = self.evaluator.schedule(routes)
        if not schedule.faults and (self.best is None or schedule.score < self.best[1].score):
            self.best = routes, schedule
        return not schedule.faults


def _loaded(problem: pulp.LpProblem) -> tuple[Any, list[str]]:
    """HiGHS with the problem in it, and the name of each column."""
    solver = pulp.HiGHS(mip=False, msg=False, gapRel=0, gapAbs=1e-7)
    solver.createAndConfigureSolver(problem)
    solver.buildSolverModel(problem)
    highs, variables = problem.solverModel, problem.variables()
    # All at once: PuLP would mark the integers one by one, which takes several times as long.
    whole = np.array([variable.cat == pulp.LpInteger for variable in variables], dtype=np.uint8)
    highs.changeColsIntegrality(len(whole), np.arange(len(whole), dtype=np.int32), whole)
    highs.changeObjectiveOffset(problem.objective.constant)
    highs.setOptionValue("mip_feasibility_tolerance", 1e-8)
    return highs, [variable.name for variable in variables]
