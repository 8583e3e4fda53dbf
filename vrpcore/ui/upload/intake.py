"""Taking in a visitor's file: a customer list, a scenario, or a plan for the open scenario."""

import re
from functools import partial

import streamlit as st

from vrpcore import io
from vrpcore.display.escaping import in_markdown
from vrpcore.io.limits import MEGABYTE
from vrpcore.model import InputError
from vrpcore.ui.saved import autosave, day_file
from vrpcore.ui.server import maps
from vrpcore.ui.server.settings import settings
from vrpcore.ui.sidebar import roads
from vrpcore.ui.state.day import Upload
from vrpcore.ui.state.interruptions import uninterrupted
from vrpcore.ui.state.visitor import change, keeping, visitor
from vrpcore.ui.upload import adding, edited_export
from vrpcore.ui.upload.lookup import use_map
from vrpcore.ui.upload.reading import take
from vrpcore.ui.upload.remembered import keep_in_browser
from vrpcore.ui.widgets.controls import inline, watched
from vrpcore.whatif.runs import opened_run

_PLAN = re.compile(rb'\A\W*\{.*?"format"\s*:\s*"vrpcore-plan"', re.DOTALL)


def uploader(key: str) -> bool:
    """The drop zone, pasting and the template. Says whether the visitor has given something."""
    file = watched(
        st.file_uploader,
        "Your customer list or scenario file",
        key=key,
        on_change=partial(_read_file, key),
        max_upload_size=settings().list_mb,
        help="A CSV file or an Excel workbook (.xlsx, .xls) with a row for each customer, as you "
        "keep it. It needs addresses, latitude and longitude, or x and y. Or the points of a map: "
        "GeoJSON, KML, KMZ or GPX.",
    )
    keep_in_browser()
    adding.switch()
    with inline():
        with (
            st.popover("Paste rows", type="tertiary"),
            st.form(f"{key}-paste", border=False, width=420),
        ):
            st.text_area(
                "Rows copied from a spreadsheet, with their header",
                key=f"{key}-rows",
                height=180,
                placeholder="Name\tLatitude\tLongitude\tWeight",
            )
            pasted = st.form_submit_button("Read the rows", on_click=_read_rows, args=(key,))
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
    return pasted or file is not None


def _read_file(key: str) -> None:
    if file := st.session_state[key]:
        _read(Upload(file.name, file.getvalue()))


def _read_rows(key: str) -> None:
    _read(Upload("Pasted rows", st.session_state[f"{key}-rows"].encode(errors="replace")))


@uninterrupted()
def _read(upload: Upload) -> None:
    day, most = visitor().day, settings().max_upload_mb
    try:
        if len(upload.data) > most * MEGABYTE:
            raise InputError(f"The file is too large: this server's limit is {most:g} MB.")
        if upload.name.lower().endswith(".pbf"):
            _take_map(maps.keep(upload.name, upload.data))
        elif day_file.is_day_file(upload.name, upload.data):
            autosave.open_file(upload.data)
        elif day and _PLAN.match(upload.data):
            run = opened_run(day.scenario, io.read_plan(upload.data))
            change(f"Open {upload.name}", lambda w: keeping(w, run).showing(day, run))
            visitor().failed = None
        elif own := adding.target():
            adding.add(own, upload)
            visitor().failed, visitor().source = None, "upload"
        elif day and edited_export.open_for(day, upload):
            visitor().failed = None
        else:
            take(upload)
    except InputError as error:
        visitor().failed = Upload(upload.name, b""), error.with_traceback(None)


def _take_map(name: str) -> None:
    """A map that was dropped where lists go."""
    guest = visitor()
    day, failed = guest.workspace.day("upload"), guest.failed and guest.failed[0]
    guest.map, guest.failed = name, None
    lists = guest.unlocated, failed, day and day.upload
    if found := next((each for each in lists if each and each.layout.addresses), None):
        use_map(found, name)
    elif day and roads.offered(day):
        roads.use_map(day, name)
    else:
        st.toast(f"The map {in_markdown(name)} is kept. Now give your customer list.")
