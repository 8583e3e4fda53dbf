"""Uploading a list, correcting how it was read, and downloading the results."""

import pytest
from playwright.sync_api import expect

from tests.support.browser import finish
from tests.support.handouts import NAMES, PLAN, SCENARIO
from tests.support.lists import as_csv, as_xlsx, reading
from tests.support.pages import LIST, ONE_DEPOT_LIST, type_into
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
    return [customer.delivery for customer in test.session_state["visitor"].day.scenario.customers]


def test_a_column_and_a_sheet_can_be_corrected(app):
    other = [ROWS[0], ["C", 40.45, -3.66, 1, 2]]
    test = upload(app("plan"), "week.xlsx", as_xlsx({"Mon": ROWS, "Tue": other}))
    test.button(key="answer-Mon").click().run()
    assert (loads(test), box(test, "Delivery").value) == ([5, 6], "Peso")
    assert loads(box(test, "Delivery").select("Beds").run()) == [7, 8]
    assert loads(box(test, "Sheet").select("Tue").run()) == [1]


def test_a_day_is_chosen_and_changed(app):
    days = [
        [*row, day] for row, day in zip(ROWS, ["Date", "2026-03-02", "2026-03-03"], strict=True)
    ]
    test = upload(app("plan"), "week.csv", as_csv(days))
    assert loads(test.button(key="answer-2026-03-03").click().run()) == [6]
    assert loads(box(test, "Day").select("2026-03-02").run()) == [5]


def test_a_failed_upload_leaves_the_work_untouched(app):
    test = upload(app("plan"), "good.csv", as_csv(ROWS))
    day = test.session_state["visitor"].day
    for content in (b"%PDF-1.7", b"", b"Name,Weight\nA,1\n", UNCLEAR):
        upload(test, "bad.csv", content)
        assert test.session_state["visitor"].day is day
        assert any("could not be used" in box.value for box in (*test.error, *test.warning))
    assert loads(test.button(key="answer-comma").click().run()) == [111.2, 3.4]


def enter(test, **values):
    for label, value in values.items():
        fields = (*test.number_input, *test.text_input)
        next(f for f in fields if f.label == label.replace("_", " ")).set_value(value).run()
    return test.session_state["visitor"].day.scenario


def press(test, label):
    return next(button for button in test.button if button.label == label).click().run()


def review_title(test):
    return next(box.label for box in test.expander if box.label.startswith("How your"))


def test_a_doubt_goes_once_it_is_dealt_with(app):
    test = upload(app("plan"), "monday.csv", as_csv(ROWS))
    assert review_title(test).endswith("3 things to check")
    assert any("latitude from" in caption.value for caption in test.caption)
    enter(test, Capacity=9)
    assert review_title(test).endswith("2 things to check")
    assert [c.service for c in enter(test, Min_at_a_stop=4).customers] == [4, 4]
    assert review_title(test).endswith("1 thing to check")
    assert review_title(press(test, "That is all right")) == "How your file was read"


def test_a_time_to_leave_that_is_no_time_changes_nothing(app):
    test = app("plan")
    assert enter(test, Leave_at="6:30 am").depots[0].open == 390
    assert enter(test, Leave_at="soon").depots[0].open == 390
    assert "Leave at must be a time" in test.run().error[0].value
    enter(test, Leave_at="07:00")
    assert not test.error


def test_a_shortcut_waits_for_its_tables_correction(app):
    test = upload(app("plan"), "monday.csv", as_csv(ROWS))
    type_into(test, "customers", edited_rows={0: {"earliest": "soon"}})
    disabled = {field.label for field in test.run().number_input if field.disabled}
    assert disabled == {"Min at a stop"}


def test_the_next_list_keeps_what_was_set_up(app):
    tuesday = as_csv([ROWS[0], ["C", 40.45, -3.66, 1, 2]])
    test = upload(upload(app("plan"), "sunday.csv", tuesday), "monday.csv", as_csv(ROWS))
    assert "Start afresh" not in [button.label for button in test.button]
    monday = enter(test, Vehicles=3, Leave_at="06:00", Min_at_a_stop=4, For_each_km=0.45)
    press(test, "That is all right")
    box(upload(test, "tuesday.csv", tuesday), "Delivery").select("Beds").run()
    day = enter(test)
    assert (day.vehicles, day.depots) == (monday.vehicles, monday.depots)
    assert (day.vehicles[0].count, day.vehicles[0].distance_cost) == (3, 0.45)
    assert [(c.id, c.delivery, c.service) for c in day.customers] == [("C", 2, 4)]


@pytest.mark.parametrize(
    ("first", "lat"),
    [(["Depot", 40.5, -3.6, "", ""], 40.5), (["D", 51.45, -2.58, 1, 2], 51.45)],
    ids=["a depot of its own", "another town"],
)
def test_the_next_list_keeps_its_own_depot(app, first, lat):
    test = upload(app("plan"), "monday.csv", as_csv(ROWS))
    enter(test, Vehicles=3)
    upload(test, "tuesday.csv", as_csv([ROWS[0], first, ["C", lat, first[2] + 0.01, 1, 2]]))
    day = enter(test)
    assert (day.depots[0].lat, day.vehicles[0].count) == (lat, 3)


@pytest.mark.slow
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


HOURS = ["Name", "Lat", "Lon", "Peso", "Earliest", "Latest"]


def with_depot(opens, closes):
    return as_csv([HOURS, ["Depot", 40.4, -3.7, "", opens, closes], ["C", 40.45, -3.66, 1, "", ""]])


def said(test):
    return " ".join(box.value for box in test.info).replace("\\", "")


def test_the_set_up_outlives_a_solve_and_further_lists(app, monkeypatch):
    monkeypatch.setenv("VRPCORE_MAX_SECONDS", "0.1")
    test = upload(app("plan"), "monday.csv", as_csv(ROWS))
    monday = enter(test, Vehicles=3, For_each_km=0.45)
    upload(test, "tuesday.csv", as_csv(ROWS[:2]))
    assert "Kept from “monday”: the vehicles." in said(test)
    finish(test.button(key="solve").click().run())
    assert enter(upload(test, "wednesday.csv", as_csv(ROWS))).vehicles == monday.vehicles


def test_a_fleet_file_is_kept_for_the_next_list(app):
    test = upload(app("plan"), "monday.csv", as_csv(ROWS))
    further = next(field for field in test.file_uploader if field.key.startswith("further"))
    further.set_value([("fleet.csv", b"vehicle,capacity,count\nLorry,900,2\n", "text/csv")]).run()
    (kind,) = enter(upload(test, "tuesday.csv", as_csv(ROWS[:2]))).vehicles
    assert (kind.id, kind.capacity, kind.count) == ("Lorry", 900, 2)


def test_what_the_new_list_states_wins_and_the_page_says_which(app):
    test = upload(app("plan"), "monday.csv", with_depot("07:00", "18:00"))
    enter(test, Vehicles=3, Leave_at="06:00")
    day = enter(upload(test, "tuesday.csv", with_depot("09:00", "")))
    assert (day.depots[0].open, day.depots[0].close, day.vehicles[0].count) == (540, 1080, 3)
    assert "Kept from “monday”: the closing time and the vehicles." in said(test)
    assert "Taken from the new file instead: the opening time." in said(test)


def test_what_was_only_proposed_is_proposed_anew(app):
    heavy = as_csv([ROWS[0], ["C", 40.45, -3.66, 900, 2], ["D", 40.47, -3.62, 800, 2]])
    test = upload(upload(app("plan"), "monday.csv", as_csv(ROWS)), "tuesday.csv", heavy)
    assert enter(test) == reading(heavy).scenario.replace(name="tuesday")


def test_starting_afresh_and_corrections_keep_todays_own_edits(app):
    test = upload(app("plan"), "monday.csv", as_csv(ROWS))
    enter(test, Vehicles=3)
    enter(upload(test, "tuesday.csv", as_csv(ROWS[:2])), Leave_at="05:00")
    for column in ("Beds", "Peso"):
        day = enter(box(test, "Delivery").select(column).run())
        assert (day.vehicles[0].count, day.depots[0].open) == (3, 300)
    day = enter(press(test, "Start afresh"))
    assert (day.vehicles[0].count, day.depots[0].open) == (None, 300)


def test_a_long_wait_is_warned_of_beside_the_plan(app, monkeypatch):
    monkeypatch.setenv("VRPCORE_MAX_SECONDS", "0.1")
    late = as_csv(
        [HOURS, ["Depot", 40.4, -3.7, "", "06:00", ""], ["C", 40.45, -3.66, 1, "15:00", ""]]
    )
    test = finish(upload(app("plan"), "late.csv", late).button(key="solve").click().run())
    assert any("waits 8 h" in box.value and "--" not in box.value for box in test.warning)


def test_a_new_depot_that_the_kept_vehicles_leave_empty_is_named(app):
    test = upload(app("plan"), "monday.csv", ONE_DEPOT_LIST.encode())
    enter(test, Vehicles=3)
    upload(test, "tuesday.csv", LIST.encode())
    assert any("No vehicle starts at 'North" in m.value.replace("\\", "") for m in test.markdown)


def test_nothing_is_said_of_a_set_up_that_there_never_was(app):
    test = upload(app("plan"), "monday.csv", as_csv(ROWS))
    assert "instead" not in said(upload(test, "tuesday.csv", ONE_DEPOT_LIST.encode()))


def test_the_rarer_assumptions_wait_behind_a_switch(app):
    test = upload(app("plan"), "monday.csv", as_csv(ROWS))
    assert "Time zone" not in [each.label for each in test.selectbox]
    next(each for each in test.toggle if each.label.startswith("Time zones")).set_value(True).run()
    assert box(test, "Time zone").value == ""
