"""One leg at a time, in plain Python. No matrix is built, so any size is cheap."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise
from typing import cast

from vrpcore.model import Scenario, Traffic, Travel
from vrpcore.travel.earth import EARTH_RADIUS_KM

USUAL_DETOUR = 1.3
"""How much longer than the straight line a road is taken to be."""
Point = tuple[float, float]


class Network:
    """The legs between a scenario's places, depots first. A leg without a road is infinite."""

    def __init__(self, scenario: Scenario) -> None:
        self._travel = scenario.travel
        self._traffic = scenario.traffic
        on_globe = scenario.travel.kind == "sphere"
        points = [(p.lat, p.lon) if on_globe else (p.x, p.y) for p in scenario.places]
        self._points = cast(list[Point], points)

    def distance(self, origin: int, target: int) -> float:
        travel = self._travel
        if travel.distance is not None:
            length = travel.distance[origin][target]
            if length is None or (travel.duration and travel.duration[origin][target] is None):
                return math.inf
            return length
        a, b = self._points[origin], self._points[target]
        if travel.kind == "sphere":
            return great_circle(a, b) * travel.detour
        return _on_plane(a, b, travel)

    def minutes(self, origin: int, target: int) -> float:
        """The driving time without traffic."""
        length = self.distance(origin, target)
        if self._travel.duration and length < math.inf:
            return cast(float, self._travel.duration[origin][target])
        return 60 * length / self._travel.speed

    def arrival(self, origin: int, target: int, departure: float) -> float:
        """When a vehicle that leaves at `departure` arrives, traffic included."""
        return self.after(origin, target, departure, self.minutes(origin, target))

    def after(self, origin: int, target: int, now: float, minutes: float) -> float:
        """When a stretch of the leg ends that takes `minutes` without traffic."""
        if self._traffic is None or math.isinf(minutes + now):
            return now + minutes
        return _through_periods(now, minutes, *self._speeds(self._traffic, origin, target))

    def covered(self, origin: int, target: int, since: float, until: float) -> float:
        """How many of the leg's minutes without traffic are driven between two times."""
        if self._traffic is None:
            return until - since
        starts, factors = self._speeds(self._traffic, origin, target)
        bounds = [since, *(min(max(start, since), until) for start in starts[1:]), until]
        return sum(
            (b - a) * factor for (a, b), factor in zip(pairwise(bounds), factors, strict=True)
        )

    def speeds(self, origin: int, target: int) -> tuple[Sequence[float], Sequence[float]] | None:
        """When each period of traffic starts, and the leg's factor in it."""
        return self._speeds(self._traffic, origin, target) if self._traffic else None

    @staticmethod
    def _speeds(
        traffic: Traffic, origin: int, target: int
    ) -> tuple[Sequence[float], Sequence[float]]:
        return traffic.starts, traffic.profiles[traffic.legs[origin][target] if traffic.legs else 0]


def great_circle(a: Point, b: Point) -> float:
    """Kilometres between two (latitude, longitude) points."""
    north, east = math.radians(b[0] - a[0]), math.radians(b[1] - a[1])
    narrowing = math.cos(math.radians(a[0])) * math.cos(math.radians(b[0]))
    haversine = math.sin(north / 2) ** 2 + narrowing * math.sin(east / 2) ** 2
    return 2 * EARTH_RADIUS_KM * math.asin(min(1.0, math.sqrt(haversine)))


def _on_plane(a: Point, b: Point, travel: Travel) -> float:
    dx, dy = abs(a[0] - b[0]), abs(a[1] - b[1])
    if travel.p == 2:
        length = math.sqrt(dx * dx + dy * dy)
    elif travel.p == 1 or min(dx, dy) == 0:
        length = dx + dy
    else:
        # Scaled by the longer side, so that a large p cannot overflow.
        length = max(dx, dy) * (1 + (min(dx, dy) / max(dx, dy)) ** travel.p) ** (1 / travel.p)
    return rounded(length, travel.rounding)


def rounded(length: float, rounding: str) -> float:
    if rounding == "nearest":
        return float(math.floor(length + 0.5))
    if rounding == "tenths_down":
        return math.floor(length * 10 + 1e-9) / 10
    return length


def _through_periods(
    now: float, minutes: float, starts: Sequence[float], factors: Sequence[float]
) -> float:
    """The arrival after `minutes` of free-flow driving, changing speed whenever a period ends."""
    for following in range(max(bisect_right(starts, now), 1), len(starts)):
        covered = (starts[following] - now) * factors[following - 1]
        if covered >= minutes:
            return now + minutes / factors[following - 1]
        now, minutes = starts[following], minutes - covered
    return now + minutes / factors[-1]
