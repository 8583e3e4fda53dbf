"""Charts as drawings that need no script."""

import math
from collections.abc import Mapping, Sequence
from html import escape
from itertools import cycle

from vrpcore.display.colours import PALETTE
from vrpcore.display.escaping import shortened
from vrpcore.display.report.section import Bars, Curve, Lines
from vrpcore.display.wording import rounded
from vrpcore.messages.formatting import amount

_WIDTH, _HEIGHT, _LEFT, _RIGHT, _TOP, _BOTTOM = 640, 280, 70, 40, 50, 56
_NAMES_WIDTH, _BAR = 215, 18
_MOST_LABELS, _MOST_MARKED = 10, 40


def figure(chart: Curve | Lines | Bars) -> str:
    """An HTML figure with its legend. Empty if there is nothing to draw."""
    if isinstance(chart, Curve):
        drawing, colours = _curve(chart), {}
    elif isinstance(chart, Lines):
        colours = dict(zip((line.name for line in chart.lines), cycle(PALETTE)))
        drawing = _lines(chart, colours)
    else:
        colours = {n: chart.colours.get(n, c) for n, c in zip(chart.series, cycle(PALETTE))}
        drawing = _bars(chart, colours)
    key = f"<figcaption>{legend(colours)}</figcaption>" * any(colours)
    return f"<figure>{drawing}{key}</figure>" * bool(drawing)


def legend(colours: Mapping[str, str]) -> str:
    keys = (f'<span style="color:{c}">●</span>&nbsp;{escape(name)}' for name, c in colours.items())
    return " &emsp;".join(keys)


def _curve(curve: Curve) -> str:
    if not curve.values:
        return ""
    low, high = min(curve.values.values()), max(curve.values.values())
    across = (_WIDTH - 2 * _RIGHT) / len(curve.values)
    up = (_HEIGHT - _TOP - _BOTTOM) / (high - low or 1)
    every = -(-len(curve.values) // _MOST_LABELS)
    parts, points = _titles(curve.x_title, curve.y_title), []
    for number, (label, value) in enumerate(curve.values.items()):
        x, y = _RIGHT + across * (number + 0.5), _HEIGHT - _BOTTOM - up * (value - low)
        best = label == curve.best
        points.append(f"{x:.0f},{y:.0f}")
        parts.append(_dot(x, y, PALETTE[0], 4 + 4 * best))
        if best or number % every == 0:
            parts += _text(x, y - 13, rounded(value)), _text(x, _HEIGHT - 32, label)
    line = f'<polyline points="{" ".join(points)}" fill="none" stroke="{PALETTE[0]}"/>'
    return _svg(_HEIGHT, [line, *parts])


def _lines(chart: Lines, colours: Mapping[str, str]) -> str:
    xs = [x for line in chart.lines for x, _ in line.points]
    ys = [y for line in chart.lines for _, y in line.points if _is_known(y) and y is not None]
    if not ys:
        return ""
    # A flat curve must look flat, however closely the axis could be drawn around it.
    spare = (max(ys) - min(ys)) / 20 + abs(max(ys)) / 100 or 1
    low, high, first, last = min(ys) - spare, max(ys) + spare, min(xs), max(xs)

    def across(x: float) -> float:
        return _LEFT + (_WIDTH - _LEFT - _RIGHT) * (x - first) / (last - first or 1)

    def up(y: float) -> float:
        return _HEIGHT - _BOTTOM - (_HEIGHT - _BOTTOM - 30) * (y - low) / (high - low)

    parts = _titles(chart.x_title, chart.y_title)
    for x, label in _ticks(chart.x_ticks, first, last).items():
        parts.append(_text(across(x), _HEIGHT - 34, label))
    for y, label in _ticks(chart.y_ticks, low, high).items():
        parts.append(f'<path d="M{_LEFT} {up(y):.0f}H{_WIDTH - _RIGHT}" stroke="#d3d9e0"/>')
        parts.append(_text(_LEFT - 8, up(y) + 4, label, "end"))
    for line in chart.lines:
        path, joined, colour = "", False, colours[line.name]
        for x, value in line.points:
            if value is not None and _is_known(value):
                move = "M{:.0f} {:.0f}" if not joined else "L{:.0f} {:.0f}"
                move = "H{:.0f}V{:.0f}" if joined and line.steps else move
                path += move.format(across(x), up(value))
                parts += [_dot(across(x), up(value), colour)] * (len(line.points) <= _MOST_MARKED)
            joined = _is_known(value)
        parts.append(f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="2"/>')
    return _svg(_HEIGHT, parts)


def _ticks(given: Mapping[float, str], low: float, high: float) -> dict[float, str]:
    if given:
        inside = [(value, label) for value, label in given.items() if low <= value <= high]
        return dict(inside[:: -(-len(inside) // _MOST_LABELS) or 1])
    least = (high - low) / 6 or 1
    power = 10.0 ** math.floor(math.log10(least))
    step = next(power * times for times in (1, 2, 5, 10) if power * times >= least)
    numbers = range(math.ceil(low / step), math.floor(high / step) + 1)
    return {number * step: amount(number * step) for number in numbers}


def _bars(chart: Bars, colours: Mapping[str, str]) -> str:
    rows = [
        {
            name: value
            for name, own in chart.series.items()
            if (value := own[row]) and _is_known(value)
        }
        for row in range(len(chart.labels))
    ]
    if not any(rows):
        return ""
    ends = [sum(row.values()) for row in rows] if chart.stacked else []
    ends += [0, *(value for row in rows for value in row.values())]
    scale = (_WIDTH - _NAMES_WIDTH - 70) / (max(ends) - min(ends))
    zero, each = _NAMES_WIDTH - min(ends) * scale, 1 if chart.stacked else len(chart.series)
    parts, top = [_text(_WIDTH / 2, 18, chart.title)], 30
    for label, row in zip(chart.labels, rows, strict=True):
        parts.append(
            _text(_NAMES_WIDTH - 8, top + _BAR * each / 2 + 4, shortened(label, 30), "end")
        )
        begin = 0.0
        for number, name in enumerate(chart.series):
            if name not in row:
                continue
            y, end = top + _BAR * number * (not chart.stacked), begin + row[name]
            left, right = zero + min(begin, end) * scale, zero + max(begin, end) * scale
            box = f'x="{left:.0f}" y="{y}" width="{right - left:.1f}" height="{_BAR - 2}"'
            parts.append(f'<rect {box} fill="{colours[name]}"/>')
            if not chart.stacked or name == [*row][-1]:
                parts.append(_text(right + 5, y + 13, rounded(end), "start"))
            begin = end * chart.stacked
        top += _BAR * each + 8
    return _svg(top + 4, parts)


def _is_known(value: float | None) -> bool:
    return value is not None and math.isfinite(value)


def _titles(x_title: str, y_title: str) -> list[str]:
    return [_text(_WIDTH / 2, 18, y_title), _text(_WIDTH / 2, _HEIGHT - 10, x_title)]


def _svg(height: int, parts: Sequence[str]) -> str:
    return f'<svg viewBox="0 0 {_WIDTH} {height}" role="img" font-size="13">{"".join(parts)}</svg>'


def _dot(x: float, y: float, colour: str, radius: int = 4) -> str:
    return f'<circle cx="{x:.0f}" cy="{y:.0f}" r="{radius}" fill="{colour}"/>'


def _text(x: float, y: float, text: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{escape(text)}</text>'
