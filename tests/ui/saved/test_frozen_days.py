"""What the first release of saved days wrote. Never change these samples."""

import json
import shutil
import zlib

from tests.support.server import ROOT
from tests.ui.saved.test_autosave import guest, opened
from tests.ui.upload.test_upload import loads, upload
from vrpcore.ui.saved import day_file
from vrpcore.ui.saved.documents import read_day, write_day

FROZEN = ROOT / "tests" / "frozen"
FILE = (FROZEN / "day-1.routelab").read_bytes()


def check_tuesday(test):
    day, workspace = guest(test).day, guest(test).workspace
    named, locked = day.run.plan.routes
    assert (loads(test), round(day.run.schedule.cost, 2)) == ([1, 2, 3, 4, 5, 6], 10.4)
    assert (named.name, named.stops[0].pinned, locked.locked) == ("Ana", True, True)
    assert [run.name for run in workspace.comparison.runs] == ["Small vans", "2. tuesday"]
    assert day.upload.located["Mill Road 3"].corrected
    assert day.scenario.travel.roads and not day.out_of_date
    assert not test.exception and not test.error


def test_the_file_opens_on_a_computer_without_its_map(app):
    test = upload(app("plan"), "tuesday.routelab", FILE)
    check_tuesday(test)
    test.session_state["tab-completion"] = "Three aims"
    test.switch_page("pages/completion.py").run()
    assert any("Worked out earlier" in caption.value for caption in test.caption)
    assert not test.error


def test_the_store_opens_with_its_days_and_its_setup(app, tmp_path):
    (tmp_path / "data").mkdir()
    shutil.copy(FROZEN / "days-1.sqlite3", tmp_path / "data" / "days.sqlite3")
    check_tuesday(opened(app, "tuesday"))
    day = guest(upload(app("plan"), "next.csv", b"Name,Lat,Lon\nA,48.001,11.001\n")).day
    assert (day.scenario.vehicles[0].capacity, day.scenario.customers[0].service) == (15, 4)


def values(document):
    """Every value in it by its path, through all of its parts."""

    def walk(path, value):
        if isinstance(value, str) and value in document.parts:
            content = zlib.decompress(document.parts[value])
            value = content if path[-1] == "content" else json.loads(content)
        if not isinstance(value, dict | list):
            yield path, value
            return
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from walk((*path, key), item)

    return dict(walk((), json.loads(document.text)))


def test_every_value_of_the_file_is_read():
    frozen = day_file.unpacked(FILE, 10**7)[1]
    before, after = values(frozen), values(write_day(read_day(frozen)[0])[0])
    assert len(before) > 1000
    assert [path for path in before if after.get(path) != before[path]] == [("name",)]
