import re
import threading

import highspy
import pytest

from tests.support.proofs import assert_best
from tests.support.scenarios import case, random_scenario
from vrpcore import InputError, solve
from vrpcore.solvers.exact.mip import lp_text, runner

COVERED = ("capacity", "fleet", "counts", "depots", "stock", "close", "shift", "service", "open")
COVERED += ("matrix", "gaps", "time_cost")


@pytest.mark.parametrize("seed", range(40))
def test_agrees_with_trying_every_plan(seed):
    scenario = random_scenario(seed, 1 + seed % 4, allowed=COVERED)
    assert_best(scenario, solve(scenario, method="mip", seconds=300))


@pytest.mark.parametrize("objective", ["latest_arrival", "longest_route", "distance"])
@pytest.mark.parametrize("vehicles", [2, 7])
@pytest.mark.parametrize("method", ["mip", "exact"])
def test_needs_neither_the_triangle_inequality_nor_every_vehicle(method, vehicles, objective):
    scenario = random_scenario(vehicles, 4, rules=["matrix", "open"], objective=objective)
    scenario = scenario.replace(vehicles=[scenario.vehicles[0].replace(count=vehicles)])
    assert_best(scenario, solve(scenario, method=method, seconds=300))


@pytest.mark.parametrize("seconds", [0, 1])
def test_a_run_that_is_cut_off_never_says_optimal(seconds):
    plan = solve(case("completion-20"), method="mip", seconds=seconds)
    assert plan.status != "optimal"
    assert plan.lower_bound <= 99.03


def test_it_is_optimal_before_the_cheapest_tie_is_found(monkeypatch):
    minimise = runner._Run._minimise

    def only_the_objective(run, formulation, start, gives_bound):
        if not gives_bound:
            run.ended.set()
        return minimise(run, formulation, start, gives_bound)

    scenario = random_scenario(0, 4, ["counts"], objective="latest_arrival")
    whole = solve(scenario, method="mip", seconds=300)
    monkeypatch.setattr(runner._Run, "_minimise", only_the_objective)
    plan = solve(scenario, method="mip", seconds=300)
    assert (plan.status, plan.lower_bound) == ("optimal", pytest.approx(whole.objective))
    assert "not that this is the cheapest" in plan.details["note"]
    assert "note" not in whole.details


def test_a_bound_above_a_known_plan_is_an_error(monkeypatch):
    loaded = runner._loaded

    def one_too_dear(problem):
        highs, names = loaded(problem)
        highs.changeObjectiveOffset(1)
        return highs, names

    monkeypatch.setattr(runner, "_loaded", one_too_dear)
    with pytest.raises(RuntimeError, match="is false"):
        solve(random_scenario(0, 3, [], objective="distance"), method="mip", seconds=300)


def test_stop_keeps_the_plan_so_far():
    stop = threading.Event()
    plan = solve(
        case("completion-20"),
        method="mip",
        seconds=600,
        stop=stop,
        on_progress=lambda progress: progress.objective and stop.set(),
    )
    assert plan.status == "feasible"
    assert plan.lower_bound <= 99.03 <= plan.objective + 0.01


@pytest.mark.parametrize(
    ("objective", "numbers"),
    [("latest_arrival", {2, 3, 4, 5, 6, 7, 8, 10}), ("distance", set(range(18, 25)))],
)
def test_the_lp_file_has_the_papers_numbers_and_our_optimum(objective, numbers, tmp_path):
    scenario = case("completion-12")
    matrix = [row[:5] for row in scenario.travel.distance[:5]]
    scenario = scenario.replace(
        objective=objective,
        customers=scenario.customers[:4],
        travel=scenario.travel.replace(distance=matrix),
    )
    text = lp_text(scenario)
    assert set(map(int, re.findall(r"^eq(\d+)_", text, re.MULTILINE))) == numbers
    (tmp_path / "model.lp").write_text(text)
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(tmp_path / "model.lp"))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(solve(scenario, method="exact").objective)


@pytest.mark.parametrize(
    ("name", "cause"), [("rush-hour-12", "traffic"), ("completion-300", "variables")]
)
def test_refuses_what_it_has_no_model_for(name, cause):
    with pytest.raises(InputError, match=f"{cause}.*'search'"):
        solve(case(name), method="mip")
    with pytest.raises(InputError, match=cause):
        lp_text(case(name))
