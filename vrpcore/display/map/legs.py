"""The legs of a plan as lines on the map, and where each vehicle is at a time of day."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from vrpcore.display.map.projection import Point, Projection
from vrpcore.evaluation.intervals import Activity, calls, intervals
from vrpcore.io.contacts import name_of
from vrpcore.model import Scenario, Trip
from vrpcore.travel.roads.shapes import decode, leg_name, shapes_of
from vrpcore.whatif.runs import Run

_DOING: dict[Activity, str] = {
    "Driving": "is driving to",
    "Parking": "is parking at",
    "Waiting": "is waiting at",
    "Waiting for goods": "is waiting for goods at",
    "Service": "is at",
    "Reshuffling": "is at",
    "Reloading": "is reloading at",
}


@dataclass(frozen=True)
class Leg:
    trip: Trip
    origin: int
    target: int
    """Numbers in `Scenario.places`."""
    depart: float
    arrive: float
    distance: float
    path: Sequence[Point]
    drives: Sequence[tuple[float, float]] = ()
    """When the wheels turn: from `depart` to `arrive`, without breaks and parking."""

    @property
    def minutes(self) -> float:
        return sum(end - begin for begin, end in self.drives)


def legs_of(run: Run, projection: Projection) -> dict[str, list[Leg]]:
    """Each trip's legs, by the trip's name. Every line of a route on a map comes from here."""
    shapes = shapes_of(run.plan) if run.scenario.travel.roads else {}
    spots = [(lat, lon) for lat, lon, _ in run.scenario.travel.roads or ()]

    def path(origin: int, target: int) -> Sequence[Point]:
        start, end = projection.points[origin], projection.points[target]
        road = decode(shapes.get(leg_name(spots[origin], spots[target]), "")) if shapes else []
        # Near the date line, the map's longitudes run on past 180.
        return start, *((lon + 360 * (start[0] - lon > 180), lat) for lat, lon in road), end

    found: dict[str, list[Leg]] = {}
    for trip in run.schedule.trips:
        drives = defaultdict(list)
        for interval in intervals(trip):
            if interval.activity == "Driving":
                drives[interval.call].append((interval.begin, interval.end))
        stops = calls(trip)
        departures = [trip.departure, *(stop.leave for stop in stops)]
        ends = [*((stop.arrive, stop.distance) for stop in stops), (trip.end, trip.distance_back)]
        found[trip.name] = [
            Leg(trip, here, there, departures[n], *ends[n], path(here, there), drives[n + 1])
            for n, (here, there) in enumerate(pairwise(trip.places))
        ]
    return found


def along(
    projection: Projection, path: Sequence[Point], share: float
) -> tuple[Point, float, float]:
    """The point at a share of a path, the heading there in degrees, and the path's flat length."""
    flat = [projection.flat(point) for point in path]
    reached = [0.0, *accumulate(math.dist(a, b) for a, b in pairwise(flat))]
    goal = share * reached[-1]
    end = min(max(bisect_left(reached, goal), 1), len(path) - 1)
    part = (goal - reached[end - 1]) / (reached[end] - reached[end - 1] or 1)
    point = [a + part * (b - a) for a, b in zip(path[end - 1], path[end], strict=True)]
    (x0, y0), (x1, y1) = flat[end - 1], flat[end]
    return point, math.degrees(math.atan2(y1 - y0, x1 - x0)), reached[-1]


def whereabouts(
    scenario: Scenario, projection: Projection, legs: Sequence[Leg], time: float
) -> tuple[Point, str]:
    """Where a vehicle is, and what it is doing."""
    trip = legs[0].trip
    if time <= trip.start:
        return projection.points[trip.place], "has not left yet"
    now = next((interval for interval in intervals(trip) if time < interval.end), None)
    if now is None:
        return projection.points[legs[-1].target], "has finished"
    where = name_of(now.place)
    doing = "is on a break" if now.activity == "Break" else f"{_DOING[now.activity]} {where}"
    if now.call == 0:
        return projection.points[trip.place], doing
    leg = legs[now.call - 1]
    if time >= leg.arrive or not leg.drives:
        return projection.points[leg.target], doing
    share = _progress(scenario, leg, time) / _progress(scenario, leg, leg.arrive)
    return along(projection, leg.path, share)[0], doing


def _progress(scenario: Scenario, leg: Leg, time: float) -> float:
    """The free-flow minutes of a leg that have been driven by this time."""
    factors: Sequence[float] = (1,)
    periods = [(-math.inf, math.inf)]
    if traffic := scenario.traffic:
        periods = list(pairwise([-math.inf, *traffic.starts[1:], math.inf]))
        factors = traffic.profiles[traffic.legs[leg.origin][leg.target] if traffic.legs else 0]
    return sum(
        factor * max(min(time, end, stop) - max(depart, begin), 0)
        for factor, (begin, end) in zip(factors, periods, strict=True)
        for depart, stop in leg.drives
    )
