"""What stands between a scenario's name and its plan: whatever needs the visitor's attention."""

import streamlit as st

from vrpcore.display.escaping import in_markdown
from vrpcore.ui import upload
from vrpcore.ui.editing import editors
from vrpcore.ui.saved import autosave
from vrpcore.ui.sidebar import roads
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import visitor
from vrpcore.ui.widgets.controls import inline


def draw(day: Day) -> None:
    guest = visitor()
    autosave.notices(day)
    upload.review(day)
    if problem := guest.problems.get(day.key):
        st.error(in_markdown(problem), icon=":material/error:")
    if refusal := guest.refusals.get(day.key):
        with inline():
            st.error(in_markdown(refusal), icon=":material/error:")
            st.button("Dismiss", "refused", on_click=guest.refusals.update, args=({day.key: ""},))
    editors.problems(day)
    roads.notices(day)
