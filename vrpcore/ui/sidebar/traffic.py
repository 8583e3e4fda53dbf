"""Choosing traffic: a preset, a table of speeds to edit, or a file of them."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from vrpcore.display.escaping import in_markdown
from vrpcore.display.messages import worded
from vrpcore.display.wording import distance_unit
from vrpcore.examples.traffic import COMMUTERS
from vrpcore.examples.traffic_presets import BY_DIRECTION, PRESETS
from vrpcore.io.lists.table import BadCell
from vrpcore.io.speeds import SHAPES, read_traffic, start_of
from vrpcore.messages.formatting import clock
from vrpcore.model import InputError, Scenario
from vrpcore.travel.speeds import SpeedTable, mean_table, table_of, traffic_of, usual_speed
from vrpcore.ui.server.settings import settings
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import change_scenario, visitor
from vrpcore.ui.widgets.controls import bound

_OWN, _EDITED = "The scenario's own", "Your speeds"


def speed_unit(scenario: Scenario) -> str:
    return f"{distance_unit(scenario)}/h" if scenario.travel.duration is None else "% of usual"


def centre_of(day: Day) -> int | None:
    """The number of the place that the visitor has made the centre, if it is still there."""
    return next((n for n, place in enumerate(day.scenario.places) if place.id == day.centre), None)


def _choose(day: Day, current: str, name: str) -> None:
    speeds = day.scenario.traffic if current == _EDITED else day.speeds

    def edit(scenario: Scenario) -> Scenario:
        if name == BY_DIRECTION:
            return scenario.replace(traffic=traffic_of(scenario, COMMUTERS, centre_of(day)))
        kept = {_OWN: day.original.traffic, _EDITED: speeds}
        return scenario.replace(traffic=(PRESETS | kept).get(name))

    change_scenario(day, "Traffic", edit, speeds=speeds)


def draw(day: Day) -> None:
    """The sidebar's part."""
    traffic, names = day.scenario.traffic, {"None": None, **PRESETS}
    own = day.original.traffic
    if own and own not in PRESETS.values() and table_of(own) != COMMUTERS:
        names[_OWN] = own
    current = next((name for name, choice in names.items() if choice == traffic), _EDITED)
    if traffic and table_of(traffic) == COMMUTERS:
        current = BY_DIRECTION
    edited = [_EDITED] * (current == _EDITED or bool(day.speeds))
    bound(
        st.selectbox,
        "Traffic",
        f"Traffic-{day.key}",
        current,
        partial(_choose, day, current),
        options=[*names, BY_DIRECTION, *edited],
        filter_mode=None,
    )
    if st.button("Edit or upload speeds", icon=":material/speed:", width="stretch"):
        _dialog(day)


@st.dialog("Speeds by hour", width="medium")
def _dialog(day: Day) -> None:
    scenario, centre = day.scenario, centre_of(day)
    names = [place.id for place in scenario.places]
    chosen = st.selectbox(
        "The centre is at",
        range(len(names)),
        index=centre,
        format_func=names.__getitem__,
        placeholder="The middle of the customers",
        help="A leg that neither nears the centre nor leaves it gets the mean of the two speeds.",
    )
    typed, uploaded = st.tabs(["Table", "File"])
    traffic = None
    try:
        with typed:
            rows = _editor(scenario)
            use_table = st.button("Use these speeds", type="primary")
        with uploaded:
            file = _uploader(scenario)
            use_file = st.button("Use this file", type="primary", disabled=file is None)
        if use_table:
            traffic = traffic_of(scenario, table_from(rows, usual_speed(scenario)), chosen)
        elif use_file and file:
            if file.size > settings().max_upload_mb * 1e6:
                raise InputError(f"This server takes files of up to {settings().max_upload_mb} MB.")
            traffic = read_traffic(file.getvalue(), scenario, chosen)
    except InputError as error:
        st.error(in_markdown(worded(*error.messages)), icon=":material/error:")
    if traffic:
        name = None if chosen is None else names[chosen]
        edit = partial(Scenario.replace, traffic=traffic)
        visitor().postponed.append(partial(change_scenario, day, "Speeds", edit, centre=name))
        st.rerun()


def _rows(scenario: Scenario) -> pd.DataFrame:
    hours, usual = tuple(60.0 * hour for hour in range(6, 22)), usual_speed(scenario)
    table = SpeedTable(hours, (1.0,) * len(hours), (1.0,) * len(hours))
    if scenario.traffic:
        table = mean_table(scenario, scenario.traffic)
    return pd.DataFrame(
        {
            "Hour": [clock(start) for start in table.starts],
            "Towards": [round(usual * factor, 2) for factor in table.towards],
            "Away": [round(usual * factor, 2) for factor in table.away],
        }
    )


def _editor(scenario: Scenario) -> pd.DataFrame:
    unit = speed_unit(scenario)
    if scenario.traffic and not table_of(scenario.traffic):
        st.caption("The scenario has speeds for each leg. These are their means, and replace them.")
    return st.data_editor(
        _rows(scenario),
        num_rows="dynamic",
        hide_index=True,
        height=320,
        column_config={
            "Hour": st.column_config.TextColumn("From"),
            "Towards": st.column_config.NumberColumn(f"Towards the centre ({unit})"),
            "Away": st.column_config.NumberColumn(f"Away from it ({unit})"),
        },
    )


def _uploader(scenario: Scenario) -> Any:
    st.caption(
        in_markdown(
            f"A CSV file or a workbook, with speeds in {speed_unit(scenario)}. {SHAPES} "
            "Legs that are not listed keep the usual speed."
        )
    )
    share = "" if scenario.travel.duration is None else " (%)"
    template = _rows(scenario).to_csv(
        index=False, header=["Hour", f"Towards{share}", f"Away{share}"]
    )
    st.download_button(
        "The table as CSV", template, "speeds.csv", on_click="ignore", type="tertiary"
    )
    return st.file_uploader("Your speeds", max_upload_size=max(int(settings().max_upload_mb), 1))


def table_from(rows: pd.DataFrame, usual: float) -> SpeedTable:
    """The editor's rows. Raises `InputError`."""
    starts, towards, away = [], [], []
    for number, row in enumerate(rows.itertuples(index=False), 1):
        empty = [pd.isna(cell) or cell == "" for cell in row]
        if all(empty):
            continue
        if any(empty):
            raise InputError(f"Row {number} needs a time and two speeds.")
        try:
            starts.append(start_of(row[0]))
        except BadCell as fault:
            raise InputError(f"Row {number}: '{row[0][:30]}' {fault}.") from None
        towards.append(round(row[1] / usual, 9))
        away.append(round(row[2] / usual, 9))
    return SpeedTable(tuple(starts), tuple(towards), tuple(away))
