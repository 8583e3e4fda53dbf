"""The best places for an order. The evaluator drives the likeliest, and has the last word."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from heapq import nlargest
from typing import NamedTuple

from vrpcore.edits.draft import Draft
from vrpcore.edits.gaps import Gaps
from vrpcore.edits.rows import VehicleId, with_rows
from vrpcore.evaluation.faults import exceeds, over
from vrpcore.model import Fault, Route, Stop, Trip

EFFORT = 8_000
"""Visits driven in the trials for one question: about a tenth of a second."""
_FEWEST_TRIES = 2
_SPARE_TRIES = 2
_SHORT_ROUTE = 12


class Rank(NamedTuple):
    broken: int
    excess: float
    objective: float
    cost: float


@dataclass(frozen=True)
class Placing:
    """A vehicle's route with the order on it."""

    route: Route
    faults: tuple[Fault, ...]
    """The rules that it breaks for the first time, or by more."""
    rank: Rank
    """For a total, `objective` is what the order adds to it, as `cost` always is."""


def placings(
    draft: Draft,
    order: Sequence[Stop],
    vehicles: Sequence[VehicleId],
    most: int = 1,
    effort: int = EFFORT,
) -> list[Placing]:
    """The best first, for an order that is on no route. Other vehicles go before a second place."""
    trips = {vehicle: trip for vehicle in draft.routes if (trip := draft.trip(vehicle))}
    others = _Totals(draft, trips)
    trials = [_Trials(draft, vehicle, others) for vehicle in vehicles]
    share = effort // max(len(vehicles), 1)
    estimated = sorted(((t.estimated(order, share), t) for t in trials), key=lambda e: e[0][0].rank)
    wanted = math.ceil(most / max(len(vehicles), 1))
    timed = [trial.timed(found, wanted) for found, trial in estimated[: most + 1]]
    turns = [(p.rank.broken > 0, turn, p.rank, p) for own in timed for turn, p in enumerate(own)]
    chosen = [placing for *_, placing in sorted(turns, key=lambda entry: entry[:3])[:most]]
    return sorted(chosen, key=lambda placing: placing.rank)


class _Totals:
    """What the ranking needs to know of the routes as they are."""

    def __init__(self, draft: Draft, trips: dict[VehicleId, Trip]) -> None:
        self._draft = draft
        self._highest = nlargest(2, ((self.value(trip), v) for v, trip in trips.items()))
        self.stock_used: dict[str, float] = {}
        """Has the depots that are in use."""
        for trip in trips.values():
            self.stock_used[trip.depot.id] = self.stock_used.get(trip.depot.id, 0) + trip.delivered

    def value(self, trip: Trip) -> float:
        objective = self._draft.scenario.objective
        if objective == "latest_arrival":
            return trip.visits[-1].begin
        return float(getattr(trip, "duration" if objective == "longest_route" else objective))

    def highest_without(self, vehicle: VehicleId) -> float:
        return next((value for value, other in self._highest if other != vehicle), 0.0)


class _Trials:
    """Other routes for one vehicle, judged against the one that it has."""

    def __init__(self, draft: Draft, vehicle: VehicleId, totals: _Totals) -> None:
        self._draft, self._vehicle, self._totals = draft, vehicle, totals
        self._route, self._trip = draft.route(vehicle), draft.trip(vehicle)
        faults = draft.evaluator.faults(self._trip, self._route) if self._trip else ()
        self._excess = {identity(fault): fault.excess for fault in faults}
        self._flexible = draft.scenario.flexible_start
        self._rests = bool(draft.evaluator.vehicles[vehicle.kind].breaks)

    def estimated(self, order: Sequence[Stop], effort: int) -> list[Placing]:
        """The best first. Finding a start and breaks is slow, so the present ones are used."""
        starts = {self._route.start, None} if self._flexible else {None}
        unsettled = ("break",) * self._rests + ("duration",) * self._flexible
        tries = effort // (len(starts) * (len(self._route.stops) + len(order)))
        found = []
        for rows in Gaps(self._draft, self._vehicle).likeliest(order, max(tries, _FEWEST_TRIES)):
            route = with_rows(self._route, rows)
            tried = (route.model_copy(update={"start": start}) for start in starts)
            found.append(min((self._judged(r, unsettled) for r in tried), key=lambda p: p.rank))
        return sorted(found, key=lambda placing: placing.rank)

    def timed(self, estimated: list[Placing], wanted: int) -> list[Placing]:
        """The first few with their own start and breaks, the best first."""
        if not (self._flexible or self._rests):
            return estimated[: wanted + _SPARE_TRIES]
        found: list[Placing] = []
        for placing in estimated[: wanted + _SPARE_TRIES]:
            found.append(self._judged(self._draft.timed(placing.route)))
            as_good = found[-1].rank.broken <= placing.rank.broken
            if as_good and len(found) >= wanted and len(placing.route.stops) > _SHORT_ROUTE:
                break
        return sorted(found, key=lambda placing: placing.rank)

    def _judged(self, route: Route, ignored: Iterable[str] = ()) -> Placing:
        evaluator, totals, before = self._draft.evaluator, self._totals, self._trip
        trip = evaluator.drive(route, self._vehicle.number)
        faults = [
            fault
            for fault in evaluator.faults(trip, route)
            if fault.rule not in ignored
            and exceeds(fault.excess, self._excess.get(identity(fault), -1))
        ]
        faults += self._stock_faults(trip)
        excess = sum(fault.excess - self._excess.get(identity(fault), 0) for fault in faults)
        cost = _more(trip.cost, before.cost if before else 0)
        cost += 0 if trip.depot.id in totals.stock_used else trip.depot.fixed_cost
        if (objective := evaluator.scenario.objective) in ("distance", "duration"):
            value = _more(totals.value(trip), totals.value(before) if before else 0)
        else:
            highest = max(totals.value(trip), totals.highest_without(self._vehicle))
            value = cost if objective == "cost" else highest
        return Placing(route, tuple(faults), Rank(len(faults), excess, round(value, 7), cost))

    def _stock_faults(self, trip: Trip) -> Iterator[Fault]:
        depot, more = trip.depot, trip.delivered - (self._trip.delivered if self._trip else 0)
        if exceeds(more, 0):
            used = self._totals.stock_used.get(depot.id, 0) + more
            yield from over("stock", used, depot.stock, depot=depot.id)


def identity(fault: Fault) -> tuple[object, ...]:
    """The same for one broken rule of a route, however far it is broken."""
    fields = getattr(fault.message, "fields", {})
    return fault.rule, fault.customer, fields.get("measure"), fields.get("earliest")


def _more(after: float, before: float) -> float:
    """A route along a missing road is endless, and ∞ − ∞ would be no number."""
    return math.inf if math.isinf(after) else after - before
