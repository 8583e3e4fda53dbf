"""The bound and the reduced costs that set routes aside, against trying every partition."""

from itertools import product

import numpy as np
import pytest

from vrpcore.solvers.exact.subsets.reduced_cost_fixing import reduced_costs, sums_over_sets

SIZE = 6


def prices_of_sets(seed):
    """Nearly additive, so that the linear programme is close to the best partition."""
    random = np.random.default_rng(seed)
    values = sums_over_sets(random.uniform(10, 20, SIZE)) + random.uniform(1, 4, 1 << SIZE)
    values[0] = np.inf
    return values


def partitions(most):
    for route_of in product(range(most), repeat=SIZE):
        sets = [sum(1 << c for c in range(SIZE) if route_of[c] == r) for r in range(most)]
        yield [served for served in sets if served]


@pytest.mark.parametrize("seed", range(10))
def test_every_plan_lies_above_the_bound_by_each_of_its_routes_reduced_costs(seed):
    values = prices_of_sets(seed)
    bound, (reduced,) = reduced_costs(values[None], [3], lambda: None)
    margins = [values[sets].sum() - bound - reduced[sets].max() for sets in partitions(3)]
    assert -1e-6 <= min(margins) < 0.01 * bound
