"""Putting a question or a sweep together, and adding a file to the open list."""

import pytest

from tests.support.browser import finish
from tests.support.pages import ONE_DEPOT_LIST, Page
from tests.support.scenarios import RULES, random_scenario
from vrpcore import evaluate, solve
from vrpcore.examples import EXAMPLES
from vrpcore.ui.changes.row import Row
from vrpcore.ui.upload.reading import take
from vrpcore.whatif.changes import changed
from vrpcore.whatif.questions import ready_questions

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
    page.test.file_uploader(key="upload").set_value(more).run()
    names = [customer.id for customer in page.day.scenario.customers]
    assert len(names) == 14 and names[-2:] == ["Shop 1 (2)", "New"]
    assert any("2 customers added" in box.value for box in page.test.warning)
    assert not named(page.test.toggle, "Add to the open list").value

    page.test.session_state["visitor"].postponed.append(lambda: take(page.day.upload))
    key = page.day.key
    page.run()
    assert page.day.key != key and [c.id for c in page.day.scenario.customers] == names
