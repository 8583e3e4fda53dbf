"""The questions on offer, and the run that they are asked about."""

from functools import partial

import streamlit as st

from vrpcore.display.escaping import in_markdown, shortened
from vrpcore.ui.app import viewport
from vrpcore.ui.compare import own_question, trial
from vrpcore.ui.compare.comparison import current_comparison
from vrpcore.ui.compare.trial import AS_IT_IS
from vrpcore.ui.sidebar import roads
from vrpcore.ui.state import solving
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.workspace import NamedRun
from vrpcore.ui.widgets import progress
from vrpcore.ui.widgets.controls import inline, switch
from vrpcore.whatif.questions import Question, ready_questions, rule_questions
from vrpcore.whatif.rules import rule_title
from vrpcore.whatif.runs import Run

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
_MOST_ABREAST = 3


def questions(day: Day, seconds: float) -> None:
    run = day.run
    if run is None or day.out_of_date or roads.pending(day):
        _ask_for_a_plan(day)
        return
    busy = trial.running()
    base = _base(run)
    ready = ready_questions(base.run.scenario, base.run.schedule)
    with st.container(horizontal=True, wrap=not viewport.narrow(), gap="xsmall", key="questions"):
        own_question.buttons(day.key, busy)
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
    own_question.draw(
        day.key, base.run, ready, busy, partial(trial.ask, day, base, seconds=seconds)
    )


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
    shown, open_plan = current_comparison(), NamedRun(AS_IT_IS, run)
    others = {
        named.name: named
        for named in shown.runs
        if not shown.worked and named.name != AS_IT_IS and named.run.scenario != run.scenario
    }
    if not others:
        return open_plan
    with inline(gap="xsmall"):
        st.caption("Ask about", width="content")
        names = [AS_IT_IS, *others]
        if len(others) <= _MOST_ABREAST:
            titles = {name: in_markdown(shortened(name, 40)) for name in names}
            name = switch("Ask about", names, AS_IT_IS, format_func=titles.get)
        else:
            name = st.selectbox("Ask about", names, label_visibility="collapsed", width=420)
    return others.get(name, open_plan)


def _ask(day: Day, base: NamedRun, question: Question, seconds: float) -> None:
    own_question.remember(day.key, base.run.scenario, question)
    trial.ask(day, base, question, seconds)
