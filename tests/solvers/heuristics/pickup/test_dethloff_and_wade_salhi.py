"""Dethloff's method, and Wade and Salhi's."""

import numpy as np
import pytest

from tests.support.scenarios import case
from vrpcore import Scenario, evaluate, solve
from vrpcore.examples.pickup import problem
from vrpcore.solvers.heuristics.kernels.insertion import best_insertions
from vrpcore.solvers.heuristics.pickup import dethloff
from vrpcore.solvers.heuristics.problem import Problem, integers


def on_a_line(*customers, capacity=10):
    return Problem(
        Scenario.from_dict(
            {
                "objective": "distance",
                "travel": {"kind": "lp"},
                "depots": [{"id": "D", "x": 0, "y": 0}],
                "vehicles": [{"id": "V", "depot": "D", "capacity": capacity}],
                "customers": [{"id": n, "y": 0} | fields for n, fields in enumerate(customers)],
            }
        )
    )


@pytest.mark.parametrize("method", ["dethloff", "wade-salhi"])
def test_the_papers_example(method):
    plan = solve(case("pickup-7"), method=method, iterations=1000)
    assert plan.objective == pytest.approx(384.41, abs=0.005)
    assert plan.details["settings_tried"] == plan.details["settings"]


def test_the_room_left_sends_a_pickup_behind_a_delivery():
    problem = on_a_line({"x": 10, "delivery": 4}, {"x": 5, "pickup": 5})
    day, route, pickup = problem.data(problem.fleet[0]), integers([0]), problem.items[1:]
    scores, at = best_insertions(day, route, pickup, 1.0, 0.0, (1.0, 0.0))
    # 4 is aboard for 15 of the 20 driven, and 5 for the rest.
    assert (scores[0], at[0]) == (pytest.approx((4 * 15 + 5 * 5) / 20 / 10), 1)


@pytest.mark.parametrize(("radial_weight", "companion"), [(0.0, 1), (1.0, 2)])
def test_the_radial_weight_favours_the_remote(radial_weight, companion):
    problem = on_a_line(
        {"x": 20, "delivery": 5}, {"x": 1, "delivery": 5}, {"x": 15, "y": 3, "delivery": 5}
    )
    setting = {"blend": 1.0, "first_stop": "farthest", "room_weight": 0.0}
    day = problem.data(problem.fleet[0])
    routes = dethloff.construct(day, problem.items, radial_weight=radial_weight, **setting)
    assert sorted(routes[0]) == [0, companion]


@pytest.mark.parametrize("share", [0.25, 0.5, 0.75, 1])
def test_no_pickup_comes_before_the_share_of_deliveries(share):
    scenario = problem("RHS", customers=40)
    plan = solve(scenario, method="wade-salhi", iterations=3, options={"share": share})
    trips = evaluate(scenario, plan).trips
    left = [
        v.deliveries_aboard - (1 - share) * t.start_load
        for t in trips
        for v in t.visits
        if v.picked_up
    ]
    assert plan.status == "feasible"
    assert np.max(left) <= 1e-6


@pytest.mark.parametrize(("method", "settings"), [("dethloff", 24), ("wade-salhi", 4)])
def test_the_plain_variant_tries_only_the_papers_settings(method, settings):
    scenario = problem("RHS", customers=20)
    plan = solve(scenario, method=method, iterations=1000, options={"variant": "plain"})
    assert plan.status == "feasible"
    assert plan.details["settings"] == 2 * settings  # whole customers, then halves
    assert plan.details["blend"] == 0 and not plan.details.get("regret")
