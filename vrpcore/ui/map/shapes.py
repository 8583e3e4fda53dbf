"""Map layers from plain lists. Sizes are in pixels, and a `tip` is a tooltip in plain text."""

import base64
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any, Literal

import pydeck as pdk

from vrpcore.display.escaping import on_map
from vrpcore.display.map.projection import Point
from vrpcore.ui.widgets.colours import background, ink, legible_on, rgba

Symbol = Literal["arrow", "square", "cross", "diamond", "flag", "up", "down"]
Mark = tuple[Point, str, str]
"""A point, its colour and its tip."""
TurnedMark = tuple[Point, str, str, float]
"""A `Mark`, and the degrees by which it is turned to the left."""
Path = tuple[Sequence[Point], str, str]

_OUTLINES: dict[Symbol, str] = {
    "arrow": "M8 8 58 32 8 56 20 32z",
    "square": "M12 4h40l8 8v40l-8 8H12l-8-8V12z",
    "cross": "M16 4 32 20 48 4 60 16 44 32 60 48 48 60 32 44 16 60 4 48 20 32 4 16z",
    "diamond": "M32 2 62 32 32 62 2 32z",
    "flag": "M8 2h7v4h45L48 21l12 15H15v26H8z",
    "up": "M32 0 62 50H2z",
    "down": "M32 64 62 14H2z",
}
BESIDE = 13
_CELL, _ACROSS = 40, 16
_IN_PIXELS = {"radius_units": "'pixels'", "line_width_units": "'pixels'"}
_DISC = {"get_position": "p", "get_fill_color": "c", "stroked": True, **_IN_PIXELS}
_FONT = "'Source Sans, Helvetica, Arial, sans-serif'"


def areas(name: str, rows: Iterable[Path], opacity: float) -> pdk.Layer:
    data = [_row(_listed(path), c, tip) | {"f": rgba(c, opacity)} for path, c, tip in rows]
    style = {"get_line_color": "c", "get_line_width": 1.5, "line_width_units": "'pixels'"}
    return _layer("PolygonLayer", name, data, get_polygon="p", get_fill_color="f", **style)


def lines(name: str, rows: Iterable[Path], width: float, opacity: float) -> pdk.Layer:
    data = [_row(_listed(path), colour, tip, opacity) for path, colour, tip in rows]
    style = {"get_width": width, "width_units": "'pixels'", "joint_rounded": True}
    return _layer("PathLayer", name, data, get_path="p", get_color="c", **style)


def dots(name: str, rows: Iterable[Mark], radius: float, opacity: float = 1) -> pdk.Layer:
    data = [_row(_short(point), colour, tip, opacity) for point, colour, tip in rows]
    edge = {"get_line_color": rgba(background(), opacity), "get_line_width": min(radius / 6, 1.5)}
    return _layer("ScatterplotLayer", name, data, get_radius=radius, filled=True, **_DISC, **edge)


def rings(name: str, points: Iterable[Point], radius: float, colour: str = "") -> pdk.Layer:
    colour = colour or ink()
    data = [_row(_short(point), colour, "") for point in points]
    edge = {"get_line_color": "c", "get_line_width": 2}
    return _layer("ScatterplotLayer", name, data, get_radius=radius, filled=False, **_DISC, **edge)


def symbols(
    name: str, symbol: Symbol, rows: Iterable[TurnedMark], size: float, beside: bool = False
) -> pdk.Layer:
    """`beside` puts each at the upper right of its point, next to what else is drawn there."""
    data = [
        {"p": _short(point), "c": rgba(colour), "a": round(angle), "i": "i"}
        | ({"tip": on_map(tip)} if tip else {})
        for point, colour, tip, angle in rows
    ]
    picture = _picture(64, 64, f'<path d="{_OUTLINES[symbol]}"/>')
    cells = {"i": {"x": 0, "y": 0, "width": 64, "height": 64, "mask": True}}
    moved = {"get_pixel_offset": [BESIDE, -BESIDE]} if beside else {}
    return _icons(name, data, picture, cells, get_size=size, get_color="c", get_angle="a", **moved)


def badges(name: str, rows: Iterable[tuple[Point, str, str]]) -> pdk.Layer:
    """Discs with a short text, each as (point, colour, text).

    Each is one picture, so that where two overlap the upper one stays legible.
    """
    rows = list(rows)
    kinds = {kind: n for n, kind in enumerate(dict.fromkeys((c, text) for _, c, text in rows))}
    cells = {n: (n % _ACROSS * _CELL, n // _ACROSS * _CELL) for n in kinds.values()}
    discs = "".join(
        f'<g transform="translate({cells[n][0]} {cells[n][1]})">'
        f'<circle cx="20" cy="20" r="17" fill="{colour}"/><text x="20" y="27" '
        f'font-size="{21 if len(text) < 3 else 16}" fill="{legible_on(colour)}">{escape(text)}'
        "</text></g>"
        for (colour, text), n in kinds.items()
    )
    style = "<style>text{font-family:Arial,sans-serif;font-weight:700;text-anchor:middle}</style>"
    picture = _picture(_ACROSS * _CELL, (len(kinds) // _ACROSS + 1) * _CELL, style + discs)
    size = {"width": _CELL, "height": _CELL}
    boxes = {f"n{n}": {"x": x, "y": y, **size} for n, (x, y) in cells.items()}
    data = [{"p": _short(point), "i": f"n{kinds[c, text]}", "t": text} for point, c, text in rows]
    return _icons(name, data, picture, boxes, get_size=20)


def labels(name: str, rows: Iterable[tuple[Point, str, tuple[float, float]]]) -> pdk.Layer:
    """Texts in boxes, each as (point, text, pixels to the right of and above the point)."""
    data = [
        {"p": _short(point), "t": on_map(text), "o": [round(right), -round(up)]}
        for point, text, (right, up) in rows
    ]
    return _layer(
        "TextLayer",
        name,
        data,
        get_position="p",
        get_text="t",
        get_color=rgba(ink()),
        get_size=12,
        get_pixel_offset="o",
        character_set="'auto'",
        font_family=_FONT,
        font_weight=600,
        font_settings={"fontSize": 24},
        background=True,
        get_background_color=rgba(background(), 0.85),
        background_padding=[4, 2],
    )


def is_at(position: Any, point: Point) -> bool:
    """Whether a row's position, as a click on the map reports it, is this point."""
    return bool(position == _short(point))


def _row(place: Any, colour: str, tip: str, opacity: float = 1) -> dict[str, Any]:
    """The keys are short because the browser is sent thousands of rows."""
    return {"p": place, "c": rgba(colour, opacity), "tip": on_map(tip)}


def _icons(name: str, data: list[Any], picture: str, cells: Any, **style: Any) -> pdk.Layer:
    style |= {"icon_atlas": picture, "icon_mapping": cells}
    return _layer("IconLayer", name, data, get_icon="i", get_position="p", **style)


def _picture(width: int, height: int, content: str) -> str:
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}">'
    encoded = base64.b64encode(f"{svg}{content}</svg>".encode()).decode()
    # pydeck takes a string without inner quotes for an expression.
    return f"'data:image/svg+xml;base64,{encoded}'"


def _layer(kind: str, name: str, data: list[dict[str, Any]], **style: Any) -> pdk.Layer:
    return pdk.Layer(kind, data, id=name, pickable=any(row.get("tip") for row in data), **style)


def _short(point: Point) -> list[float]:
    return [float(f"{point[0]:.9g}"), float(f"{point[1]:.9g}")]


def _listed(points: Sequence[Point]) -> list[list[float]]:
    return [_short(point) for point in points]
