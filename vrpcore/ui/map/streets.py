"""The streets of a map file under a plan, so that it needs no tiles."""

from contextlib import suppress
from pathlib import Path

import pydeck as pdk

from vrpcore.display.map.streets import WIDTHS
from vrpcore.model import InputError
from vrpcore.travel.map_file import MapFile, check_map
from vrpcore.travel.streets import Box, Street, streets_in
from vrpcore.ui.server import maps
from vrpcore.ui.state.visitor import visitor
from vrpcore.ui.widgets.colours import NEUTRAL, rgba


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


def street_layers(streets: tuple[Street, ...]) -> list[pdk.Layer]:
    """Faint, since the server cannot know whether the browser has tiles beneath them."""
    style = {"get_color": rgba(NEUTRAL, 0.5), "width_units": "'pixels'", "get_path": "p"}
    return [
        pdk.Layer("PathLayer", rows, id=f"streets-{rank}", get_width=width, **style)
        for rank, width in enumerate(WIDTHS)
        if (rows := [{"p": street.points} for street in streets if street.rank == rank])
    ]
