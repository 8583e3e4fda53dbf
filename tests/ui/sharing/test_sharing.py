"""Opening links and making them, without a browser."""

from urllib.parse import parse_qsl, urlsplit

import pytest

from tests.support.browser import finish
from vrpcore import Plan, Route, Stop
from vrpcore.examples import EXAMPLES
from vrpcore.examples.generate import generate
from vrpcore.io.links import Entry, Store, make_link, open_link
from vrpcore.ui.app.pages import PAGES

VILLAGE = Entry(EXAMPLES["village"].scenario, EXAMPLES["village"].saved_plan())


def query_of(url):
    return dict(parse_qsl(urlsplit(url).query))


def link_to(*entries, folder=None):
    return query_of(make_link("http://localhost", "plan", entries, Store(folder)).url)


def share(test):
    test.button(key="share").click().run()
    assert not test.exception
    return test


def shared_url(test):
    return share(test).code[-1].value


def figures(test):
    return {metric.label: metric.value for metric in test.metric}


@pytest.mark.parametrize("page", PAGES)
def test_every_page_shares_its_own_address(app, page, tmp_path):
    url = shared_url(app(page))
    assert urlsplit(url).path == ("/" if page == "start" else f"/{page}")
    assert list(query_of(url)) == ([] if page == "start" else ["example"])
    assert not (tmp_path / "data").exists()


def test_the_address_follows_the_settings_and_then_the_plan(app, monkeypatch):
    monkeypatch.setenv("VRPCORE_MAX_SECONDS", "0.1")
    test = app("plan")
    next(field for field in test.number_input if field.label == "Vehicles").set_value(3).run()
    assert test.query_params["vehicles.Van.count"] == "3" and "plan" not in test.query_params
    finish(test.button(key="solve").click().run())
    again = app("plan", **test.query_params)
    assert figures(again) == figures(test) and figures(again)["Vehicles"] == "3"
    assert again.query_params == test.query_params and not again.session_state["jobs"]


def test_a_plan_that_is_out_of_date_is_shared_as_such(app):
    test = app("plan", **link_to(VILLAGE))
    next(field for field in test.number_input if field.label == "Vehicles").set_value(1).run()
    assert not test.query_params
    day = app("plan", **query_of(shared_url(test))).session_state["visitor"].day
    assert day.out_of_date and day.scenario.vehicles[0].count == 1
    assert day.run.plan.to_dict()["routes"] == VILLAGE.plan.to_dict()["routes"]


def test_a_link_makes_no_claim_and_starts_no_work(app):
    boastful = VILLAGE.plan.replace(status="optimal", lower_bound=VILLAGE.plan.objective)
    query = link_to(Entry(VILLAGE.scenario, boastful)) | {"seconds": "1e9", "method": "os"}
    test = app("plan", **query)
    day = test.session_state["visitor"].day
    assert (day.run.plan.status, day.run.plan.lower_bound) == ("feasible", None)
    assert (day.seconds, day.method, test.session_state["jobs"]) == (600, "", {})
    assert test.query_params["data"] == query["data"]


OVERLOADED = Route(vehicle="Van", stops=[Stop(customer=c.id) for c in VILLAGE.scenario.customers])


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ({"data": link_to(VILLAGE)["data"][:-40]}, "cut short"),
        (link_to(Entry(generate(70))), "takes up to 60"),
        ({"stored": "0" * 32}, "unknown here"),
        ({"example": "village", "plan": "1.AAAA.00000000"}, "without its plan"),
    ],
)
def test_a_bad_link_gets_a_message_above_a_working_page(app, monkeypatch, query, words):
    monkeypatch.setenv("VRPCORE_MAX_CUSTOMERS", "60")
    test = app("plan", **query)
    assert words in test.error[0].value and figures(test)
    assert not test.session_state["visitor"].workspace.day("upload") and test.query_params == query


def test_a_link_opens_a_plan_that_breaks_a_rule_and_says_so(app):
    plan = Plan(routes=[OVERLOADED.replace(name="Ann *1*")])
    test = app("plan", **link_to(Entry(VILLAGE.scenario, plan)))
    assert "This plan breaks" in test.error[0].value and r"Ann \*1\* carries" in test.error[0].value


def test_a_lists_other_columns_can_stay_out_of_a_link(app):
    secret = [c.replace(details={"Door code": "4412"}) for c in VILLAGE.scenario.customers]
    day = VILLAGE.scenario.replace(customers=secret)
    test = share(app("plan", **link_to(Entry(day, VILLAGE.plan))))
    assert open_link(query_of(test.code[-1].value), Store(None))[0].scenario == day
    next(box for box in test.checkbox if "Door code" in box.label).uncheck()
    (entry,) = open_link(query_of(shared_url(test)), Store(None))
    assert (entry.scenario, entry.plan.routes) == (VILLAGE.scenario, VILLAGE.plan.routes)


def test_a_full_store_offers_the_files(app, monkeypatch, tmp_path):
    test = app("plan", **link_to(Entry(generate(600)), folder=tmp_path / "data"))
    monkeypatch.setenv("VRPCORE_DATA", str(tmp_path / "full"))
    monkeypatch.setenv("VRPCORE_STORE_MB", "0")
    assert "is full" in share(test).error[0].value and not test.code
    assert test.download_button(key="share-Scenario file")
