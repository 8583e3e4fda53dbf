"""Choosing roads in the dashboard, against a stand-in server."""

from urllib.parse import parse_qsl, urlsplit

import pytest

from tests.support.browser import finish
from tests.support.pages import LIST, ONE_DEPOT_LIST, type_into
from tests.support.roads import StandIn, stand_in_metres
from tests.ui.upload.test_upload import box, enter, upload
from vrpcore.display.map.legs import legs_of
from vrpcore.display.report import Report, as_page
from vrpcore.travel.roads.cache import MemoryCache
from vrpcore.ui.map import projection_of
from vrpcore.ui.sidebar import roads


@pytest.fixture
def stand_in(monkeypatch):
    with StandIn() as server:
        monkeypatch.setattr(roads, "_cache", MemoryCache())
        monkeypatch.setenv("VRPCORE_ROADS", server.url)
        monkeypatch.setenv("VRPCORE_MAX_SECONDS", "0.1")
        yield server


def choose(test, option):
    next(box for box in test.selectbox if box.label == "Distances").set_value(option).run()
    return finish(test)


def solved(test):
    return finish(finish(test.button(key="solve").click().run()))


def day_of(test):
    return test.session_state["visitor"].day


def edit(test, **changes):
    return finish(type_into(test, "customers", **changes))


def assert_fresh(scenario):
    points = [(place.lat, place.lon) for place in scenario.places]
    expected = [stand_in_metres(point, points[0]) / 1000 for point in points]
    assert [row[0] for row in scenario.travel.distance] == pytest.approx(expected, abs=1e-4)


def test_without_a_server_there_is_no_choice_and_distances_are_called_estimates(app):
    test = app("plan")
    assert not [box for box in test.selectbox if box.label == "Distances"]
    assert any("estimated from straight lines" in caption.value for caption in test.caption)


def test_roads_are_fetched_when_chosen_drawn_and_kept_true_through_edits(app, stand_in):
    test = solved(app("plan"))
    assert not stand_in.paths
    assert not any("OpenStreetMap" in caption.value for caption in test.caption)
    solved(choose(test, "Roads"))
    day = day_of(test)
    assert any("© OpenStreetMap contributors" in caption.value for caption in test.caption)
    assert "© OpenStreetMap contributors" in as_page(Report({"The plan": day.run})).decode()
    assert_fresh(day.run.scenario)
    legs = legs_of(day.run, projection_of(day.run.scenario))
    assert all(len(leg.path) > 2 for trip in legs.values() for leg in trip)

    stand_in.cells = 0
    assert_fresh(day_of(edit(test, deleted_rows=[3])).scenario)
    assert stand_in.cells == 0
    assert_fresh(day_of(edit(test, added_rows=[{"id": "New", "lat": 40.41, "lon": -3.7}])).scenario)
    assert stand_in.cells == 61 + 60
    assert_fresh(day_of(edit(test, edited_rows={0: {"lat": 40.45}})).scenario)
    assert day_of(test).scenario.customers[0].lat == 40.45

    assert day_of(choose(test, "Straight lines")).scenario.travel == day.original.travel


def test_a_failure_keeps_the_edit_and_solves_nothing_on_straight_lines(app, stand_in):
    test = choose(app("plan"), "Roads")
    stand_in.faults = [lambda request: request.reply(b"<html>")]
    edit(test, added_rows=[{"id": "New", "lat": 40.41, "lon": -3.7}])
    assert "makes no sense" in test.error[0].value and test.button(key="solve").disabled
    assert str(stand_in.server_port) not in test.error[0].value

    stand_in.off_road = {(40.41, -3.7): 900}
    finish(next(button for button in test.button if button.label == "Try again").click().run())
    assert_fresh(day_of(test).scenario)
    assert not test.button(key="solve").disabled
    assert any("New" in box.value and "900 m from" in box.value for box in test.warning)


def test_a_link_carries_the_roads_and_makes_the_server_call_nobody(app, stand_in):
    test = solved(choose(app("plan"), "Roads"))
    url = test.button(key="share").click().run().code[-1].value
    stand_in.paths.clear()
    with StandIn() as other:
        opened = app("plan", **dict(parse_qsl(urlsplit(url).query)), roads=other.url)
        assert day_of(opened).run.plan.details["roads"] == day_of(test).run.plan.details["roads"]
        assert day_of(solved(opened)).scenario == day_of(test).scenario
        assert not stand_in.paths and not other.paths


def test_roads_outlive_a_correction_and_are_not_asked_about_the_next_list(app, stand_in):
    test = choose(upload(app("plan"), "monday.csv", ONE_DEPOT_LIST.encode()), "Roads")
    finish(box(test, "Pick-up").select("").run())
    assert day_of(test).scenario.travel.roads
    assert not day_of(upload(test, "tuesday.csv", LIST.encode())).roads


def test_the_own_estimate_outlives_an_edit_whose_roads_did_not_come(app, stand_in):
    test = app("plan")
    estimate = enter(test, Detour_factor=1.7).travel
    choose(test, "Roads")
    stand_in.faults = [lambda request: request.reply(b"<html>")]
    edit(test, added_rows=[{"id": "New", "lat": 40.41, "lon": -3.7}])
    assert day_of(choose(test, "Straight lines")).scenario.travel == estimate
