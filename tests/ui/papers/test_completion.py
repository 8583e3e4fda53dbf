import pytest
from playwright.sync_api import expect

from tests.support.pages import Page
from tests.support.scenarios import case
from vrpcore.examples.completion import paper_example
from vrpcore.examples.generate import generate
from vrpcore.ui.papers.completion import curves, setup, tables
from vrpcore.ui.server.jobs import Job

LIST = "id,type,x,y,delivery\nHub,depot,0,0,\n" + "".join(
    f"{name},customer,{x},{y},5\n"
    for name, x, y in [("<b>A</b>", 10, 0), ("B", 20, 0), ("C", 0, 10), ("D", 0, 30)]
)


def test_the_example_is_the_papers():
    assert paper_example() == case("completion-12")


def test_it_opens_on_the_papers_three_aims(app):
    table = app("completion").dataframe[0].value
    assert list(table["Last visit"][:2]) == ["00:52", "01:00"]
    assert list(table["One way (units)"][:2]) == [165, 155]
    assert table["There and back (units)"][2] == 290


def test_the_papers_tables_open_saved_and_can_be_run_again(app):
    page = Page(app, "completion")
    page.run("The paper")
    assert list(page.table("Here")["Here"][[0, 1, 2, 3, 6]]) == [52, 165, 60, 155, 290]
    assert page.table("Paper: CPLEX")["Paper: CPLEX"][19] == "198,814 / 342,848"
    page.test.selectbox(key="page-size").set_value(5)
    page.press("Run them again")
    assert list(page.table("Here")["Here"][[0, 1, 2, 3, 6]]) == [52, 165, 60, 155, 290]
    times = page.table("Paper: CPLEX")
    assert list(times["Vehicles"]) == [2, 2, 2, 3, 3]
    assert list(times["Its plan above the best (%)"]) == [0] * 5
    assert not times["Integer model"].str.contains("–").any()


def test_a_plan_that_is_not_the_optimum_has_not_found_it():
    exact = {"objective": 100, "found": 1, "proved": 1}
    row = {"problem": 20, "customers": 20, "vehicles": 5, "exact": exact}
    cells = tables._times(row | {"mip": {"objective": 101, "found": 3, "proved": None}})
    assert cells["Integer model"] == "– / –"
    assert cells["Its plan above the best (%)"] == pytest.approx(1)


def test_the_trade_off_runs_from_the_earliest_plan_to_the_cheapest():
    runs = curves.trade_off(Job(), paper_example(), 60)
    points = [(run.schedule.latest_arrival, run.schedule.cost) for run in runs]
    assert (points[0], points[-1]) == ((52, 165), (60, 155))


def test_more_vehicles_are_never_later():
    runs = curves.by_fleet_size(Job(), paper_example(), "truck", 0.2)
    ranks = [run.schedule.score[1:3] for run in runs.values()]
    assert ranks == sorted(ranks, reverse=True)
    assert (bool(ranks[0][0]), ranks[-1]) == (True, (0, 52))


def test_an_unlimited_fleet_is_given_room_for_every_order():
    day = setup.with_counted_fleet(generate(40, depots=2))
    room = sum(kind.count * kind.capacity for kind in day.vehicles)
    assert sum(c.delivery for c in day.customers) < room
    assert setup.fleet_size(day) < 10


@pytest.mark.slow
@pytest.mark.browser
def test_an_uploaded_list_is_hurried_and_compared(visit):
    # Maps are slow to draw without a graphics card, so the tab with three more comes last.
    tab = visit("completion?tab-completion=How+it+works", viewport={"width": 1100, "height": 700})
    tab.upload("fish.csv", LIST.encode())
    tab.choose("Method", "Exact")
    tab.press("Finish earliest with 2 vehicles")
    expect(tab.page.get_by_text("Its last visit is proved to be the best possible")).to_be_visible()
    assert (tab.figures()["Vehicles"], tab.figures()["Served"]) == ("2", "4")

    with tab.page.expect_download() as download:
        tab.button("Download the model as an LP file").click()
    assert "eq10_longest_2" in download.value.path().read_text()

    tab.tab("Studies", "Three aims")
    tab.press("Compare the three aims")
    expect(tab.maps).to_have_count(4)
    expect(tab.charts.first.locator(".scatterlayer .trace")).to_have_count(3)
