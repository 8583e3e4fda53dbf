"""Cutting the stops into zones, and giving each period its zones (section 3 of the paper)."""

from collections.abc import Sequence

import numpy as np

from vrpcore.solvers.arrays import Floats, Integers
from vrpcore.solvers.heuristics.kernels.route_evaluation import RouteData

Zone = list[int]

_CANDIDATES = 3
"""A period chooses among the nearest few zones, so that its zones are adjacent."""


def cut_into_zones(data: RouteData, jobs: list[int], zones: int) -> list[Zone]:
    """Halve along the longest extent, again and again, into zones of about equal size."""
    if zones <= 1:
        return [jobs]
    places = data.jobs["place"][jobs]
    apart = data.distance[np.ix_(places, places)]
    apart = apart + apart.T
    one, other = sorted(divmod(int(apart.argmax()), len(jobs)), key=lambda end: apart[end].sum())
    along = [jobs[at] for at in np.argsort(apart[one] ** 2 - apart[other] ** 2, kind="stable")]
    half = zones // 2
    cut = round(len(jobs) * half / zones)
    return cut_into_zones(data, along[:cut], half) + cut_into_zones(data, along[cut:], zones - half)


def choose_zones(
    data: RouteData, zones: Sequence[Zone], shares: Sequence[int], symmetric: bool
) -> list[list[Zone]]:
    """Each period takes the zones that would lose most by being left to the next one.

    The periods choose in the order 1, 4, 2, 3. The early ones judge a zone by the way out to it,
    from the depot or the zone chosen before. The late ones judge it by the way in from it.
    The `symmetric` variant chooses in the order of the clock, always by the way out.
    """
    periods = len(shares)
    turns = range(periods) if symmetric else [0, periods - 1, 1, 2][:periods]
    anchors = {True: [data.home], False: [data.home]}
    left, chosen = list(zones), [list[Zone]() for _ in shares]
    for period in turns:
        outbound = symmetric or period < periods / 2
        # The last period has no next one, and looks at the one before.
        other = period + 1 if period + 1 < periods else max(period - 1, 0)
        extra = _leg_minutes(data, other) - _leg_minutes(data, period)
        extra = extra if outbound else extra.T
        roads = data.minutes if outbound else data.minutes.T
        for _ in range(shares[period]):
            here = anchors[outbound]
            left.sort(key=lambda zone: roads[np.ix_(here, _places(data, zone))].mean())
            losses = [_loss(extra, here, _places(data, zone)) for zone in left[:_CANDIDATES]]
            chosen[period].append(left.pop(int(np.argmax(np.round(losses, 9)))))
            anchors[outbound] = _places(data, chosen[period][-1])
    return chosen


def _leg_minutes(data: RouteData, period: int) -> Floats:
    minutes = data.minutes / data.factors[data.profile, period]
    np.fill_diagonal(minutes, 0)
    return np.asarray(minutes)


def _loss(extra: Floats, anchors: list[int], places: list[int]) -> float:
    """The extra minutes of a mean leg into the zone, and of a mean leg to each further stop."""
    inside = extra[np.ix_(places, places)].sum() / len(places)
    return float(extra[np.ix_(anchors, places)].mean() + inside)


def _places(data: RouteData, zone: Zone) -> list[int]:
    return [int(place) for place in data.jobs["place"][zone]]


def joined(data: RouteData, chosen: Sequence[Sequence[Zone]]) -> list[int]:
    """Period by period, go to the nearest zone and through it by nearest neighbours."""
    tour: list[int] = []
    here, place_of = data.home, data.jobs["place"]
    for period, zones in enumerate(chosen):
        minutes = _leg_minutes(data, period) if len(data.starts) else data.minutes
        left = [list(zone) for zone in zones]
        while left:
            zone = left.pop(int(np.argmin([minutes[here, place_of[z]].min() for z in left])))
            while zone:
                tour.append(zone.pop(int(minutes[here, place_of[zone]].argmin())))
                here = int(place_of[tour[-1]])
    return tour


def neighbouring_positions(tour: Sequence[int], zones: Sequence[Zone]) -> Integers:
    """For each job, where the zone before its own begins in the tour, and the one after it ends."""
    position = {job: at for at, job in enumerate(tour)}
    spans = sorted(sorted(position[job] for job in zone) for zone in zones)
    reach = np.empty((len(tour), 2), dtype=np.int64)
    for rank, span in enumerate(spans):
        around = spans[max(rank - 1, 0) : rank + 2]
        reach[[tour[at] for at in span]] = around[0][0], around[-1][-1]
    return reach
