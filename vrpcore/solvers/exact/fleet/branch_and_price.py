"""Beyond the paper: ng-routes and cuts, then branching with new columns in every branch."""

import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from vrpcore.solvers.arrays import Floats
from vrpcore.solvers.exact.fleet.column_generation import ColumnGeneration
from vrpcore.solvers.exact.fleet.cuts import flows, violated_cuts
from vrpcore.solvers.exact.fleet.master import Solution
from vrpcore.solvers.exact.fleet.pricing import NgRoutes
from vrpcore.solvers.exact.fleet.relaxation import Column
from vrpcore.solvers.exact.fleet.rows import Row, mask, vehicles_row

_NEIGHBOURS = 8
_ROOT_CUT_PASSES, _CUT_PASSES = 30, 2
_CANDIDATES = 4
_WHOLE = 1e-4


@dataclass(order=True)
class _Branch:
    bound: float
    rows: tuple[Row, ...] = field(compare=False)
    prices: Floats = field(compare=False)
    duals: dict[Row, float] = field(compare=False)
    """With `prices`, the parent's duals. Its rows that have one are the cuts worth keeping."""
    columns: list[Column] = field(compare=False)


class BranchAndPrice:
    """Best first: it works on the branch with the least bound, which is the overall bound."""

    def __init__(self, generation: ColumnGeneration) -> None:
        self._generation = generation
        self._master, self._incumbent = generation.master, generation.incumbent
        self._relaxation = relaxation = self._master.relaxation
        grid, neighbours = relaxation.grid, relaxation.nearest(_NEIGHBOURS)
        self._pricing = NgRoutes(grid.weights, int(grid.capacities.max()), neighbours)
        self._master.become_partition()
        self._counts = tuple(self._master.rows)
        self._open = [_Branch(0.0, self._counts, generation.prices, {}, [])]
        self._leaf_bound = math.inf
        """The least bound of the branches that were ruled out or had nothing to branch on."""
        self.branches = 0
        self.fleets: dict[tuple[int, ...], float] = {}
        """Each whole fleet that a branch's solution used, with the first such branch's bound."""

    @property
    def finished(self) -> bool:
        """Whether more work could not raise the bound."""
        return not self._open or self._open[0].bound >= self._leaf_bound or self._incumbent.proved

    def step(self) -> None:
        """Solve one branch and split it. If that is cut short, the branch stays open."""
        branch = heapq.heappop(self._open)
        try:
            children = self._children(branch)
        except Exception:
            heapq.heappush(self._open, branch)
            raise
        for child in children:
            heapq.heappush(self._open, child)
        self.branches += 1
        self._publish(math.inf)

    def _publish(self, bound: float) -> None:
        others = self._open[0].bound if self._open else math.inf
        self._incumbent.raise_bound(min(bound, others, self._leaf_bound))

    def _children(self, branch: _Branch) -> list[_Branch]:
        solution = self._solve(branch)
        self._offer(solution)
        prices, duals = self._master.split_duals(solution.duals)
        sides: tuple[Row, ...] = ()
        if not self._incumbent.rules_out(branch.bound):
            self._note_fleet(solution, branch.bound)
            sides = self._strong_branching(solution)
        if not sides:
            self._leaf_bound = min(self._leaf_bound, branch.bound)
        used = list(solution.used)
        return [_Branch(branch.bound, (*branch.rows, s), prices, duals, used) for s in sides]

    def _solve(self, branch: _Branch) -> Solution:
        master, is_root = self._master, not self.branches
        wanted = dict.fromkeys([*branch.rows, *branch.duals])
        master.drop_rows(row for row in master.rows if row not in wanted)
        master.add_rows([row for row in wanted if row not in master.rows])
        master.add_columns(branch.columns)

        def on_bound(bound: float) -> None:
            branch.bound = max(branch.bound, bound)
            self._publish(branch.bound)

        generate = partial(self._generation.run, self._pricing, on_bound)
        solution, bound = generate(branch.prices, branch.duals)
        for _ in range(_ROOT_CUT_PASSES if is_root else _CUT_PASSES):
            if is_root:
                self._generation.tables = master.dual_tables(solution.duals)[1]
                self._generation.root_bound = bound
            if self._incumbent.rules_out(branch.bound) or solution.shortfall > _WHOLE:
                break
            cuts = violated_cuts(self._relaxation, solution.used, self._incumbent.checkpoint)
            if not cuts:
                break
            prices, duals = master.split_duals(solution.duals)
            master.drop_rows(r for r in master.rows if r not in duals and r not in branch.rows)
            master.add_rows(cuts)
            before = bound
            solution, bound = generate(prices, duals)
            if bound - before < 0.005 * min(self._incumbent.upper_bound - before, before):
                break
        return solution

    def _offer(self, solution: Solution) -> None:
        """Round the solution: the most used columns that do not overlap may form a plan."""
        served: set[int] = set()
        chosen = []
        for column in sorted(solution.used, key=lambda column: -solution.used[column]):
            if served.isdisjoint(column.nodes) and len(set(column.nodes)) == len(column.nodes):
                served.update(column.nodes)
                chosen.append(column)
        if len(served) == self._master.size:
            self._incumbent.offer([self._relaxation.route(column) for column in chosen])

    def _note_fleet(self, solution: Solution, bound: float) -> None:
        kinds = [column.kind for column in solution.used]
        counts = np.bincount(kinds, list(solution.used.values()), len(self._relaxation.fleet))
        if solution.shortfall < _WHOLE and np.abs(counts - np.rint(counts)).max() < 0.05:
            self.fleets.setdefault(tuple(map(round, counts)), bound)

    def _strong_branching(self, solution: Solution) -> tuple[Row, ...]:
        """Of the candidates, the one that raises both sides most on the present columns."""
        master, incumbent = self._master, self._incumbent
        best: tuple[Row, ...] = ()
        best_score, gap = -1.0, max(incumbent.upper_bound - solution.value, master.unit)
        for row, value in self._candidates(solution):
            sides = replace(row, upper=math.floor(value)), replace(row, lower=math.ceil(value))
            score = 1.0
            for side in sides:
                incumbent.checkpoint()
                gain = master.probe(side, incumbent.seconds_left) - solution.value
                score *= min(max(gain, 1e-3 * master.unit), gap)
            if score > best_score:
                best, best_score = sides, score
        return best

    def _candidates(self, solution: Solution) -> Iterator[tuple[Row, float]]:
        """Sums that are whole in every plan and not here: vehicles, else legs and assignments."""
        size, flow = self._master.size, flows(self._relaxation, solution.used)
        kinds = len(flow)
        by_room = np.argsort(np.argsort(-self._relaxation.grid.capacities, kind="stable"))
        at_least_as_large = (by_room <= np.arange(1, kinds)[:, None]).astype(np.float64)
        groups = np.vstack([np.eye(kinds), at_least_as_large])
        vehicles = groups @ flow[:, size].sum(axis=1)
        for (group,) in (fleet := _most_fractional(vehicles)):
            yield vehicles_row(size, groups[group]), float(vehicles[group])
        if fleet:
            return
        visits = flow.sum(axis=1)[:, :size]
        for kind, node in _most_fractional(visits):
            yield Row(~mask(size), mask(size, node), groups[kind]), float(visits[kind, node])
        either_way = np.triu(flow.sum(axis=0) + flow.sum(axis=0).T)[:size, :size]
        for pair in _most_fractional(either_way):
            yield Row(mask(size, *pair), mask(size, *pair), np.ones(kinds)), float(either_way[pair])


def _most_fractional(values: Floats) -> list[tuple[int, ...]]:
    off = np.abs(values - np.rint(values)).ravel()
    fractional = np.flatnonzero(off > _WHOLE)
    chosen = fractional[np.argsort(-off[fractional], kind="stable")[:_CANDIDATES]]
    return [tuple(map(int, np.unravel_index(at, values.shape))) for at in chosen]
