"""Fitting the Lp distance to a few road distances that the visitor knows."""

import pandas as pd
import streamlit as st

from vrpcore.display.escaping import in_markdown
from vrpcore.display.messages import worded
from vrpcore.display.wording import distance_unit
from vrpcore.model import InputError, Scenario
from vrpcore.travel import Network
from vrpcore.travel.fitting import fit_lp, with_lp
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import change_scenario

_FIRST_ROWS = 5


def tab(day: Day) -> None:
    scenario = day.scenario
    st.markdown(
        "Look up the road distance for a few pairs of places, some diagonal and some not. "
        "The exponent p and a detour factor are then fitted to them."
    )
    places = {
        f"{place.id} (depot)" if number < len(scenario.depots) else place.id: number
        for number, place in enumerate(scenario.places)
    }
    place = st.column_config.SelectboxColumn(options=list(places))
    length = st.column_config.NumberColumn(f"By road ({distance_unit(scenario)})")
    # The rows outlive the editor, which forgets its edits whenever the tab is left.
    key, editor = f"roads-{day.key}", f"roads-editor-{day.key}"
    if editor not in st.session_state or key not in st.session_state:
        edited = st.session_state.get(f"{key}-edited")
        st.session_state[key] = _suggested(list(places)) if edited is None else edited
    rows = st.data_editor(
        st.session_state[key],
        key=editor,
        num_rows="dynamic",
        hide_index=True,
        column_config={"From": place, "To": place, "Road": length},
        placeholder="",
    )
    st.session_state[f"{key}-edited"] = rows.reset_index(drop=True)
    known = [
        (places[origin], places[target], float(road))
        for origin, target, road in rows.dropna().itertuples(index=False)
        if origin in places and target in places
    ]
    if len(known) < 2:
        st.caption("Enter two distances or more.")
        return
    try:
        _draw_fit(day, known)
    except InputError as error:
        st.error(in_markdown(worded(*error.messages)))


def _suggested(names: list[str]) -> pd.DataFrame:
    targets = names[: 0 : -max(len(names) // _FIRST_ROWS, 1)][:_FIRST_ROWS]
    columns = {"From": [names[0]] * len(targets), "To": targets, "Road": None}
    return pd.DataFrame(columns).astype({"From": "str", "To": "str", "Road": "float"})


def _draw_fit(day: Day, known: list[tuple[int, int, float]]) -> None:
    fit = fit_lp(day.scenario, known)
    figures = {
        "Exponent p": f"{fit.p:.2f}",
        "Detour factor": f"{fit.detour:.3f}",
        "Typical error, fitted": f"{fit.error:.1%}",
        "Typical error now": f"{_error_now(day.scenario, known):.1%}",
    }
    for column, (label, value) in zip(st.columns(4), figures.items(), strict=True):
        column.metric(label, value)
    edit = day, "Fit distances", lambda now: with_lp(now, fit.p, round(fit.detour, 3))
    st.button("Use these distances", on_click=change_scenario, args=edit)


def _error_now(scenario: Scenario, known: list[tuple[int, int, float]]) -> float:
    network = Network(scenario)
    squares = [(network.distance(origin, target) / road - 1) ** 2 for origin, target, road in known]
    return float((sum(squares) / len(squares)) ** 0.5)
