"""The ready questions, and the trial that answers one or checks a comparison."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from vrpcore.display.escaping import in_markdown, shortened
from vrpcore.display.messages import worded
from vrpcore.evaluation.matching import named_like
from vrpcore.model import InputError, Scenario
from vrpcore.travel.roads.geometry import lacks_shapes
from vrpcore.travel.roads.server import RoadsError
from vrpcore.ui.app import viewport
from vrpcore.ui.compare.comparison import comparing, current_comparison
from vrpcore.ui.server import jobs
from vrpcore.ui.server.study_jobs import carry_out
from vrpcore.ui.sidebar import roads
from vrpcore.ui.state import solving
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import change, keeping, visitor
from vrpcore.ui.state.workspace import NamedRun, Workspace
from vrpcore.ui.widgets import progress
from vrpcore.ui.widgets.controls import inline, switch
from vrpcore.whatif.changes import changed
from vrpcore.whatif.questions import Question, fair_trial, ready_questions, rule_questions
from vrpcore.whatif.rules import rule_title
from vrpcore.whatif.runs import Run
from vrpcore.whatif.study import Noise

_JOB = "fair-trial"
_ICONS = {
    "fleet": "local_shipping",
    "customers": "storefront",
    "day": "schedule",
    "depots": "warehouse",
}
_OF_ANY_FLEET = frozenset(
    {"capacity", "count", "closing", "service", "max_duration", "flexible_start"}
)
"""A day with only these rules is covered by the other questions."""
_AS_IT_IS = "As it is"
_IMPROVED = (
    "The search also found a better plan for {}, and that is the one compared. "
    "Your own plan stays as it is until you use one of these."
)


class Side(NamedTuple):
    title: str
    scenario: Scenario
    run: Run | None = None


class Answer(NamedTuple):
    sides: Sequence[Side]
    runs: Sequence[Run]
    noise: Noise | None


def questions(day: Day, seconds: float) -> None:
    run = day.run
    if run is None or day.out_of_date or roads.pending(day):
        _ask_for_a_plan(day)
        return
    busy = (job := jobs.find(_JOB)) is not None and job.running
    base = _base(run)
    ready = ready_questions(base.run.scenario, base.run.schedule)
    with st.container(horizontal=True, wrap=not viewport.narrow(), gap="xsmall", key="questions"):
        for number, question in enumerate(ready):
            st.button(
                in_markdown(shortened(question.text, 70)),
                key=f"question-{number}",
                icon=f":material/{_ICONS[question.topic]}:",
                help=question.obstacle or None,
                disabled=busy or bool(question.obstacle),
                on_click=_ask,
                args=(day, base, question, seconds),
            )
        if (rules := rule_questions(base.run.scenario)).keys() - _OF_ANY_FLEET:
            st.menu_button(
                "What does a rule cost us?",
                list(rules),
                key="rule-question",
                format_func=rule_title,
                icon=":material/rule:",
                disabled=busy,
                on_click=lambda: _ask(day, base, rules[st.session_state["rule-question"]], seconds),
            )


def check(runs: Sequence[NamedRun], seconds: float) -> None:
    """Put runs that were made apart through the same trial as a ready question."""
    sides = [Side(named.title, named.run.scenario, named.run) for named in runs]
    jobs.start(_JOB, partial(_trial, sides, seconds, None), finish=_show_answer)


def _show_answer(job: jobs.Job[Answer | None]) -> None:
    """Make a finished trial the comparison that is shown."""
    if not job.error:
        jobs.forget(_JOB)
    if not (answer := job.result):
        return

    def answered(workspace: Workspace) -> Workspace:
        improved, compared = [], []
        for side, run in zip(answer.sides, answer.runs, strict=True):
            if side.run and side.run.plan.routes != run.plan.routes:
                improved.append(f"“{side.title}”")
            workspace = keeping(workspace, run, side.title, "plan")
            compared.append(workspace.named(run))  # Now, before a full list drops it for the next.
        note = _IMPROVED.format(" and ".join(improved)) if improved else ""
        return comparing(workspace, compared, answer.noise, note)

    change(answer.sides[-1].title, answered)


def under_way() -> bool:
    """Show how the trial is going, and say whether one is under way."""
    job = jobs.find(_JOB)
    if job and job.error:
        st.error(in_markdown(job.error), icon=":material/error:")
    elif job:
        progress.follow(job, _JOB)
    return bool(job and not job.error)


def _ask_for_a_plan(day: Day) -> None:
    if solving.requested():
        solving.begin(day, "search", {})
    if job := solving.job_of(day):
        progress.follow(job, "solve")
        return
    with inline():
        text = "The questions start from a plan for the data as it is now."
        st.info(text, icon=":material/route:")
        st.button(
            "Solve now", type="primary", disabled=roads.pending(day), on_click=solving.request
        )


def _base(run: Run) -> NamedRun:
    """The run that the questions change: the open plan, or one that is being compared with it."""
    shown, open_plan = current_comparison(), NamedRun(_AS_IT_IS, run)
    others = {
        named.name: named
        for named in shown.runs
        if not shown.worked and named.name != _AS_IT_IS and named.run.scenario != run.scenario
    }
    if not others:
        return open_plan
    with inline(gap="xsmall"):
        st.caption("Ask about", width="content")
        titles = {name: in_markdown(shortened(name, 40)) for name in (_AS_IT_IS, *others)}
        name = switch("Ask about", list(titles), _AS_IT_IS, format_func=titles.get)
    return others.get(name, open_plan)


def _ask(day: Day, base: NamedRun, question: Question, seconds: float) -> None:
    run, name = base.run, question.text
    if base.name != _AS_IT_IS:
        name = f"{base.title} + {name}"
    try:
        variant = Side(name, changed(run.scenario, question.changes, run.plan))
    except InputError as error:
        visitor().problems[day.key] = worded(*error.messages)
        return
    sides = [Side(base.title, run.scenario, run), variant]
    jobs.start(_JOB, partial(_trial, sides, seconds, roads.connection(day)), finish=_show_answer)


def _trial(
    sides: list[Side], seconds: float, connect: roads.Connect | None, job: jobs.Job[Any]
) -> Answer | None:
    text = f"{shortened(sides[-1].title, 50)}: solving each side several times…"
    job.report(0, text)
    study = fair_trial([s.scenario for s in sides], [s.run.plan if s.run else None for s in sides])
    found = carry_out(study, seconds, job, lambda now: job.report(now.fraction, text))
    if len(found.plans) < len(sides):
        return None
    runs: list[Run] = []
    for point, side in enumerate(sides):
        plan, run = found.plans[point], side.run
        if run is None or run.plan.routes != plan.routes:
            like = run or sides[0].run
            run = Run(side.scenario, named_like(like.plan if like else None, plan), job.origin)
        if connect and lacks_shapes(run.scenario, run.plan, run.schedule):
            # The answer is worth more than its drawing; the map says when legs are straight.
            with suppress(RoadsError):
                run = roads.drawn(connect, run, sides[0].run, job)
        runs.append(run)
    return Answer(sides, runs, found.noise)
