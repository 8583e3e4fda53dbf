"""The Schedule tab: all vehicles' days, then one vehicle's stops against their windows."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import count
from typing import Any, NamedTuple

import numpy as np
import streamlit as st

from vrpcore.display.escaping import in_chart, in_markdown, shortened
from vrpcore.evaluation.intervals import Activity, Interval, calls, intervals
from vrpcore.io.contacts import name_of
from vrpcore.io.exports.lines import windows_text
from vrpcore.messages.formatting import clock, span
from vrpcore.model import Place, Reload, Trip, Visit
from vrpcore.ui.plan import costs, tables
from vrpcore.ui.widgets import charts
from vrpcore.ui.widgets.colours import NEUTRAL, background, faded, ink, vehicle_colours
from vrpcore.ui.widgets.controls import paged
from vrpcore.whatif.runs import Run

_MOST_VEHICLES = 12
_MOST_STOPS = 40


class _Look(NamedTuple):
    colour: Callable[[], str] | None = None
    """By default the vehicle's."""
    opacity: float = 1
    height: float = 0.62
    pattern: str = ""
    legend: str = ""
    """The entry that stands for it, if it has none of its own."""


_LOOKS: dict[Activity, _Look] = {
    "Driving": _Look(opacity=0.45),
    "Parking": _Look(opacity=0.7),
    "Waiting": _Look(lambda: NEUTRAL, height=0.14),
    "Waiting for goods": _Look(lambda: NEUTRAL, height=0.14, legend="Waiting"),
    "Service": _Look(),
    "Reshuffling": _Look(ink),
    "Reloading": _Look(lambda: NEUTRAL, legend="Reload"),
    "Break": _Look(ink, 0.8, pattern="/"),
}


def schedule_tab(run: Run, picked: str | None) -> None:
    trips = run.schedule.trips
    colours = vehicle_colours(run)
    # A route with a leg that has no road never ends.
    if timed := [trip for trip in trips if math.isfinite(trip.end)]:
        overview(paged(timed, _MOST_VEHICLES, "timeline-page"), colours, picked, "timeline")
    tables.vehicles(run)
    costs.in_words(run)
    trip = next((trip for trip in trips if trip.name == picked), trips[0])
    st.subheader(in_markdown(f"{trip.name}, stop by stop"), anchor=False)
    if picked is None and len(trips) > 1:
        st.caption("Pick another vehicle by the map.")
    if math.isfinite(trip.end):
        _one_day(trip, colours[trip.name])
    tables.stops(run, trip)


def overview(
    trips: Sequence[Trip], colours: Mapping[str, str], picked: str | None, key: str
) -> None:
    """A row for each vehicle, with all that it does."""
    rows = [
        (row, interval, colours[trip.name], 1 if picked in (None, trip.name) else 0.25)
        for row, trip in enumerate(trips)
        for interval in intervals(trip)
    ]
    stops = [(row, stop) for row, trip in enumerate(trips) for stop in calls(trip)]
    hours = min(trip.start for trip in trips), max(trip.end for trip in trips)
    _show([*_bars(rows), *_marks(stops)], key, [trip.name for trip in trips], hours)


def _one_day(trip: Trip, colour: str) -> None:
    day, stops = list(intervals(trip)), dict(enumerate(calls(trip), 1))
    numbers, names = count(1), {0: trip.depot.id}
    for call, stop in stops.items():
        names[call] = (
            f"{next(numbers)}. {name_of(stop.customer)}" if isinstance(stop, Visit) else "Reload"
        )
    names[len(names)] = trip.end_depot.id if trip.end_depot else ""
    shown = list(paged(list(stops), _MOST_STOPS, "stops-page", "Stops"))
    # The start and the end have a row where something takes time there.
    busy = {interval.call for interval in day} - stops.keys()
    shown = sorted({*shown, *(busy & {shown[0] - 1, shown[-1] + 1})})
    rows = [(i.call - shown[0], i, colour, 1.0) for i in day if i.call in shown]
    own = [(row, stops[call]) for row, call in enumerate(shown) if call in stops]
    times = [time for _, i, _, _ in rows for time in (i.begin, i.end)]
    times += [own[0][1].arrive, own[-1][1].leave]
    traces = [_windows(own, max(times)), *_bars(rows), *_marks(own)]
    _show(traces, "day", [names[call] for call in shown], (min(times), max(times)), 22)


def _windows(stops: Sequence[tuple[int, Visit | Reload]], last: float) -> Any:
    bands = [
        (row, opens, 2 * last if closes is None else closes, hours)
        for row, stop in stops
        if isinstance(stop, Visit) and (hours := windows_text(stop.customer))
        for opens, closes in stop.customer.time_windows
    ]
    lengths = [closes - opens for _, opens, closes, _ in bands]
    tips = charts.tooltips(f"Window {hours}" for *_, hours in bands)
    bars = charts.row_bars("Window", lengths, faded(NEUTRAL, 0.12), width=0.9, **tips)
    bars.update(y=[row for row, *_ in bands], base=[opens for _, opens, *_ in bands])
    return bars.update(marker_line={"color": faded(NEUTRAL, 0.6), "width": 1})


def _bars(rows: Sequence[tuple[int, Interval, str, float]]) -> Iterator[dict[str, Any]]:
    """A trace for each activity and colour: Plotly is slow to check a colour for each bar."""
    listed = {"Reload"}  # By its sign.
    for activity, look in _LOOKS.items():
        name = look.legend or activity
        fixed = look.colour() if look.colour else None
        word = {"Driving": "to", "Break": ""}.get(activity, "at")
        shades = defaultdict(list)
        # The legend shows the first shade, which should not be a dimmed one.
        for row, interval, colour, emphasis in sorted(rows, key=lambda entry: -entry[3]):
            if interval.activity == activity:
                shades[faded(fixed or colour, look.opacity * emphasis)].append((row, interval))
        for shade, own in shades.items():
            tips = [
                f"{activity}{f' {word} {_label(s.place)}' * bool(word)}<br>"
                f"{clock(s.begin)}–{clock(s.end)}, {span(s.end - s.begin)}"
                for _, s in own
            ]
            yield {
                "type": "bar",
                "name": name,
                "legendgroup": name,
                "showlegend": name not in listed,
                "orientation": "h",
                "y": np.array([row for row, _ in own]),
                "base": [interval.begin for _, interval in own],
                "x": np.array([interval.end - interval.begin for _, interval in own]),
                "width": look.height,
                "marker": _marker(shade, look.pattern),
                "hovertext": np.array(tips, dtype=object),
                "hoverinfo": "text",
            }
            listed.add(name)


def _label(place: Place) -> str:
    return in_chart(shortened(name_of(place), 60))


def _marker(shade: str, pattern: str) -> dict[str, Any]:
    if not pattern:
        return {"color": shade, "line": {"width": 0}}
    stripes = {"shape": pattern, "fgcolor": shade, "bgcolor": background(), "size": 5}
    return {"color": shade, "line": {"width": 1, "color": shade}, "pattern": stripes}


def _marks(stops: Sequence[tuple[int, Visit | Reload]]) -> Iterator[Any]:
    """A sign for each reload, and a tick for each visit that takes no time and so has no bar."""
    if reloads := [(row, stop) for row, stop in stops if isinstance(stop, Reload)]:
        times, rows = [(r.begin + r.end) / 2 for _, r in reloads], [row for row, _ in reloads]
        tips = charts.tooltips(f"Reload<br>{clock(r.begin)}–{clock(r.end)}" for _, r in reloads)
        sign = {"symbol": "diamond", "size": 11, "color": ink()}
        sign |= {"line": {"color": background(), "width": 1}}
        style = tips | {"mode": "markers", "marker": sign, "legendgroup": "Reload"}
        yield charts.line("Reload", times, rows, **style)
    if instant := [(row, v) for row, v in stops if isinstance(v, Visit) and v.leave == v.begin]:
        times, rows = [visit.begin for _, visit in instant], [row for row, _ in instant]
        tips = charts.tooltips(f"{_label(v.customer)}<br>{clock(v.begin)}" for _, v in instant)
        tick = {"symbol": "line-ns-open", "size": 12, "color": faded(ink(), 0.6), "line_width": 2}
        yield charts.line("Visit", times, rows, mode="markers", marker=tick, **tips)


def _show(traces: Any, key: str, names: list[str], hours: Sequence[float], row: int = 32) -> None:
    axis = charts.clock_axis(hours[0], hours[1])
    charts.show_rows(traces, key, names, row, xaxis=axis, barmode="overlay", showlegend=True)
