"""The tab "The paper": its tables with our figures, which are saved or measured again."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import streamlit as st

from vrpcore.examples.experiments import Experiment, Row
from vrpcore.solvers.properties import tiny_scenario
from vrpcore.ui.server import jobs
from vrpcore.ui.server.jobs import Job, Stopped
from vrpcore.ui.widgets import progress
from vrpcore.ui.widgets.controls import choice

_VARIANTS = {"improved": "With our improvements", "plain": "Plain, as in the paper"}


def choose_variant(improvements: str) -> dict[str, str]:
    """Draw the choice between the paper's own method and ours, and give it as an option."""
    return {"variant": choice("Variant", "variant", _VARIANTS, f"Ours: {improvements}")}


@contextmanager
def settings(duration: str) -> Iterator[None]:
    """Room for the controls of a new run, with a sentence on how long that takes."""
    with st.popover("Settings for a new run", icon=":material/tune:"):
        yield
        st.caption(duration)


def results(experiment: Experiment, draw: Callable[[list[Row]], None], **chosen: Any) -> None:
    """`draw` gets the saved rows, or those that a new run has so far. `chosen` are its settings."""
    name = f"paper-{experiment.key}"
    cases, job = experiment.cases(**chosen), jobs.find(name)
    if cases or job:
        work = partial(measure, experiment=experiment, cases=cases)
        progress.panel(name, "Run them again", work, draw, chosen)
    if job is None or (job.result is None and not job.running):
        saved = experiment.saved()
        st.caption(
            f"Saved results of `python -m vrpcore.examples.experiments {experiment.key}`, "
            f"from {saved.machine}."
        )
        draw(saved.rows)


def measure(job: Job[list[Row]], experiment: Experiment, cases: list[Row]) -> list[Row]:
    for method in experiment.methods:
        job.wait_for(method, tiny_scenario())
    rows: list[Row] = []
    job.report(0, f"0 of {len(cases)} done…")
    for row in experiment.rows(job.solve, cases):
        if job.stop.is_set():  # A case that was cut short would spoil the tables.
            raise Stopped
        rows = [*rows, row]
        job.report(len(rows) / len(cases), f"{len(rows)} of {len(cases)} done…", rows)
    return rows


def differences(page: str) -> None:
    """Nothing on a page that follows no paper."""
    file = Path(__file__).parent / page / "differences.md"
    if file.is_file():
        st.expander("Where we differ from the paper").markdown(file.read_text("utf-8"))


def heading(tables: str, subject: str) -> None:
    st.subheader(f"{tables}. {subject}", anchor=False)
