from pathlib import Path

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser

FROZEN = Path(__file__).parents[2] / "frozen"


def test_a_day_with_every_rule_is_opened_shown_and_handed_to_the_drivers(visit):
    tab = visit("plan")
    for name in ("scenario-1-rules.xlsx", "plan-1-rules.json"):
        tab.upload(name, (FROZEN / name).read_bytes())
    assert (tab.figures()["Cost"], tab.figures()["Served"]) == ("€318", "6 of 8")
    expect(tab.page.get_by_text("R: back to reload")).to_be_visible()
    for entry in ("Break", "Reload"):
        expect(tab.charts.first.locator(".legendtext", has_text=entry)).to_have_count(1)

    # Without waiting for the charts in between.
    tab.page.get_by_role("radio", name="Loads", exact=True).click()
    tab.button("Download").click()
    with tab.page.expect_download() as download:
        tab.button("Driver sheets").click()
    sheets = Path(download.value.path()).read_text("utf-8")
    assert "Break, 30 min" in sheets and "Load 400 kg (3.5 m3)" in sheets
    tab.settle()
    expect(tab.page.locator(".annotation-text", has_text="Round 2")).to_have_count(2)
