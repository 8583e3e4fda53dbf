"""The files behind the Download button. Each is only made when it is asked for."""

from functools import partial
from typing import Any

import streamlit as st

from vrpcore.display.escaping import file_stem
from vrpcore.evaluation.pricing import marked
from vrpcore.io.exports import FORMATS, WORKBOOK, export
from vrpcore.io.workbook import scenario_workbook, workbook_obstacle
from vrpcore.messages.formatting import counted
from vrpcore.ui.state.day import Day
from vrpcore.ui.widgets.controls import download
from vrpcore.whatif.runs import Run

_JSON, _SHEETS = "application/json", "html"
_button = partial(download, width="stretch")


def driver_sheets(day: Day) -> None:
    """The file that is wanted every day has a button of its own."""
    if day.run and day.run.plan.routes and not day.out_of_date:
        _plan_file(day.run, _SHEETS, icon=":material/print:")


def _plan_file(run: Run, ending: str, **options: Any) -> None:
    kind, name = FORMATS[ending], f"{file_stem(run.scenario.name)}-routes.{ending}"
    content = partial(export, run.scenario, run.plan, ending)
    download(kind.label, content, name, kind.media_type, **options)


def downloads(day: Day) -> None:
    scenario, run = day.scenario, day.run
    stem = file_stem(scenario.name)
    with st.container(gap="xsmall", width=260):
        if run and not day.out_of_date:
            st.caption("The plan, for other programs")
            if faults := run.schedule.faults:
                st.caption(f":red[It breaks {counted(len(faults), 'rule')}; each file says so.]")
            for ending, kind in FORMATS.items():
                if kind.suits(scenario) and ending != _SHEETS:
                    _plan_file(run, ending, width="stretch")
        else:
            st.caption("Solve, and the plan can be downloaded for the drivers.")
        st.caption("To open here again")
        _button("Scenario file", scenario.to_json, f"{stem}.json", _JSON)
        if not workbook_obstacle(scenario):
            content = partial(scenario_workbook, scenario)
            _button("Scenario workbook", content, f"{stem}-scenario.xlsx", WORKBOOK)
        if run and not day.out_of_date:
            _button(
                "Plan file",
                lambda: marked(run.plan, run.schedule).to_json(),
                f"{stem}-plan.json",
                _JSON,
            )
