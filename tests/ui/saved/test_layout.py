"""The stored format: nothing is forgotten, and what is written is read back."""

import json
import zipfile
import zlib
from dataclasses import fields, replace
from io import BytesIO

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.pages import LIST
from tests.support.random_plans import random_day
from vrpcore import InputError
from vrpcore.io import ReadOptions
from vrpcore.ui.saved import day_file
from vrpcore.ui.saved.codecs import SHAPES
from vrpcore.ui.saved.documents import read_day, write_day
from vrpcore.ui.saved.layout import SavedDay
from vrpcore.ui.state.day import Day, Upload
from vrpcore.ui.state.workspace import Comparison, NamedRun, Workspace
from vrpcore.whatif.changes import changed
from vrpcore.whatif.runs import Run, saved_run
from vrpcore.whatif.study import Noise

VILLAGE = saved_run("village")


def day_of(run, **more):
    return Day("upload", "key", run.scenario, run.scenario, run, **more)


def through_a_file(saved):
    name, document = day_file.unpacked(day_file.packed("Día 1", write_day(saved)[0]), 10**8)
    assert name == "Día 1"
    back = read_day(document)[0]
    upload = back.day.upload and replace(back.day.upload, key=saved.day.upload.key)
    return replace(back, day=replace(back.day, key=saved.day.key, upload=upload))


@pytest.mark.parametrize("kind", SHAPES, ids=lambda kind: kind.__name__)
def test_every_field_is_saved_or_said_not_to_be(kind):
    entries, unsaved = SHAPES[kind]
    named = [*(entry.attribute for entry in entries), *unsaved]
    assert sorted(named) == sorted(f.name for f in fields(kind)), "See vrpcore/ui/saved/layout.py"
    assert len({entry.name for entry in entries}) == len(entries)


def test_the_workspace_holds_nothing_that_a_saved_day_overlooks():
    known = {"revision", "days", "runs", "runs_so_far", "comparison"}
    assert {f.name for f in fields(Workspace)} == known, "See SavedDay, and autosave._state_of"


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.integers(0, 10**6), st.text(max_size=8))
def test_any_day_comes_back_as_it_was(seed, title):
    scenario, plan = random_day(seed)
    run = Run(scenario, plan, "edited", ((0.1, 7.5),))
    runs = NamedRun(title, run, "fleet", 3, True), NamedRun("Other", VILLAGE)
    options = ReadOptions(depot=(40.4, -3.7), columns={"pickup": ""}, date=None, open="07:30")
    upload = Upload(f"{title}.csv", LIST.encode("utf-16"), options)
    day = day_of(run, previous=VILLAGE, upload=upload, speeds=scenario.traffic, seconds=0.5)
    saved = SavedDay(day, runs, Comparison(runs, Noise(1.5, 0), title))
    assert through_a_file(saved) == saved


def test_an_edit_writes_only_what_it_changed_and_runs_share_their_customers():
    first, known = write_day(SavedDay(day_of(VILLAGE)))
    fewer = changed(VILLAGE.scenario, {"vehicles.Van.count": 1})
    second, _ = write_day(SavedDay(replace(day_of(VILLAGE), scenario=fewer)), known)
    (new,) = second.parts.keys() - first.parts.keys()
    assert b'"count":1' in zlib.decompress(second.parts[new])
    assert set(second.needed) == {new, *first.needed}
    day = read_day(replace(second, parts=first.parts | second.parts))[0].day
    assert day.scenario == fewer
    assert day.scenario.customers[0] is day.run.scenario.customers[0]


def edited(edit):
    document = write_day(SavedDay(day_of(VILLAGE, seconds=30)))[0]
    content = json.loads(document.text)
    edit(content)
    return replace(document, text=json.dumps(content))


def test_a_field_of_a_later_release_is_passed_over_and_a_missing_one_has_its_default():
    def edit(content):
        content["weather"] = content["day"]["weather"] = {"rain": True}
        del content["day"]["seconds"]

    day = read_day(edited(edit))[0].day
    assert (day.run, day.seconds) == (VILLAGE, 5)


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda content: content.update(version=2), "newer version"),
        (lambda content: content.update(format="vrpcore-setup"), "damaged"),
        (lambda content: content.pop("day"), "damaged"),
        (lambda content: content["day"].update(run="0" * 32), "damaged"),
        (lambda content: content["day"].update(seconds="long"), "damaged"),
        (lambda content: content.update(runs=[7]), "damaged"),
    ],
)
def test_what_cannot_be_read_says_why(edit, cause):
    with pytest.raises(InputError, match=cause):
        read_day(edited(edit))


def test_a_list_that_can_no_longer_be_read_costs_the_day_nothing_else():
    saved = SavedDay(day_of(VILLAGE, upload=Upload("a.csv", b"%PDF-1.7")))
    day = read_day(write_day(saved)[0])[0].day
    assert (day.upload, day.run) == (None, VILLAGE)


def test_a_file_that_is_cut_short_altered_or_too_large_is_refused():
    whole = day_file.packed("A", write_day(SavedDay(day_of(VILLAGE)))[0])
    altered = BytesIO()
    with zipfile.ZipFile(BytesIO(whole)) as source, zipfile.ZipFile(altered, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b'"objective":', b'"objective":1'))
    for data in (whole[:-30], whole[:50], altered.getvalue()):
        assert day_file.is_day_file("renamed.zip", data)
        with pytest.raises(InputError, match="damaged"):
            read_day(day_file.unpacked(data, 10**8)[1])
    with pytest.raises(InputError, match="unpacks to more"):
        day_file.unpacked(whole, 1000)
