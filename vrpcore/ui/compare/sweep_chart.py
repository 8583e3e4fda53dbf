"""A sweep as a curve or a heat map. A point that leaves customers out never shows its cost."""

from collections.abc import Callable, Container, Sequence
from typing import Any

import plotly.graph_objects as go

from vrpcore.display.escaping import in_chart
from vrpcore.display.sweep_offers import tick
from vrpcore.display.sweep_results import Results
from vrpcore.display.wording import rounded
from vrpcore.messages.formatting import clock
from vrpcore.ui.widgets import charts
from vrpcore.ui.widgets.colours import ALERT, PALETTE, faded
from vrpcore.whatif.sweep import Axis
from vrpcore.whatif.values import magnitude

_MOST_TICKS = 15
_MOST_LABELLED = 120
_SHADES = [[0, "#EAF3FA"], [1, "#56A0D3"]]
_UNFADED = {"unselected": {"marker": {"opacity": 1}}}


def figure_of(results: Results, picked: int | None) -> go.Figure:
    """Each marker's `customdata` is its point's number."""
    return (_curve if len(results.sweep.axes) == 1 else _heat_map)(results, picked)


def _curve(results: Results, picked: int | None) -> go.Figure:
    axis, (whole, partial) = results.sweep.axes[0], results.split()
    sizes = [magnitude(value) for value in axis.values]
    mixed = None in sizes or len({isinstance(value, str) for value in axis.values}) > 1
    xs: list[float] = [*axis.ranks()] if mixed else [size or 0 for size in sizes]
    across = sorted(range(len(xs)), key=xs.__getitem__)
    ys = [results.height(point) if point in whole else None for point in across]
    half = results.spread / 2
    name = "Everyone served" + " (bars: the noise)" * (half > 1e-6)
    curve = charts.line(name, [xs[p] for p in across], ys, line_color=PALETTE[0], **_UNFADED)
    curve.update(_points(results, across, whole))
    curve.marker.size = [15 if point == picked else 9 for point in across]
    curve.error_y = {"type": "constant", "value": half, "visible": half > 1e-6, "thickness": 1}
    figure = go.Figure(curve)
    margin = (max(xs) - min(xs)) / 25 or 1
    heights = [y for y in ys if y is not None]
    figure.update_layout(
        showlegend=True,
        xaxis=_ticks(axis, results.titles[0], xs) | {"range": [min(xs) - margin, max(xs) + margin]},
        yaxis=_measure_axis(results, heights) | {"domain": [0, 0.85 if partial else 1]},
    )
    if partial:
        _mark_partial(figure, results, xs, picked)
    return figure


def _points(results: Results, points: Sequence[int], shown: Container[int]) -> dict[str, Any]:
    """The style that makes markers clickable, with a tooltip for those that are `shown`."""
    tips = charts.tooltips(results.hover(point) if point in shown else "" for point in points)
    return tips | {"customdata": points}


def _mark_partial(figure: go.Figure, results: Results, xs: list[float], picked: int | None) -> None:
    """In a strip of their own above the curve, with no scale that could read as a price."""
    partial = results.split()[1]
    x, y, name = [xs[point] for point in partial], [0] * len(partial), "Customers left out"
    crosses = charts.line(name, x, y, mode="markers+text", textposition="middle right", **_UNFADED)
    crosses.update(_points(results, partial, partial), yaxis="y2")
    crosses.text = [f"{results.missed(point):,}" for point in partial]
    sizes = [16 if point == picked else 11 for point in partial]
    figure.add_trace(crosses.update(marker={"symbol": "x", "color": ALERT, "size": sizes}))
    axis = {"domain": [0.88, 1], "visible": False, "range": [-1, 1], "fixedrange": True}
    figure.update_layout(yaxis2=axis)
    strip = {"xref": "paper", "yref": "paper", "x0": 0, "x1": 1, "y0": 0.88, "y1": 1}
    figure.add_shape(type="rect", fillcolor=faded(ALERT, 0.08), line_width=0, **strip)


def _heat_map(results: Results, picked: int | None) -> go.Figure:
    across, up = results.sweep.axes
    (whole, partial), xs, ys = results.split(), across.ranks(), up.ranks()
    cell = {p: (xs[p // len(ys)], ys[p % len(ys)]) for p in whole + partial}

    def grid(points: Sequence[int], value: Callable[[int], float]) -> list[list[float | None]]:
        values = {cell[point]: value(point) for point in points}
        return [[values.get((x, y)) for x in range(len(xs))] for y in range(len(ys))]

    def text(point: int) -> str:
        if missed := results.missed(point):
            return f"✕ {missed:,}"
        by_clock = results.sweep.scenarios[point].objective == "latest_arrival"
        by_clock &= not results.sweep.earns_differently
        return (clock if by_clock else rounded)(results.height(point))

    scale = _measure_axis(results, [results.height(point) for point in whole])
    bar: dict[str, Any] = {name: scale[name] for name in ("tickvals", "ticktext") if name in scale}
    tiles = {"xgap": 2, "ygap": 2, "hoverinfo": "skip"}
    figure = go.Figure()
    bar |= {"title": {"text": scale["title"], "side": "right"}, "thickness": 12}
    heights = grid(whole, results.height)
    figure.add_heatmap(z=heights, colorscale=_SHADES, showscale=bool(whole), colorbar=bar, **tiles)
    red = [[0, "#F6B9BB"], [1, "#F6B9BB"]]
    figure.add_heatmap(z=grid(partial, lambda _: 1), colorscale=red, showscale=False, **tiles)
    labelled = len(xs) * len(ys) <= _MOST_LABELLED
    figure.add_scatter(
        x=[x for x, _ in cell.values()],
        y=[y for _, y in cell.values()],
        text=[text(p) if labelled else "✕" * (p in partial) for p in cell],
        textfont={"color": "#10151C"},
        mode="markers+text",
        marker={"symbol": "square", "size": 30, "color": "rgba(0,0,0,0)"},
        unselected={"textfont": {"color": "#10151C"}},
        **_points(results, list(cell), cell),
    )
    if picked in cell:
        x, y = cell[picked]
        corners = {"x0": x - 0.5, "x1": x + 0.5, "y0": y - 0.5, "y1": y + 0.5}
        figure.add_shape(type="rect", line={"color": PALETTE[1], "width": 3}, **corners)
    plain = {"showgrid": False, "zeroline": False}
    figure.update_layout(
        showlegend=False,
        hoverdistance=-1,  # Anywhere in a cell is near enough to its middle.
        xaxis=_ticks(across, results.titles[0], xs) | plain | {"range": [-0.5, len(xs) - 0.5]},
        yaxis=_ticks(up, results.titles[1], ys) | plain | {"range": [-0.5, len(ys) - 0.5]},
    )
    return figure


def _ticks(axis: Axis, title: str, places: Sequence[float]) -> dict[str, Any]:
    shown = sorted(range(len(places)), key=places.__getitem__)[:: -(-len(places) // _MOST_TICKS)]
    return {
        "title": in_chart(title),
        "tickvals": [places[index] for index in shown],
        "ticktext": [in_chart(tick(axis.path, axis.values[index])) for index in shown],
        "zeroline": False,
    }


def _measure_axis(results: Results, heights: Sequence[float]) -> dict[str, Any]:
    base = results.sweep.base
    if results.by_clock and heights:
        return charts.clock_axis(min(heights) - 5, max(heights) + 5, "Last visit")
    axis: dict[str, Any] = {"title": charts.aim_axis(base)}
    if results.sweep.earns_differently:
        axis["title"] = in_chart(results.axis_title)
    if heights:
        # A flat curve must look flat, however closely the axis could be drawn around it.
        axis["autorangeoptions"] = {"include": [0.99 * min(heights), 1.01 * max(heights)]}
    return axis
