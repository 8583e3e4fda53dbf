"""Putting a question or a sweep together, and adding a file to the open list."""

import pytest

from tests.support.browser import finish
from tests.support.pages import ONE_DEPOT_LIST, Page
from tests.support.roads import StandIn
from tests.support.scenarios import RULES, random_scenario
from tests.ui.sidebar.test_roads import assert_fresh
from vrpcore import evaluate, solve
from vrpcore.display.sweep_offers import Offer
from vrpcore.display.sweep_results import Results
from vrpcore.examples import EXAMPLES
from vrpcore.ui.changes.row import Row
from vrpcore.ui.compare.sweep_chart import figure_of
from vrpcore.ui.upload.reading import take
from vrpcore.whatif.changes import changed
from vrpcore.whatif.questions import ready_questions
from vrpcore.whatif.study import Effort
from vrpcore.whatif.sweep import Axis, Sweep

VILLAGE = EXAMPLES["village"].scenario


@pytest.fixture(autouse=True)
def brief_solves(monkeypatch):
    monkeypatch.setenv("VRPCORE_MAX_SECONDS", "0.1")


def named(widgets, label):
    return [each for each in widgets if each.label.replace("\\", "") == label][-1]


def press(test, label):
    return finish(named(test.button, label).click().run())


def enter(test, **values):
    for label, value in values.items():
        assert (
            not named([*test.selectbox, *test.text_input], label).set_value(value).run().exception
        )
    return test


def compared(test):
    return test.session_state["visitor"].workspace.comparison


@pytest.mark.parametrize("seed", range(6))
def test_a_ready_question_is_the_same_after_going_through_the_editor(seed):
    scenario = random_scenario(seed, 8, allowed=RULES)
    for question in ready_questions(scenario, evaluate(scenario, solve(scenario, iterations=5))):
        if question.obstacle:
            continue
        again = [new for old in question.changes for new in Row.of(scenario, old).changes()]
        assert changed(scenario, again) == changed(scenario, question.changes), question.text


def test_what_is_wrong_is_said_beside_its_change_and_nothing_typed_is_lost(app):
    test = press(app("compare", example="village"), "Ask your own question")
    assert not test.error and press(test, "Ask").error[0].value.startswith("Give an amount")
    enter(test, Field="customers.*.service", Amount="soon")
    assert "must be a number" in test.error[0].value and not test.session_state["jobs"]
    enter(test, Amount="+5")
    assert test.warning[0].value.startswith("This sets it to 5")
    press(press(press(test, "Add 5 instead"), "Close"), "Ask your own question")
    _, answer = compared(press(test, "Ask")).runs
    assert answer.run.scenario == changed(VILLAGE, {"customers.*.service+": 5})
    assert answer.question == (answer.title,) == ("All customers: service +5 min",)


def test_answers_gather_in_one_table_and_four_at_most_have_maps(app):
    test = press(app("compare", example="village"), "Demand up 20%")
    for percent in ("1", "2", "3", "2"):
        enter(press(test, "Edit the last question"), **{"Per cent": percent})
        press(test, "Ask")
    runs = compared(test).runs
    demands = [named.run.scenario.customers[1].delivery for named in runs]
    assert demands == [20, 24, 20.2, 20.6, 20.4] and compared(test).noise
    assert list(test.dataframe[0].value["Run"]) == [named.name for named in runs]
    assert len(test.get("deck_gl_json_chart")) == 2
    assert all(runs[0].run.schedule.score <= named.run.schedule.score for named in runs)


def test_a_list_without_a_fleet_can_ask_for_one_more_van(app):
    page = Page(app, "compare", ONE_DEPOT_LIST)
    page.press("Solve now")
    used = len(page.day.run.plan.routes)
    _, answer = compared(page.press(f"One more Van than the {used} in use")).runs
    assert answer.run.scenario.vehicles[0].count == used + 1


def test_a_sweep_varies_what_a_question_can_change_and_keeps_it_in_the_address(app):
    query = {"example": "village", "tab-compare": "Sweep", "page-vary": "Something else…"}
    test = enter(app("compare", **query), What="Remove customers", Which="The smallest")
    assert named(test.text_input, "As a path").value == "customers[smallest by delivery].remove"
    press(enter(test, Values="0, 2"), "Run the sweep")
    (job,) = test.session_state["jobs"].values()
    assert [len(each.customers) for each in job.result.sweep.scenarios] == [7, 5]
    assert "no column" in enter(test, **{"As a path": "customers[a=b].service"}).error[0].value


def test_a_file_adds_to_the_open_list_once_and_its_customers_outlive_a_correction(app):
    page = Page(app, "plan", ONE_DEPOT_LIST)
    more = "more.csv", b"Name,Lat,Lon,Delivery\nShop 1,40.5,-3.7,4\nNew,40.6,-3.7,5\n", "text/csv"
    named(page.test.toggle, "Add to the open list").set_value(True).run()
    bad = "bad.csv", b"Name,Lat,Lon\nA,40.5,-3.7\nB,here,-3.7\nC,40.4,-3.7\n", "text/csv"
    page.test.file_uploader(key="upload").set_value(bad).run()
    assert "Row 3" in page.test.error[0].value and len(page.day.scenario.customers) == 12
    page.test.file_uploader(key="upload").set_value(more).run()
    names = [customer.id for customer in page.day.scenario.customers]
    assert len(names) == 14 and names[-2:] == ["Shop 1 (2)", "New"]
    assert any("2 customers added" in box.value for box in page.test.warning)
    assert not named(page.test.toggle, "Add to the open list").value

    page.test.session_state["visitor"].postponed.append(lambda: take(page.day.upload))
    key = page.day.key
    page.run()
    assert page.day.key != key and [c.id for c in page.day.scenario.customers] == names


def test_using_an_answer_with_other_customers_keeps_the_day_and_can_be_undone(app):
    page = Page(app, "compare", ONE_DEPOT_LIST)
    test, key = press(page.press("Solve now"), "Ask your own question"), page.day.key
    enter(test, What="Remove customers", Which="The largest", **{"Name of the answer": "Fewer"})
    answer = compared(press(test, "Ask")).runs[1]
    press(test, f"Use “{answer.name}”")
    assert page.day.key == key and page.day.upload and len(page.day.scenario.customers) == 11
    assert test.session_state["visitor"].history.undo("upload")
    assert len(page.day.scenario.customers) == 12


def test_a_customer_typed_in_gets_roads_and_so_does_an_added_list(app, monkeypatch):
    with StandIn() as server:
        monkeypatch.setenv("VRPCORE_ROADS", server.url)
        page = Page(app, "compare", ONE_DEPOT_LIST)
        finish(enter(page.test, Distances="Roads"))
        test = press(finish(page.press("Solve now")), "Ask your own question")
        enter(test, What="Add customers")
        named(test.main.text_input, "Name").set_value("7")
        enter(test, Latitude="40,45", Longitude="-3.7", Latest="11")
        scenario = compared(press(test, "Ask")).runs[1].run.scenario
        assert (scenario.customers[-1].id, scenario.customers[-1].latest) == ("7", 660)
        assert_fresh(scenario)

        named(test.toggle, "Add to the open list").set_value(True).run()
        more = "more.csv", b"Name,Lat,Lon\nNew,40.6,-3.7\n", "text/csv"
        finish(test.file_uploader(key="upload").set_value(more).run())
        assert page.day.scenario.customers[-1].id == "New"
        assert_fresh(page.day.scenario)


def test_a_curve_over_other_customers_is_their_margin():
    day = changed(VILLAGE, {"customers.*.revenue": 100})
    axes = [Axis("customers[smallest by delivery].remove", (0, 2))]
    for scenario, brought in ((day, [700, 500]), (VILLAGE, None)):
        sweep = Sweep(scenario, axes)
        found = sweep.study().run(Effort(None, 50))
        figure = figure_of(Results(sweep, [Offer("", "a", "")], found), None)
        scores = [found.scores[point] for point in (0, 1)]
        margins = brought and [b - score.cost for b, score in zip(brought, scores, strict=True)]
        assert list(figure.data[0].y) == (margins or [score.objective for score in scores])
        assert (figure.layout.yaxis.title.text == "Margin") == bool(brought)
