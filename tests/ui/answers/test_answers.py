"""Answers on their pages, in links and in the report."""

from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest
from playwright.sync_api import expect

from tests.support.lists import DATED_LIST
from vrpcore.examples import EXAMPLES
from vrpcore.io.links import Entry, Store, make_link

FROZEN = Path(__file__).parents[2] / "frozen"
OWNING, RISK = "How many to own", "How likely is it to hold?"
OWN_TWO = "Own 2 × Van, and hire on 1 of the 4 days. That costs 820 in all"


def opened(app, url):
    address = urlsplit(url.strip())
    return app(address.path.strip("/"), **dict(parse_qsl(address.query)))


@pytest.mark.parametrize(("name", "words"), [("owning", OWN_TWO), ("safer", "Plan with 10% slack")])
def test_a_link_of_version_1_opens_with_its_answer_and_solves_nothing(app, name, words):
    test = opened(app, (FROZEN / f"link-1-{name}.txt").read_text("utf-8"))
    assert any(words in box.value.replace("\\", "") for box in test.success)
    assert not test.session_state["jobs"]


@pytest.mark.parametrize(
    "data", [{}, {"spread": 0.2, "noise": None, "plans": [[0, [[9, None, [0]]]]]}]
)
def test_a_link_whose_answer_is_unusable_still_opens(app, tmp_path, data):
    example = EXAMPLES["madrid"]
    entry = Entry(example.scenario, example.saved_plan(), answers={"safer": data})
    link = make_link("http://x", "plan", [entry], Store(tmp_path), {"tab-plan": RISK})
    test = opened(app, link.url)
    assert "cannot be used" in test.error[0].value and test.session_state["visitor"].day.run


def shared(tab):
    """The page's link and its report."""
    tab.press("Share")
    dialog = tab.page.get_by_role("dialog")
    with tab.page.expect_download() as download:
        tab.button("Download a report").click()
    found = dialog.locator("code").inner_text(), download.value.path().read_text("utf-8")
    dialog.get_by_role("button", name="Close").click()
    return found


@pytest.mark.browser
def test_a_list_with_dates_gets_its_count_which_a_colleague_opens(visit):
    tab = visit("fleet?tab-fleet=How+many+to+own")
    expect(tab.page.get_by_text("× Van, and hire")).to_be_visible()
    tab.upload("days.csv", DATED_LIST.encode())
    tab.press("Plan 2026-03-03")
    tab.enter("Capacity", 10)
    tab.page.get_by_role("slider", name="Time to spend").press("Home")
    tab.page.get_by_role("textbox", name="Counts to try").fill("2-3")
    tab.enter("Owned, a day", 50)
    tab.enter("Hired, a day", 120)
    tab.press("Work out how many to own")
    expect(tab.page.get_by_text(OWN_TWO)).to_be_visible()
    url, report = shared(tab)
    assert OWN_TWO in report and "<polyline" in report and "Noise: " in report
    tab.page.goto(url)
    tab.settle()
    expect(tab.page.get_by_text(OWN_TWO)).to_be_visible()
    tab.press("Open this plan")
    expect(tab.page.get_by_role("heading", name="2026-03-05")).to_be_visible()
    assert tab.figures()["Cost"] == "320"


@pytest.mark.browser
def test_the_example_shows_its_risk_and_a_safer_plan_can_be_taken(visit):
    tab = visit("plan")
    tab.tab("Studies")
    chance = tab.page.get_by_text("The chance of a day without a missed window is")
    before = chance.inner_text()
    url, report = shared(tab)
    assert "example=madrid" in url and before in report and "What safety costs" in report
    tab.press("Use 45% slack")
    assert chance.inner_text() != before
    expect(tab.page.get_by_text("Plan with")).to_be_visible()
    tab.press("Undo")
    expect(chance).to_have_text(before)
