from dataclasses import FrozenInstanceError

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import TypeAdapter

from tests.support.pages import LIST
from vrpcore import Plan
from vrpcore.io import ReadOptions
from vrpcore.ui.state.day import Day, Upload
from vrpcore.ui.state.history import History
from vrpcore.ui.state.workspace import Comparison, Workspace
from vrpcore.whatif.changes import changed
from vrpcore.whatif.runs import Run, saved_run
from vrpcore.whatif.study import Noise

UPLOAD = Upload("Tuesday.csv", LIST.encode("utf-16"), ReadOptions(columns={"pickup": ""}))
OWN = Day("upload", "own", UPLOAD.reading.scenario, UPLOAD.reading.scenario, upload=UPLOAD)
VILLAGE = Workspace().day("village")
FEWER = changed(VILLAGE.scenario, {"vehicles.Van.count": 1})
EDITS = {
    "upload": lambda w: w.with_day(OWN),
    "edit": lambda w: w.with_fields(VILLAGE, scenario=FEWER, seconds=2),
    "break a rule": lambda w: w.showing(VILLAGE, Run(FEWER, VILLAGE.run.plan)),
    "keep": lambda w: w.adding(saved_run("village"), "A run", "plan", 3),
    "rename": lambda w: w.renaming(w.runs[-1], "Same") if w.runs else w,
    "remove": lambda w: w.without(w.runs[0]) if w.runs else w,
    "compare": lambda w: Workspace(
        w.revision, w.days, w.runs, w.runs_so_far, Comparison(w.runs, Noise(1, 0))
    ),
}


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.lists(st.sampled_from(list(EDITS)), max_size=12))
def test_every_state_survives_json_and_no_later_edit_touches_it(labels):
    history, adapter, written = History(), TypeAdapter(Workspace), {}
    for label in labels:
        history.change(label, EDITS[label])
        written[adapter.dump_json(history.current)] = history.current
        names = [named.name for named in history.current.runs]
        assert len(set(names)) == len(names) <= 3
    for text, workspace in written.items():
        assert adapter.validate_json(text) == workspace


def test_a_workspace_cannot_be_changed_in_place():
    with pytest.raises(FrozenInstanceError):
        VILLAGE.scenario = FEWER


def test_an_edit_that_changes_nothing_leaves_no_step():
    history = History()
    history.change("Same", lambda w: w.with_fields(VILLAGE, seconds=VILLAGE.seconds))
    assert history.current.revision == 0 and not history.done["village"]


def test_a_change_to_a_day_that_was_replaced_is_dropped():
    later = Workspace().with_day(Day("upload", "later", FEWER, FEWER))
    assert later.with_fields(OWN, seconds=1) is later
    assert later.showing(OWN, Run(OWN.scenario, Plan())) is later


def test_a_runs_vehicles_keep_their_names_when_routes_move_or_go():
    run = saved_run("madrid")
    names = {trip.name: trip.visits for trip in run.schedule.trips}
    rest = Run(run.scenario, run.plan.replace(routes=run.plan.routes[:0:-1]))
    assert [trip.name for trip in rest.schedule.trips] == ["Van 5", "Van 4", "Van 3", "Van 2"]
    assert all(names[trip.name] == trip.visits for trip in rest.schedule.trips)


def test_a_driver_who_stayed_at_home_for_a_plan_comes_back_by_name():
    workspace = Workspace()
    day = workspace.day("village")
    first, second = day.run.plan.routes[:2]
    for routes in ([first, second.replace(name="Bob")], [first], [first, second]):
        workspace = workspace.showing(day, Run(day.scenario, day.run.plan.replace(routes=routes)))
    assert [trip.name for trip in workspace.day("village").run.schedule.trips] == ["Van 1", "Bob"]
