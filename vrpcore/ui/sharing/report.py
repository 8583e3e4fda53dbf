"""The open page's report and its workbook. Neither is made until it is asked for."""

import time
from collections.abc import Callable

import streamlit as st

from vrpcore.display.escaping import file_stem
from vrpcore.display.report import Report, as_page, as_workbook
from vrpcore.io.exports import WORKBOOK
from vrpcore.ui.compare.comparison import aligned_runs, current_comparison
from vrpcore.ui.map.streets import street_files
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import Visitor, change_day, visitor
from vrpcore.ui.widgets.controls import bound, download, inline

_LONGEST_CONCLUSION = 5_000
_TEXT_ARRIVES_SECONDS = 1.0


def button(key: str) -> None:
    with st.popover("Report", icon=":material/description:"), st.container(width=440):
        controls(key)


def controls(key: str) -> None:
    if (day := visitor().day) is None:
        return
    bound(
        st.text_area,
        "Your conclusion",
        f"{key}-conclusion-{day.key}",
        day.conclusion,
        lambda text: change_day(day, "Conclusion", conclusion=text),
        placeholder="The report opens with this.",
        max_chars=_LONGEST_CONCLUSION,
    )
    make, stem = _of_page(day), f"{file_stem(day.scenario.name)}-report"
    files = (
        ("Download a report", as_page, "html", "text/html"),
        ("As a workbook", as_workbook, "xlsx", WORKBOOK),
    )
    with inline():
        for label, write, ending, media_type in files:
            download(
                label,
                (lambda write=write: write(make())) if make else b"",
                f"{stem}.{ending}",
                media_type,
                key=f"{key}-{ending}",
                icon=":material/download:",
                disabled=make is None,
                help=None if make else "Solve first.",
            )


def _of_page(day: Day) -> Callable[[], Report] | None:
    guest, files, shown = visitor(), street_files(), None
    runs = {"The plan": day.run} if day.run and not day.out_of_date else {}
    if guest.page == "compare":
        shown = current_comparison()

    # The answers are drawn after the button, so they are looked up when it is pressed.
    def make() -> Report:
        conclusion = _latest_conclusion(guest, day)
        sections = [each.section() for each in guest.current_answers().values()]
        # The worked example is no part of an answer that the visitor has asked for.
        if not shown or not shown.runs or (shown.worked and sections):
            return Report(runs, None, sections, conclusion, {}, files, day.scenario)
        asked = {named.name: named.question for named in shown.runs}
        return Report(aligned_runs(shown), shown.noise, sections, conclusion, asked, files)

    return make if runs or (shown and shown.runs) or guest.current_answers() else None


def _latest_conclusion(guest: Visitor, day: Day) -> str:
    """A text is sent when its box is left. If this very click did that, it is still on its way."""
    deadline = time.monotonic() + _TEXT_ARRIVES_SECONDS
    while (text := (guest.workspace.current(day) or day).conclusion) == day.conclusion:
        if time.monotonic() > deadline:
            break
        time.sleep(0.02)
    return text
