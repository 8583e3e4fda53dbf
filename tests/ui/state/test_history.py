"""Undo and redo."""

import random
from dataclasses import replace

import pytest

from tests.support.edits import random_edit
from tests.support.random_plans import random_day, random_plan
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.history import History
from vrpcore.ui.state.workspace import Workspace
from vrpcore.whatif.runs import Run

VILLAGE, MADRID = map(Workspace().day, ("village", "madrid"))


def work(history, source="upload"):
    return replace(history.current.day(source), run_revision=0)


def renamed(day, name):
    return lambda workspace: workspace.with_fields(day, scenario=day.scenario.replace(name=name))


@pytest.mark.parametrize("seed", range(15))
def test_any_run_of_edits_and_as_many_undos_gives_back_the_start(seed):
    (scenario, plan), rng, history = random_day(seed), random.Random(seed), History()
    day = Day("upload", "own", scenario, scenario, Run(scenario, plan))
    history.change("Open", lambda workspace: workspace.with_day(day))
    states = [work(history)]
    for turn in range(rng.randrange(1, 16)):
        now = history.current.day("upload")
        if (what := rng.choice(["plan", "plan", "plan", "data", "solve"])) == "data":
            history.change(what, renamed(now, f"Day {turn}"))
        else:
            edited = random_edit(rng, scenario, now.run.plan)[1]
            run = Run(now.scenario, edited if what == "plan" else random_plan(scenario, turn))
            history.change(what, lambda workspace, run=run: workspace.showing(day, run))
        states += [work(history)] * (work(history) != states[-1])
    for state in states[-2::-1]:
        assert history.undo("upload") and work(history) == state
    assert history.undo("upload") is None and work(history) == day
    for state in states[1:]:
        assert history.redo("upload") and work(history) == state
    assert history.redo("upload") is None


def test_undo_leaves_other_days_the_named_runs_and_the_time_to_spend_alone():
    history = History()
    history.change("Rename", renamed(VILLAGE, "Other"))
    history.change("Time", lambda w: w.with_fields(VILLAGE, seconds=9))
    history.change("Keep", lambda w: w.adding(VILLAGE.run, "A run", "plan", 3))
    history.change("Elsewhere", renamed(MADRID, "Elsewhere"))
    assert history.undo("village") == "Rename" and history.undo("village") is None
    assert work(history, "village") == replace(VILLAGE, seconds=9)
    assert history.current.runs and work(history, "madrid").scenario.name == "Elsewhere"


def test_a_new_step_ends_redo_and_a_joined_one_goes_with_the_step_before():
    history = History()
    for name in "AB":
        history.change(name, renamed(VILLAGE, name))
    history.undo("village")
    history.change("Follows", renamed(VILLAGE, "A2"), joined=True)
    assert history.undone["village"]
    history.change("C", renamed(VILLAGE, "C"))
    assert history.redo("village") is None
    assert [history.undo("village"), history.undo("village")] == ["C", "A"]
    assert work(history, "village") == VILLAGE


def test_a_solve_that_began_before_an_undo_gives_way():
    history = History()
    history.change("Rename", renamed(VILLAGE, "Other"))
    began = history.current.revision
    history.undo("village")
    assert history.current.showing(VILLAGE, MADRID.run, began) is history.current
