"""The job that answers a question, or checks a comparison, and makes its runs the ones shown."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from vrpcore.display.change_wording import change_texts
from vrpcore.display.escaping import in_markdown, shortened
from vrpcore.evaluation.matching import named_like
from vrpcore.messages.formatting import listed
from vrpcore.model import InputError, Plan, Scenario, Travel
from vrpcore.travel.roads.geometry import lacks_shapes
from vrpcore.travel.roads.server import RoadsError
from vrpcore.ui.compare.comparison import comparing
from vrpcore.ui.server import jobs
from vrpcore.ui.server.study_jobs import carry_out
from vrpcore.ui.sidebar import roads
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import change, keeping, visitor
from vrpcore.ui.state.workspace import Comparison, NamedRun, Workspace
from vrpcore.ui.widgets import progress
from vrpcore.whatif.changes import changed
from vrpcore.whatif.questions import Question, fair_trial, further_trial
from vrpcore.whatif.runs import Run
from vrpcore.whatif.study import Noise, Study, largest_noise

AS_IT_IS = "As it is"
_JOB = "fair-trial"
_IMPROVED = (
    "The search also found a better plan for {}, and that is the one compared. "
    "Your own plan stays as it is until you use one of these."
)
_Answer = tuple[list[tuple[NamedRun, Run]], Noise | None]
"""Each run as it went in, with the plan that it has now."""


def running() -> bool:
    return (job := jobs.find(_JOB)) is not None and job.running


def under_way() -> bool:
    """Show how the trial is going, and say whether one is under way."""
    job = jobs.find(_JOB)
    if job and job.error:
        st.error(in_markdown(job.error), icon=":material/error:")
    elif job:
        progress.follow(job, _JOB)
    return bool(job and not job.error)


def check(runs: Sequence[NamedRun], seconds: float) -> None:
    """Put runs that were made apart through the same trial as a question."""

    def work(job: jobs.Job[Any]) -> _Answer | None:
        study = fair_trial([each.run.scenario for each in runs], [each.run.plan for each in runs])
        return _tried(study, runs, seconds, None, job)

    jobs.start(_JOB, work, finish=_show)


def ask(day: Day, base: NamedRun, question: Question, seconds: float) -> None:
    """The answer joins the runs that are being compared, if `base` is among them."""
    title = question.text if base.name == AS_IT_IS else f"{base.title} + {question.text}"
    (table, base), connect = _table_with(base), roads.connection(day)

    def work(job: jobs.Job[Any]) -> _Answer | None:
        measure: Callable[[Scenario], Travel] | None = None
        if connect:
            measure = partial(roads.fetched_table, connect, job=job)
        before, plan = base.run.scenario, base.run.plan
        scenario = changed(before, question.changes, plan, measure)
        if scenario == before:
            raise InputError.of("changes-nothing")
        words = (*base.question, *change_texts(before, question.changes))
        new = NamedRun(title, Run(scenario, Plan(routes=())), question=words)
        # An earlier answer to the same question gives way.
        runs = [r for r in table.runs if r is table.runs[0] or r.run.scenario != scenario]
        scenarios, plans = [r.run.scenario for r in (*runs, new)], [r.run.plan for r in runs]
        if len(runs) == 1:
            study = fair_trial(scenarios, [*plans, None])
            return _tried(study, [*runs, new], seconds, connect, job)
        study = further_trial(scenarios, plans, runs.index(base))
        found = _tried(study, [*runs, new], seconds, connect, job)
        return found and (found[0], largest_noise(table.noise, found[1]))

    jobs.start(_JOB, work, finish=_show)


def _table_with(base: NamedRun) -> tuple[Comparison, NamedRun]:
    """The comparison that the visitor has, if it has a run for the same data; and that run."""
    shown = visitor().workspace.comparison
    for number, named in enumerate(shown.runs if shown else ()):
        one, other = named.run, base.run
        if shown and one.scenario == other.scenario and _held(one.plan) == _held(other.plan):
            if named != base and number:
                break  # An answer that has become the working plan begins a table of its own.
            best = base if other.schedule.score < one.schedule.score else named
            return replace(shown, runs=tuple(best if r is named else r for r in shown.runs)), best
    return Comparison((base,)), base


def _held(plan: Plan) -> set[str]:
    return {stop.customer for r in plan.routes for stop in r.stops if r.locked or stop.pinned}


def _tried(
    study: Study,
    sides: Sequence[NamedRun],
    seconds: float,
    connect: roads.Connect | None,
    job: jobs.Job[Any],
) -> _Answer | None:
    text = f"{shortened(sides[-1].title, 50)}: solving each side several times…"
    job.report(0, text)
    found = carry_out(study, seconds, job, lambda now: job.report(now.fraction, text))
    if len(found.plans) < len(sides):
        return None
    runs, first = [], sides[0].run
    for point, side in enumerate(sides):
        plan, run, is_new = found.plans[point], side.run, point not in study.known
        if is_new or run.plan.routes != plan.routes:
            run = Run(run.scenario, named_like((first if is_new else run).plan, plan), job.origin)
        if connect and lacks_shapes(run.scenario, run.plan, run.schedule):
            # The answer is worth more than its drawing; the map says when legs are straight.
            with suppress(RoadsError):
                run = roads.drawn(connect, run, first, job)
        runs.append((replace(side, run=run) if is_new else side, run))
    return runs, found.noise


def _show(job: jobs.Job[_Answer | None]) -> None:
    """Make a finished trial the comparison that is shown."""
    if not job.error:
        jobs.forget(_JOB)
    if not job.result:
        return
    sides, noise = job.result
    asked = bool(sides[-1][0].question)

    def answered(workspace: Workspace) -> Workspace:
        improved: list[str] = []
        compared: list[NamedRun] = []
        for side, run in sides:
            if side.run.plan.routes != run.plan.routes and not side.question:
                improved.append(f"“{side.title}”")
                if asked and not compared and side.title == run.scenario.name:
                    side = NamedRun(AS_IT_IS, side.run)
            workspace, named = _kept(workspace, side, run)
            compared.append(named)  # Now, before a full list drops it for the next.
        note = _IMPROVED.format(listed(improved, quote="")) if improved else ""
        return comparing(workspace, compared, noise, note)

    change(sides[-1][0].title, answered)


def _kept(workspace: Workspace, side: NamedRun, run: Run) -> tuple[Workspace, NamedRun]:
    """A run that a trial made takes its better plan. One of the visitor's own stays beside it."""
    if not (side.number and (side.question or side.title == AS_IT_IS or side.run == run)):
        workspace = keeping(workspace, run, side.title, "plan")
        side = replace(workspace.named(run) or side, question=side.question)
    named = next((each for each in workspace.runs if each.number == side.number), side)
    named = replace(named, run=run, question=side.question)
    runs = tuple(named if each.number == named.number else each for each in workspace.runs)
    return replace(workspace, runs=runs), named
