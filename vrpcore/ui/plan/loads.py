"""The Loads tab: what is aboard along a route, and how full each vehicle gets."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from vrpcore.display.escaping import in_chart, in_markdown
from vrpcore.io.exports.lines import Goods, Line, day_lines
from vrpcore.model import Trip
from vrpcore.model.units import load_units, quantity
from vrpcore.ui.widgets import charts
from vrpcore.ui.widgets.colours import ALERT, NEUTRAL, faded, vehicle_colours
from vrpcore.ui.widgets.controls import paged
from vrpcore.whatif.runs import Run

_MOST_VEHICLES = 20
_MOST_TICKS = 16
_DASHED = {"color": ALERT, "dash": "dash", "width": 1.5}
_LIMIT_STYLE = {"mode": "lines", "line": _DASHED, "hoverinfo": "skip"}
_OPACITY = {"Deliveries": 1, "Pick-ups": 0.4, "Shipments": 0.7}


def loads_tab(run: Run, picked: str | None) -> None:
    trips = run.schedule.trips
    every = load_units(run.scenario)
    units = {m: unit for m, unit in every.items() if any(_peak(trip, m) for trip in trips)}
    if not units:
        st.info("Nothing is carried: no customer has a delivery or a pick-up.")
        return
    colours = vehicle_colours(run)
    trip = next((trip for trip in trips if trip.name == picked), trips[0])
    st.subheader(in_markdown(f"Aboard {trip.name}"), anchor=False)
    for key, measure in _abreast("aboard", list(units)):
        aboard(trip, colours[trip.name], key, units[measure], measure)
    if len(trips) > 1:
        st.subheader("Each vehicle at its fullest", anchor=False)
        shown = paged(trips, _MOST_VEHICLES, "loads-page")
        for key, measure in _abreast("fullest", list(units)):
            _fullest(shown, colours, picked, key, units[measure], measure)


def _abreast(key: str, measures: Sequence[str | None]) -> Iterator[tuple[str, str | None]]:
    """Each measure with a key for its chart, two to a row."""
    for first in range(0, len(measures), 2):
        columns = st.columns(2) if measures[1:] else [st.container()]
        for number, column in zip(range(first, len(measures)), columns, strict=False):
            with column:
                yield f"{key}-{number}" if number else key, measures[number]


def aboard(trip: Trip, colour: str, key: str, unit: str = "", measure: str | None = None) -> None:
    """What is aboard after each stop, stacked against the capacity. `None` is the first measure."""
    lines = [line for line in day_lines(trip) if line.aboard is not None]
    traces = []
    for name, loads in parts_aboard(lines, measure).items():
        tips = charts.tooltips(
            in_chart(f"Leaving {line.title}\n{name} aboard: {quantity(load, unit)}")
            for line, load in zip(lines, loads, strict=True)
        )
        if any(loads):
            shade: dict[str, Any] = {"color": faded(colour, _OPACITY[name])}
            if name == "Shipments":
                shade["pattern"] = {"shape": "/", "solidity": 0.15, "fillmode": "overlay"}
            traces.append(go.Bar(name=name, y=loads, marker=shade, **tips))
    if (capacity := _capacity(trip, measure)) is not None:
        name, ends = in_chart(f"Capacity {quantity(capacity, unit)}"), (-0.5, len(lines) - 0.5)
        traces.append(charts.line(name, ends, [capacity] * 2, **_LIMIT_STYLE))
    layout: dict[str, Any] = {"yaxis": {"title": _load_axis(unit), "rangemode": "tozero"}}
    layout["xaxis"] = {"title": "After stop number (0 is the depot)"}
    layout["xaxis"]["dtick"] = len(lines) // _MOST_TICKS + 1
    if trip.reloads:
        layout |= _rounds(lines)
        layout["yaxis"]["range"] = [0, 1.14 * max(capacity or 0, _peak(trip, measure)) or 1]
    charts.show(traces, key, barmode="stack", showlegend=True, **layout)


def parts_aboard(lines: Sequence[Line], measure: str | None) -> dict[str, list[float]]:
    """The load on leaving each of these places, by its kind."""

    def of(goods: Goods | None) -> float:
        return goods.of(measure) if goods else 0.0

    parts: dict[str, list[float]] = {name: [] for name in _OPACITY}
    pickups = shipments = 0.0
    for line in lines:
        pickups = pickups + of(line.pickup) if line.kind == "stop" else 0.0
        shipments += of(line.collected) - of(line.handed_over)
        loads = of(line.aboard) - pickups - shipments, pickups, shipments
        for series, load in zip(parts.values(), loads, strict=True):
            series.append(max(round(load, 6), 0))
    return parts


def _rounds(lines: Sequence[Line]) -> dict[str, Any]:
    """The layout that divides the chart into rounds, and numbers its bars as the stops are."""
    starts = [x for x, line in enumerate(lines) if line.kind != "stop"]
    step = len(lines) // _MOST_TICKS + 1
    ticks = {x: str(line.number or 0) for x, line in enumerate(lines)}
    ticks = {x: text for x, text in ticks.items() if int(text) % step == 0}
    axis = {"tickvals": list(ticks), "ticktext": list(ticks.values())}
    whole = {"yref": "paper", "y0": 0, "y1": 1, "line": {"color": NEUTRAL, "width": 1}}
    label = {"yref": "paper", "y": 1, "xanchor": "left", "yanchor": "top", "showarrow": False}
    word = "Round " * (len(starts) <= 4)
    return {
        "xaxis": axis | {"title": "After stop number (0 is the depot)"},
        "shapes": [whole | {"type": "line", "x0": x - 0.5, "x1": x - 0.5} for x in starts[1:]],
        "annotations": [label | {"x": x - 0.5, "text": f"{word}{lines[x].round}"} for x in starts],
    }


def _fullest(
    trips: Sequence[Trip],
    colours: Mapping[str, str],
    picked: str | None,
    key: str,
    unit: str,
    measure: str | None,
) -> None:
    names, capacities = [trip.name for trip in trips], [_capacity(t, measure) for t in trips]
    shades = [faded(colours[name], 1 if picked in (None, name) else 0.3) for name in names]
    room = charts.row_bars("Capacity", capacities, faded(NEUTRAL, 0.2), hoverinfo="x")
    used = charts.row_bars(
        "Highest load", [_peak(t, measure) for t in trips], shades, hoverinfo="x"
    )
    charts.show_rows([room, used], key, names, barmode="overlay", xaxis_title=_load_axis(unit))


def _peak(trip: Trip, measure: str | None) -> float:
    return trip.peak_load if measure is None else trip.extra_peak(measure)


def _capacity(trip: Trip, measure: str | None) -> float | None:
    kind = trip.vehicle
    return kind.capacity if measure is None else (kind.extra_capacity or {}).get(measure)


def _load_axis(unit: str) -> str:
    return in_chart(f"Load ({unit or 'your units'})")
