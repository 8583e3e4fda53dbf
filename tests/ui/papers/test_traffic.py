import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.support.pages import ONE_DEPOT_LIST, Page, edit
from tests.support.scenarios import random_scenario
from vrpcore import InputError, Plan, Route, evaluate, solve
from vrpcore.examples.trades import couriers
from vrpcore.examples.traffic import DEPOT_POSITIONS, round_of
from vrpcore.ui.papers.traffic import plans
from vrpcore.ui.sidebar.traffic import BY_DIRECTION, table_from


def choose_traffic(page, name):
    next(box for box in page.test.selectbox if box.label == "Traffic").select(name)
    page.run()


def test_the_editors_rows():
    table = table_from(pd.DataFrame([("8", 15, 30), (None, None, None), ("9:30", 30, 6)]), 30)
    assert (table.starts, table.towards, table.away) == ((480, 570), (0.5, 1), (1, 0.2))
    with pytest.raises(InputError, match="Row 1 needs a time and two speeds"):
        table_from(pd.DataFrame([("8", 15, None)]), 30)


@pytest.mark.parametrize("seed", range(4))
def test_one_route_takes_as_long_as_the_route_it_is_cut_from(seed):
    rules = ["traffic", "matrix", "depots", "capacity", "service"]
    scenario = random_scenario(seed, 9, rules, objective="duration")
    plan = solve(scenario, method="savings")
    for route, trip in zip(plan.routes, evaluate(scenario, plan).trips, strict=True):
        renamed = route.replace(stops=[{"customer": n} for n in range(len(route.stops))])
        alone = evaluate(plans.one_route(scenario, route), Plan(routes=(renamed,)))
        assert alone.duration == pytest.approx(trip.duration)


def test_one_route_has_none_of_the_days_shipments():
    scenario = couriers()
    stops = [
        {"customer": end} for end in (scenario.shipments[0].sender, scenario.shipments[0].receiver)
    ]
    alone = plans.one_route(scenario, Route(vehicle=scenario.vehicles[0].id, stops=stops))
    assert len(alone.customers) == 2 and not alone.shipments


def test_the_example_has_the_papers_depot_positions():
    moved = plans.at_four_positions(round_of(), None)
    assert tuple((s.depots[0].x, s.depots[0].y) for s in moved) == DEPOT_POSITIONS
    assert moved[0] == round_of()


def test_the_example(app):
    page = Page(app, "traffic")
    page.study("Compare the plans", "Ignoring traffic")
    table = page.table("Z").set_index("Plan")
    assert len(table) == 4 and table["Z"]["Zones"] < -4.9
    page.study("Try more vehicles", "More vehicles")
    longest = list(page.table("Longest route (min)")["Longest route (min)"])
    assert len(longest) == 4 and longest == sorted(longest, reverse=True)


def test_the_paper_and_its_plain_method(app):
    page = Page(app, "traffic")
    page.run("The paper")
    assert list(page.table("Figures")["Figures"]) == ["Here", "Paper"] * 4
    assert page.table("Paired t-test")["Paired t-test"].str.startswith("t = ").all()
    assert any("Over 40 days" in text.value for text in page.test.markdown)
    edit(page.test, method="zones", seconds=60)  # It ends by itself.
    page.run().selectbox(key="page-variant").set_value("plain")
    page.press("Solve")
    assert page.day.run.plan.objective == pytest.approx(page.table("Figures")["Zones"][0], abs=0.01)


def test_an_uploaded_list_with_windows(app):
    page = Page(app, "traffic", ONE_DEPOT_LIST)
    assert any("no traffic yet" in box.value for box in page.test.info)
    choose_traffic(page, BY_DIRECTION)
    page.press("Compare the plans", "Ignoring traffic")
    assert page.table("Z").set_index("Plan")["Windows missed"]["Search"] == 0
    page.study("Try the four positions", "The paper")
    assert page.table("Position")["Zones"].notna().sum() == 4
    assert any("is best" in m.value for m in page.study("Try every hour", "When to leave").markdown)


def test_trying_a_preset_does_not_lose_the_visitors_speeds(app):
    page = Page(app, "plan")
    own = page.day.scenario.replace(traffic={"starts": [0], "profiles": [[0.5]]})
    edit(page.test, scenario=own)
    page.run()
    choose_traffic(page, "Morning peak")
    assert page.day.scenario != own
    choose_traffic(page, "Your speeds")
    assert page.day.scenario == own


@pytest.mark.slow
@pytest.mark.browser
def test_in_a_browser(visit):
    guest = visit("traffic")
    before = guest.figures()["Working time"]
    guest.press("Zones")
    expect(guest.page.get_by_text("From 13:00")).to_be_visible()
    guest.press("Edit or upload speeds")
    guest.tab("File")
    for speed in (0, 15):
        guest.upload("speeds.csv", f"hour,speed\n8,30\n12,{speed}\n".encode())
        guest.press("Use this file")
        expect(guest.page.get_by_text("is a speed of zero")).to_have_count(int(speed == 0))
    expect(guest.page.get_by_text("This plan is out of date")).to_be_visible()
    guest.solve()
    assert guest.figures()["Working time"] != before
