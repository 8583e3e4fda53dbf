"""The answer and the map, before any scrolling and before the heavy scripts."""

import json
import re

import pytest
from playwright.sync_api import expect

from tests.support.orders import one_route
from tests.support.pages import edit, open_view, views_of, with_own
from vrpcore.whatif.runs import Run

LAPTOP = {"viewport": {"width": 1366, "height": 680}}
PHONE = {"viewport": {"width": 390, "height": 720}, "user_agent": "Mozilla/5.0 Mobile"}


@pytest.mark.browser
@pytest.mark.parametrize(("page", "window"), [("pickup", LAPTOP), ("fleet", PHONE)])
def test_they_fit_the_window_and_wait_for_no_chart(visit, page, window):
    tab = visit(page, late="DeckGlJsonChart|PlotlyChart|DataFrame", **window)
    figures, the_map = (tab.page.locator(f".st-key-{key}") for key in ("figures", "map"))
    expect(figures.get_by_text("Served")).to_be_visible()
    expect(the_map).to_have_css("background-image", re.compile("svg"))
    expect(tab.page.get_by_role("tab", name="Studies")).to_be_visible()
    assert tab.let_through()
    tab.settle()
    cut = "all => all.filter(each => each.clientWidth && each.scrollWidth > each.clientWidth + 1)"
    assert figures.locator("[data-testid=stMetricValue] *").evaluate_all(cut) == []
    for box in (figures.bounding_box(), the_map.bounding_box()):
        assert box["height"] > 30 and box["y"] + box["height"] <= window["viewport"]["height"]


def test_customers_are_shown_by_name(app):
    scenario, plan = one_route(3)
    late = scenario.replace(customers=[c.replace(earliest=0, latest=1) for c in scenario.customers])
    short = plan.replace(routes=[plan.routes[0].replace(stops=plan.routes[0].stops[:2])])
    test = with_own(app("plan"), late)
    edit(test, run=Run(late, short, "opened"))
    assert "Rose Deli 3" in test.run().warning[0].value and "Rose Deli 1" in test.error[0].value
    assert list(test.dataframe[-1].value["Place"])[1:3] == ["Rose Deli 1", "Rose Deli 2"]
    rows = json.loads(test.get("plotly_chart")[-1].proto.spec)["layout"]["yaxis"]["ticktext"]
    assert rows[:2] == ["1. Rose Deli 1", "2. Rose Deli 2"]
    for name in views_of(test)[:3]:
        for chart in open_view(test, name).get("plotly_chart"):
            assert "SO-" not in chart.proto.spec, name
