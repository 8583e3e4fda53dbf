"""A file whose customers join the open list, instead of replacing it."""

from dataclasses import replace

import streamlit as st

from vrpcore.display.escaping import in_markdown
from vrpcore.display.messages import worded
from vrpcore.io import ReadOptions
from vrpcore.io.limits import MEGABYTE
from vrpcore.io.lists.fields import by_table
from vrpcore.messages.formatting import counted
from vrpcore.model import InputError, Scenario
from vrpcore.travel.roads.measure import straight_lines
from vrpcore.ui.server.settings import settings
from vrpcore.ui.state.day import Day, Upload
from vrpcore.ui.state.visitor import change_day, visitor
from vrpcore.ui.upload import lookup
from vrpcore.ui.widgets.controls import bound
from vrpcore.whatif.added_files import Addition, read_addition
from vrpcore.whatif.changes import changed

_ADDS, _REMARKS = "upload-adds", "added-remarks"


def switch() -> None:
    """Offered once there is a list to add to."""
    if day := visitor().workspace.day("upload"):

        def switched(on: bool) -> None:
            st.session_state[_ADDS] = day.key if on else None

        hint = "The next file's customers join those that are open, instead of replacing them."
        label, on = "Add to the open list", target() is not None
        bound(st.toggle, label, "adding", on, switched, help=hint)


def target() -> Day | None:
    """The day that the next file adds to."""
    day = visitor().workspace.day("upload")
    return day if day and st.session_state.get(_ADDS) == day.key else None


def add(day: Day, upload: Upload) -> None:
    """Raises `InputError`. On roads, the day then fetches those to the new places."""
    found = addition_of(day.scenario, "customers", upload.name, upload.data)
    travel = day.scenario.travel
    estimate = (day.estimate or straight_lines(travel)) if travel.roads else None
    start = day.scenario.replace(travel=estimate) if estimate else day.scenario
    scenario = changed(start, found.changes)
    settings().check_size(scenario)
    new = tuple(customer.id for customer in scenario.customers[len(start.customers) :])
    fields = {"scenario": scenario, "joined": (*day.joined, *new)}
    on_roads = {"roads": True, "estimate": estimate} if estimate else {}
    change_day(day, f"Add {upload.name}", **fields | on_roads)
    done = f"{counted(len(new), 'customer')} added from {upload.name}."
    st.session_state[_REMARKS] = day.key, fields["joined"], done, found.remarks
    # Tomorrow's list must not join today's because the switch was left on.
    st.session_state[_ADDS] = None


def remarks(day: Day) -> None:
    key, joined, done, said = st.session_state.get(_REMARKS) or (None, None, "", ())
    if (key, joined) == (day.key, day.joined) and (day.run is None or day.out_of_date):
        lines = [done, *(worded(remark, advise=False) for remark in said)]
        (st.warning if said else st.success)(in_markdown("\n".join(lines)), icon=":material/add:")


def addition_of(scenario: Scenario, table: str, name: str, data: bytes) -> Addition:
    """Read on the open list's map, and with its corrections if it has the same columns."""
    if len(data) > (most := settings().max_upload_mb) * MEGABYTE:
        raise InputError(f"The file is too large: this server's limit is {most:g} MB.")
    day = visitor().workspace.day("upload")
    first, options = day.upload if day else None, ReadOptions()
    if first and table == "customers" and (first.options.columns or first.options.assume):
        same = Upload(name, data).layout.headers == first.layout.headers
        assume = {key: value for key, value in first.options.assume.items() if key != "depot"}
        options = ReadOptions(columns=_of_list(first), assume=assume) if same else options
    if on_map := day and ((first and first.map) or day.map):
        options = replace(options, locate=lookup.finder(on_map))
    try:
        return read_addition(scenario, table, data, name, options)
    except InputError as error:
        # As a reader's question it would get buttons that open the file in place of the list.
        raise InputError(*error.messages) from None


def _of_list(upload: Upload) -> dict[str, str]:
    """The columns that were chosen for its customers, without those of its fleet."""
    return by_table(upload.options.columns)[0]
