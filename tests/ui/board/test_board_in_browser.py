"""The board under a mouse, a keyboard and a finger."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.support.edits import plan_of
from tests.support.scenarios import day
from vrpcore.io.links import Entry, Store, make_link

pytestmark = pytest.mark.browser

ODD = '<b>"F'
STOPS = {"A": (10, 0), "B": (20, 0), "C": (30, 0), "D": (0, 10), "E": (0, 20), ODD: (0, 30)}
DAY = day(
    [
        {"id": name, "x": x, "y": y, "delivery": 1, "latest": 15 if name == "A" else None}
        for name, (x, y) in STOPS.items()
    ],
    {"capacity": 4, "count": 3},
)


@pytest.fixture
def board(visit, server, tmp_path):
    def opened(scenario=DAY, **context):
        entry = Entry(scenario, plan_of("A B C", f"D E {ODD}"))
        tab = visit(make_link(server.url, "plan", [entry], Store(tmp_path)).url, **context)
        tab.page.get_by_text("Edit routes").click()
        expect(tab.page.locator(".stop")).to_have_count(len(scenario.customers))
        return tab

    return opened


def card(page, name):
    return page.get_by_role("option").filter(has=page.get_by_text(name, exact=True))


def shows(page, routes):
    expect(page.locator(".board")).to_have_attribute("aria-busy", "false")
    for vehicle, stops in routes.items():
        listed = page.get_by_role("listbox", name=f"Stops of {vehicle}").locator(".name")
        expect(listed).to_have_text(stops.split())


def spot(locator, down=0.5):
    box = locator.bounding_box()
    return {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] * down}


def drag(tab, name, target, down=0.5):
    tab.settle()  # A notice that is still to come above the board would move it.
    page = tab.page
    start = spot(card(page, name))
    page.mouse.move(**start)
    page.mouse.down()
    page.mouse.move(start["x"], start["y"] + 8)  # Some targets appear only now.
    page.mouse.move(**spot(target, down), steps=2)
    page.mouse.up()


def press_keys_faster_than_the_answers_come(page):
    card(page, "D").focus()
    for key in ("Shift+ArrowDown", "Shift+ArrowDown", "Shift+ArrowLeft", "p"):
        page.keyboard.press(key)
    shows(page, {"Van 1": "A B C D", "Van 2": f"E {ODD}"})
    expect(card(page, "D").get_by_role("img", name="pinned")).to_be_visible()
    expect(card(page, "D")).to_be_focused()
    for key in ("Control+z", "Control+z", "Control+y", "Control+z"):
        page.keyboard.press(key)
    shows(page, {"Van 1": "A B C", "Van 2": f"E {ODD} D"})
    for key in ("ArrowLeft", "ArrowUp", "Delete"):
        page.keyboard.press(key)
    shows(page, {"Van 1": "A C", "Not served": "B"})
    for _ in range(3):
        page.keyboard.press("Control+z")
    shows(page, {"Van 1": "A B C", "Van 2": f"D E {ODD}"})


def test_a_stop_is_dragged_and_undone_and_a_locked_route_reaches_the_driver_sheet(board):
    tab = board()
    page = tab.page
    press_keys_faster_than_the_answers_come(page)
    drag(tab, "A", card(page, "C"), 0.9)
    shows(page, {"Van 1": "B C A"})
    expect(card(page, "A")).to_contain_text("35 min")
    expect(page.get_by_text("This plan breaks 1 rule")).to_be_visible()
    tab.press("Undo")
    shows(page, {"Van 1": "A B C"})
    expect(page.locator(".stop.broken")).to_have_count(0)

    drag(tab, "B", page.locator(".target", has_text="Not served"))
    shows(page, {"Not served": "B"})
    drag(tab, "B", card(page, "E"), 0.1)
    shows(page, {"Van 1": "A C", "Van 2": f"D B E {ODD}", "Not served": ""})
    page.get_by_role("button", name="Lock Van 2").click()
    expect(page.get_by_role("button", name="Unlock Van 2")).to_be_visible()
    drag(tab, "C", card(page, "E"))
    expect(page.get_by_text("The route of Van 2 is locked.")).to_be_visible()
    shows(page, {"Van 1": "A C", "Van 2": f"D B E {ODD}"})

    tab.solve()
    shows(page, {"Van 2": f"D B E {ODD}"})
    tab.press("Download")
    with page.expect_download() as download:
        page.get_by_role("button", name=re.compile("Driver sheets", re.IGNORECASE)).click()
    sheet = tab.context.new_page()
    sheet.set_content(Path(download.value.path()).read_text("utf-8"))
    own = sheet.locator("section").filter(has=sheet.get_by_role("heading", name="Van 2"))
    assert re.findall(r'\b[A-E]\b|<b>"F', own.inner_text()) == ["D", "B", "E", ODD]


def test_on_a_phone_a_stop_is_dragged_by_its_grip_or_sent_by_taps(board):
    tab = board(viewport={"width": 390, "height": 800}, has_touch=True, is_mobile=True)
    page, touch = tab.page, tab.context.new_cdp_session(tab.page)
    tab.settle()
    page.locator(".board").scroll_into_view_if_needed()
    tab.settle()
    start, end = spot(card(page, "C").locator(".grip")), spot(card(page, "B"), 0.1)
    for kind, points in (("Start", [start]), ("Move", [end]), ("Move", [end]), ("End", [])):
        touch.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
    shows(page, {"Van 1": "A C B"})
    tab.settle()
    card(page, "B").tap()
    page.get_by_role("button", name="Send to").tap()
    shows(page, {"Van 1": "A C"})
    tab.settle()
    card(page, "C").tap()
    page.get_by_role("button", name="Where could this stop go?").tap()
    page.get_by_role("button", name=re.compile(r"Van 3, straight from the depot.*cost \+20")).tap()
    shows(page, {"Van 1": "A", "Van 3": "C"})


@pytest.mark.slow
def test_a_click_on_the_map_picks_a_stop_and_a_second_one_lets_it_go(board):
    tab = board(
        scenario=DAY.replace(customers=[*DAY.customers, {"id": "G", "x": 15, "y": 15}]),
        paint_maps=True,
    )
    for picked in ("true", "false", "true"):
        tab.settle()
        tab.page.wait_for_timeout(3000)  # Nothing says when a map has been painted.
        tab.page.mouse.click(**spot(tab.maps))
        expect(card(tab.page, "G")).to_have_attribute("aria-selected", picked)
