"""A question's button and its answer: the visitor's own, else a link's, else the example's."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from vrpcore.display.report.section import Section
from vrpcore.messages import Message
from vrpcore.model import InputError
from vrpcore.ui.answers.topic import Answer, Shown, Topic
from vrpcore.ui.server import jobs
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import visitor
from vrpcore.ui.widgets import progress
from vrpcore.whatif.runs import Run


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
    holds = not job and day.linked and day.linked.scenario == day.scenario
    linked = from_link(day, topic) if holds else None
    if job:
        current = not job.running and job.inputs == inputs
        answer = job.result if current and not job.stop.is_set() else None
    else:
        answer = saved if linked is None else linked
    if answer is None:
        visitor().answers.pop(topic.name, None)
    else:
        packed = None if answer is saved else partial(topic.pack, answer)
        note_shown(day, topic.name, partial(topic.section, answer), packed)
    progress.panel(key, label, work, draw, inputs, saved=saved if linked is None else None, day=day)
    if linked is not None:
        st.caption("From the link, checked against the rules.")
        draw(linked)


def note_shown(
    day: Day,
    name: str,
    section: Callable[[], Section],
    packed: Callable[[], dict[str, Any]] | None = None,
    about: Run | None = None,
) -> None:
    """Have an answer shared with the page, for as long as its scenario and plan stay."""
    guest = visitor()
    guest.answers[name] = Shown(guest.page, day.scenario, about, section, packed)


def from_link(day: Day, topic: Topic[Answer]) -> Answer | None:
    """The answer that the day's link held, for its scenario as it was then."""
    linked = day.linked
    if not linked or topic.name not in linked.answers:
        return None
    name = f"linked-{topic.name}"
    if st.session_state.get(name, [None])[0] != day.key:
        try:
            data = linked.answers[topic.name]
            st.session_state[name] = day.key, topic.unpack(linked.scenario, data)
        except (ValueError, LookupError, InputError):
            st.session_state[name] = day.key, None
            st.error(Message("link-answer-unusable"), icon=":material/link_off:")
    answer: Answer | None = st.session_state[name][1]
    return answer
