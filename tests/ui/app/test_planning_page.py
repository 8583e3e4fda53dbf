import json
import threading

import pytest
import streamlit as st

from tests.support.browser import finish
from tests.support.pages import edit, open_view, views_of, with_own
from tests.support.scenarios import random_scenario
from tests.support.server import ROOT
from vrpcore import Customer, Plan, Travel
from vrpcore.examples.days import village
from vrpcore.ui.app.pages import PAGES
from vrpcore.ui.server import warmup
from vrpcore.ui.state.visitor import change, drawing
from vrpcore.whatif.changes import changed
from vrpcore.whatif.runs import Run


@pytest.fixture
def plan(app, monkeypatch):
    monkeypatch.setenv("VRPCORE_MAX_SECONDS", "0.2")
    return app("plan")


def guest(page):
    return page.session_state["visitor"]


def solved(page):
    return finish(page.button("solve").click().run())


def figures(page):
    return {metric.label: metric.value for metric in page.metric}


def layers(page):
    spec = json.loads(page.get("deck_gl_json_chart")[0].proto.json)
    return {layer["id"]: layer["data"] for layer in spec["layers"]}


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label == label)


def text(elements):
    return " ".join(element.value for element in elements).replace("\\", "")


def test_start_leads_to_each_page_by_its_question(app):
    start = app("start")
    assert len(layers(start)["routes"]) == int(figures(start)["Vehicles"])
    guide = (ROOT / "docs" / "guide.md").read_text(encoding="utf-8")
    for page in list(PAGES.values())[1:]:
        assert page.question in text(start.markdown)
        assert f"| {page.title} | {page.question}" in guide


def test_a_page_opens_on_a_saved_plan_and_starts_no_work(plan):
    assert "A saved plan" in text(plan.caption)
    assert figures(plan)["Served"] == "60"
    assert not plan.session_state["jobs"]


def test_a_change_marks_the_plan_and_solving_shows_the_difference(plan):
    before = figures(plan)
    labelled(plan.number_input, "Vehicles").set_value(2).run()
    assert "out of date" in text(plan.warning)
    assert figures(plan) == before
    solved(plan)
    assert "out of date" not in text(plan.warning)
    assert labelled(plan.metric, "Vehicles").delta == "-3"
    missed = len(guest(plan).day.run.plan.unserved)
    assert f"{missed} customers not served" in text(plan.warning)
    assert len(layers(plan)["unserved"]) == missed > 0


def test_every_solve_is_kept_even_if_the_visitor_has_moved_on(plan):
    solved(plan).button("solve").click().run()
    finish(plan.switch_page("pages/start.py").run())
    assert [kept.page for kept in guest(plan).workspace.runs] == ["plan", "plan"]


def test_a_refused_value_gets_a_message_and_changes_nothing(plan):
    labelled(plan.number_input, "Speed (km/h)").set_value(0).run()
    assert "Speed must be" in text(plan.error)
    assert labelled(plan.number_input, "Speed (km/h)").value == 24


def test_a_picked_vehicle_is_followed_everywhere(plan):
    plan.session_state[f"vehicle-{guest(plan).day.key}"] = "Van 3"
    drawn = layers(plan.run())
    assert [route["tip"].split("\n")[0] for route in drawn["routes"]] == ["Van 3"]
    assert "Van 3, stop by stop" in text(plan.subheader)
    assert "Aboard Van 3" in text(open_view(plan, "Loads").subheader)


def test_the_clock_moves_the_vehicles(plan):
    assert "vehicles" not in layers(plan)
    places = []
    for time in ("08:10", "09:10"):
        plan.main.select_slider[0].set_value(time).run()
        places.append([vehicle["p"] for vehicle in layers(plan)["vehicles"]])
    assert all(early != late for early, late in zip(*places, strict=True))


def test_a_bad_edit_stays_in_its_table_until_it_is_discarded(plan):
    sheet = guest(open_view(plan, "Customers")).sheets["madrid", "customers"]
    changes = {"edited_rows": {2: {"delivery": -5}}, "added_rows": [], "deleted_rows": []}
    plan.session_state[sheet.key] = changes
    assert "Row 3" in text(open_view(plan, "Schedule").error)
    assert plan.button("solve").disabled
    del plan.session_state[sheet.key]  # As Streamlit does with a widget that is out of sight.
    assert open_view(plan, "Customers").dataframe[-1].value["delivery"][2] == -5
    assert not plan.button("discard-customers").click().run().error


def test_the_servers_limit_on_customers_stops_a_solve(plan, monkeypatch):
    monkeypatch.setenv("VRPCORE_MAX_CUSTOMERS", "50")
    assert plan.run().button("solve").disabled
    assert "takes up to 50" in text(plan.sidebar.caption)


def test_the_worked_comparison_is_not_shown_under_the_name_of_own_data(app):
    compare = with_own(app("compare"), village())
    assert not compare.exception
    assert "ask a question above" in text(compare.info)
    assert not compare.get("deck_gl_json_chart")


def test_the_page_works_and_says_so_while_the_solver_compiles(plan, monkeypatch):
    monkeypatch.setattr(warmup, "prepare", lambda *_: threading.Event())
    monkeypatch.setattr(warmup, "compiling", lambda *_: True)
    plan.button("solve").click().run()
    assert any("Compiling" in plan.run().get("progress")[0].proto.text for _ in range(200))
    assert layers(plan)["routes"]
    finish(plan.button("stop-solve").click().run())
    assert "A saved plan" in text(plan.caption)


ODD_DAYS = {
    "nobody": village().replace(customers=[]),
    "no vehicle": village().replace(vehicles=[village().vehicles[0].replace(count=0)]),
    "all at the depot": village().replace(
        customers=[Customer(id=str(n), x=6, y=3) for n in range(60)]
    ),
    "a table alone": village().replace(
        travel=Travel(kind="matrix", distance=[[0, 1e9, None], [2e9, 0, None], [None, None, 0]]),
        depots=[{"id": "Dairy"}],
        customers=[{"id": "A"}, {"id": "Island"}],
    ),
} | {f"random {seed}": random_scenario(seed, 12) for seed in range(2)}


@pytest.mark.parametrize("name", ODD_DAYS)
def test_every_tab_draws_an_odd_day(plan, name):
    solved(with_own(plan, ODD_DAYS[name]))
    assert guest(plan).day.scenario == guest(plan).day.run.scenario == ODD_DAYS[name]
    for tab in ("Loads", "Customers", "Vehicles", "Depots", "How it works"):
        assert not open_view(plan, tab).error


def test_a_late_result_does_not_replace_a_plan_that_was_opened_meanwhile(plan):
    plan.button("solve").click().run()
    (job,) = plan.session_state["jobs"].values()
    assert job.done.wait(300)
    day, opened = guest(plan).day, Run(guest(plan).day.scenario, Plan(), "opened")
    guest(plan).history.change("Open", lambda workspace: workspace.showing(day, opened))
    plan.run()
    assert guest(plan).day.run == opened
    assert [named.run for named in guest(plan).workspace.runs] == [job.result]


@pytest.mark.parametrize("page", PAGES)
def test_drawing_a_page_changes_nothing(app, page):
    test = app(page)
    for name in views_of(test):
        open_view(test, name)
    assert guest(test).workspace.revision == 0


def test_the_work_cannot_be_changed_while_drawing():
    with drawing(), pytest.raises(RuntimeError, match="while the page is being drawn"):
        change("Vehicles", lambda workspace: workspace)


def test_each_change_has_its_label(plan):
    labelled(plan.number_input, "Vehicles").set_value(2).run()
    labelled(solved(plan).number_input, "Speed (km/h)").set_value(0).run()
    assert [step.label for step in guest(plan).history.done[guest(plan).shown]] == [
        "Vehicles",
        "Solve",
    ]


def test_a_plan_that_breaks_a_rule_is_drawn_with_the_rule(plan):
    day = guest(plan).day
    small = changed(day.scenario, {"vehicles.Van.count": 4})
    edit(plan, scenario=small, run=Run(small, day.run.plan))
    assert "The plan uses 5 of Van, and there are 4" in text(plan.run().error)
    assert len(layers(plan)["routes"]) == 5
    assert not solved(plan).error


def test_an_edit_outlives_a_change_of_page(plan):
    sheet = guest(open_view(plan, "Vehicles")).sheets["madrid", "vehicles"]
    changes = {"edited_rows": {0: {"capacity": 77}}, "added_rows": [], "deleted_rows": []}
    plan.session_state[sheet.key], earlier = changes, sheet.key
    plan.switch_page("pages/fleet.py").run()
    assert guest(plan).workspace.day("madrid").scenario.vehicles[0].capacity == 77
    assert sheet.key != earlier and sheet.shown[0].cells["capacity"] == 77


def test_a_host_cannot_switch_tracebacks_on_by_saying_false(app):
    usual = st.get_option("client.showErrorDetails")
    try:
        st.set_option("client.showErrorDetails", False)
        app("start")
        assert st.get_option("client.showErrorDetails") == "none"
    finally:
        st.set_option("client.showErrorDetails", usual)


def test_a_cell_and_a_shortcut_to_its_table_may_come_with_one_click(plan):
    sheet = guest(open_view(plan, "Vehicles")).sheets["madrid", "vehicles"]
    changes = {"edited_rows": {0: {"capacity": 77}}, "added_rows": [], "deleted_rows": []}
    plan.session_state[sheet.key] = changes
    labelled(plan.number_input, "Vehicles").set_value(2).run()
    (van,) = guest(plan).day.scenario.vehicles
    assert (van.capacity, van.count) == (77, 2)


def test_a_lock_does_not_end_with_its_kind_of_vehicle_in_silence(plan):
    run = guest(plan).day.run
    locked = run.plan.replace(routes=[run.plan.routes[0].replace(locked=True)])
    bikes = run.scenario.replace(vehicles=[run.scenario.vehicles[0].replace(id="Bike")])
    edit(plan, run=Run(run.scenario, locked), scenario=run.scenario.replace(open_routes=True))
    assert "no longer has" not in text(plan.run().warning)
    edit(plan, scenario=bikes)
    assert "The fleet no longer has Van 1" in text(plan.run().warning)
