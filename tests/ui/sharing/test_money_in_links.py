"""A comparison in money, with its cost to serve and its sweep, as a colleague gets it."""

import io
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.support.paying import shops
from vrpcore.io.links import Entry, Store, make_link, open_link

FROZEN = Path(__file__).parents[2] / "frozen"
WITHIN = "the margin is €20 higher: it brings €10 less and costs €30 less. That is within the noise"


def query_of(url):
    return dict(parse_qsl(urlsplit(url.strip()).query))


def said(test):
    return " ".join(box.value for box in (*test.info, *test.markdown)).replace("\\", "")


def test_a_link_of_version_1_has_its_verdict_and_answers_and_passes_them_on(app):
    query = query_of((FROZEN / "link-1-money.txt").read_text("utf-8"))
    test = app("compare", **query)
    assert WITHIN in said(test) and not test.session_state["jobs"]
    sections = [
        shown.section() for shown in test.session_state["visitor"].current_answers().values()
    ]
    assert [section.title for section in sections] == [
        "Cost to serve, by Group",
        "Sweep: Demand (change)",
    ]
    assert "Dropping “Kiosk” would gain €20." in sections[0].sentence

    test.button(key="share").click().run()
    first = open_link(query_of(test.code[-1].value), Store(None))[0]
    assert first.noise["objective"] == 25 and first.answers.keys() == {"cost-by-group", "sweep"}
    assert first.scenario == shops(paying="").scenario
    test.checkbox(key="share-revenue").check()
    test.button(key="share").click().run()
    assert WITHIN in said(app("compare", **query_of(test.code[-1].value)))


def test_a_link_of_version_1_has_each_kind_of_study(app):
    for url in (FROZEN / "link-1-studies.txt").read_text("utf-8").split():
        test = app(urlsplit(url).path.strip("/"), **query_of(url))
        (shown,) = test.session_state["visitor"].current_answers().values()
        assert not test.error and (shown.section().tables or shown.section().charts)


@pytest.mark.parametrize("result", [None, [], [["Only Van", "text"]], [["A", [{}, [], "", 0, 7]]]])
def test_a_study_that_cannot_be_used_gets_a_message(app, result):
    entry = Entry(shops().scenario, answers={"completion-aims": {"result": result}})
    url = make_link("http://x", "completion", [entry], Store(None)).url
    test = app("completion", **query_of(url), **{"tab-completion": "Three aims"})
    assert "cannot be used" in test.error[0].value


@pytest.mark.browser
def test_the_cost_to_serve_is_solved_and_handed_over_with_a_conclusion(server, visit):
    entry = Entry(shops().scenario, shops().plan)
    controls = {"tab-plan": "Cost to serve", "page-serve-by": "Group", "seconds": "0.5"}
    tab = visit(make_link(server.url, "plan", [entry], Store(None), controls).url)
    assert tab.figures().items() >= {("Margin", "€90"), ("CO₂ (kg)", "20")}
    tab.press("Solve again without each group")
    expect(tab.page.get_by_text("Each saving comes from solving the day again")).to_be_visible()
    tab.press("Share")
    conclusion = tab.page.get_by_role("textbox", name="Your conclusion")
    conclusion.fill("Drop the kiosk.")
    files = []
    for label in ("Download a report", "As a workbook"):
        with tab.page.expect_download() as download:
            tab.button(label).click()
        files.append(download.value.path().read_bytes())
    assert (
        b"Drop the kiosk." in files[0] and "Dropping “Kiosk” would gain €20." in files[0].decode()
    )
    assert "Cost by Group" in openpyxl.load_workbook(io.BytesIO(files[1])).sheetnames
