from functools import partial

import pytest
from playwright.sync_api import expect

from tests.support.pages import LIST, Page
from tests.support.scenarios import case
from vrpcore import InputError
from vrpcore.ui.papers.depots.tables import printed
from vrpcore.whatif.transforms import with_stock_moved


def stocks(scenario):
    return [depot.stock for depot in scenario.depots]


def papers_example(app):
    page = Page(partial(app, example="depots-46"), "depots")
    page.run("Stock")
    return page


def test_moving_stock():
    assert stocks(with_stock_moved(case("depots-46"), "Centre 1", "Centre 2", 50)) == [
        950,
        950,
        900,
    ]
    with pytest.raises(InputError, match="Centre 2 holds 900, so 901 cannot be moved"):
        with_stock_moved(case("depots-46"), "Centre 2", "Centre 1", 901)


def test_the_papers_example(app):
    page = papers_example(app)
    assert list(page.table("Used")["Used"]) == ["1,000", "880", "865"]
    page.study("Compare the two", "Joint search")
    assert list(page.table("Plan")["Plan"]) == ["Three stages", "Joint search"]
    page.press("Make this change in the scenario", "Close or move")
    assert stocks(page.day.scenario) == [1900, 900]


def test_an_uploaded_list_on_the_globe(app):
    page = Page(app, "depots", LIST)
    page.press("Solve", "Stock")
    assert page.table("Stops")["Stops"].sum() == 12
    page.study("Run the comparisons", "The paper")
    lengths = list(page.table("Exponent").iloc[:, 1])
    assert len(lengths) == 4 and lengths == sorted(lengths, reverse=True)
    page.study("Price the change", "Close or move")
    assert list(page.table("Plan")["Plan"]) == ["As it is", "Hub closed"]


def test_the_papers_routes_are_measured_beside_ours(app):
    page = Page(app, "depots")
    page.run("The paper")
    routes = page.table("Printed load")
    assert list(routes["Measured load"]) == list(routes["Printed load"])
    assert routes["Table 7, printed"].sum() == 617
    assert routes["Table 7, measured"].sum() == pytest.approx(621.2, abs=0.05)
    assert list(page.table("Customers in both")["Customers in both"]) == [15, 16, 15]
    assert len(page.table("Vehicles")) == 7
    fourth = page.table("p = 1.5").set_index(["Repeats", "Stops"])
    assert fourth.shape == (15, 8) and fourth["Paper: 1.5"][100, 99] == 724


def test_tables_6_and_7_are_whole_plans_of_the_same_groups():
    groups, routes = (printed(ordered).schedule for ordered in (False, True))
    assert not (groups.faults or routes.faults or routes.unserved)
    for group, route in zip(groups.trips, routes.trips, strict=True):
        assert sorted(group.places) == sorted(route.places)


def test_fitting_distances(app):
    page = papers_example(app)
    # From Centre 1 at (45, 21) along a grid of streets.
    rows = page.run("Fit distances").session_state[f"roads-{page.day.key}"]
    customers = {c.id: c for c in page.day.scenario.customers}
    roads = [abs(customers[name].x - 45) + abs(customers[name].y - 21) for name in rows["To"]]
    page.test.session_state[f"roads-{page.day.key}"] = rows.assign(Road=roads)
    page.press("Use these distances", "Fit distances")
    assert (page.day.scenario.travel.kind, page.day.scenario.travel.p) == ("lp", 1)


@pytest.mark.slow
@pytest.mark.browser
def test_in_a_browser(visit):
    guest = visit("depots?example=depots-46")
    assert guest.figures()["Served"] == "46"
    guest.press("1. Sectors")
    expect(guest.page.get_by_text("while its stock lasts")).to_be_visible()
    guest.upload("shops.csv", LIST.encode())
    guest.solve()
    guest.press("2. Groups")
    expect(guest.page.get_by_text("cut into groups")).to_be_visible()
    assert guest.figures()["Distance"].endswith("km")
