"""Where a scenario's places lie on the map, and the view that fits them."""

import math
import weakref
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from vrpcore.model import Scenario
from vrpcore.travel import distance_matrix

Point = Sequence[float]
"""(longitude, latitude) on the globe, else (x, y)."""

_WORLD_PIXELS = 512
_MARGIN = 34
_LANDMARKS = 200
_SCALED = (
    "These places have no coordinates. They are laid out by multidimensional scaling, so that "
    "distances on the map resemble those in the table."
)
_known: dict[int, "Projection"] = {}


@dataclass(frozen=True)
class Frame:
    """What a map shows before any zooming."""

    view: dict[str, Any]
    size: tuple[int, int]
    middle: tuple[float, float]
    scale: float
    """Pixels for each unit of `Projection.flat`."""

    @property
    def area(self) -> int:
        return self.size[0] * self.size[1]

    def pixel(self, flat: tuple[float, float]) -> tuple[float, float]:
        """How far a flat point is to the right of the middle, and above it."""
        return (flat[0] - self.middle[0]) * self.scale, (flat[1] - self.middle[1]) * self.scale


@dataclass(frozen=True)
class Projection:
    points: list[list[float]]
    """One for each place, depots first: `Visit.place` and `Trip.place` index it."""
    geographic: bool
    note: str = ""

    def flat(self, point: Point) -> tuple[float, float]:
        """A point in units that are the same across and up the screen."""
        if not self.geographic:
            return point[0], point[1]
        latitude = math.radians(min(max(point[1], -85), 85))
        return point[0], math.degrees(math.asinh(math.tan(latitude)))

    def fitted(self, width: int, height: int, places: Sequence[int] = ()) -> Frame:
        """The frame that shows these places, or all."""
        points = [self.points[place] for place in places] or self.points
        low, high = self.flat(np.min(points, 0)), self.flat(np.max(points, 0))
        x, y = float(low[0] + high[0]) / 2, float(low[1] + high[1]) / 2
        units = max(
            (high[0] - low[0]) / (width - 2 * _MARGIN), (high[1] - low[1]) / (height - 2 * _MARGIN)
        )
        if not self.geographic:
            scale = 1 / (float(units) or 1)
            view = {"target": [x, y, 0], "zoom": math.log2(scale)}
            return Frame(view, (width, height), (x, y), scale)
        scale = 1 / max(float(units), 1e-5)
        latitude = math.degrees(math.atan(math.sinh(math.radians(y))))
        zoom = math.log2(scale * 360 / _WORLD_PIXELS)
        view = {"longitude": x, "latitude": latitude, "zoom": zoom}
        return Frame(view, (width, height), (x, y), scale)


def projection_of(scenario: Scenario) -> Projection:
    """Worked out once for as long as the scenario lives."""
    key = id(scenario)
    if key not in _known:
        _known[key] = _laid_out(scenario)
        weakref.finalize(scenario, _known.pop, key, None)
    return _known[key]


def _laid_out(scenario: Scenario) -> Projection:
    globe = np.array([(p.lon, p.lat) for p in scenario.places], dtype=np.float64)
    if scenario.travel.kind != "lp" and not np.isnan(globe).any():
        # Places on both sides of the date line belong next to each other.
        if np.ptp(globe[:, 0] % 360) < np.ptp(globe[:, 0]) - 1:
            globe[:, 0] %= 360
        return Projection(globe.tolist(), geographic=True)
    plane = np.array([(p.x, p.y) for p in scenario.places], dtype=np.float64)
    if not np.isnan(plane).any():
        return Projection(plane.tolist(), geographic=False)
    return Projection(_scaled(distance_matrix(scenario)).tolist(), geographic=False, note=_SCALED)


def _scaled(distance: NDArray[np.float64]) -> NDArray[np.float64]:
    """Classical multidimensional scaling, from landmarks when there are many places."""
    roads = np.isfinite(distance)
    longest = distance[roads].max(initial=0) or 1
    distance = np.where(roads, distance, np.where(roads.T, distance.T, longest)) / longest
    np.fill_diagonal(distance, 0)
    marks = np.linspace(0, len(distance) - 1, min(len(distance), _LANDMARKS)).astype(int)
    squares = ((distance[:, marks] + distance[marks].T) / 2) ** 2
    among = squares[marks]
    centred = among - among.mean(0) - among.mean(1)[:, None] + among.mean()
    values, vectors = np.linalg.eigh(-centred / 2)
    points = np.zeros((len(distance), 2))
    for axis, k in enumerate(np.argsort(-values)[:2]):
        if values[k] > 1e-9:
            points[:, axis] = (among.mean(0) - squares) @ vectors[:, k] / (2 * values[k] ** 0.5)
    return np.round(points * 100, 3)
