"""What today's routes could save, and the buttons that take over one of the answers."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import streamlit as st

from vrpcore.display.escaping import in_markdown
from vrpcore.display.messages import worded
from vrpcore.display.verdicts import same_routes
from vrpcore.ui.server import jobs
from vrpcore.ui.state import solving
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.today import todays_run
from vrpcore.ui.state.visitor import change, keeping
from vrpcore.ui.widgets import progress
from vrpcore.ui.widgets.controls import inline
from vrpcore.whatif.runs import Run
from vrpcore.whatif.saving import ORDER_SHARE, better_order, saving

_TITLES = "Today's routes", "Better order", "Free plan"
_USE = "Back to today's routes", "Use the better order", "Use the free plan"


class Levels(NamedTuple):
    today: Run
    ordered: Run
    free: Run


def draw(day: Day, can_solve: bool) -> None:
    """Nothing, unless the day's list has routes. The first answer is worked out unasked."""
    if not (day.upload and day.upload.reading.layout and day.upload.reading.routes):
        return
    name = f"saving-{day.key}"
    if can_solve and not jobs.find(name):
        _begin(day, name)
    job = jobs.find(name)
    if job and job.running and job.inputs == day.scenario:
        progress.follow(job, "saving")
    elif job and job.result and job.inputs == day.scenario:
        _answer(day, job.result)
    else:
        with inline():
            if job and job.error:
                st.error(in_markdown(job.error), icon=":material/error:")
            label, icon = "What could today's routes save?", ":material/savings:"
            st.button(label, icon=icon, disabled=not can_solve, on_click=_begin, args=(day, name))


def _begin(day: Day, name: str) -> None:
    work = partial(_levels, day, solving.seconds_of(day))
    jobs.start(name, work, day.scenario, day=day)


def _levels(day: Day, seconds: float, job: jobs.Job[Levels]) -> Levels:
    scenario, today = day.scenario, todays_run(day.upload, day.scenario)
    assert today
    job.report(0, "What could today's routes save? Putting each driver's stops in a better order…")
    ordered = better_order(scenario, today.plan, partial(job.solve, seconds=seconds * ORDER_SHARE))
    free = job.solve(
        scenario,
        seconds=seconds * (1 - ORDER_SHARE),
        start=ordered,
        on_progress=lambda now: job.report(
            ORDER_SHARE + (1 - ORDER_SHARE) * now.fraction,
            "What could today's routes save? Planning freely…",
        ),
    )
    return Levels(today, Run(scenario, ordered), Run(scenario, free, job.origin))


def _answer(day: Day, levels: Levels) -> None:
    sentence = saving(day.scenario, *(run.schedule for run in levels))
    with st.container(gap="xsmall", key="saving"):
        st.success(in_markdown(worded(sentence)), icon=":material/savings:")
        with inline(gap="xsmall"):
            for number, (label, run) in enumerate(zip(_USE, levels, strict=True)):
                gains = not number or run.schedule.score != levels.today.schedule.score
                if gains and not (day.run and same_routes(day.run, run)):
                    st.button(label, on_click=_use, args=(day, levels, number))


def _with_names(run: Run, shown: Run | None) -> Run:
    """With any names that the vehicles have been given since."""
    names = {(r.vehicle, r.number): r.name for r in shown.plan.routes if r.name} if shown else {}
    routes = [r.replace(name=names.get((r.vehicle, r.number), r.name)) for r in run.plan.routes]
    return replace(run, plan=run.plan.replace(routes=routes))


def _use(day: Day, levels: Levels, number: int) -> None:
    """Today's routes join the runs too, so that Compare can set the two side by side."""
    run = _with_names(levels[number], day.run)
    if not number and run.plan != levels.today.plan:
        run = replace(run, origin="edited")
    solving.abandon(day)
    change(
        _USE[number],
        lambda w: keeping(keeping(w, levels.today, _TITLES[0]), run, _TITLES[number]).showing(
            day, run
        ),
    )
