"""A question's button and its answer: the visitor's own, else a link's, else the example's."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from vrpcore.messages import Message
from vrpcore.model import InputError
from vrpcore.ui.answers.topic import Answer, Shown, Topic
from vrpcore.ui.server import jobs
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.runs import Run
from vrpcore.ui.state.visitor import visitor
from vrpcore.ui.widgets import progress


def panel(
    key: str,
    day: Day,
    topic: Topic[Answer],
    label: str,
    work: Callable[[jobs.Job[Answer]], Answer],
    draw: Callable[[Answer], None],
    inputs: Any,
    saved: Answer | None,
) -> None:
    job, inputs = jobs.find(key), (day.scenario, inputs)
    linked = None if job else from_link(day, topic)
    if job:
        current = not job.running and job.inputs == inputs
        answer = job.result if current and not job.stop.is_set() else None
    else:
        answer = saved if linked is None else linked
    note_shown(day, topic, answer, saved=answer is saved)
    progress.panel(key, label, work, draw, inputs, saved=saved if linked is None else None, day=day)
    if linked is not None:
        st.caption("From the link, checked against the rules.")
        draw(linked)


def note_shown(
    day: Day, topic: Topic[Answer], answer: Answer | None, saved: bool, about: Run | None = None
) -> None:
    """Have this answer shared with the page, or none of its topic."""
    guest = visitor()
    if answer is None:
        guest.answers.pop(topic.name, None)
    else:
        guest.answers[topic.name] = Shown(topic, answer, guest.page, day.scenario, about, saved)


def from_link(day: Day, topic: Topic[Answer]) -> Answer | None:
    """The answer that the day's link held, until the inputs change."""
    linked = day.linked
    if not linked or topic.name not in linked.answers or linked.scenario != day.scenario:
        return None
    name = f"linked-{topic.name}"
    if st.session_state.get(name, [None])[0] != day.key:
        try:
            st.session_state[name] = day.key, topic.unpack(day.scenario, linked.answers[topic.name])
        except (ValueError, LookupError, InputError):
            st.session_state[name] = day.key, None
    answer: Answer | None = st.session_state[name][1]
    if answer is None:
        st.error(Message("link-answer-unusable"), icon=":material/link_off:")
    return answer
