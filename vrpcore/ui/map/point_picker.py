"""A street map on which a click gives a latitude and a longitude, which pydeck's cannot."""

import math
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import streamlit as st

from vrpcore.display.map.streets import widened
from vrpcore.travel.map_file import MapFile
from vrpcore.travel.network import Point
from vrpcore.travel.streets import Box, streets_in
from vrpcore.ui.widgets.colours import background, ink

_SCRIPT = Path(__file__).with_suffix(".js").read_text("utf-8")
_HTML = """
<div>
  <canvas role="img" aria-label="Street map on which to click a place"></canvas>
  <button aria-label="Zoom in">+</button><button aria-label="Zoom out">−</button>
  <button hidden>Place it here</button>
</div>
"""
_CSS = """
div { position: relative; }
canvas {
  display: block; width: 100%; height: 320px; cursor: crosshair; touch-action: none;
  background: rgba(138, 148, 163, 0.1); border-radius: 0.5rem;
}
button {
  position: absolute; top: 8px; right: 8px; min-width: 30px; height: 30px; cursor: pointer;
  font: inherit; color: var(--st-text-color); background: var(--st-background-color);
  border: 1px solid rgba(138, 148, 163, 0.5); border-radius: 0.4rem;
}
button + button { top: 42px; }
button:last-child {
  top: auto; bottom: 8px; height: 36px; padding: 0 14px;
  color: #fff; background: var(--st-primary-color);
}
"""
_MOST_OTHERS = 1500


def pick_point(
    key: str,
    source: MapFile | None,
    start: Box,
    marks: Sequence[tuple[Point, str]],
    others: Sequence[Point],
    place: Callable[[Point], None],
) -> None:
    """It opens on `start`. `marks` have a short text, and `others` are grey dots."""

    def placed() -> None:
        if point := _degrees(st.session_state[key].get("point"), 2):
            place((round(point[0], 6), round(point[1], 6)))

    seen = _degrees((st.session_state.get(key) or {}).get("view"), 4)
    box = widened((seen[0], seen[1], seen[2], seen[3]) if seen else start, 0.7)
    data = {
        "start": start,
        "box": box,
        "streets": streets_in(source, box, named=True) if source else (),
        "marks": [(*point, text) for point, text in marks],
        "others": others[:_MOST_OTHERS],
        "ink": ink(),
        "background": background(),
    }
    component = st.components.v2.component("point-picker", html=_HTML, css=_CSS, js=_SCRIPT)
    component(key=key, data=data, on_view_change=lambda: None, on_point_change=placed)


def around(points: Sequence[Point], margin: float) -> Box:
    """A box that holds the points, with at least `margin` degrees to spare."""
    lats, lons = zip(*points, strict=True)
    margin = max(margin, (max(lats) - min(lats)) / 8, (max(lons) - min(lons)) / 8)
    across = margin / max(math.cos(math.radians(lats[0])), 0.1)
    return min(lats) - margin, min(lons) - across, max(lats) + margin, max(lons) + across


def _degrees(sent: Any, count: int) -> list[float]:
    """Latitudes and longitudes in turn, if the browser has sent such."""
    if not isinstance(sent, list) or len(sent) != count:
        return []
    limits = zip(sent, (90, 180, 90, 180), strict=False)
    return sent if all(isinstance(n, int | float) and abs(n) <= most for n, most in limits) else []
