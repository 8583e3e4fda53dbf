"""A scenario's name, and the buttons that take it or its plan elsewhere."""

import streamlit as st

from vrpcore.display.escaping import in_markdown, shortened
from vrpcore.ui.app import undo
from vrpcore.ui.app.pages import PAGES
from vrpcore.ui.plan.downloads import downloads, driver_sheets
from vrpcore.ui.saved import autosave
from vrpcore.ui.sharing import dialog
from vrpcore.ui.state.day import Day


def title(day: Day) -> None:
    st.header(in_markdown(shortened(autosave.name_of(day), 90) or "Untitled"), anchor=False)


def draw(day: Day) -> None:
    undo.buttons(day)
    if st.button("What if?", icon=PAGES["compare"].symbol):
        st.switch_page(PAGES["compare"].script)
    dialog.button()
    driver_sheets(day)
    with st.popover("Download", icon=":material/download:"):
        downloads(day)
