"""What a vehicle does from minute to minute, for timelines and for the clock of the map."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from vrpcore.model import Place, Reload, TakenBreak, Trip, Visit

Activity = Literal[
    "Driving", "Parking", "Waiting", "Waiting for goods", "Service", "Reshuffling", "Reloading",
    "Break",
]  # fmt: skip
_NO_TIME = 1e-9


class Interval(NamedTuple):
    """A stretch of a vehicle's day."""

    activity: Activity
    begin: float
    end: float
    call: int
    """The position in `Trip.places` of where the vehicle is, or is driving to."""
    place: Place


def calls(trip: Trip) -> list[Visit | Reload]:
    """What lies between the start and the end, as in `Trip.places`."""
    return [each for each in trip.activities if not isinstance(each, TakenBreak)]


def intervals(trip: Trip) -> Iterator[Interval]:
    """They follow each other from the trip's start to its end."""
    now = trip.start
    for activity, until, call, where in _ends(trip):
        parts: list[tuple[Activity, float]] = []
        for rest in trip.breaks:
            if rest.begin < until and rest.end > now:
                parts += (activity, rest.begin), ("Break", min(rest.end, until))
        for doing, end in [*parts, (activity, until)]:
            if end > now + _NO_TIME:
                yield Interval(doing, now, end, call, where)
            now = max(now, end)


def _ends(trip: Trip) -> Iterator[tuple[Activity, float, int, Place]]:
    """When each activity is over. Breaks lie inside them."""
    yield "Waiting for goods", trip.departure, 0, trip.depot
    stops = calls(trip)
    for call, stop in enumerate(stops, 1):
        ends: list[tuple[Activity, float]]
        if isinstance(stop, Reload):
            where: Place = trip.depot
            ends = [("Driving", stop.arrive), ("Waiting", stop.begin), ("Reloading", stop.end)]
            ends.append(("Waiting for goods", stop.leave))
        else:
            where, loaded = stop.customer, stop.begin + stop.unloading + stop.loading
            ends = [("Driving", _parking_begins(trip, stop)), ("Parking", stop.arrive)]
            ends.append(("Waiting", stop.begin))
            if stop.reshuffling:
                ends += ("Service", loaded), ("Reshuffling", loaded + stop.reshuffling)
            ends.append(("Service", stop.leave))
        yield from ((activity, end, call, where) for activity, end in ends)
    if trip.end_depot:
        yield "Driving", trip.end, len(stops) + 1, trip.end_depot


def _parking_begins(trip: Trip, visit: Visit) -> float:
    begin = visit.arrive - visit.parking
    for rest in reversed(trip.breaks):
        if rest.begin < visit.arrive and rest.end > begin + _NO_TIME and visit.parking:
            begin -= min(rest.end, visit.arrive) - rest.begin
    return begin
