from itertools import combinations

import pytest

from tests.support.sites import on_a_line, scattered
from vrpcore.solvers.facility_location import FacilityLocation


def test_the_estimate_is_exact_for_round_trips():
    model = FacilityLocation(on_a_line(), routes=4)
    costs = [model.estimate(frozenset(sites)) for sites in ([0], [1], [0, 2], [0, 1, 2])]
    assert costs == pytest.approx([480, 330, 225, 245])


def test_scarce_stock_sends_the_cheapest_customer_elsewhere():
    day = on_a_line()
    day = day.replace(depots=[day.depots[0].replace(stock=1), *day.depots[1:]])
    model = FacilityLocation(day, routes=4)
    assert model.estimate(frozenset([0, 2])) == pytest.approx(225 + 110 - 90)
    assert not model.has_room(frozenset([0])) and model.has_room(frozenset([0, 2]))


@pytest.mark.parametrize("seed", range(4))
def test_the_best_sets_are_those_of_trying_all(seed):
    day = scattered(seed, sites=8, customers=40, rent=200, stock=45 if seed % 2 else None)
    found = FacilityLocation(day, routes=20).by_count(frozenset([0]), 2, beyond=8)
    every = FacilityLocation(day, routes=20)
    for size in range(3, 9):
        assert found[size][0] == min(
            map(frozenset, combinations(range(8), size)), key=every.estimate
        )
