"""The buttons beside a scenario's name: what takes it, or its plan, elsewhere."""

import streamlit as st

from vrpcore.ui.desk import Desk
from vrpcore.ui.text import file_stem


def draw(desk: Desk) -> None:
    with st.popover("Download", icon=":material/download:"):
        _files(desk)


def _files(desk: Desk) -> None:
    stem = file_stem(desk.scenario.name)
    files = [("Scenario file", desk.scenario.to_json, f"{stem}.json")]
    if desk.run and not desk.out_of_date:
        files.append(("Plan file", desk.run.plan.to_json, f"{stem}-plan.json"))
    for label, content, name in files:
        st.download_button(
            label, content, name, "application/json", on_click="ignore", width="stretch"
        )
