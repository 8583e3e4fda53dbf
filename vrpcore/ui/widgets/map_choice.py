"""The question which map to use: one that is here already, or a new file."""

from collections.abc import Callable

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.uploaded_file_manager import UploadedFile

from vrpcore.display.escaping import in_markdown, shortened
from vrpcore.display.messages import worded
from vrpcore.model import InputError
from vrpcore.travel.map_file import largest_map
from vrpcore.ui.server import maps
from vrpcore.ui.widgets.controls import inline

_WHERE = (
    "Download your region as an `.osm.pbf` file from "
    "[download.geofabrik.de](https://download.geofabrik.de), free and without an account. "
    "The smaller the region, the sooner it is ready. No address leaves this computer."
)


def choose_map(key: str, use: Callable[[str], None], but: str = "") -> None:
    """`use` is called with the name of the map that is chosen."""
    if names := [name for name in maps.available() if name != but]:
        with inline():
            for name in names:
                label, icon = f"Use {in_markdown(shortened(name, 50))}", ":material/map:"
                st.button(label, f"{key}-{name}", icon=icon, on_click=use, args=(name,))
    if not maps.personal():
        st.caption("This server's operator sets its maps. Ask them if your region is missing.")
        return
    state = st.session_state
    count, problem = state.get(f"{key}-uploads", (0, ""))
    own = f"{key}-file-{count}"

    def keep() -> None:
        if not isinstance(file := state.get(own), UploadedFile):
            return  # A late click may still name the file that was removed below.
        state[f"{key}-uploads"] = count + 1, ""
        try:
            use(maps.keep(file.name, file.getvalue()))
        except InputError as error:
            state[f"{key}-uploads"] = count + 1, worded(*error.messages)
        # Streamlit would hold the file in memory for the rest of the visit.
        if context := get_script_run_ctx():
            context.uploaded_file_mgr.remove_file(context.session_id, file.file_id)  # type: ignore[attr-defined]

    most = min(largest_map() // 1_000_000, st.get_option("server.maxUploadSize")) or 1
    st.file_uploader(
        "Map file", key=own, on_change=keep, max_upload_size=most, label_visibility="collapsed"
    )
    if problem:
        st.error(in_markdown(problem), icon=":material/error:")
    st.caption(_WHERE)
