"""All legs at once, as arrays numbered depots first. A leg without a road is infinite."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from vrpcore.model import Scenario, Travel
from vrpcore.travel.earth import EARTH_RADIUS_KM

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]


def coordinates(scenario: Scenario) -> Floats:
    """Each place as (lat, lon) on the globe, else as (x, y); NaN where it has none."""
    on_globe = scenario.travel.kind == "sphere"
    points = [(p.lat, p.lon) if on_globe else (p.x, p.y) for p in scenario.places]
    return np.array(points, dtype=np.float64)


def distance_matrix(scenario: Scenario) -> Floats:
    travel = scenario.travel
    if travel.distance is not None:
        distance = np.array(travel.distance, dtype=np.float64)
        missing = np.isnan(distance)
        if travel.duration is not None:
            missing |= np.isnan(np.array(travel.duration, dtype=np.float64))
        distance[missing] = np.inf
        return distance
    points = coordinates(scenario)
    if travel.kind == "sphere":
        return great_circles(np.radians(points)) * travel.detour
    return _on_plane(points, travel)


def minutes_matrix(scenario: Scenario, distance: Floats) -> Floats:
    """Driving times without traffic, given the scenario's `distance_matrix`."""
    if scenario.travel.duration is None:
        return 60 * distance / scenario.travel.speed
    minutes = np.array(scenario.travel.duration, dtype=np.float64)
    minutes[np.isinf(distance)] = np.inf
    return minutes


def distances_from(scenario: Scenario) -> Callable[[int, Sequence[int] | Ints], Floats]:
    """Gives the legs from one place to some others. It builds no matrix that is not there."""
    travel = scenario.travel
    if travel.distance is not None:
        matrix = distance_matrix(scenario)
        return lambda origin, targets: matrix[origin][np.asarray(targets)]
    points = coordinates(scenario)

    def row(origin: int, targets: Sequence[int] | Ints) -> Floats:
        here, there = points[[origin]], points[np.asarray(targets)]
        if travel.kind == "sphere":
            return np.ravel(great_circles(np.radians(here), np.radians(there))) * travel.detour
        return np.ravel(_on_plane(here, travel, there))

    return row


def great_circles(radians: Floats, to: Floats | None = None) -> Floats:
    to = radians if to is None else to
    north, east = (np.sin(np.subtract.outer(radians[:, n], to[:, n]) / 2) ** 2 for n in (0, 1))
    haversine = np.minimum(north + np.outer(np.cos(radians[:, 0]), np.cos(to[:, 0])) * east, 1)
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(haversine)))


def lp_lengths(dx: Floats, dy: Floats, p: float) -> Floats:
    """The Lp lengths of steps whose sides, both from 0 up, are given."""
    if p == 2:
        return np.asarray(np.sqrt(dx * dx + dy * dy))
    if p == 1:
        return dx + dy
    longer = np.maximum(dx, dy)
    ratio = np.minimum(dx, dy) / np.where(longer > 0, longer, 1)
    return np.asarray(longer * (1 + ratio**p) ** (1 / p))


def _on_plane(points: Floats, travel: Travel, to: Floats | None = None) -> Floats:
    to = points if to is None else to
    dx, dy = (np.abs(np.subtract.outer(points[:, n], to[:, n])) for n in (0, 1))
    length = lp_lengths(dx, dy, travel.p)
    if travel.rounding == "nearest":
        length = np.floor(length + 0.5)
    elif travel.rounding == "tenths_down":
        length = np.floor(length * 10 + 1e-9) / 10
    return np.asarray(length)
