"""A question's button and its answer: the visitor's own, else a link's, else the example's."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from vrpcore.display.report.section import Section
from vrpcore.messages import Message
from vrpcore.model import InputError, Scenario
from vrpcore.ui.answers.topic import Answer, Shown, Topic
from vrpcore.ui.server import jobs
from vrpcore.ui.state.day import Day, Linked
from vrpcore.ui.state.visitor import change, visitor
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
    suits: Callable[[Answer], bool] = lambda answer: True,
) -> bool:
    """Says whether there is an answer, or one under way. A link's is shown if it `suits`."""
    job, inputs = jobs.find(key), (day.scenario, inputs)
    linked = None if job else _holding(day, topic)
    linked = linked if linked is not None and suits(linked) else None
    known = saved if linked is None else linked
    if job and job.inputs == inputs:
        _note(day, topic, lambda: job.result, partial(_finished, job))
    elif job or known is None:
        visitor().answers.pop(topic.name, None)
    else:
        _note(day, topic, lambda: known, packs=linked is not None)
    first, keep = saved if linked is None else None, partial(_keep, day, topic)
    progress.panel(key, label, work, draw, inputs, saved=first, day=day, finish=keep)
    if linked is not None:
        st.caption("Worked out earlier, and checked against the rules.")
        try:
            draw(linked)
        except (ValueError, LookupError, TypeError, ArithmeticError, StopIteration):
            # A link's parts may each be sound and still not belong together.
            visitor().answers.pop(topic.name, None)
            st.error(Message("link-answer-unusable"), icon=":material/link_off:")
    return bool(job and (job.running or job.result is not None)) or known is not None


def share_linked(day: Day, *topics: Topic[Any]) -> None:
    """Have the day's earlier answers in the report and the link before their views are opened."""
    linked = day.linked.answers if day.linked and day.linked.scenario == day.scenario else {}
    for topic in (topic for topic in topics if topic.name in linked):
        if topic.of_plan is None or _holding(day, topic) is not None:
            data, about = linked[topic.name], day.run if topic.of_plan else None
            section = partial(_section_of, topic, day.scenario, data)
            shown = Shown(topic.page, day.scenario, about, section, partial(dict, data))
            visitor().answers[topic.name] = shown


def _section_of(topic: Topic[Any], scenario: Scenario, data: dict[str, Any]) -> Section:
    """A large sweep takes seconds to unpack, so that waits until the report is asked for."""
    try:
        return topic.section(topic.unpack(scenario, data))
    except (ValueError, LookupError, InputError):
        return Section(topic.name.capitalize(), Message("link-answer-unusable"))


def note_shown(
    day: Day, name: str, section: Callable[[], Section], about: Run | None = None
) -> None:
    """Have an answer that needs no solve in the page's report, while its scenario and plan stay."""
    guest = visitor()
    guest.answers[name] = Shown(guest.page, day.scenario, about, section, None)


def _note(
    day: Day,
    topic: Topic[Any],
    answer: Callable[[], Any],
    ready: Callable[[], bool] = lambda: True,
    packs: bool = True,
) -> None:
    about, packed = day.run if topic.of_plan else None, lambda: topic.pack(answer())
    visitor().answers[topic.name] = Shown(
        topic.page,
        day.scenario,
        about,
        lambda: topic.section(answer()),
        packed if packs else None,
        ready,
    )


def _finished(job: jobs.Job[Any]) -> bool:
    return not (job.running or job.stop.is_set() or job.error) and job.result is not None


def _keep(asked: Day, topic: Topic[Answer], job: jobs.Job[Answer]) -> None:
    """Put a finished answer into the visitor's own day, with which it is saved."""
    day, scenario = visitor().workspace.current(asked), asked.scenario
    if not (day and day.source == "upload" and _finished(job)) or job.result is None:
        return
    others = day.linked.answers if day.linked and day.linked.scenario == scenario else {}
    if others or not day.linked or day.scenario == scenario:
        linked = Linked(scenario, {**others, topic.name: topic.pack(job.result)})
        change("Keep an answer", lambda w: w.with_fields(day, linked=linked), joined=True)


def _holding(day: Day, topic: Topic[Answer]) -> Answer | None:
    answer = from_link(day, topic) if day.linked and day.linked.scenario == day.scenario else None
    plan = day.run.plan if day.run else None
    return answer if answer is not None and topic.holds(answer, plan) else None


def from_link(day: Day, topic: Topic[Answer]) -> Answer | None:
    """The answer that the day's link held, for its scenario as it was then."""
    linked = day.linked
    if not linked or topic.name not in linked.answers:
        return None
    name = f"linked-{topic.name}"
    data = linked.answers[topic.name]
    if st.session_state.get(name, [None])[0] is not data:
        try:
            st.session_state[name] = data, topic.unpack(linked.scenario, data)
        except (ValueError, LookupError, InputError):
            st.session_state[name] = data, None
            st.error(Message("link-answer-unusable"), icon=":material/link_off:")
    answer: Answer | None = st.session_state[name][1]
    return answer
