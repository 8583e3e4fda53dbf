from itertools import combinations

import pytest

from tests.support.brute_force import best_schedule
from tests.support.sites import scattered
from vrpcore import evaluate, solve


def round_trips(seed, **terms):
    """Each order fills a van, so the best cost of a set of depots is a plain sum."""
    day = scattered(seed, sites=8, customers=60, rent=400, **terms)
    return day.replace(customers=[customer.replace(delivery=6) for customer in day.customers])


def cost_from(day, depots):
    trips = (min(2 * abs(complex(d.x - c.x, d.y - c.y)) for d in depots) for c in day.customers)
    return sum(trips) + sum(depot.fixed_cost for depot in depots)


@pytest.mark.parametrize(("seed", "threads"), [(0, 1), (1, 1), (2, 1), (3, 2)])
def test_it_opens_the_best_of_all_sets(seed, threads):
    day = round_trips(seed)
    least = min(cost_from(day, s) for n in range(1, 9) for s in combinations(day.depots, n))
    assert solve(day, iterations=20_000, threads=threads).objective == pytest.approx(least)


def test_stock_that_just_lasts_needs_no_further_depot():
    day = scattered(1, sites=6, customers=45, rent=5_000)
    third = -(-sum(customer.delivery for customer in day.customers) // 3)
    day = day.replace(depots=[depot.replace(stock=third) for depot in day.depots])
    schedule = evaluate(day, solve(day, iterations=20_000))
    assert not schedule.missed and len({trip.depot.id for trip in schedule.trips}) == 3


def test_a_depot_stays_open_for_the_one_customer_who_needs_it():
    day = round_trips(0)
    tied = day.customers[0].replace(vehicles=["V7"])
    day = day.replace(
        depots=[*day.depots[:7], day.depots[7].replace(fixed_cost=50_000)],
        customers=[tied, *day.customers[1:]],
    )
    assert solve(day, iterations=5_000).status == "feasible"


@pytest.mark.parametrize("seed", range(4))
def test_tiny_cases_against_every_plan(seed):
    day = scattered(seed, sites=4, customers=5, rent=150, stock=8)
    assert solve(day, iterations=3_000).objective == pytest.approx(best_schedule(day).objective)
