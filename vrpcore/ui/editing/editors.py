"""Drawing a table as an editor, and taking in what was typed."""

from copy import deepcopy
from typing import Any

import pandas as pd
import streamlit as st

from vrpcore.display.columns import NO, YES, Column, columns_of
from vrpcore.display.escaping import in_markdown
from vrpcore.model import Scenario
from vrpcore.travel.roads.measure import straight_lines
from vrpcore.ui.editing.sheets import Sheet
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import change_day, visitor

_NUMBERS = ("position", "number", "duration", "load", "money")
_TYPES = dict.fromkeys(_NUMBERS, "float64") | {"count": "Int64", "flag": "boolean"}
_SHIPMENTS = (
    "One vehicle collects the load at one customer and hands it over at the other. Both are rows "
    "under Data › Customers, with their own windows and no delivery or pick-up."
)


def take_edits(new_page: bool) -> None:
    """Bring what was typed into the scenario. What cannot be used stays in its table."""
    guest = visitor()
    for sheet in guest.sheets.values():
        changes = st.session_state.get(sheet.key)
        if changes is not None and changes != sheet.changes:
            sheet.edit(deepcopy(dict(changes)))
    # A table that was refused may have waited for an edit in another, so its turn comes last.
    for (key, table), sheet in sorted(guest.sheets.items(), key=lambda s: bool(s[1].problem)):
        day = guest.workspace.day(sheet.source)
        if day is None or day.key != key or sheet.records != getattr(day.scenario, table):
            del guest.sheets[key, table]
            continue
        estimate = (day.estimate or straight_lines(day.scenario.travel)) if day.roads else None
        if (edited := sheet.applied_to(day.scenario, estimate)) != day.scenario:
            change_day(day, f"Edit the {table}", scenario=edited, added=day.in_view)
        if new_page:  # There the editor starts without changes, which would read as undoing them.
            sheet.reopen()


def waiting(day: Day) -> dict[str, Sheet]:
    """The tables that wait for a correction."""
    sheets = visitor().sheets.items()
    return {table: sheet for (key, table), sheet in sheets if key == day.key and sheet.problem}


def problems(day: Day) -> None:
    for table, sheet in waiting(day).items():
        message = f"**The {table.title()} table needs a correction**  \n"
        st.error(message + in_markdown(sheet.problem), icon=":material/edit_note:")
        st.button("Discard these edits", f"discard-{table}", on_click=_discard, args=(day, table))


def _discard(day: Day, table: str) -> None:
    visitor().sheets.pop((day.key, table), None)


def editor(day: Day, table: str) -> None:
    sheet = visitor().sheets.get((day.key, table))
    if sheet is None or sheet.records != getattr(day.scenario, table):
        sheet = Sheet(day.scenario, table, day.source, day.in_view)
        visitor().sheets[day.key, table] = sheet
    elif sheet.columns != (columns := columns_of(day.scenario, table, day.in_view)):
        sheet.show(columns)
    elif sheet.key not in st.session_state:
        # Streamlit has forgotten the editor's changes, because it was out of sight.
        sheet.reopen()
    frame = pd.DataFrame(
        {
            column.key: pd.Series(
                [row.cells.get(column.key) for row in sheet.shown],
                dtype=_dtype(column),
            )
            for column in sheet.columns
        }
    )
    wide = bool(day.in_view.rules)
    st.data_editor(
        frame,
        key=sheet.key,
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        column_config={c.key: _config(c, table, day.scenario, wide) for c in sheet.columns},
    )
    if sheet.problem:
        st.error(in_markdown(sheet.problem), icon=":material/edit_note:")
    if table == "shipments":
        st.caption(_SHIPMENTS)
    st.caption(
        "Double-click a cell to change it, or paste from a spreadsheet. Add rows at the bottom; "
        "to remove one, tick its left edge and press Delete."
    )


def _dtype(column: Column) -> str:
    return "string" if column.is_yes_or_no else _TYPES.get(column.about.kind, "string")


def _config(column: Column, table: str, scenario: Scenario, wide: bool) -> Any:
    about, label, hint, kinds = column.about, column.title, column.help, st.column_config
    if about.kind == "reference":
        names = [record.id for record in getattr(scenario, about.refers_to)]
        first = names[0] if about.default is not None and table != "shipments" else None
        return kinds.SelectboxColumn(label, help=hint, options=names, default=first)
    if column.is_yes_or_no:
        return kinds.SelectboxColumn(label, help=hint, options=[YES, NO])
    if about.kind == "count":
        return kinds.NumberColumn(label, help=hint, step=1)
    if about.kind in _NUMBERS:
        return kinds.NumberColumn(label, help=hint, format="%.12g")
    if about.of in ("window", "break"):
        return kinds.TextColumn(label, help=hint, width="medium")
    if column.field == "id" and wide:
        return kinds.TextColumn(label, pinned=True)
    return (kinds.CheckboxColumn if about.kind == "flag" else kinds.TextColumn)(label, help=hint)
