"""A visitor's days from one visit to the next. Each `app(…)` is a new tab."""

import time
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import parse_qsl, urlsplit

import pytest

from tests.support.browser import finish
from tests.support.lists import as_csv, as_xlsx
from tests.support.pages import ONE_DEPOT_LIST, Page, edit
from tests.ui.upload.test_upload import ROWS, box, enter, loads, upload
from vrpcore.io.links import Entry, make_link
from vrpcore.ui.saved import autosave, day_file
from vrpcore.ui.saved.documents import read_setup
from vrpcore.ui.saved.store import Store
from vrpcore.ui.state.day import Day, Upload
from vrpcore.ui.state.visitor import Visitor
from vrpcore.whatif.runs import Run, saved_run


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path / "data" / "days.sqlite3")


def guest(test):
    return test.session_state["visitor"]


def press(test, label):
    next(b for b in test.button if b.label.replace("\\", "") == label).click().run()
    assert not test.exception
    return test


def opened(app, name):
    return press(app("start"), name).switch_page("pages/plan.py").run()


def names(store):
    return sorted(day.name for day in store.days())


def capacity(test):
    return guest(test).day.scenario.vehicles[0].capacity


def monday(app):
    return upload(app("plan"), "Monday.csv", ONE_DEPOT_LIST.encode())


def test_a_day_is_there_tomorrow_with_its_plan_pins_and_runs(app, store):
    page = Page(app, "plan", ONE_DEPOT_LIST)
    page.press("Solve")
    first, *others = page.day.run.plan.routes
    pinned = first.replace(stops=[stop.replace(pinned=True) for stop in first.stops], name="Ana")
    edit(page.test, run=Run(page.day.scenario, page.day.run.plan.replace(routes=[pinned, *others])))
    today, (listed,) = guest(page.run()).workspace, store.days()
    tomorrow = guest(opened(app, "shops"))
    assert tomorrow.day.run == page.day.run and tomorrow.day.run.plan.held
    assert tomorrow.day.upload.data == ONE_DEPOT_LIST.encode()
    assert [(r.name, r.run) for r in tomorrow.workspace.runs] == [("1. shops", today.runs[0].run)]
    assert store.days() == [listed]


def test_a_correction_is_the_same_day_and_a_new_list_another(app, store):
    test = upload(app("plan"), "orders.csv", as_csv(ROWS))
    box(test, "Delivery").select("Beds").run()
    assert names(store) == ["orders"]
    upload(test, "orders.csv", as_csv(ROWS[:2]))
    assert names(store) == ["orders", "orders (2)"]
    assert loads(opened(app, "orders")) == [7, 8]


def test_two_tabs_on_one_day_both_keep_their_work(app, store):
    first, second = monday(app), opened(app, "Monday")
    enter(first, Capacity=111)
    enter(second, Capacity=222)
    assert "another tab" in second.warning[0].value
    enter(first, Capacity=112)
    assert not first.warning
    assert [capacity(opened(app, name)) for name in names(store)] == [112, 222]


def test_rename_copy_delete_and_undo(app, store):
    test = monday(app).switch_page("pages/start.py").run()
    test.text_input[0].set_value("*North*")
    press(press(test, "Rename"), "Copy")
    assert names(store) == ["*North*", "*North* (2)"]
    press(press(test, "Delete"), "Delete")
    assert (names(store), guest(test).workspace.days) == ([], ())
    assert len(loads(opened(app, names(press(test, "Undo") and store)[0]))) == 12


def test_a_day_goes_to_another_computer_as_one_file(app, store, monkeypatch, tmp_path):
    enter(monday(app), Capacity=111)
    file = day_file.packed("North", store.get(store.days()[0].id)[1])
    monkeypatch.setenv("VRPCORE_DATA", str(tmp_path / "other"))
    assert "damaged" in upload(app("plan"), "north.routelab", file[:99]).error[0].value
    assert capacity(upload(app("plan"), "north.routelab", file)) == 111
    assert capacity(opened(app, "North")) == 111


def test_the_setup_outlasts_its_day_and_holds_no_customer(app, store):
    test = upload(app("plan"), "a.csv", as_csv([ROWS[0], ["Private", *ROWS[1][1:]], ROWS[2]]))
    enter(box(test, "Delivery").select("Beds").run(), Capacity=111)
    store.delete(store.days()[0].id)
    assert "Private" not in read_setup(store.setup()).scenario.to_json()
    tomorrow = upload(app("plan"), "b.csv", as_csv([ROWS[0], ["C", 40.42, -3.69, 1, 2]]))
    assert (capacity(tomorrow), loads(tomorrow)) == (111, [2])
    assert "how its columns are read" in tomorrow.info[0].value
    other_form = upload(app("plan"), "c.csv", as_csv([row[:4] for row in ROWS]))
    assert loads(other_form) == [5, 6]
    press(app("start"), "Forget this set-up")
    assert capacity(monday(app)) != 111


def test_to_open_an_old_day_leaves_the_setup_alone(app):
    enter(monday(app), Capacity=111)
    enter(upload(app("plan"), "Tuesday.csv", ONE_DEPOT_LIST.encode()), Capacity=222)
    old = opened(app, "Monday")
    edit(old, method="search")
    old.run()
    assert capacity(monday(app)) == 222


def test_a_day_that_cannot_be_saved_says_so_and_is_saved_when_it_can(app, store):
    store.file.mkdir(parents=True)
    test = monday(app)
    assert "not saved" in test.error[0].value and len(loads(test)) == 12
    store.file.rmdir()
    assert not press(test, "Try again").error
    assert names(store) == ["Monday"]


def test_hosted_visitors_see_only_their_own_days(app, store, monkeypatch):
    upload(app("plan"), "Mine.csv", as_csv(ROWS))
    monkeypatch.setenv("VRPCORE_PRESET", "small")
    first = monday(app)
    enter(first, Capacity=111)
    stranger = app("start")
    assert not [b for b in stranger.button if b.key and b.key.startswith("open-")]
    assert capacity(upload(app("plan"), "b.csv", ONE_DEPOT_LIST.encode())) != 111
    guest(stranger).secret = secret = guest(first).secret
    assert capacity(press(stranger.run(), "Monday")) == 111
    assert secret.encode() not in store.file.with_name("visitors-days.sqlite3").read_bytes()


def test_the_operator_can_turn_it_off(app, monkeypatch, tmp_path):
    monkeypatch.setenv("VRPCORE_KEEP_DAYS", "0")
    assert len(loads(monday(app))) == 12
    assert not list(tmp_path.rglob("*.sqlite3"))


def test_a_study_is_there_tomorrow_though_it_ended_on_another_page(app):
    page = Page(app, "completion", ONE_DEPOT_LIST)
    test = press(page.run("Three aims"), "Compare the three aims")
    finish(test.switch_page("pages/start.py"))
    tomorrow = press(app("start"), "shops")
    tomorrow.session_state["tab-completion"] = "Three aims"
    tomorrow.switch_page("pages/completion.py").run()
    assert any("Worked out earlier" in caption.value for caption in tomorrow.caption)
    assert not tomorrow.error and not tomorrow.session_state["jobs"]


def test_columns_are_remembered_but_the_sheet_is_asked_again(app):
    week = as_xlsx({"Mon": ROWS, "Tue": [ROWS[0], ["C", 40.45, -3.66, 1, 2]]})
    test = upload(app("plan"), "week.xlsx", week).button(key="answer-Mon").click().run()
    box(test, "Delivery").select("Beds").run()
    tomorrow = upload(app("plan"), "week.xlsx", week)
    assert loads(tomorrow.button(key="answer-Tue").click().run()) == [2]


def test_two_runs_of_one_page_save_the_day_once(store, monkeypatch):
    guest, add = Visitor(), Store.add
    scenario = saved_run("village").scenario
    day = Day("upload", "key", scenario, scenario, upload=Upload("a.json", b""))
    guest.history.change("Read", lambda workspace: workspace.with_day(day))
    monkeypatch.setattr(autosave, "visitor", lambda: guest)
    monkeypatch.setattr(autosave.access, "store", lambda: store)
    monkeypatch.setattr(Store, "add", lambda *given: time.sleep(0.1) or add(*given))
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda _: autosave.save(), range(2)))
    assert len(store.days()) == 1


def test_a_link_is_saved_only_once_it_is_changed(app, store):
    link = make_link("http://127.0.0.1", "plan", [Entry(saved_run("village").scenario)], None)
    test = app("plan", **dict(parse_qsl(urlsplit(link.url).query))).run()
    assert guest(test).day.source == "upload" and not store.days()
    enter(test, Capacity=111)
    assert len(store.days()) == 1 and not store.setup()
