"""Background work on the page: its button, its progress with Stop, and its result."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from vrpcore.display.escaping import in_markdown
from vrpcore.messages import Message
from vrpcore.ui.server import jobs, warmup
from vrpcore.ui.server.jobs import POLL_SECONDS, Job, Result
from vrpcore.ui.server.settings import settings
from vrpcore.ui.state.day import Day
from vrpcore.ui.widgets.controls import inline

COMPILING = "Compiling the solver for this computer. That happens once, and takes up to a minute."


def bar(job: Job[Any], key: str) -> None:
    """The job's progress, with its Stop button."""
    text, (method, part) = job.text, job.preparing or (None, None)
    if job.stop.is_set():
        text = "Stopping…"
    elif place := jobs.place(job):
        text = f"The server is busy. You are number {place} in the queue."
    elif part and not part.compiled:
        text = Message("compiling-for", rule=part.rule)
    elif method and (job.compiles or warmup.compiling(method, bool(part))):
        text = COMPILING
    with inline(wrap=False, gap="medium"):
        st.progress(job.fraction, in_markdown(text))
        st.button("Stop", key=f"stop-{key}", icon=":material/stop:", on_click=job.stop.set)


def follow(job: Job[Any], key: str, until_result: bool = False) -> None:
    """A `bar` that refreshes itself, and the whole page at the end or at the first result."""

    @st.fragment(run_every=POLL_SECONDS)
    def refresh() -> None:
        if not job.running or (until_result and job.result is not None):
            st.rerun()
        bar(job, key)

    refresh()


def panel(
    name: str,
    label: str,
    work: Callable[[Job[Result]], Result],
    draw: Callable[[Result], None],
    inputs: Any = None,
    *,
    saved: Result | None = None,
    day: Day | None = None,
    finish: Callable[[Job[Result]], None] | None = None,
) -> None:
    """A button that starts `work`, its progress with Stop, and its result as that arrives.

    The result is kept for the visit, and marked as out of date once `inputs` are different.
    Until the first start, `saved` is drawn. Work for a `day` ends when that is replaced.
    """
    job = jobs.find(name)
    running = bool(job and job.running)
    if st.button(label, key=f"start-{name}", icon=":material/play_arrow:", disabled=running):
        jobs.start(name, work, inputs, finish, day)
        st.rerun()
    if job is None:
        if saved is not None:
            st.caption("Saved results, checked against the rules.")
            draw(saved)
        return

    @st.fragment(run_every=POLL_SECONDS if running else None)
    def watch() -> None:
        if running and not job.running:
            st.rerun()
        with st.container():
            if running:
                bar(job, name)
            elif job.error:
                st.error(in_markdown(job.error), icon=":material/error:")
            elif job.inputs != inputs:
                st.warning("Out of date: the inputs have changed.", icon=":material/history:")
            elif job.overran:
                st.caption(f"Stopped at this server's limit of {settings().max_job_seconds:g} s.")
            elif job.stop.is_set():
                st.caption("Stopped before the end.")
        if job.result is not None:
            draw(job.result)

    watch()
