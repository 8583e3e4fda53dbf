"""What all charts share, and the curve of a solve."""

import math
from collections.abc import Collection, Iterable
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from vrpcore.display.escaping import in_chart, shortened
from vrpcore.display.wording import aim_title
from vrpcore.messages.formatting import clock
from vrpcore.model import Scenario
from vrpcore.model.units import money_unit
from vrpcore.ui.answers.recording import recorded
from vrpcore.ui.app.viewport import narrow
from vrpcore.ui.widgets.colours import PALETTE
from vrpcore.whatif.runs import Run

_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440)


def show(traces: Any, key: str, height: int = 320, on_click: Any = "ignore", **layout: Any) -> None:
    """Draw Plotly traces, or a figure, in the product's style. Users' text needs `in_chart`."""
    figure = go.Figure(traces).update_layout(
        layout,
        height=height,
        margin={"l": 0, "r": 10, "t": 10, "b": 0},
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "title": None},
        legend_traceorder="normal",
        colorway=PALETTE,
        dragmode=False if narrow() else None,
    )
    recorded().figures.append(figure)
    options: dict[str, Any] = {"config": {"displayModeBar": False}, "selection_mode": "points"}
    st.plotly_chart(figure, key=key, height=height, on_select=on_click, **options)


def show_rows(traces: Any, key: str, names: Collection[str], row: int = 32, **layout: Any) -> None:
    """A chart with a row of `row` pixels for each name. Rows count from 0 at the top."""
    rows = {
        "tickvals": list(range(len(names))),
        "ticktext": [row_label(name) for name in names],
        "range": [len(names) - 0.5, -0.5],
        "showgrid": False,
        "zeroline": False,
        "fixedrange": True,
    }
    show(traces, key, 100 + row * len(names), yaxis=rows, **layout)


def row_label(name: str) -> str:
    return in_chart(shortened(name, 14 if narrow() else 28))


def row_bars(name: str | None, lengths: Iterable[Any], colour: Any, **style: Any) -> go.Bar:
    """A bar in each row of `show_rows`. `colour` is one for all, or a list."""
    return go.Bar(name=name, x=list(lengths), orientation="h", marker_color=colour, **style)


def line(name: str | None, x: Iterable[Any], y: Iterable[Any], **style: Any) -> go.Scatter:
    """A line with a marker at each point, unless `mode` says otherwise."""
    return go.Scatter(name=name, x=list(x), y=list(y), **{"mode": "lines+markers"} | style)


def steps(name: str | None, x: Iterable[Any], y: Iterable[Any], **style: Any) -> go.Scatter:
    """A line that keeps each value until the next."""
    return line(name, x, y, line_shape="hv", **{"mode": "lines"} | style)


def tooltips(texts: Iterable[str], info: str = "text") -> dict[str, Any]:
    """The style that gives each point of a trace its own tooltip."""
    return {"hovertext": list(texts), "hoverinfo": info}


def clock_step(minutes: float, most: int) -> int:
    """A round number of minutes that cuts a span into at most so many parts."""
    least = minutes / most
    return next((step for step in _STEPS if step >= least), 1440 * math.ceil(least / 1440))


def clock_axis(first: float, last: float, what: str = "") -> dict[str, Any]:
    """A Plotly axis for minutes after midnight, labelled in clock times."""
    step = clock_step(last - first, 4 if narrow() else 10)
    ticks = list(range(math.floor(first / step) * step, math.ceil(last) + step, step))
    margin = (last - first) / 80 or 1
    return {
        "title": f"{what} (time of day)" if what else "Time of day",
        "tickvals": ticks,
        "ticktext": [clock(tick) for tick in ticks],
        "range": [first - margin, last + margin],
        "showgrid": True,
        "zeroline": False,
    }


def cost_axis(scenario: Scenario | None) -> str:
    return in_chart(f"Cost ({(scenario and money_unit(scenario)) or 'your currency'})")


def aim_axis(scenario: Scenario) -> str:
    """The title of an axis of the objective's values."""
    return cost_axis(scenario) if scenario.objective == "cost" else aim_title(scenario)


def curve(run: Run, key: str, height: int = 260) -> None:
    """The best objective against the time spent, and the bound if there is one."""
    series = {"Best plan": run.curve, "No plan can beat": run.bounds}
    now = max((points[-1][0] for points in series.values() if points), default=0)
    tip = "%{y:,.2f} after %{x:.1f} s<extra></extra>"
    lines = []
    for name, points in series.items():
        if points:
            xs, ys = zip(*points, (now, points[-1][1]), strict=True)
            lines.append(line(name, xs, ys, line_shape="hv", marker_size=4, hovertemplate=tip))
    y: dict[str, Any] = {"title": aim_axis(run.scenario)}
    if run.bounds:
        # The first plans and bounds are far apart, and would flatten the part that matters.
        best, bound = run.plan.objective, run.bounds[-1][1]
        margin = max(best - bound, 0.02 * best)
        y["range"] = [max(bound - margin, 0), best + margin]
    show(lines, key, height, xaxis={"title": "Time spent (s)", "rangemode": "tozero"}, yaxis=y)
