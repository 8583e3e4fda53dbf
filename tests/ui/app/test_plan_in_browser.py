import io
import json
import re

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.support.visit import PATIENCE
from vrpcore.ui.widgets.colours import PALETTE, rgba

pytestmark = pytest.mark.browser

NAMES = ["=1+1", "<b>Fish & Chips</b>", "**x** :red[y]", "007", "서울 식당"]
LIST = "id,type,x,y,delivery\nHub,depot,0,0,\n" + "".join(
    f"{name},customer,{x},{y},5\n"
    for name, x, y in zip(NAMES, (-20, -10, 0, 10, 20), (5, 9, 10, 9, 5), strict=True)
)


def pixels_of(colour, element):
    picture = np.asarray(Image.open(io.BytesIO(element.screenshot())).convert("RGB"), dtype=int)
    return int((np.abs(picture - rgba(colour)[:3]).sum(axis=2) < 20).sum())


def wait_until_drawn(colour, element):
    for _ in range(100):
        if pixels_of(colour, element) > 300:
            return
        element.page.wait_for_timeout(200)
    pytest.fail(f"Nothing was drawn in {colour}")


def test_a_list_is_uploaded_solved_and_drawn_with_its_names_as_text(visit):
    tab = visit("", paint_maps=True)
    tab.upload("**Monday** :smile:.csv", LIST.encode())
    expect(tab.page).to_have_url(re.compile("/plan"))
    heading = tab.page.locator(".st-key-scenario h2")
    assert heading.inner_text().replace("\u2060", "") == "**Monday** :smile:"
    tab.solve()
    assert tab.figures()["Served"] == "5"

    wait_until_drawn(PALETTE[0], tab.maps.first)
    expect(tab.charts.first.locator(".bars .point").first).to_be_attached()
    for name in NAMES:
        expect(tab.charts.last.locator(".ytick").filter(has_text=name)).to_have_count(1)

    box = tab.maps.first.bounding_box()
    tab.maps.first.scroll_into_view_if_needed()
    # The depot and the top customer are ten units apart, in the middle of forty.
    unit = (box["width"] - 68) / 40
    middle = {"x": box["width"] / 2 - 10 * unit, "y": box["height"] / 2 - 4 * unit}
    tab.maps.first.hover(position=middle)
    expect(tab.page.locator(".deck-tooltip")).to_contain_text("<b>Fish & Chips</b>")

    tab.button("Download").click()
    with tab.page.expect_download() as download:
        tab.button("Scenario file").click()
    saved = json.loads(download.value.path().read_text(encoding="utf-8"))
    assert [customer["id"] for customer in saved["customers"]] == NAMES


def test_an_edit_is_solved_live_and_stop_keeps_the_plan(visit):
    tab = visit("plan")
    tab.tab("Data", "Vehicles")
    grid = tab.page.get_by_test_id("stDataFrame")
    grid.scroll_into_view_if_needed()
    grid.dblclick(position={"x": 80, "y": 50})
    tab.page.locator("#portal textarea").fill("Bike")
    tab.page.keyboard.press("Enter")
    expect(tab.page.get_by_text("This plan is out of date")).to_be_visible()

    tab.page.get_by_role("slider", name="Time to spend").press("End")
    tab.settle()
    tab.button("Solve").click()
    expect(tab.page.get_by_text("Best so far")).to_be_visible(timeout=PATIENCE)
    expect(tab.charts.filter(has_text="Time spent (s)")).to_be_visible()
    tab.press("Stop")
    expect(tab.page.get_by_text("Stopped after")).to_be_visible()
    expect(tab.page.get_by_text("Bike 1")).to_be_visible()
    assert tab.figures()["Served"] == "60"

    tab.page.get_by_role("navigation").get_by_role("link", name="Rush hour").click()
    expect(tab.page.get_by_role("radio", name="Speeds")).to_be_visible()
    tab.settle()
    expect(tab.page.locator("[class*=st-key-seconds]")).to_contain_text("5 s")
