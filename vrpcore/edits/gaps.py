"""The ways to put an order into one route, the likeliest first. These are only estimates."""

import math
from collections.abc import Iterator, Sequence
from heapq import nsmallest
from itertools import accumulate
from typing import NamedTuple

from vrpcore.edits.draft import Draft
from vrpcore.edits.rows import RELOAD, Row, VehicleId, rows_of
from vrpcore.evaluation.faults import exceeds
from vrpcore.model import Reload, Stop, Visit

_NO_ROAD = 1e18  # Finite, so that a difference of two is a number.
_GAPS_FOR_EACH_END = 30


class _Way(NamedTuple):
    doubts: int
    """How many rules it seems to break."""
    detour: float
    additions: tuple[tuple[int, tuple[Row, ...]], ...]
    """Rows, and the gap that they go into."""


class Gaps:
    """Gap n lies before row n of the vehicle's route, and the last one behind its last row."""

    def __init__(self, draft: Draft, vehicle: VehicleId) -> None:
        self._evaluator, self._kind = draft.evaluator, draft.evaluator.vehicles[vehicle.kind]
        self._rows, trip = rows_of(draft.route(vehicle)), draft.trip(vehicle)
        self._home, end, opening, _ = draft.evaluator.shifts[vehicle.kind]
        calls = [a for a in trip.activities if isinstance(a, Visit | Reload)] if trip else []
        places = [call.place if isinstance(call, Visit) else self._home for call in calls]
        self._from, self._to = [self._home, *places], [*places, end]
        self._leave = [opening, *(call.leave for call in calls)]
        self._latest = _latest_arrivals(calls)
        self._round = list(accumulate((row is RELOAD for row in self._rows), initial=0))
        self._loads = [trip.start_load, *(r.load for r in trip.reloads)] if trip else [0.0]
        self._may_reload = bool(self._rows) and self._round[-1] < self._kind.max_reloads

    def likeliest(self, order: Sequence[Stop], most: int) -> Iterator[list[Row]]:
        """The route's rows with the order among them."""
        ways = self._for_pair(*order) if len(order) == 2 else self._for_one(order[0])
        for way in nsmallest(most, ways, key=lambda way: way[:2]):
            rows = list(self._rows)
            for gap, added in reversed(way.additions):
                rows[gap:gap] = added
            yield rows

    def _for_one(self, stop: Stop) -> Iterator[_Way]:
        for gap in self._open_to(stop):
            yield self._way(gap, stop)
            if self._may_reload and not self._begins_round(gap):
                yield self._way(gap, RELOAD, stop)
            if self._may_reload and gap < len(self._rows) and self._rows[gap] is not RELOAD:
                yield self._way(gap, stop, RELOAD)

    def _for_pair(self, sender: Stop, receiver: Stop) -> Iterator[_Way]:
        gaps = range(len(self._from))
        yield from (self._way(gap, sender, receiver) for gap in gaps)
        firsts, seconds = (
            nsmallest(_GAPS_FOR_EACH_END, (self._way(g, end) for g in gaps), key=lambda w: w[:2])
            for end in (sender, receiver)
        )
        for first in firsts:
            for second in seconds:
                before, after = first.additions[0][0], second.additions[0][0]
                if before < after and self._round[before] == self._round[after]:
                    doubts, detour = first.doubts + second.doubts, first.detour + second.detour
                    yield _Way(doubts, detour, first.additions + second.additions)

    def _open_to(self, stop: Stop) -> Sequence[int]:
        """Every gap; or, with the other end of its shipment aboard, those on the right side."""
        gaps, shipment = range(len(self._from)), self._evaluator.shipments.get(stop.customer)
        for at, row in enumerate(self._rows if shipment else ()):
            if shipment and row and row.customer in (shipment.sender, shipment.receiver):
                side = gaps[at + 1 :] if row.customer == shipment.sender else gaps[: at + 1]
                return [gap for gap in side if self._round[gap] == self._round[at]]
        return gaps

    def _begins_round(self, gap: int) -> bool:
        return gap == 0 or self._rows[gap - 1] is RELOAD

    def _way(self, gap: int, *added: Row) -> _Way:
        here, now, load = self._from[gap], self._leave[gap], self._loads[self._round[gap]]
        detour, doubts = -self._distance(here, self._to[gap]) if self._rows else 0.0, 0
        for row in added:
            there = self._home if row is RELOAD else self._evaluator.customer_place[row.customer]
            detour += self._distance(here, there)
            here, now = there, now + self._minutes(here, there)
            if row is not RELOAD:
                customer = self._evaluator.customers[row.customer]
                doubts += exceeds(now, customer.time_windows[-1][1])
                now = max(now, customer.time_windows[0][0]) + customer.service
                load += customer.amounts(row.work)[0]
        doubts += RELOAD not in added and exceeds(load, self._kind.capacity)
        doubts += exceeds(now + self._minutes(here, self._to[gap]), self._latest[gap])
        return _Way(doubts, detour + self._distance(here, self._to[gap]), ((gap, added),))

    def _distance(self, origin: int, target: int | None) -> float:
        if target is None:
            return 0.0
        return min(self._evaluator.network.distance(origin, target), _NO_ROAD)

    def _minutes(self, origin: int, target: int | None) -> float:
        if target is None:
            return 0.0
        return self._evaluator.network.minutes(origin, target) / self._kind.speed_factor


def _latest_arrivals(calls: Sequence[Visit | Reload]) -> list[float]:
    """For each call, and then the end: how late it may be reached with no further window missed."""
    latest, slack = [math.inf], math.inf
    for call in reversed(calls):
        closes = call.customer.time_windows[-1][1] if isinstance(call, Visit) else None
        if closes is not None and closes >= call.begin:
            slack = min(slack, closes - call.begin)
        slack += call.begin - call.arrive
        latest.append(call.arrive + slack)
    return latest[::-1]
