import re

import pytest
from playwright.sync_api import expect

from tests.support.pages import ONE_DEPOT_LIST

pytestmark = pytest.mark.browser


def test_a_reload_keeps_the_work_and_a_solve_but_a_link_in_the_same_tab_shows_its_own(visit):
    tab = visit("plan")
    example = tab.page.url
    tab.upload("Tuesday.csv", ONE_DEPOT_LIST.encode())
    tab.enter("Capacity", 120)
    tab.solve()
    figures, heading = tab.figures(), tab.page.locator(".st-key-scenario h2")

    for _ in range(2):
        tab.page.reload()
        expect(heading).to_have_text("Tuesday")
        tab.settle()
        assert tab.figures() == figures
    expect(tab.page.get_by_role("spinbutton", name="Capacity")).to_have_value("120")

    tab.page.get_by_role("slider", name="Time to spend").press("End")
    tab.settle()
    tab.button("Solve").click()
    expect(tab.button("Stop")).to_be_visible()
    tab.page.reload()
    expect(tab.page.get_by_text(re.compile("Best so far"))).to_be_visible()
    tab.press("Stop")

    tab.page.get_by_role("navigation").get_by_role("link", name="Start").click()
    expect(tab.button("Go on with Tuesday")).to_be_visible()
    tab.settle()
    tab.page.locator(".st-key-card-depots").click(position={"x": 30, "y": 25})
    expect(tab.page.get_by_role("heading", name="Depots", level=1)).to_be_visible()

    tab.page.goto(example)
    tab.settle()
    assert tab.figures()["Served"] == "60"
