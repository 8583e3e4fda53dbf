"""A wholesaler's analyst answers management's six questions, in Chromium."""

import pytest
from playwright.sync_api import expect

from tests.support import wholesaler

pytestmark = pytest.mark.browser


def fill(tab, label, text):
    """Without waiting: the next click comes while the page is still being drawn."""
    tab.page.get_by_role("textbox", name=label, exact=True).last.fill(text)


def ask(tab, name):
    fill(tab, "Name of the answer", name)
    tab.button("Ask").click()
    expect(tab.page.locator(".st-key-verdicts")).to_contain_text(f"{name}:")
    tab.settle()


def begin(tab, what=None):
    tab.press("Ask your own question")
    if what:
        tab.choose("What", what)


def lasso_everyone(tab):
    area = tab.page.locator(".st-key-own-question .nsewdrag")
    area.scroll_into_view_if_needed()
    box, mouse = area.bounding_box(), tab.page.mouse
    corners = [
        (2, 2),
        (box["width"] - 2, 2),
        (box["width"] - 2, box["height"] - 2),
        (2, box["height"] - 2),
    ]
    mouse.move(box["x"] + 2, box["y"] + box["height"] / 2)
    mouse.down()
    for x, y in corners:
        mouse.move(box["x"] + x, box["y"] + y, steps=2)
    mouse.up()


def test_six_answers_stand_in_one_report(visit):
    tab = visit("compare?page-seconds=0.5+s")
    tab.upload("customers.csv", (wholesaler.FOLDER / "customers.csv").read_bytes())
    tab.press("Solve now")

    begin(tab)
    tab.choose("Which", "By a column")
    tab.choose("Values", "Restaurant")
    tab.page.keyboard.press("Escape")
    tab.choose("Field", "Windows")
    fill(tab, "Minutes", "30")
    ask(tab, "Restaurants an hour wider")

    begin(tab)
    tab.press("A ready question")
    tab.page.get_by_role("menuitem", name="A kilometre 25% dearer").click()
    expect(tab.page.get_by_role("textbox", name="Per cent")).to_have_value("+25")
    fill(tab, "Per cent", "20")
    ask(tab, "A kilometre 20% dearer")

    begin(tab, "Remove customers")
    tab.choose("Which", "On the map")
    lasso_everyone(tab)
    expect(tab.page.get_by_text("That is 120 of 120 customers")).to_be_visible()
    tab.choose("Which", "The smallest")
    expect(tab.page.get_by_text("That is 10 of 120 customers")).to_be_visible()
    ask(tab, "The ten smallest lost")

    begin(tab, "Add customers")
    editor = tab.page.locator(".st-key-own-question")
    editor.locator("input[type=file]").set_input_files(wholesaler.FOLDER / "prospects.csv")
    expect(editor).to_contain_text("15 more customers")
    ask(tab, "15 prospects won")

    begin(tab, "Add vehicles")
    typed = {"Name": "Electric", "How many": "2", "Range (km)": "60", "CO₂ (kg)": "0"}
    for label, text in (typed | {"Cost by distance (€)": "0,15"}).items():
        fill(tab, label, text)
    ask(tab, "Two electric vans")

    tab.tab("Cost to serve")
    tab.press("Solve again without each group")
    tab.press("Report")
    fill(tab, "Your conclusion", "Win the prospects.")
    tab.page.keyboard.press("Control+Enter")
    tab.settle()
    with tab.page.expect_download() as download:
        tab.button("Download a report").click()
    page = download.value.path().read_text(encoding="utf-8")
    wholesaler.check_report(page, "Win the prospects.")
    assert "Each saving comes from solving the day again" in page
