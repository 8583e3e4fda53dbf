"""Asking what if, in Chromium."""

import re

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser


def test_a_ready_question_gives_a_comparison_and_a_sweeps_point_its_plan(visit):
    tab = visit("compare?example=village&page-seconds=0.5+s")
    tab.press("One Van fewer")
    verdict = tab.page.locator(".st-key-verdicts")
    expect(verdict).to_contain_text(re.compile(r"One Van fewer: \d customers are left out"))
    expect(verdict).to_contain_text("Noise:")
    expect(tab.maps).to_have_count(2)
    expect(tab.page.get_by_text(re.compile(r"\d no longer served"))).to_be_visible()
    with tab.page.expect_download() as download:
        tab.button("Report").click()
        tab.button("Download a report").click()
    assert "One Van fewer: " in download.value.path().read_text(encoding="utf-8")

    tab.tab("Sweep")
    tab.choose("Vary", "Van: how many")
    tab.press("Run the sweep")
    points = tab.charts.locator(".scatterlayer .point")
    expect(points).to_have_count(4)
    points.last.click(force=True)
    expect(tab.page.get_by_role("heading", name="Van: how many = 1")).to_be_visible()
    tab.settle()
    assert tab.figures()["Served"].endswith("of 7")
