"""The rules that a plan breaks, as the pages name them."""

from collections.abc import Iterable
from html import escape

import streamlit as st

from vrpcore.evaluation.faults import in_units
from vrpcore.messages.formatting import counted
from vrpcore.model import Fault
from vrpcore.ui.state.runs import Run
from vrpcore.ui.widgets.escaping import in_markdown
from vrpcore.ui.widgets.messages import worded

_MOST_SPELT_OUT = 3


def texts(run: Run, faults: Iterable[Fault]) -> list[str]:
    return [worded(in_units(run.scenario, fault)) for fault in faults]


def broken_rules(run: Run, title: str = "This plan") -> None:
    if not (found := texts(run, run.schedule.faults)):
        return
    lines = [f"**{in_markdown(title)} breaks {counted(len(found), 'rule')}**"]
    if len(found) <= _MOST_SPELT_OUT:
        lines += map(in_markdown, found)
    st.error("  \n".join(lines), icon=":material/error:")
    if len(found) > _MOST_SPELT_OUT:
        rows = "".join(f"<tr><td>{escape(text)}</td></tr>" for text in found)
        st.html(f"<div class='reasons' tabindex='0'><table>{rows}</table></div>")
