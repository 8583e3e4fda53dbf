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


def test_a_plus_sign_sets_with_a_warning_and_plus_equals_adds(sweep):
    def service(vary):
        result = sweep("--vary", vary, "--json")
        (point,) = json.loads(result.stdout)
        return Scenario.from_dict(point["scenario"]).customers[0].service, result.stderr

    now = EXAMPLES["village"].scenario.customers[0].service
    value, said = service("customers.*.service=+7")
    assert value == 7 and "write customers.*.service+=7" in said
    value, said = service("customers[id=School].service+=7")
    assert now and value == now + 7 and "Warning" not in said


def test_changes_alone_are_compared_with_the_file_and_may_add_a_list(sweep, tmp_path):
    more = tmp_path / "more.csv"
    more.write_text("Name,x,y,Delivery\nInn,1,1,2\n")
    words = "--change", f"customers+={more}", "--change", "vehicles.Van.count+=1"
    result = sweep(*words, "--json")
    before, after = (point["scenario"] for point in json.loads(result.stdout))
    assert after["customers"][-1]["id"] == "Inn (2)" and "Already in use: 'Inn'" in result.stderr
    assert after["vehicles"][0]["count"] == before["vehicles"][0]["count"] + 1
    assert sweep().exit_code == 2


def test_vehicles_without_a_limit_count_from_those_in_use(sweep, tmp_path):
    words = "--change", "vehicles.Van.capacity=1000", "--vary", "vehicles.Van.count+=0,1", "--json"
    unlimited = EXAMPLES["village"].scenario.to_dict()
    del unlimited["vehicles"][0]["count"]
    (tmp_path / "village.json").write_text(json.dumps(unlimited))
    points = json.loads(sweep(*words).stdout)
    assert [point["scenario"]["vehicles"][0]["count"] for point in points] == [2, 3]


def test_losing_customers_is_judged_by_margin_or_not_at_all(sweep):
    fewer = "--vary", "customers[smallest by delivery].remove=0,1"
    assert sweep(*fewer).stdout.splitlines()[2].endswith("other customers, so no verdict")
    assert "margin -" in sweep("--change", "customers.*.revenue=500", *fewer).stdout
