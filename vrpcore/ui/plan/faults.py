"""The rules that a plan breaks, as the pages name them."""

from html import escape

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from vrpcore.display.escaping import in_markdown
from vrpcore.display.figures import fault_texts
from vrpcore.messages.formatting import counted
from vrpcore.whatif.runs import Run

_MOST_SPELT_OUT = 3


def broken_rules(run: Run, title: str = "This plan", below: DeltaGenerator | None = None) -> None:
    """A long list goes into `below`, if that is given."""
    if not (found := fault_texts(run, run.schedule.faults)):
        return
    lines = [f"**{in_markdown(title)} breaks {counted(len(found), 'rule')}**"]
    if len(found) <= _MOST_SPELT_OUT:
        lines += map(in_markdown, found)
    st.error("  \n".join(lines), icon=":material/error:")
    if len(found) > _MOST_SPELT_OUT:
        rows = "".join(f"<tr><td>{escape(text)}</td></tr>" for text in found)
        (below or st).html(f"<div class='reasons' tabindex='0'><table>{rows}</table></div>")
