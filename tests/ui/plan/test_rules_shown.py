"""A plan with a dispatcher's rules on the page; a plan without them shows no trace of them."""

import json

import pytest

from tests.support import handouts
from tests.support.pages import edit, with_own
from tests.support.random_plans import random_day
from tests.support.ruled_day import PLAN, SCENARIO
from vrpcore import evaluate
from vrpcore.display.figures import cost_parts, figure_rows
from vrpcore.display.report import Report, as_page
from vrpcore.io.exports.lines import day_lines
from vrpcore.ui.plan import loads
from vrpcore.whatif.runs import Run

SIGNS = {"reloads", "end-places", "shipments", "senders", "receivers", "skipped"}


def opened(app, scenario, plan, tab):
    test = with_own(app("plan"), scenario)
    edit(test, run=Run(scenario, plan, "opened"))
    test.session_state["tab-plan"] = tab
    assert not test.run().exception
    return test


def charts(test):
    """Each chart's traces, by their names."""
    figures = (json.loads(chart.proto.spec) for chart in test.get("plotly_chart"))
    return [{trace["name"]: trace for trace in figure["data"]} for figure in figures]


def layers(test):
    (deck,) = test.get("deck_gl_json_chart")
    return {layer["id"]: layer["data"] for layer in json.loads(deck.proto.json)["layers"]}


def test_the_schedule_and_the_map(app):
    test = opened(app, SCENARIO, PLAN, "Schedule")
    everyone, van = charts(test)
    assert {"Break", "Reload", "Parking"} <= set(everyone) & set(van)
    assert (van["Window"]["y"], van["Window"]["base"]) == ([2, 2], [480, 600])
    vehicles, kinds, stops = (frame.value for frame in test.dataframe)
    assert kinds["Stops"].sum() == vehicles["Stops"].sum()
    assert (list(vehicles["Reloads"]), list(vehicles["Ends at"])) == ([1, 0], ["Home", ""])
    assert list(stops["Stop"]) == ["Start", "1", "2", "Reload", "Break", "3", "4", "5", "End"]
    assert list(stops["Aboard (m3)"].dropna()) == [2, 0, 0, 3.5, 0, 0.1, 0]
    assert test.metric[0].value == "€245"
    assert "€40 for depots" in " ".join(caption.value for caption in test.caption)
    assert "Piano" in test.warning[0].value and "Island" not in test.warning[0].value
    drawn = layers(test)
    assert all(len(drawn[name]) == 1 for name in (*SIGNS, "unserved"))
    assert [len(route["p"]) for route in drawn["routes"]] == [8, 2]


def test_each_measure_has_its_charts(app):
    weight, volume, _, fullest = charts(opened(app, SCENARIO, PLAN, "Loads"))
    assert weight["Deliveries"]["y"] == [450, 150, 0, 400, 0, 0, 0]
    assert weight["Pick-ups"]["y"] == [0, 20, 20, 0, 0, 0, 0]
    assert volume["Shipments"]["y"] == [0, 0, 0, 0, 0, 0.1, 0] and "Capacity 6 m3" in volume
    assert fullest["Highest load"]["x"] == [3.5, 0.5]


def test_a_rule_that_is_not_used_takes_no_room(app):
    test = opened(app, handouts.SCENARIO, handouts.PLAN, "Schedule")
    assert set(charts(test)[0]) == {"Driving", "Waiting", "Service"}
    assert not SIGNS & set(layers(test))
    assert ", ".join(test.dataframe[0].value) == (
        "Vehicle, Depot, Stops, Leaves, Ends, Working time, Distance (km), Highest load, Cost"
    )


@pytest.mark.parametrize("seed", range(40))
def test_the_parts_of_a_cost_and_of_a_load_add_up(seed):
    scenario, plan = random_day(seed)
    schedule = evaluate(scenario, plan)
    assert sum(cost_parts(schedule).values()) == pytest.approx(schedule.cost)
    for trip in schedule.trips:
        lines = [line for line in day_lines(trip) if line.aboard is not None]
        parts = loads.parts_aboard(lines, None).values()
        stops = [tuple(s) for line, *s in zip(lines, *parts, strict=True) if line.kind == "stop"]
        assert stops == [
            pytest.approx((v.deliveries_aboard, v.pickups_aboard, v.shipments_aboard), abs=1e-5)
            for v in trip.visits
        ]
    assert as_page(Report({"The plan": Run(scenario, plan)})).count(b">R</text>") == sum(
        len(trip.reloads) for trip in schedule.trips
    )


def test_a_comparison_has_the_figures_of_either_run():
    runs = {"Plain": Run(handouts.SCENARIO, handouts.PLAN), "Rules": Run(SCENARIO, PLAN)}
    rows = figure_rows(runs)
    assert (rows["Skipped at a price"], rows["Revenue"]) == (["", "1"], ["", "€80"])
    assert "Revenue" not in figure_rows({"Plain": runs["Plain"]})


def test_the_report_tells_of_rounds_breaks_and_the_skipped():
    page = as_page(Report({"The plan": Run(SCENARIO, PLAN)})).decode()
    assert "<td>450 kg (2 m3)\n400 kg (3.5 m3)</td>" in page and "<td>11:30</td>" in page
    assert "1 customer skipped at a price: Island." in page
    assert "1 customer not served: Piano." in page
