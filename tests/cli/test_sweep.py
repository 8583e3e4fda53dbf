"""`vrpcore sweep`."""

import json

import pytest
from click.testing import CliRunner

from vrpcore import Plan, Scenario, evaluate
from vrpcore.cli import main
from vrpcore.examples import EXAMPLES


@pytest.fixture
def sweep(tmp_path):
    file = tmp_path / "village.json"
    file.write_text(EXAMPLES["village"].scenario.to_json(), encoding="utf-8")
    command = ["sweep", str(file), "--iterations", "200"]
    return lambda *words: CliRunner().invoke(main, [*command, *words], catch_exceptions=False)


def test_json_has_each_points_changes_scenario_and_plan_in_the_order_given(sweep):
    points = json.loads(sweep("--vary", "vehicles.Van.count=3,1,2", "--json").stdout)
    assert [point["changes"] for point in points] == [{"vehicles.Van.count": n} for n in (3, 1, 2)]
    assert [point["plan"]["status"] for point in points] == ["feasible", "partial", "feasible"]
    for point in points:
        scenario = Scenario.from_dict(point["scenario"])
        assert scenario.vehicles[0].count == point["changes"]["vehicles.Van.count"]
        assert not evaluate(scenario, Plan.from_dict(point["plan"])).faults


def test_the_table_marks_who_is_left_out_and_states_the_noise(sweep):
    _, one, two, three, noise = sweep("--vary", "vehicles.Van.count=1..3").stdout.splitlines()
    assert "customers not served" in one and "more served" in two and "the same" in three
    assert noise.startswith("Noise: ")


def test_a_path_that_does_not_exist_gets_a_message(sweep):
    result = sweep("--vary", "vehicles.Lorry.count=1,2")
    assert result.exit_code == 2 and not result.stdout
    assert "'vehicles.Lorry.count' does not exist" in result.stderr and "'Van'" in result.stderr
