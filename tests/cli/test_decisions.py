"""`vrpcore size-fleet` and `vrpcore simulate`."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from tests.support.lists import DATED_LIST
from vrpcore import Plan, Scenario, evaluate, simulate, size_fleet
from vrpcore.cli import main
from vrpcore.examples import EXAMPLES

SIZE = "size-fleet days.csv --kind Van --hire 120 --iterations 50"


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("days.csv").write_text(DATED_LIST, "utf-8")
    Path("day.json").write_text(EXAMPLES["madrid"].scenario.to_json(), "utf-8")
    Path("plan.json").write_text(EXAMPLES["madrid"].saved_plan().to_json(), "utf-8")
    return lambda words: CliRunner().invoke(main, words, catch_exceptions=False)


def test_each_count_has_its_cost_and_a_plan_for_each_day(run):
    points = json.loads(run(f"{SIZE} --counts 3,0,2 --own 50 --capacity 10 --json").stdout)
    assert [(p["count"], p["cost"]) for p in points] == [(3, 900), (0, 1260), (2, 820)]
    for point in points:
        assert [day["date"] for day in point["days"]] == [f"2026-03-0{n}" for n in range(2, 6)]
        pairs = [
            (Scenario.from_dict(d["scenario"]), Plan.from_dict(d["plan"])) for d in point["days"]
        ]
        schedules = [evaluate(*pair) for pair in pairs]
        assert not any(schedule.faults or schedule.unserved for schedule in schedules)
        assert point["cost"] == sum(s.cost + 50 * point["count"] for s in schedules)


def test_the_answer_comes_first_and_vans_that_cost_nothing_get_a_warning(run):
    result = run(f"{SIZE} --counts 1..3 --own 50 --capacity 10")
    assert result.stdout.startswith("Own 2 × Van") and "Noise: " in result.stdout
    assert "no fixed cost" in run(f"{SIZE} --counts 1").stderr


def test_a_fleet_and_a_depot_that_are_only_proposed_are_the_same_on_every_day(tmp_path):
    rows = "".join(f"C{n},{n},{n % 3},{n * n},2026-03-0{n // 4 + 1}\n" for n in range(1, 12))
    (tmp_path / "days.csv").write_text(f"Name,x,y,Weight,Delivery date\n{rows}", "utf-8")
    with pytest.warns(UserWarning):
        sizing = size_fleet(tmp_path / "days.csv", kind="Van", counts=[1], hire=1, iterations=1)
    days = sizing.choice.days.values()
    assert len(days) == 3 and len({(day.vehicles, day.depots) for day in days}) == 1


def test_simulate_prints_the_functions_figures(run):
    example = EXAMPLES["madrid"]
    risk = simulate(example.scenario, example.saved_plan(), spread=0.3, runs=50, seed=2)
    found = json.loads(
        run("simulate day.json plan.json --spread 0.3 --runs 50 --seed 2 --json").stdout
    )
    assert (found["on_time"], found["late"]) == (risk.on_time, risk.late)
    text = run("simulate day.json plan.json").stdout
    assert (
        text.startswith("The chance of a day") and "Noise: ±" in text and "Most at risk\n" in text
    )


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("size-fleet day.json --counts 1 --hire 1", "no dates"),
        (f"{SIZE} --counts 1,two", "whole numbers"),
        (f"{SIZE} --counts 1 --hire nan", "hire must be"),
        (f"{SIZE} --counts 1 --kind Lorry", "The kinds are 'Van'"),
        ("simulate day.json plan.json --spread 20", "0.2 for 20%"),
    ],
)
def test_bad_input_gets_a_message(run, words, message):
    result = run(words)
    assert (result.exit_code, result.stdout) == (2, "") and message in result.stderr
