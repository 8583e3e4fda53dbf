"""The streets of a map file that lie in a map's frame."""

import math
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from vrpcore.display.map.projection import Frame, Projection
from vrpcore.model import InputError
from vrpcore.travel.map_file import check_map
from vrpcore.travel.streets import Box, Street, streets_in

WIDTHS = (2.6, 1.8, 1.1, 0.6)
"""In pixels, by rank."""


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


def widened(box: Box, share: float) -> Box:
    """With this share of its longer side added all round."""
    south, west, north, east = box
    more = share * max(north - south, east - west)
    return south - more, west - more, north + more, east + more


def _latitude(flat: float) -> float:
    return math.degrees(math.atan(math.sinh(math.radians(flat))))
