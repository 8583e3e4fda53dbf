from itertools import pairwise

import numpy as np
import pytest

from tests.support.scenarios import case, random_scenario
from tests.support.sketches import sketch
from vrpcore import InputError, evaluate, solve
from vrpcore.examples.traffic import DEPOT_POSITIONS, round_of
from vrpcore.solvers.heuristics.problem import Problem
from vrpcore.solvers.heuristics.traffic.zones import improved, periods, zoning
from vrpcore.solvers.heuristics.traffic.zones.random_routes import random_routes, sample_size
from vrpcore.solvers.task import Task

each_method = pytest.mark.parametrize("method", ["zones", "zones-symmetric"])


def data_of(scenario):
    return Problem(scenario).data(scenario.vehicles[0])


def test_the_papers_day_has_the_papers_periods_and_shares():
    edges = periods.period_edges(data_of(case("rush-hour-40")), 500)
    assert edges[:4] == (600, 780, 1080, 1140)
    assert periods.zone_shares(edges, 10) == [3, 5, 1, 1]


def test_another_day_is_cut_where_the_speeds_change_most():
    factors = [1, 0.98, 0.5, 0.52, 0.9, 0.91, 0.9, 0.3]
    traffic = {"starts": [60 * hour for hour in range(8)], "profiles": [factors]}
    data = data_of(sketch([(1, 1)], traffic=traffic))
    assert periods.period_edges(data, 480) == (0, 120, 240, 420, 480)
    assert periods.period_edges(data, 30) == (0, 30)


def test_speeds_are_reduced_to_their_means_and_then_over_both_ways():
    traffic = {"starts": [0, 30], "profiles": [[1, 0.4], [0.5, 0.5]], "legs": [[0, 0], [1, 0]]}
    data = data_of(sketch([(1, 1)], traffic=traffic))
    for symmetric, out, back in ((False, 0.6, 0.5), (True, 0.55, 0.55)):
        simple = periods.reduced(data, (0, 90), symmetric)
        assert simple.factors[simple.profile[[0, 1], [1, 0]], 0] == pytest.approx([out, back])


def test_zones_are_equal_and_compact():
    data = data_of(sketch([(x, 0) for x in range(40)]))
    zones = sorted(map(sorted, zoning.cut_into_zones(data, list(range(40)), 10)))
    assert zones == [list(range(first, first + 4)) for first in range(0, 40, 4)]


def test_a_period_takes_the_zone_that_loses_most_by_waiting():
    # The way out to the second stop jams after period 1; the way in from the third, until period 4.
    legs = np.zeros((5, 5), dtype=int)
    legs[0, 2], legs[3, 0] = 1, 2
    traffic = {
        "starts": [0, 60, 120, 180],
        "profiles": [[1] * 4, [1, 0.2, 0.2, 0.2], [0.2, 0.2, 0.2, 1]],
        "legs": legs.tolist(),
    }
    data, zones = (
        data_of(sketch([(9, 0), (0, 9), (-9, 0), (0, -9)], traffic=traffic)),
        [[0], [1], [2], [3]],
    )
    assert zoning.choose_zones(data, zones, [1] * 4, False) == [[[1]], [[0]], [[3]], [[2]]]
    outbound_only = data._replace(profile=data.profile % 2)
    with_jam, without = (
        zoning.choose_zones(d, zones, [1] * 4, True) for d in (data, outbound_only)
    )
    assert with_jam == without and with_jam[0] == [[1]]


def test_improving_untangles_a_tour():
    problem = Problem(sketch([(x, 0) for x in (4, 1, 5, 2, 6, 3)]))
    order = improved(problem.data(problem.fleet[0]), list(range(6)), Task())
    assert (sorted(order), problem.price(problem.fleet[0], order)) == (list(range(6)), 12)


@each_method
@pytest.mark.parametrize("seed", range(3))
def test_only_the_plain_variant_keeps_each_stop_to_neighbouring_zones(method, seed):
    def tour(variant, passes):
        day = round_of(40, seed)
        plan = solve(day, method=method, iterations=passes, options={"variant": variant})
        zones = enumerate(plan.details["zones"])
        zone_of = {name: number for number, zone in zones for name in zone["customers"]}
        return [zone_of[stop.customer] for stop in plan.routes[0].stops]

    first = tour("plain", 0)
    rank = list(dict.fromkeys(first)).index
    plain, ours = (
        max(abs(rank(a) - rank(b)) for a, b in zip(first, tour(variant, 100), strict=True))
        for variant in ("plain", "improved")
    )
    assert plain == 1 < ours


@pytest.mark.parametrize(("x", "y"), DEPOT_POSITIONS)
def test_at_the_papers_depot_positions(x, y):
    scenario = case("rush-hour-40")
    scenario = scenario.replace(depots=[scenario.depots[0].replace(x=x, y=y)])
    plan = solve(scenario, method="zones", iterations=100)
    assert random_routes(scenario, plan.routes).z(plan.objective) <= -4.9
    assert plan.objective <= 1.25 * solve(scenario, iterations=3000).objective
    assert [zone["period"] for zone in plan.details["zones"]] == [1] * 3 + [2] * 5 + [3, 4]


@each_method
def test_it_keeps_every_rule_that_it_takes_on(method):
    allowed = ["close", "shift", "service", "pickups", "split", "open", "traffic", "matrix"]
    statuses = set()
    for seed in range(80):
        objective = ("duration", "cost", "distance")[seed % 3]
        scenario = random_scenario(seed, seed % 14, allowed=allowed, objective=objective)
        plan = solve(scenario, method=method, iterations=5)
        assert not evaluate(scenario, plan).faults
        assert len(plan.routes) <= 1
        assert all("ended before" not in one.reason for one in plan.unserved)
        statuses.add(plan.status)
    assert statuses == {"feasible", "partial"}


@each_method
@pytest.mark.parametrize(
    ("rules", "named"),
    [
        (["windows"], "time windows"),
        (["capacity"], "several vehicles"),
        (["depots"], "several depots"),
        (["matrix", "gaps"], "missing roads"),
    ],
)
def test_it_names_the_rule_that_stops_it(method, rules, named):
    with pytest.raises(InputError, match=f"'{method}' does not cover {named}"):
        solve(random_scenario(0, 12, rules, objective="duration"), method=method)


def test_the_number_of_random_routes():
    assert sample_size(mean=651.87, deviation=62.98) == 374
    scenario = case("rush-hour-40")
    chance = random_routes(scenario, solve(scenario, method="zones", iterations=0).routes)
    assert len(chance.durations) == chance.needed > 50
    assert chance.z(chance.mean - 2 * chance.deviation) == pytest.approx(-2)
    assert 0 < chance.normality() < 1


def test_random_routes_that_are_all_alike_have_no_z():
    scenario = sketch([(3, 4)])
    chance = random_routes(scenario, solve(scenario, method="zones").routes)
    assert all(a == b for a, b in pairwise(chance.durations))
    assert (chance.z(10), chance.normality()) == (None, None)
