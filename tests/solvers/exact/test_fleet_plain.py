"""`columns` as in the paper."""

import pytest

from tests.support.brute_force import best_schedule
from tests.support.proofs import mixed_fleet
from tests.support.scenarios import day, random_scenario
from vrpcore import InputError, solve
from vrpcore.solvers.exact.fleet import plain as method
from vrpcore.solvers.exact.fleet import primal_heuristic


def plain(scenario, iterations=10_000, **more):
    options = {"variant": "plain"}
    return solve(scenario, method="columns", iterations=iterations, options=options, **more)


@pytest.mark.parametrize("seed", range(5))
def test_its_bound_is_the_linear_programmes_and_its_plan_is_its_own(seed, monkeypatch):
    monkeypatch.delattr(primal_heuristic, "search")
    scenario = mixed_fleet(seed, 12)
    best = solve(scenario, method="exact", seconds=300)
    plan = plain(scenario)
    assert plan.lower_bound == pytest.approx(plan.details["lp_value"])
    assert (
        plan.lower_bound - 1e-6 <= best.objective <= plan.objective + 1e-6 < 1.03 * best.objective
    )
    assert plan.details["finished"]
    assert plain(scenario, start=best).objective == plan.objective


def test_taking_in_the_columns_by_stages_loses_no_plan(monkeypatch):
    scenario, objectives = mixed_fleet(3, 16), []
    for first in (1, 10**6):
        monkeypatch.setattr(method, "_FIRST_COLUMNS", first)
        objectives.append(plain(scenario).objective)
    assert objectives[0] == pytest.approx(objectives[1])


@pytest.mark.parametrize("seed", range(30))
def test_under_any_rules_the_plan_is_valid_and_the_bound_holds(seed):
    scenario = random_scenario(seed, 1 + seed % 4, objective=("cost", "duration")[seed % 2])
    best, plan = best_schedule(scenario), plain(scenario)
    assert len(plan.unserved) >= len(best.unserved)
    if plan.unserved:
        assert (plan.status, plan.lower_bound) == ("partial", None)
    else:
        assert 0 < plan.lower_bound <= best.objective + 1e-5


def test_a_fleet_that_is_too_small_takes_as_many_as_fit():
    plan = plain(day([{"delivery": 4}] * 5, {"count": 2, "capacity": 8}))
    assert [len(route.stops) for route in plan.routes] == [2, 2]


def test_ended_early_it_has_a_plan_and_says_so():
    plan = plain(mixed_fleet(0, 30), seconds=0)
    assert len(plan.routes) == 30
    assert "ended early" in plan.details["note"]


def test_it_says_that_it_knows_no_windows():
    assert (
        "drops the routes"
        in plain(random_scenario(0, 3, ["windows"], objective="cost")).details["note"]
    )


def test_an_unknown_variant_is_refused():
    with pytest.raises(InputError, match="improved, plain"):
        solve(mixed_fleet(0, 3), method="columns", options={"variant": "paper"})
