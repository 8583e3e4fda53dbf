"""The addresses of a list as they were found, the doubtful ones first."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import pandas as pd
import streamlit as st

from vrpcore.display.escaping import file_stem, in_markdown
from vrpcore.io.geocoding import geocoded
from vrpcore.io.reading import rows_named
from vrpcore.messages.formatting import counted
from vrpcore.travel.addresses import Match
from vrpcore.travel.units import MAP_CREDIT
from vrpcore.ui.state.day import Upload
from vrpcore.ui.upload.address_editor import edit_address
from vrpcore.ui.upload.lookup import use_map
from vrpcore.ui.upload.reading import take
from vrpcore.ui.widgets.controls import download, inline, watched
from vrpcore.ui.widgets.map_choice import choose_map

_STATES = {
    "none": "Not placed",
    "town": "Town only",
    "street": "Roughly",
    "corrected": "Corrected",
    "house": "House",
}
"""In the order of the review."""


@dataclass
class _Entry:
    """One address, which several rows may have. The depot that was typed has row 0."""

    match: Match
    label: str
    rows: list[int]

    @property
    def state(self) -> str:
        return "corrected" if self.match.corrected else self.match.level

    @property
    def where(self) -> str:
        rows = [row for row in self.rows if row]
        return rows_named(rows).capitalize() if rows else "The depot"


def review_addresses(upload: Upload, *, settled: bool) -> None:
    """It is open while some are doubtful, until the visitor has `settled` for that."""
    if not upload.map or not (entries := _entries(upload)):
        return
    doubtful = any(entry.match.doubtful for entry in entries)
    # Its title changes with each correction, which must not close it.
    state = st.session_state
    key = f"addresses-{upload.key}-{settled}"
    opened = state.get(f"{key}-open", doubtful and not settled)
    title = _title(entries)
    own = f"{key}-{hash(title)}"
    holder = st.expander(
        title,
        expanded=opened,
        icon=":material/home_pin:",
        key=own,
        on_change=lambda: state.update({f"{key}-open": state[own]}),
    )
    if not holder.open:
        return
    with holder:
        row = _chosen_row(upload, entries)
        edit_address(upload, entries[row].match, entries[row].where)
        with inline():
            if sum(entry.match.doubtful for entry in entries) > 1:
                st.button("Skip to the next", on_click=_skip, args=(upload, entries, row))
            download(
                "Download the list with coordinates",
                partial(_as_csv, upload),
                f"{file_stem(upload.name.rpartition('.')[0] or upload.name)}-coordinates.csv",
                "text/csv",
                icon=":material/download:",
            )
            with st.popover("Use another map", type="tertiary"):
                choose_map("other-map", partial(use_map, upload), but=upload.map)
            st.caption(f"{in_markdown(upload.map)}: {MAP_CREDIT}")


def depot_field(upload: Upload) -> None:
    key = f"depot-address-{upload.key}-{upload.options.depot}"

    def entered() -> None:
        take(upload, replace(upload.options, depot=st.session_state[key].strip() or None))

    watched(
        st.text_input,
        "Where is the depot?",
        str(upload.options.depot or ""),
        key=key,
        on_change=entered,
        placeholder="Its address, or latitude and longitude",
        width=420,
    )


def _entries(upload: Upload) -> list[_Entry]:
    entries: dict[str, _Entry] = {}
    for row in upload.layout.addresses:
        entry = entries.setdefault(row.match.address, _Entry(row.match, row.label, []))
        entry.rows.append(row.row)
    order = list(_STATES)
    return sorted(entries.values(), key=lambda entry: (order.index(entry.state), entry.rows))


def _title(entries: Sequence[_Entry]) -> str:
    count = Counter(entry.match.level for entry in entries)
    parts = [f"{count['house']:,} of {counted(len(entries), 'address')} at the house"]
    if count["street"]:
        parts.append(f"{count['street']:,} placed roughly")
    if lost := count["town"] + count["none"]:
        parts.append(f":red[**{lost:,} left out until placed**]")
    return " · ".join(parts)


def _chosen_row(upload: Upload, entries: Sequence[_Entry]) -> int:
    """A corrected address moves down the table, so the next doubtful one takes its place."""
    state, key = st.session_state, f"address-row-{upload.key}"
    order = hash(tuple((entry.match.address, entry.state) for entry in entries))
    own = f"{key}-{order}-{state.get(f'{key}-skips', 0)}"
    frame = pd.DataFrame(
        {
            "Row": ", ".join(str(row or "Depot") for row in entry.rows),
            "Name": entry.label,
            "Address in the list": entry.match.address,
            "Match": _STATES[entry.state],
            "Found on the map": entry.match.found,
        }
        for entry in entries
    )
    doubtful = sum(entry.match.doubtful for entry in entries)
    first = min(state.get(key, 0), (doubtful or len(entries)) - 1)
    table = st.dataframe(
        frame,
        key=own,
        hide_index=True,
        height=min(38 + 35 * len(frame), 195),
        on_select="rerun",
        selection_mode="single-row-required",
        selection_default={"selection": {"rows": [first]}},
    )
    state[key] = chosen = min(next(iter(table.selection.rows), first), len(entries) - 1)
    return chosen


def _skip(upload: Upload, entries: Sequence[_Entry], row: int) -> None:
    """The table is replaced, since the browser's own selection would win."""
    state, key = st.session_state, f"address-row-{upload.key}"
    doubtful = sum(entry.match.doubtful for entry in entries)
    state[key] = row + 1 if row + 1 < doubtful else 0
    state[f"{key}-skips"] = state.get(f"{key}-skips", 0) + 1


def _as_csv(upload: Upload) -> bytes:
    return geocoded(upload.data, upload.name, upload.full_options).to_csv().encode("utf-8-sig")
