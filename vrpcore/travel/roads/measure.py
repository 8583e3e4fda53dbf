"""Turning a scenario's travel into the road server's matrix, and back.

OSRM moves a stop on a cut-off piece of road with fewer than 1,000 nodes to the main network, so a
stop on a small island shows as far from a road, not as unreachable.
"""

from collections.abc import Callable

import numpy as np

from vrpcore.messages import Message
from vrpcore.messages.formatting import amount
from vrpcore.model import InputError, Scenario, Travel
from vrpcore.model.travel import Matrix
from vrpcore.travel.matrices import Floats
from vrpcore.travel.network import USUAL_DETOUR, Point
from vrpcore.travel.roads.cache import Cache
from vrpcore.travel.roads.server import RoadsError, RoadServer
from vrpcore.travel.roads.table import fetch_table

MAX_PLACES = 1_500
"""With more, the scenario file would be past the limit on a file's size."""
FAR_KM = 0.2
OFF_THE_MAP_KM = 5.0
"""From further than this, the nearest road says nothing about the way to a place."""


class TooManyPlaces(InputError):
    """The scenario can be planned, but only on estimates."""


def on_roads(
    scenario: Scenario,
    server: RoadServer,
    cache: Cache,
    on_progress: Callable[[float], None] = lambda fraction: None,
) -> Scenario:
    """The scenario with the distances and times of the roads. Raises `InputError`."""
    check_places(scenario)
    points: list[Point] = [(place.lat or 0.0, place.lon or 0.0) for place in scenario.places]
    distinct = {point: number for number, point in enumerate(dict.fromkeys(points))}
    known = cache.closest(server.network, points)
    table = fetch_table(server, list(distinct), known, on_progress)
    if known is None or not distinct.keys() <= set(known.points):
        cache.keep(server.network, table)

    numbers = np.array([distinct[point] for point in points])
    cells, off_road = np.ix_(numbers, numbers), (table.off_road[numbers] / 1000).round(3)
    km, minutes = table.metres[cells] / 1000, table.seconds[cells] / 60
    lost = off_road > OFF_THE_MAP_KM
    if lost[: len(scenario.depots)].all():
        name, length = scenario.depots[0].id, _length(off_road[0])
        raise RoadsError.of("depot-off-the-map", name=name, length=length)
    no_road = np.isnan(km) | np.isnan(minutes) | lost | lost[:, None]
    roads = tuple((*point, away) for point, away in zip(points, off_road.tolist(), strict=True))
    travel = Travel(kind="matrix", speed=scenario.travel.speed, roads=roads, distance=())
    tables = {"distance": _matrix(km, no_road), "duration": _matrix(minutes, no_road)}
    return scenario.replace(travel=travel.model_copy(update=tables))


def check_places(scenario: Scenario) -> None:
    """Raise `InputError` if this scenario cannot go on the roads."""
    for place in scenario.places:
        if place.lat is None:
            raise InputError.of("roads-need-lat-lon", name=place.id)
    if len(scenario.places) > MAX_PLACES:
        count = len(scenario.places)
        raise TooManyPlaces(Message("roads-too-many-places", most=MAX_PLACES, count=count))


def straight_lines(travel: Travel) -> Travel:
    """Estimates in place of a road matrix."""
    return Travel(kind="sphere", speed=travel.speed, detour=USUAL_DETOUR)


def is_about_estimates(note: str) -> bool:
    """Whether a reader's note tells of the straight lines that roads replace."""
    return isinstance(note, Message) and note.code.startswith(("estimated-legs", "vroom-estimated"))


def on_the_map(scenario: Scenario) -> list[int]:
    """The places that the road server's map covers; none if the scenario is not on roads."""
    roads = scenario.travel.roads or ()
    return [place for place, (_, _, km) in enumerate(roads) if km <= OFF_THE_MAP_KM]


def far_from_roads(scenario: Scenario) -> list[Message]:
    """A sentence for each place that the server had to move far, the furthest first."""
    away = zip((km for _, _, km in scenario.travel.roads or ()), scenario.places, strict=False)
    return [
        Message("off-map" if km > OFF_THE_MAP_KM else "off-road", name=place.id, length=_length(km))
        for km, place in sorted(away, key=lambda pair: -pair[0])
        if km > FAR_KM
    ]


def _length(km: float) -> str:
    return f"{km * 1000:.0f} m" if km < 1 else f"{amount(round(km, 1))} km"


def _matrix(values: Floats, no_road: np.ndarray) -> Matrix:
    cells = values.round(4).astype(object)
    cells[no_road] = None
    np.fill_diagonal(cells, 0.0)
    return tuple(map(tuple, cells.tolist()))
