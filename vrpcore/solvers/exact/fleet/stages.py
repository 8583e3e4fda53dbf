"""The order of work: a first plan, the paper's bound, better plans, a better bound."""

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np

from vrpcore.model import Plan, Scenario
from vrpcore.solvers.arrays import Floats
from vrpcore.solvers.exact.fleet.branch_and_bound import partition_columns
from vrpcore.solvers.exact.fleet.branch_and_price import BranchAndPrice
from vrpcore.solvers.exact.fleet.column_generation import ColumnGeneration
from vrpcore.solvers.exact.fleet.incumbent import Incumbent, OutOfTime
from vrpcore.solvers.exact.fleet.master import Master
from vrpcore.solvers.exact.fleet.notes import bound_details
from vrpcore.solvers.exact.fleet.pricing import TooManyPaths, WithoutTwoCycles
from vrpcore.solvers.exact.fleet.primal_heuristic import PrimalHeuristic
from vrpcore.solvers.exact.fleet.relaxation import Relaxation
from vrpcore.solvers.task import Outcome, Task

_ITERATIONS_A_BRANCH = 500
_FIRST_SECONDS_A_NODE = 0.02
_CYCLE_SECONDS_A_NODE = 0.15
_FLEETS = 3
_INTEGER_COLUMNS = 3000


class Stages:
    def __init__(self, scenario: Scenario, task: Task) -> None:
        self.scenario, self.task = scenario, task
        self.relaxation = Relaxation(scenario)
        self.incumbent = Incumbent(scenario, task, self.relaxation.has_whole_values())
        self.details: dict[str, Any] = {"lp_value": None}
        self._heuristic = PrimalHeuristic(self.relaxation, self.incumbent)
        self._tree: BranchAndPrice | None = None
        self._can_branch = True

    def run(self) -> Outcome:
        incumbent, task, size = self.incumbent, self.task, self.relaxation.size
        first = 0.15 * task.remaining
        if task.iterations is None:
            first = min(first, _FIRST_SECONDS_A_NODE * size)
        self._heuristic.search(first, task.start)
        master = Master(self.relaxation, incumbent.schedule.objective)
        master.add_columns(self._heuristic.columns[: 3 * size])
        generation = ColumnGeneration(master, incumbent)
        with self._stage(0.7):
            self._solve_papers_relaxation(generation)
        self._branch(generation, 0.2, most=1)
        self._partition_columns(generation, 0.04, _INTEGER_COLUMNS // 3)
        cycles = 1
        if task.iterations is None:
            cycles = int(min(max(task.remaining / (_CYCLE_SECONDS_A_NODE * size), 1), 30))
        for left in range(cycles, 0, -1):
            self._branch(generation, 0.3 / left)
            self._look_for_plans(0.6 / left, warm=left < cycles)
            self._partition_columns(generation, 0.4 / (3 * left - 2), _INTEGER_COLUMNS)
        self._branch(generation, 1.0)
        if self._gap_is_open and task.iterations is None:
            self._heuristic.polish()
        branches = self._tree.branches if self._tree else 0
        self.details |= {"rounds": incumbent.iterations, "branches": branches}
        self.details |= bound_details(self.relaxation, incumbent, self.details["lp_value"])
        return Outcome(incumbent.routes, incumbent.proved, incumbent.bound, self.details)

    @property
    def _gap_is_open(self) -> bool:
        return not self.incumbent.proved and not self.task.over

    @contextmanager
    def _stage(self, share: float) -> Iterator[None]:
        self.incumbent.allow(share)
        with suppress(OutOfTime):
            yield

    def _look_for_plans(self, share: float, warm: bool) -> None:
        """Search with each of the fleets that the branching finds most likely, and freely."""
        fleets = self._heuristic.promising(self._tree.fleets, _FLEETS) if self._tree else []
        seconds = share * self.task.remaining / (len(fleets) + 1)
        for fleet in [*fleets, None]:
            if self._gap_is_open:
                start = Plan(routes=tuple(self.incumbent.routes)) if warm and not fleet else None
                self._heuristic.search(seconds, start, fleet)

    def _solve_papers_relaxation(self, generation: ColumnGeneration) -> None:
        def on_bound(bound: float) -> None:
            generation.root_bound = bound
            self.incumbent.raise_bound(bound)

        grid, master = self.relaxation.grid, generation.master
        pricing = WithoutTwoCycles(grid.weights, int(grid.capacities.max()))
        prices = generation.prices
        if not self.incumbent.iterations:
            duals = np.append(self._radial_duals(), np.zeros(len(master.rows)))
            on_bound(generation.price(pricing, duals)[0])
            prices = self._estimated_duals()
        solution, _ = generation.run(pricing, on_bound, prices, {}, to_the_end=True)
        generation.tables = master.dual_tables(solution.duals)[1]
        if solution.shortfall < 1e-6:
            self.details["lp_value"] = solution.value
        # Without a plan for everyone there is no gap to close.
        self._can_branch = solution.shortfall < 1e-6 or not self.incumbent.schedule.unserved

    def _radial_duals(self) -> Floats:
        """For a first bound: each load's share of a full vehicle's trip there and back."""
        grid = self.relaxation.grid
        per_load = [
            (legs[-1, :-1] + legs[:-1, -1]) / max(capacity, 1)
            for legs, capacity in zip(self.relaxation.legs, grid.capacities, strict=True)
        ]
        return np.asarray(np.nan_to_num(np.min(per_load, axis=0), posinf=0) * grid.weights)

    def _estimated_duals(self) -> Floats:
        """A guess at the best duals: each route's cost, shared out by load and by distance."""
        relaxation = self.relaxation
        shares = np.zeros(relaxation.size)
        for kind, nodes in map(relaxation.column, self.incumbent.routes):
            legs, own = relaxation.legs[kind], list(nodes)
            alone = np.nan_to_num(legs[-1, own] + legs[own, -1], posinf=0) + 1e-9
            weights = relaxation.grid.weights[own]
            claims = alone * (weights + 0.3 * weights.mean())
            shares[own] = legs[[-1, *own], [*own, -1]].sum() * claims / claims.sum()
        return shares

    def _branch(self, generation: ColumnGeneration, share: float, most: float = math.inf) -> None:
        if not (self._gap_is_open and self._can_branch):
            return
        if self.task.iterations is not None:
            most = min(most, self.task.iterations // _ITERATIONS_A_BRANCH)
        if self.incumbent.schedule.unserved:
            most = min(most, 1)
        with self._stage(share):
            try:
                if self.details["lp_value"] is None and self._tree is None:
                    self._solve_papers_relaxation(generation)
                tree = self._tree = self._tree or BranchAndPrice(generation)
                while not tree.finished and tree.branches < most:
                    tree.step()
            except TooManyPaths:
                self._can_branch = False

    def _partition_columns(self, generation: ColumnGeneration, share: float, most: int) -> None:
        if self._gap_is_open:
            with self._stage(share):
                partition_columns(generation, self._heuristic.columns, most)
