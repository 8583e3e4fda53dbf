"""Each customer's fair share of a plan's cost.

A round's distance is shared by the Shapley value of its fixed order: what a stop adds to the round,
on average over all orders in which the stops could have become customers. That has a closed form,
since a leg is driven just when both its ends are there and no stop between them is.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from vrpcore.model import Scenario, Schedule, Trip, Visit
from vrpcore.travel.matrices import Floats, Ints, distances_from

Legs = Callable[[int, Sequence[int] | Ints], Floats]


def shares(scenario: Scenario, schedule: Schedule) -> dict[str, float]:
    """By customer. They add up to the cost, which must be finite."""
    found = dict.fromkeys((customer.id for customer in scenario.customers), 0.0)
    legs, of_depot = distances_from(scenario), defaultdict(list)
    for trip in schedule.trips:
        of_depot[trip.depot.id].append(trip)
        for visit, share in zip(trip.visits, _of_trip(trip, legs), strict=True):
            found[visit.customer.id] += float(share)
    for trips in of_depot.values():
        visits = [visit for trip in trips for visit in trip.visits]
        rents = _parts(trips[0].depot.fixed_cost, _loads(visits, None))
        for visit, rent in zip(visits, rents, strict=True):
            found[visit.customer.id] += float(rent)
    return found | {customer.id: customer.skip_cost or 0.0 for customer in schedule.skipped}


def _of_trip(trip: Trip, legs: Legs) -> Floats:
    """By visit. Its own minutes are a stop's; all other time goes with the distance."""
    rounds = [[visit.place for visit in visits] for visits in trip.rounds]
    ends = [trip.place] * len(rounds[1:]) + [trip.end_place]
    distances = [_shapley(legs, trip.place, *each) for each in zip(rounds, ends, strict=True)]
    travel = _evened_by_door(np.concatenate(distances), trip, legs)
    stays = np.array([v.unloading + v.loading + v.customer.service for v in trip.visits])
    own = trip.vehicle.time_cost * stays / 60
    on_the_way = max(trip.distance_cost + trip.time_cost - own.sum(), 0)
    shared = _parts(on_the_way, travel) + _parts(trip.vehicle.fixed_cost, _room(trip))
    return np.asarray(own + shared)


def _shapley(legs: Legs, start: int, stops: Sequence[int], end: int | None) -> Floats:
    count, path = len(stops), np.array([start, *stops, *[end] * (end is not None)])
    steps = [legs(path[at], path[at + 1 : at + 2])[0] for at in range(len(path) - 1)]
    along = np.concatenate([[0], np.cumsum(steps)])
    gains, losses = np.zeros(count + 2), np.zeros(count + 3)
    for at in range(len(path) - 1):
        # A round without stops is not driven, so no leg goes from its start to its end.
        later = np.arange(at + 1, len(path) if at else count + 1)
        # Where there is no road, or a longer one, the way past the other stops is taken.
        length = np.minimum(legs(path[at], path[later]), along[later] - along[at])
        between, stop_ends = later - at - 1, (at > 0) + (later <= count).astype(int)
        # The chance that a given end comes last of the ends, and before all stops between them.
        gain = length / (between + 1) / np.where(stop_ends == 2, between + 2, 1)
        loss = gain * stop_ends / np.maximum(between, 1) * (between > 0)
        gains[at] += gain.sum()
        gains[later] += gain
        losses[at + 1] += loss.sum()
        losses[later] -= loss
    return np.maximum(gains - np.cumsum(losses)[:-1], 0)[1 : count + 1]


def _evened_by_door(values: Floats, trip: Trip, legs: Legs) -> Floats:
    """Stops at one place get the same, wherever in the route each is visited."""
    places = np.array([visit.place for visit in trip.visits])
    door = np.arange(len(places))
    for at, place in enumerate(places[:-1]):
        if door[at] == at:
            door[at + 1 :][legs(place, places[at + 1 :]) == 0] = at
    return np.asarray(np.bincount(door, values)[door] / np.bincount(door)[door])


def _room(trip: Trip) -> Floats:
    """Each visit's load, in the measure of which the vehicle is fullest."""
    kind = trip.vehicle
    limits = [(None, kind.capacity), *(kind.extra_capacity or {}).items()]
    taken = [_loads(trip.visits, measure) / limit for measure, limit in limits if limit]
    return max(taken, key=math.fsum, default=np.zeros(len(trip.visits)))


def _loads(visits: Sequence[Visit], measure: str | None) -> Floats:
    def load(visit: Visit) -> float:
        customer, shipment = visit.customer, visit.shipment
        if measure is None:
            return visit.delivered + visit.picked_up + (shipment.load / 2 if shipment else 0)
        brought = customer.extra_delivery if visit.work != "pickup" else None
        taken = customer.extra_pickup if visit.work != "delivery" else None
        shipped = (shipment.extra_load or {}).get(measure, 0) if shipment else 0
        return sum((loads or {}).get(measure, 0) for loads in (brought, taken)) + shipped / 2

    return np.array(list(map(load, visits)), dtype=np.float64)


def _parts(whole: float, weights: Floats) -> Floats:
    """Equal ones, if nothing has any weight."""
    total = weights.sum()
    return whole * weights / total if total > 0 else np.full(len(weights), whole / len(weights))
