"""Uploading a list, correcting how it was read, and downloading the results."""

import pytest
from playwright.sync_api import expect

from tests.support.handouts import NAMES, PLAN, SCENARIO
from tests.support.lists import as_csv, as_xlsx, reading
from vrpcore.io.exports import FORMATS, export

ROWS = [["Name", "Lat", "Lon", "Peso", "Beds"], ["A", 40.41, -3.7, 5, 7], ["B", 40.43, -3.68, 6, 8]]
UNCLEAR = b'name,lat,lon,Demand\nA,40.41,-3.7012,"111,200"\nB,40.43,-3.6812,"3,400"\n'


def upload(test, name, content):
    test.session_state["visitor"].source = "upload"
    test.run().file_uploader(key="upload").set_value((name, content, "text/csv")).run()
    assert not test.exception
    return test


def box(test, label):
    return next(box for box in test.selectbox if box.label == label)


def loads(test):
    return [customer.delivery for customer in test.session_state["visitor"].desk.scenario.customers]


def test_a_column_and_a_sheet_can_be_corrected(app):
    other = [ROWS[0], ["C", 40.45, -3.66, 1, 2]]
    test = upload(app("plan"), "week.xlsx", as_xlsx({"Mon": ROWS, "Tue": other}))
    test.button(key="answer-Mon").click().run()
    assert (loads(test), box(test, "Delivery").value) == ([5, 6], "Peso")
    assert loads(box(test, "Delivery").select("Beds").run()) == [7, 8]
    assert loads(box(test, "Sheet").select("Tue").run()) == [1]


def test_a_failed_upload_leaves_the_work_untouched(app):
    test = upload(app("plan"), "good.csv", as_csv(ROWS))
    desk = test.session_state["visitor"].desk
    for content in (b"%PDF-1.7", b"", b"Name,Address\nA,1 High St\n", UNCLEAR):
        upload(test, "bad.csv", content)
        assert test.session_state["visitor"].desk is desk
        assert any("could not be used" in box.value for box in (*test.error, *test.warning))
    assert loads(test.button(key="answer-comma").click().run()) == [111.2, 3.4]


@pytest.mark.browser
def test_pasted_rows_a_question_and_a_fleet_file(visit):
    guest = visit("plan")
    guest.press("Upload")
    guest.press("Paste rows")
    guest.page.get_by_role("textbox", name="Rows copied").fill(UNCLEAR.decode())
    guest.press("Read the rows")
    guest.page.keyboard.press("Escape")
    expect(guest.page.get_by_text("could be a decimal mark")).to_be_visible()
    guest.press("Point: 1,234.5")
    expect(guest.page.get_by_text("The file has no fleet")).to_be_visible()
    expect(guest.maps).to_have_count(1)
    guest.tab("Fleet, depots, distances")
    fleet = {
        "name": "fleet.csv",
        "mimeType": "text/csv",
        "buffer": b"vehicle,capacity\nVan,500000\n",
    }
    guest.page.get_by_test_id("stMain").locator("input[type=file]").set_input_files(fleet)
    expect(guest.page.get_by_text("Remove fleet.csv")).to_be_attached()
    expect(guest.page.get_by_text("The file has no fleet")).to_have_count(0)


@pytest.mark.browser
def test_downloads_keep_the_names(visit):
    guest = visit("plan")
    guest.upload("day.json", SCENARIO.to_json().encode())
    guest.upload("plan.json", PLAN.to_json().encode())
    guest.press("Download")

    def fetch(label):
        with guest.page.expect_download() as download:
            guest.button(label).click()
        return download.value.path().read_bytes()

    assert reading(fetch("Scenario workbook")).scenario == SCENARIO
    for ending in ("csv", "geojson", "html"):
        content = fetch(FORMATS[ending].label)
        assert content == export(SCENARIO, PLAN, ending)
    guest.page.set_viewport_size({"width": 340, "height": 700})
    guest.page.goto("about:blank")
    guest.page.set_content(content.decode())
    assert guest.page.locator("ol .name").all_inner_texts()[1:4] == NAMES[:3]
    assert guest.page.evaluate("document.documentElement.scrollWidth") <= 340
