"""The runs that are compared, a row each, and the choice of those to look at closely."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from vrpcore.display.runs_table import run_rows
from vrpcore.ui.state.workspace import Comparison

MOST_ABREAST = 4
_MOST_ROWS = 12


def draw(comparison: Comparison) -> Comparison:
    """Gives the first run with those that are ticked; without ticks, with all or the last."""
    runs = comparison.runs
    frame = pd.DataFrame(run_rows({each.name: each.run for each in runs}, comparison.noise))
    if any(each.question for each in runs):
        frame["What was asked"] = ["; ".join(each.question) for each in runs]
    styles = {"Run": st.column_config.TextColumn(pinned=True)}
    for name, column in frame.select_dtypes("number").items():
        places = 0 if column.dtype.kind == "i" or column.abs().max() >= 1000 else 2
        sign = "+" * ("change" in str(name))
        styles[name] = st.column_config.NumberColumn(format=f"%{sign},.{places}f")
    picked = st.dataframe(
        frame,
        hide_index=True,
        column_config=styles,
        height="content" if len(runs) <= _MOST_ROWS else "auto",
        placeholder="",
        # Ticks are kept by the row's number, so they must not outlive the rows.
        key=f"runs-table-{hash(tuple(each.name for each in runs))}",
        on_select="rerun" if len(runs) > 2 else "ignore",
    )
    if len(runs) <= 2:
        return comparison
    usual = range(1, len(runs)) if len(runs) <= MOST_ABREAST else [len(runs) - 1]
    rows = [row for row in picked["selection"]["rows"] if row] or usual  # type: ignore[index]
    st.caption(f"Tick up to {MOST_ABREAST - 1} rows to see them beside the first, below.")
    return replace(comparison, runs=(runs[0], *(runs[row] for row in rows[: MOST_ABREAST - 1])))
