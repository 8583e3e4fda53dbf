"""From a list with drivers to the drivers' sheets, in Chromium."""

import re

import pytest
from playwright.sync_api import expect

from tests.ui.plan.test_saving import FLEET, LIST

pytestmark = pytest.mark.browser


def test_todays_routes_are_marked_renamed_improved_and_opened_again(visit):
    tab = visit("plan")
    tab.upload("monday.csv", (LIST + FLEET).encode())
    page = tab.page
    expect(page.get_by_text("North carries 30, and has room for 25.").first).to_be_visible()
    expect(page.get_by_text(re.compile("better order would save .* free plan"))).to_be_visible()
    today = tab.figures()

    tab.press("Drivers")
    page.get_by_role("textbox", name="North 1").fill("<b>Ann</b>")
    tab.press("Use these names")
    expect(page.get_by_text("<b>Ann</b> carries 30").first).to_be_visible()
    tab.press("Download")
    with page.expect_download() as download:
        tab.button("Excel workbook").click()
    workbook = download.value.path().read_bytes()
    page.keyboard.press("Escape")

    tab.press("Use the free plan")
    assert tab.figures() != today
    expect(page.get_by_text("This plan breaks")).to_have_count(0)
    expect(page.get_by_text("<b>Ann</b>").first).to_be_visible()

    tab.upload("routes.xlsx", workbook)
    expect(page.get_by_text("<b>Ann</b> carries 30").first).to_be_visible()
    assert tab.figures() == today
