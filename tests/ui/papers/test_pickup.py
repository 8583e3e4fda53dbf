from random import Random

import pytest
from playwright.sync_api import expect

from tests.support.pages import ONE_DEPOT_LIST, Page, edit
from vrpcore.examples.pickup import TYPES
from vrpcore.ui.papers.pickup.tables import TRAITS, effect
from vrpcore.ui.papers.pickup.views import split_customers
from vrpcore.whatif.runs import saved_run


def test_split_customers_are_those_with_two_visits():
    run = saved_run("pickup-chl")
    visits = sum(len(trip.visits) for trip in run.schedule.trips)
    assert len(split_customers(run)) == visits - 100 > 0


def test_an_uploaded_list(app):
    page = Page(app, "pickup", ONE_DEPOT_LIST)
    page.test.number_input(key="page-generations").set_value(5)
    edit(page.test, method="gamp")
    page.press("Solve")
    assert any("The genetic algorithm ran" in c.value for c in page.run("How it works").caption)
    page.study("Compare the heuristics", "Heuristics")
    assert len(page.table("Method")) == 6
    figures = {
        m.label: m.value for m in page.study("Price the rules", "What the rules cost").metric
    }
    assert not figures["Allowing split visits"].startswith("costs")
    assert figures["Of that, reshuffling"] == "no change"


def test_the_paper_opens_on_saved_results_and_runs_them_again(app):
    page = Page(app, "pickup")
    page.run("The paper")
    saved = page.table("Difference (%)").set_index("Type")
    assert len(saved) == 13 and saved["Paper (%)"]["Mean"] == pytest.approx(12.4, abs=0.05)
    assert page.table("GAMP c.v.")["Paper (%)"].iloc[-1] == pytest.approx(5.9, abs=0.05)
    assert [text[0] for text in page.table("Effect of")["Here"]] == ["t", "F", "t"]
    for key, value in (("page-repeats", 1), ("page-size", 5), ("page-length", 2)):
        page.test.number_input(key=key).set_value(value)
        page.run()
    page.press("Run them again")
    assert page.table("Difference (%)")["Dethloff"].max() < saved["Dethloff"].min()
    assert len(page.table("Problems")) == 7


def test_table_4_finds_the_one_trait_that_matters():
    random = Random(0)
    rows = [
        {"kind": kind, "dethloff": 100, "gamp": 95 - 5 * (kind[1] == "F") + random.random()}
        for kind in (*TYPES, *TYPES, "RNS")
    ]
    found = {name: effect(rows, trait).p < 0.01 for name, trait in TRAITS.items()}
    assert found == {"Customer spread": False, "Mixed share": True, "Reshuffling": False}
    assert [effect(rows[:11], trait) for trait in TRAITS.values()] == [None] * 3


def test_a_type_is_made_up(app):
    page = Page(app, "pickup")
    page.press("Make up this type")
    assert page.day.scenario.name == "Delivery and pick-up, type RNS, seed 0"


@pytest.mark.slow
@pytest.mark.browser
def test_in_a_browser(visit):
    guest = visit("pickup")
    assert guest.figures()["Working time"] == "6 h 24 min"
    expect(guest.charts).to_have_count(3)
    guest.upload("shops.csv", ONE_DEPOT_LIST.encode())
    guest.choose("Method", "Dethloff")
    guest.solve()
    assert guest.figures()["Served"] == "12"
    expect(guest.page.get_by_text("go on reshuffling")).to_be_visible()
