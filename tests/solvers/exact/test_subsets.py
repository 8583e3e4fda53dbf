import threading

import numpy as np
import pytest

from tests.support.brute_force import best_schedule
from tests.support.proofs import assert_best, mixed_fleet
from tests.support.scenarios import PAPERS, case, day, random_scenario
from vrpcore import InputError, evaluate, solve
from vrpcore.solvers.exact import subsets
from vrpcore.solvers.exact.subsets import partition
from vrpcore.solvers.exact.subsets.reduced_cost_fixing import reduced_costs
from vrpcore.solvers.method import PAPERS_RULES

COVERED = [r for r in PAPERS if r not in ("pickups", "split", "reshuffle", "stock", "flexible")]
FURTHER = sorted(subsets.SUPPORTS - PAPERS_RULES)


def exact(scenario, **limits):
    return solve(scenario, method="exact", **{"seconds": 300} | limits)


@pytest.mark.parametrize(
    ("changes", "objective", "total"),
    [
        ({}, 52, 165),
        ({"objective": "distance"}, 155, 155),
        ({"objective": "distance", "open_routes": False}, 290, 290),
    ],
)
def test_proves_lees_example(changes, objective, total):
    scenario = case("completion-12").replace(**changes)
    plan = exact(scenario)
    assert (plan.status, plan.objective, plan.lower_bound) == ("optimal", objective, objective)
    assert evaluate(scenario, plan).distance == total


@pytest.mark.parametrize(("name", "value"), [("completion-20", 99.02), ("rush-hour-12", 279.86)])
def test_proves_the_known_optimum(name, value):
    plan = exact(case(name))
    assert (plan.status, round(plan.objective, 2)) == ("optimal", value)


@pytest.mark.parametrize("objective", ["duration", "cost"])
def test_takes_one_vehicle_through_sixteen_stops_in_traffic(objective):
    scenario = random_scenario(1, 16, rules=["traffic", "time_cost"], objective=objective)
    plan = exact(scenario.replace(vehicles=[scenario.vehicles[0].replace(count=1)]))
    assert (plan.status, len(plan.routes)) == ("optimal", 1)


@pytest.mark.parametrize("seed", range(80))
def test_agrees_with_trying_every_plan(seed):
    scenario = random_scenario(seed, 1 + seed % 5, allowed=COVERED)
    assert_best(scenario, exact(scenario))


@pytest.mark.parametrize("seed", range(120))
def test_agrees_with_trying_every_plan_under_a_dispatchers_rules(seed):
    scenario = random_scenario(seed, 2 + seed % 4, allowed=COVERED + FURTHER)
    unsupported = {"extra_pickup": None} | ({"parking": 0} if scenario.traffic else {})
    scenario = scenario.replace(customers=[c.replace(**unsupported) for c in scenario.customers])
    assert_best(scenario, exact(scenario))


def test_a_range_can_rule_out_the_quickest_path():
    distance = [[0, 9, 1, 9], [9, 0, 9, 1], [9, 1, 0, 9], [1, 9, 9, 0]]
    duration = [[0, 1, 5, 9], [9, 0, 1, 5], [9, 5, 0, 1], [1, 9, 9, 0]]
    travel = {"kind": "matrix", "distance": distance, "duration": duration}
    plan = exact(day([{}] * 3, {"max_distance": 4}, travel=travel, objective="duration"))
    assert (plan.status, plan.objective) == ("optimal", 16)


@pytest.mark.parametrize("seed", range(25))
def test_reduced_cost_fixing_changes_nothing(seed, monkeypatch):
    scenario = random_scenario(seed, 10, allowed=COVERED)
    monkeypatch.setattr(partition, "_FEWEST_ROUTES", 4)
    with_fixing = evaluate(scenario, exact(scenario))
    monkeypatch.setattr(partition, "_FEWEST_ROUTES", 10**9)
    assert with_fixing.score == pytest.approx(evaluate(scenario, exact(scenario)).score)


@pytest.mark.parametrize(
    ("scenario", "cause"),
    [
        (mixed_fleet(0, 21), "at most 20 customers, and there are 21"),
        (case("pickup-7"), "pick-ups"),
        (day([{"extra_pickup": {"m3": 1}}]), "pick-ups"),
        (random_scenario(0, rules=["parking", "traffic"]), "parking time together with traffic"),
        (random_scenario(0, rules=["flexible", "several_windows"]), "flexible start"),
        (random_scenario(0, 17, rules=["windows"]), "at most 16 customers"),
        (random_scenario(0, rules=["flexible", "traffic"]), "flexible start"),
    ],
)
def test_refuses_what_it_cannot_prove_and_points_to_the_search(scenario, cause):
    with pytest.raises(InputError, match=f"{cause}.*'search'"):
        exact(scenario)


def test_the_linear_programmes_bound_is_the_optimum_where_that_is_whole():
    # By sets of three customers: 5 for one alone, 8 for the first two, and more for the rest.
    values = np.array([[np.inf, 5, 5, 8, 5, 11, 11, 20]])
    bound, reduced = reduced_costs(values, [0], lambda: None)
    assert bound == pytest.approx(13)
    for plan in ([1, 2, 4], [3, 4], [5, 2], [6, 1], [7]):
        assert bound + reduced[0, plan].sum() == pytest.approx(values[0, plan].sum())


def test_it_is_optimal_before_the_cheapest_tie_is_found():
    stop = threading.Event()
    plan = exact(
        case("completion-12"), stop=stop, on_progress=lambda now: now.objective and stop.set()
    )
    assert (plan.status, plan.objective) == ("optimal", 52)
    assert "not that this is the cheapest" in plan.details["note"]


def test_a_stopped_proof_gives_a_plan_and_claims_nothing():
    stop = threading.Event()
    stop.set()
    plan = exact(case("completion-20"), stop=stop)
    assert plan.status != "optimal"
    assert plan.routes
    assert plan.lower_bound <= 99.02


@pytest.mark.parametrize("objective", ["distance", "duration"])
def test_of_equally_good_plans_it_takes_the_cheaper_as_the_score_does(objective):
    for seed in range(10):
        scenario = random_scenario(seed, 4, ["fleet", "counts"], objective=objective)
        found = evaluate(scenario, exact(scenario)).score
        assert found == pytest.approx(best_schedule(scenario).score), seed
