import math
from itertools import count

import pytest

from tests.support.brute_force import best_schedule
from tests.support.scenarios import RULES, case, day, random_scenario
from vrpcore import Plan, Route, Stop, Travel, evaluate, solve
from vrpcore.examples.generate import generate
from vrpcore.model.rules import RULES as DECLARED
from vrpcore.solvers.bounds import SUPPORTS, latest_arrival_bound
from vrpcore.travel import distance_matrix


def test_holds_under_every_rule():
    assert SUPPORTS == DECLARED


@pytest.mark.parametrize("seed", range(120))
def test_never_exceeds_the_optimum_under_any_rules(seed):
    # Trying every plan with split visits, reloads and breaks takes too long for three customers.
    allowed = [rule for rule in RULES if seed % 2 == 0 or rule not in ("split", "flexible")]
    for draw in count(seed, 1000):  # The bound is about plans that serve everyone.
        scenario = random_scenario(draw, 2 + seed % 2, allowed=allowed, objective="latest_arrival")
        if not (best := best_schedule(scenario)).unserved:
            break
    assert latest_arrival_bound(scenario) <= best.objective + 1e-6


@pytest.mark.parametrize("as_matrix", [False, True])
@pytest.mark.parametrize(
    ("xs", "vans", "optimum"),
    [
        pytest.param([3, 10], 2, 10, id="the hardest customer"),
        pytest.param([1, 2, 3, 4, 5], 1, 13, id="all the work"),
        pytest.param([1, 2, 3, -1, -2, -3], 2, 7, id="shared work"),
    ],
)
def test_meets_the_optimum_where_one_argument_is_all_there_is(xs, vans, optimum, as_matrix):
    customers = [{"x": x, "service": 2} for x in xs]
    scenario = day(customers, {"count": vans}, objective="latest_arrival")
    if as_matrix:
        distance = distance_matrix(scenario).tolist()
        scenario = scenario.replace(travel=Travel(kind="matrix", distance=distance))
    assert solve(scenario, method="exact").objective == optimum
    assert latest_arrival_bound(scenario) == pytest.approx(optimum)


def test_meets_the_optimum_where_two_must_share_a_route():
    scenario = day([{"x": 10}, {"x": -10}, {"x": 0, "y": 10}], {"count": 2})
    assert latest_arrival_bound(scenario) == pytest.approx(10 + math.hypot(10, 10))


def test_a_bound_above_any_methods_plan_is_an_error(monkeypatch):
    monkeypatch.setattr("vrpcore.solvers.bounds.latest_arrival_bound", lambda _: 10.1)
    with pytest.raises(RuntimeError, match="is false"):
        solve(day([{"x": 10}], objective="latest_arrival"), iterations=1)


def test_a_reload_may_be_the_quickest_way_between_two_customers():
    travel = {"kind": "matrix", "distance": [[0, 1, 1], [1, 0, 50], [1, 50, 0]]}
    scenario = day([{}, {}], {"count": 1, "max_reloads": 1}, travel=travel)
    route = Route(vehicle="Van", stops=[Stop(customer="C0"), Stop(customer="C1", reload=True)])
    schedule = evaluate(scenario, Plan(routes=[route]))
    assert not schedule.faults
    assert 1 < latest_arrival_bound(scenario) <= schedule.latest_arrival + 1e-6


@pytest.mark.parametrize(
    ("vehicle", "customer", "bound"),
    [
        ({"speed_factor": 2}, {}, 5),
        ({"shift_start": 30}, {}, 40),
        ({}, {"windows": [[20, 25], [60, 70]]}, 20),
    ],
)
def test_knows_speeds_shifts_and_listed_windows(vehicle, customer, bound):
    assert latest_arrival_bound(day([{"x": 10} | customer], vehicle)) == bound


@pytest.mark.parametrize("seed", range(60))
def test_never_exceeds_the_optimum_where_the_fleet_must_share_the_work(seed):
    allowed = ("service", "depots", "matrix", "open", "speed_factor", "parking", "end_depot")
    scenario = random_scenario(seed, 10, allowed=allowed, objective="latest_arrival")
    scenario = scenario.replace(vehicles=[k.replace(count=1 + seed % 3) for k in scenario.vehicles])
    if seed % 4 == 0:
        scenario = scenario.replace(travel=Travel(kind="lp", rounding="nearest"))
    optimum = solve(scenario, method="exact", seconds=300).objective
    assert 0 < latest_arrival_bound(scenario) <= optimum + 1e-6


@pytest.mark.parametrize(
    ("name", "best_known"),
    [("completion-100", 108.83), ("completion-300", 100.82), ("everything-150-latest", 171.6)],
)
def test_is_within_a_fifth_of_the_best_known_plans(name, best_known):
    assert 0.8 * best_known < latest_arrival_bound(case(name)) <= best_known


def test_counts_the_work_of_ten_thousand_customers():
    day = generate(10_000)
    day = day.replace(objective="latest_arrival", vehicles=[day.vehicles[0].replace(count=100)])
    shortest_stops = sorted(customer.service for customer in day.customers)[:-100]
    assert latest_arrival_bound(day) > sum(shortest_stops) / 100


def test_comes_with_the_plans_of_the_search():
    scenario = case("completion-100")
    plan = solve(scenario, iterations=200)
    assert plan.lower_bound == latest_arrival_bound(scenario) <= plan.objective
    assert solve(scenario.replace(objective="cost"), iterations=1).lower_bound is None
