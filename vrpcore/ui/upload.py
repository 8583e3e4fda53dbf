"""Taking in a visitor's file: a customer list, a scenario, or a plan for the open scenario."""

import streamlit as st

from vrpcore import io
from vrpcore.model import InputError
from vrpcore.ui.desk import adopt, visitor
from vrpcore.ui.runs import opened_run
from vrpcore.ui.text import in_markdown


def uploader(key: str) -> None:
    """The drop zone and the template. The sidebar has one, and the Start page another."""
    st.file_uploader(
        "Your customer list or scenario file",
        key=key,
        on_change=_read,
        args=(key,),
        help="One row for each customer, with latitude and longitude, or x and y.",
    )
    st.download_button(
        "CSV template",
        io.customer_template(),
        "customers.csv",
        "text/csv",
        key=f"{key}-template",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )


def review() -> None:
    """What there is to say about the last file. The workbench calls it above the scenario."""
    if problem := st.session_state.get("upload-problem"):
        st.error(in_markdown(problem), icon=":material/error:")
    desk, notices = st.session_state.get("upload-notices", (None, ()))
    if notices and desk is visitor().desk:
        with st.expander("How your file was read", expanded=desk.run is None):
            st.markdown("\n".join(f"- {in_markdown(str(notice))}" for notice in notices))


def _read(key: str) -> None:
    st.session_state["upload-problem"] = ""
    file, desk = st.session_state[key], visitor().desk
    if file is None:
        return
    data = file.getvalue()
    try:
        if desk and b'"vrpcore-plan"' in data:
            desk.record(opened_run(desk.scenario, io.read_plan(data)))
        else:
            reading = io.read_bytes(data, file.name)
            st.session_state["upload-notices"] = adopt(reading.scenario), reading.notices
    except InputError as error:
        st.session_state["upload-problem"] = f"{file.name} could not be used.\n{error}"
