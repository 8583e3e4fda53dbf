"""The streets of a map file under a plan, so that it needs no tiles."""

import math
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import pydeck as pdk

from vrpcore.model import InputError
from vrpcore.travel.map_file import MapFile, check_map
from vrpcore.travel.streets import Box, Street, streets_in
from vrpcore.ui.map.projection import Frame, Projection
from vrpcore.ui.server import maps
from vrpcore.ui.state.visitor import visitor
from vrpcore.ui.widgets.colours import NEUTRAL, rgba

WIDTHS = (2.6, 1.8, 1.1, 0.6)
"""In pixels, by rank."""


def street_files() -> list[Path]:
    """The maps that streets may come from, the open day's first."""
    day = visitor().day
    return sorted(maps.available().values(), key=lambda path: not day or path.name != day.map)


def street_source(box: Box) -> MapFile | None:
    """The first map that is prepared and has streets there."""
    for path in street_files():
        with suppress(InputError):
            if streets_in(source := check_map(path), box):
                return source
    return None


def streets_under(
    projection: Projection, frame: Frame, files: Sequence[Path]
) -> tuple[Street, ...]:
    """From the first of the files that is prepared and has streets there."""
    if not projection.geographic:
        return ()
    (x, y), across, up = frame.middle, *(side / frame.scale / 2 for side in frame.size)
    box = widened((_latitude(y - up), x - across, _latitude(y + up), x + across), 0.2)
    for path in files:
        with suppress(InputError):
            if streets := streets_in(check_map(path), box):
                return streets
    return ()


def street_layers(streets: tuple[Street, ...]) -> list[pdk.Layer]:
    """Faint, since the server cannot know whether the browser has tiles beneath them."""
    style = {"get_color": rgba(NEUTRAL, 0.5), "width_units": "'pixels'", "get_path": "p"}
    return [
        pdk.Layer("PathLayer", rows, id=f"streets-{rank}", get_width=width, **style)
        for rank, width in enumerate(WIDTHS)
        if (rows := [{"p": street.points} for street in streets if street.rank == rank])
    ]


def widened(box: Box, share: float) -> Box:
    """With this share of its longer side added all round."""
    south, west, north, east = box
    more = share * max(north - south, east - west)
    return south - more, west - more, north + more, east + more


def _latitude(flat: float) -> float:
    return math.degrees(math.atan(math.sinh(math.radians(flat))))
