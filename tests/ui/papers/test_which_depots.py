import re
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest
from playwright.sync_api import expect

from tests.support.pages import ONE_DEPOT_LIST, Page, edit, with_own
from tests.support.sites import on_a_line
from vrpcore.ui.papers.depots import which
from vrpcore.whatif.study import Effort


def test_it_opens_on_a_solved_example(app):
    page = Page(app, "depots")
    assert any(text.value.startswith("**Open ") for text in page.test.markdown)
    assert list(page.table("Against the best")["Depots"])[:3] == ["1", "2", "3"]


def test_a_plan_opens_only_when_asked(app, monkeypatch):
    counted = Effort(seconds=None, iterations=600)
    monkeypatch.setattr(which, "carry_out", lambda study, *_: study.run(counted))
    page = Page(app, "depots")
    edit(with_own(page.test, on_a_line()), seconds=0.2)
    page.press("Find the best depots")
    assert list(page.table("Against the best")["Against the best"]) == ["+€105", "best", "+€20"]
    changes = ["Close above €80", "Close above €100", "Open below €80"]
    assert list(page.table("Changes at")["Changes at"]) == changes
    assert page.day.run is None
    next(box for box in page.test.selectbox if box.label == "The plan from").set_value(1)
    page.press("Open this plan")
    assert page.day.run.schedule.cost == 245 and page.day.scenario == on_a_line()


def test_a_stored_link_opens_with_its_answer_which_the_report_has(app):
    link = (Path(__file__).parents[2] / "frozen" / "link-1-sites.txt").read_text().strip()
    test = app("depots", **dict(parse_qsl(urlsplit(link).query)))
    assert any("Open West and East" in text.value for text in test.markdown)
    shown = test.session_state["visitor"].answers["sites"]
    section = shown.section()
    (curve,) = section.charts
    assert (curve.values, curve.best) == ({"1": 330, "2": 225, "3": 245}, "2")


@pytest.mark.browser
def test_from_a_list_with_one_depot_to_a_shared_answer(visit):
    guest = visit("depots")
    guest.upload("shops.csv", ONE_DEPOT_LIST.encode())
    guest.page.get_by_role("slider", name="Time to spend").press("Home")
    guest.settle()
    guest.page.get_by_role("spinbutton", name="Rent for the day").fill("4")
    guest.press("Propose sites")
    guest.page.get_by_role("img", name="Street map").click()
    guest.page.get_by_role("button", name="Place it here").click()
    expect(guest.page.get_by_text("12 customers, 5 depots")).to_be_visible()
    guest.settle()
    guest.press("Find the best depots")
    sentence = guest.page.get_by_text(re.compile("^Open .* rent included")).inner_text()
    guest.press("Share")
    link = guest.page.get_by_role("dialog").locator("code").first.inner_text()
    expect(visit(link).page.get_by_text(sentence)).to_be_visible()
