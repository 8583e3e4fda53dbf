"""The tables and the chart of a comparison. The first run is the one that others go by."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from vrpcore.model import Trip
from vrpcore.model.wording import clock, span
from vrpcore.ui import charts
from vrpcore.ui.colours import PALETTE, legible_on
from vrpcore.ui.compare.inputs import differences
from vrpcore.ui.runs import Run
from vrpcore.ui.text import distance_unit, in_chart, rounded, shortened
from vrpcore.whatif.moves import Move, Service

Runs = Mapping[str, Run]
_COST_PARTS: dict[str, Callable[[Trip], float]] = {
    "Vehicles": lambda trip: trip.vehicle.fixed_cost,
    "Distance": lambda trip: trip.distance_cost,
    "Time": lambda trip: trip.time_cost,
}
_LONGEST_TABLE = 14


@dataclass(frozen=True)
class _Row:
    label: str
    value: Callable[[Run], float]
    text: Callable[[float], str] = rounded
    change: Callable[[float], str] | None = None


def inputs(runs: Runs) -> None:
    rows = differences([run.scenario for run in runs.values()])
    if rows:
        _table(runs, rows)
    else:
        st.markdown("Nothing: these are plans for the same inputs.")


def figures(runs: Runs) -> None:
    first = next(iter(runs.values()))
    rows = [
        _Row("Customers served", lambda r: len(r.scenario.customers) - len(r.schedule.unserved)),
        _Row("Left out", lambda r: len(r.schedule.unserved)),
        _Row("Vehicles", lambda r: len(r.schedule.trips)),
        _Row("Cost", lambda r: r.schedule.cost),
        _Row(f"Distance ({distance_unit(first.scenario)})", lambda r: r.schedule.distance),
        _Row("Working time", lambda r: r.schedule.duration, span),
        _Row("Longest route", lambda r: r.schedule.longest_route, span),
        _Row("Last visit", lambda r: r.scenario.day_start + r.schedule.latest_arrival, clock, span),
    ]
    _table(runs, {row.label: [_cell(row, run, first) for run in runs.values()] for row in rows})


def cost_parts(runs: Runs) -> None:
    names = [
        in_chart(shortened(name, 26))
        + (f"<br>({len(run.schedule.unserved):,} left out)" if run.schedule.unserved else "")
        for name, run in runs.items()
    ]
    figure = go.Figure()
    for (part, cost), colour in zip(_COST_PARTS.items(), PALETTE, strict=False):
        sums = [sum(map(cost, run.schedule.trips)) for run in runs.values()]
        if any(sums):
            figure.add_bar(
                name=part,
                x=sums,
                y=list(range(len(runs))),
                orientation="h",
                marker={
                    "color": colour,
                    "pattern": {
                        "shape": ["/" * bool(r.schedule.unserved) for r in runs.values()],
                        "solidity": 0.15,
                        "fillmode": "overlay",
                    },
                },
                text=[rounded(value) for value in sums],
                textposition="inside",
                textfont={"color": legible_on(colour)},
                hovertemplate=part + ": %{x:,.2f}<extra></extra>",
            )
    figure.update_layout(
        barmode="stack",
        showlegend=True,
        legend_traceorder="normal",
        xaxis={"title": "Cost"},
        yaxis={"tickvals": list(range(len(runs))), "ticktext": names, "autorange": "reversed"},
    )
    charts.show(figure, "cost-parts", 90 + 46 * len(runs))


def moved(moves: Sequence[Move], several_depots: bool) -> None:
    def both(move: Move, text: Callable[[Service], str]) -> str:
        sides = [text(side) if side else "–" for side in (move.before, move.after)]
        return " → ".join(dict.fromkeys(sides))

    table = pd.DataFrame(
        {
            "Customer": move.customer,
            "What moved": ", ".join(move.what),
            "Vehicle": both(move, lambda side: side.vehicle),
            "Depot": both(move, lambda side: side.depot),
            "Visit begins": both(move, lambda side: clock(side.time)),
            "Later by (min)": round(move.after.time - move.before.time)
            if move.before and move.after
            else None,
        }
        for move in moves
    )
    shown = table if several_depots else table.drop(columns="Depot")
    st.dataframe(shown, hide_index=True, placeholder="")


def _cell(row: _Row, run: Run, first: Run) -> str:
    value = row.value(run)
    change = value - row.value(first)
    size = (row.change or row.text)(abs(change))
    if abs(change) < 1e-6 or size == "0 min":
        return row.text(value)
    return f"{row.text(value)}  ({'+' if change > 0 else '−'}{size})"


def _table(runs: Runs, rows: Mapping[str, Sequence[str]]) -> None:
    table = pd.DataFrame([[label, *cells] for label, cells in rows.items()])
    table.columns = [f"column {number}" for number in table.columns]
    headings = ["", *(shortened(name, 34) for name in runs)]
    st.dataframe(
        table,
        hide_index=True,
        height="content" if len(rows) <= _LONGEST_TABLE else "auto",
        column_config={
            name: st.column_config.TextColumn(heading or " ")
            for name, heading in zip(table.columns, headings, strict=True)
        },
    )
