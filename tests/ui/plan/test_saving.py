"""A list with drivers on the page: its own routes, what they could save, and their export."""

from pathlib import Path

import pytest

from tests.support.browser import finish
from tests.support.pages import Page, edit
from vrpcore.io.exports import export
from vrpcore.ui.state.day import Day

LIST = (Path(__file__).parents[2] / "hard-inputs" / "existing-driver-and-sequence.csv").read_text()
FLEET = "\nDriver,Capacity\nNorth,25\nSouth,40\n"
TODAY = {"North": ["Alder", "Cedar", "Elm"], "South": ["Birch", "Dune", "Fern"]}


@pytest.fixture(autouse=True)
def short_solves(monkeypatch):
    monkeypatch.setenv("VRPCORE_MAX_SECONDS", "0.3")


def stops(day: Day):
    return {t.name: [v.customer.id.split()[0] for v in t.visits] for t in day.run.schedule.trips}


def test_todays_routes_open_as_they_are_and_only_a_button_replaces_them(app):
    page = Page(app, "plan", LIST + FLEET)
    test = finish(page.test)
    assert stops(page.day) == TODAY and "North carries 30" in test.error[0].value
    assert "better order would save" in test.success[0].value
    page.run("Schedule")
    assert list(page.table("Broken rules")["Broken rules"]) == ["capacity", ""]
    page.press("Use the free plan")
    assert list(stops(page.day)) == ["North", "South"] and stops(page.day) != TODAY
    next(b for b in test.button if b.label == "Back to today's routes").click().run()
    assert stops(page.day) == TODAY

    roomy = [kind.replace(capacity=99) for kind in page.day.scenario.vehicles]
    edit(test, scenario=page.day.scenario.replace(vehicles=roomy))
    assert not page.run().error and not page.day.out_of_date and stops(page.day) == TODAY
    assert not test.success and page.press("What could today's routes save?").success


def test_a_question_leaves_the_working_plan_until_its_answer_is_used(app):
    page = Page(app, "plan", LIST + FLEET)
    test = finish(page.test).switch_page("pages/compare.py").run()
    next(b for b in test.button if b.label.startswith("Demand up")).click().run()
    finish(test)
    assert stops(page.day) == TODAY and page.day.run.origin == "today"
    answer = test.session_state["visitor"].workspace.comparison.runs[-1].run
    [b for b in test.button if (b.key or "").startswith("use-")][-1].click().run()
    assert page.day.run == answer and page.day.scenario == answer.scenario


def test_an_edited_export_becomes_the_plan_of_the_open_day(app):
    page = Page(app, "plan", LIST + FLEET)
    finish(page.test)
    day = page.day
    edited = export(day.scenario, day.run.plan, "csv").replace(b"North,3,stop", b"South,1,stop")
    page.test.file_uploader(key="upload").set_value(("routes.csv", edited, "text/csv")).run()
    assert page.day.scenario == day.scenario and not page.test.error
    assert stops(page.day) == {"North": TODAY["North"][:2], "South": ["Elm", *TODAY["South"]]}


def test_a_route_where_there_is_no_road_can_be_looked_at(app):
    legs = "\nFrom,To,km\n" + "".join(
        f"{a},{b},5\n" for a in "DABC" for b in "DABC" if a != b and {a, b} != {"A", "B"}
    )
    rows = "Name,Type,Driver,Seq\nD,depot,,\nA,,Ann,1\nB,,Ann,2\nC,,Bob,1\n"
    page = Page(app, "plan", rows + legs)
    test = finish(page.test)
    assert "Ann drives where there is no road" in test.error[0].value
    assert "cannot be driven" in test.success[0].value
    page.run("Schedule"), page.run("Loads")
    for to in ("csv", "html", "xlsx"):
        assert export(page.day.scenario, page.day.run.plan, to)
