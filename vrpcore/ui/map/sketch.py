"""A still picture of a map's routes and stops, behind the real map.

That needs 3 MB of script and, without a graphics card, seconds more for its first picture.
"""

import base64
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import Any

import pydeck as pdk

from vrpcore.display.map.projection import Frame, Point, Projection

_MOST_DOTS = 1000
_MOST_POINTS = 20_000
_OPAQUE = 255
_At = Callable[[Point], tuple[float, float]]


def style(key: str, layers: Sequence[pdk.Layer], projection: Projection, frame: Frame) -> str:
    """Gives the container with this key the picture as its background, until the map is moved."""
    picture = base64.b64encode(svg(layers, projection, frame).encode()).decode()
    return (
        f"<style>.st-key-{key}:not(:has([data-moved])) {{"
        f"background: url(data:image/svg+xml;base64,{picture}) center no-repeat}}</style>"
    )


def svg(layers: Sequence[pdk.Layer], projection: Projection, frame: Frame) -> str:
    """Only what is opaque, so that the real map covers it exactly."""

    def at(point: Point) -> tuple[float, float]:
        across, up = frame.pixel(projection.flat(point))
        return round(across, 1), round(-up, 1)

    width, height = frame.size
    shapes = "".join(shape for layer in layers for shape in _shapes(layer, at))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="{-width / 2} {-height / 2} {width} {height}" stroke-linecap="round" '
        f'stroke-linejoin="round">{shapes}</svg>'
    )


def _shapes(layer: pdk.Layer, at: _At) -> Iterator[str]:
    rows = [row for row in layer.data if "c" in row and row["c"][3] == _OPAQUE]
    for colour, same in groupby(rows, key=_colour):
        if layer.id == "routes" and sum(len(row["p"]) for row in rows) <= _MOST_POINTS:
            paths = ("M" + " ".join(_pair(at(point)) for point in row["p"]) for row in same)
            yield _stroke("".join(paths), colour, layer.get_width - 0.5)
        elif layer.id in ("stops", "customers", "unserved", "depots") and len(rows) <= _MOST_DOTS:
            size = {"unserved": 4, "depots": 16}.get(layer.id) or 2 * layer.get_radius - 2
            yield _stroke("".join(f"M{_pair(at(row['p']))}h0" for row in same), colour, size)


def _stroke(path: str, colour: str, width: float) -> str:
    return f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width:.1f}"/>'


def _pair(pixel: tuple[float, float]) -> str:
    return f"{pixel[0]:g},{pixel[1]:g}"


def _colour(row: dict[str, Any]) -> str:
    return "#" + bytes(row["c"][:3]).hex()
