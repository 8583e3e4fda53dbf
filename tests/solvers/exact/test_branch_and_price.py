"""Each branch's own bound, and each cut, against trying every plan."""

import math
from functools import cache
from itertools import combinations, pairwise, permutations

import numpy as np
import pytest

from tests.support.proofs import mixed_fleet
from vrpcore.solvers.exact.fleet import branch_and_price
from vrpcore.solvers.exact.fleet.column_generation import ColumnGeneration
from vrpcore.solvers.exact.fleet.incumbent import Incumbent
from vrpcore.solvers.exact.fleet.master import Master
from vrpcore.solvers.exact.fleet.relaxation import Relaxation
from vrpcore.solvers.task import Task
from vrpcore.travel import distance_matrix

SIZE = 7


class EveryPlan:
    """A plan is a line of route numbers, filled up with route 0, which is empty."""

    def __init__(self, scenario):
        places = [*range(1, SIZE + 1), 0]
        distance = distance_matrix(scenario)[np.ix_(places, places)]
        kinds, legs, costs, routes_of = [0], [np.zeros_like(distance)], [0], {}
        for served in (s for n in range(SIZE) for s in combinations(range(SIZE), n + 1)):
            load = sum(scenario.customers[c].delivery for c in served)
            for number, kind in enumerate(scenario.vehicles):
                for order in permutations(served) if load <= kind.capacity else ():
                    driven = np.zeros_like(distance)
                    driven[tuple(zip(*pairwise([SIZE, *order, SIZE]), strict=True))] = 1
                    routes_of.setdefault(frozenset(served), []).append(len(legs))
                    kinds.append(number)
                    legs.append(driven)
                    costs.append(kind.fixed_cost + kind.distance_cost * (driven * distance).sum())

        @cache
        def plans(waiting):
            if not waiting:
                return np.zeros((1, SIZE), dtype=np.int16)
            found = []
            for served in (s for s in routes_of if min(waiting) in s and s <= waiting):
                for route in routes_of[served]:
                    found.append(plans(waiting - served).copy())
                    found[-1][:, min(waiting)] = route
            return np.vstack(found)

        self._kinds, self._legs = np.array(kinds), np.array(legs)
        self._plans = plans(frozenset(range(SIZE)))
        self._costs, self.keeping = np.array(costs)[self._plans].sum(axis=1), cache(self._keeping)

    def _keeping(self, row):
        counted = self._legs[:, row.tails][:, :, row.heads].sum(axis=(1, 2))
        totals = (counted * row.weights[self._kinds])[self._plans].sum(axis=1)
        return (row.lower - 1e-9 <= totals) & (totals <= row.upper + 1e-9)

    def best(self, rows):
        allowed = np.all([self._costs < math.inf, *map(self.keeping, rows)], axis=0)
        return self._costs[allowed].min(initial=math.inf)


def solved_branches(scenario):
    """The rows, cuts and bound of each. No plan is known, so nothing is ruled out or capped."""
    solved = []

    class Tree(branch_and_price.BranchAndPrice):
        def _offer(self, solution):
            pass

        def _solve(self, branch):
            solution = super()._solve(branch)
            solved.append((branch.rows, set(master.rows) - set(branch.rows), branch.bound))
            return solution

    master = Master(Relaxation(scenario), typical_plan=2000)
    tree = Tree(ColumnGeneration(master, Incumbent(scenario, Task(), whole_values=False)))
    while not tree.finished:
        tree.step()
    return solved


@pytest.mark.parametrize("neighbours", [1, 8])
@pytest.mark.parametrize("with_cuts", [True, False])
def test_no_branchs_bound_is_above_its_best_plan(neighbours, with_cuts, monkeypatch):
    monkeypatch.setattr(branch_and_price, "_NEIGHBOURS", neighbours)
    if not with_cuts:
        monkeypatch.setattr(branch_and_price, "violated_cuts", lambda *_: [])
    below_root = cuts_made = 0
    for seed in (9, 17, 23, 35, 41, 56, 67):  # These need branches even with cuts.
        scenario = mixed_fleet(seed, SIZE)
        scenario = scenario.replace(vehicles=scenario.vehicles[:2])
        plans, branches = EveryPlan(scenario), solved_branches(scenario)
        for rows, cuts, bound in branches:
            assert bound <= plans.best(rows) + 1e-6, seed
            assert all(plans.keeping(cut).all() for cut in cuts), seed
            cuts_made += len(cuts)
        assert pytest.approx(plans.best(())) in [bound for _, _, bound in branches], seed
        below_root += len(branches) - 1
    assert below_root > 0
    assert (cuts_made > 0) == with_cuts
