"""A driver's time in many runs of one route at once. It keeps the rules of `clock.Clock`.

A break is taken at its planned point of the route, no earlier than planned. A driver who has not
got that far by its latest time takes it then, or before the visit that it would cut.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from vrpcore.evaluation.faults import exceeds
from vrpcore.model import TOLERANCE, Trip
from vrpcore.model.places import Window

Times = NDArray[np.float64]
"""A value for each run."""
Flags = NDArray[np.bool_]
Speeds = tuple[Sequence[float], Sequence[float]]
"""When each period of traffic starts, and its factor on the speed."""


class Clocks:
    def __init__(self, trip: Trip, runs: int) -> None:
        self.now: Times = np.full(runs, trip.start, dtype=float)
        breaks = [*sorted(_breaks(trip)), (math.inf, math.inf, math.inf, 0)]
        columns: list[Times] = list(np.array(breaks, dtype=float).T)
        self._planned, self._latest, self._after, self._length = columns
        self._next = np.zeros(runs, dtype=int)
        self._works_done = 0

    def drive(self, minutes: Times, speeds: Speeds | None = None) -> None:
        """Cover a leg that takes so long without traffic. Parking is a leg without `speeds`."""
        while True:
            goal, due = _progress(self.now, speeds) + minutes, self._due()
            arrive = _time_of(goal, speeds)
            if not (resting := due < arrive - TOLERANCE).any():
                self.now = arrive
                return
            pause = np.where(resting, np.maximum(due, self.now), self.now)
            minutes = goal - _progress(pause, speeds)
            self._rest(resting, pause)

    def wait_until(self, time: float) -> None:
        while self._rests_before(np.maximum(self.now, time)):
            pass
        self.now = np.maximum(self.now, time)

    def work(
        self, minutes: Times, windows: Sequence[Window] = ((0, None),), lead: Times | float = 0
    ) -> tuple[Times, Flags]:
        """When it begins, and whether every window has closed `lead` minutes after that."""
        while True:
            begin, late = np.maximum(self.now, windows[-1][0]), np.ones(len(self.now), dtype=bool)
            for first, last in reversed(windows):
                then = np.maximum(self.now, first)
                met = then + lead <= (math.inf if last is None else last + TOLERANCE)
                begin, late = np.where(met, then, begin), late & ~met
            if not self._rests_before(begin + minutes):
                self.now = begin + minutes
                self._works_done += 1
                return begin, late

    def _due(self) -> Times:
        reached: Flags = self._after <= self._works_done
        due: Times = np.where(reached, self._planned, self._latest)
        return due.take(self._next)

    def _rests_before(self, time: Times) -> bool:
        """Take the next break in the runs in which it is due before then, if there are any."""
        if not (resting := self._due() < time - TOLERANCE).any():
            return False
        self._rest(resting, np.maximum(self._planned[self._next], self.now))
        return True

    def _rest(self, resting: Flags, begin: Times) -> None:
        self.now = np.where(resting, begin + self._length[self._next], self.now)
        self._next += resting


def _breaks(trip: Trip) -> Iterator[tuple[float, float, float, float]]:
    """Each one's planned and latest begin, the visits and reloads before it, and its length."""
    rules, free = dict(enumerate(trip.vehicle.breaks or ())), trip.start
    for rest in trip.breaks:
        # A plan that breaks the rules may begin one before the route, or during another.
        begin, free = max(rest.begin, free), max(rest.end, free)
        yield begin, max(rules.pop(rest.number).latest, begin), rest.after, free - begin
    for rule in rules.values():
        if exceeds(rule.earliest, trip.start) and not exceeds(trip.end, rule.latest):
            # The plan ends too soon to need it, but a slow run may not.
            yield rule.earliest, rule.latest + TOLERANCE, math.inf, rule.duration


def _progress(time: Times, speeds: Speeds | None) -> Times:
    """The minutes without traffic that are covered from the first period's start until then."""
    if speeds is None:
        return time
    starts, factors, covered = _periods(speeds)
    period = np.searchsorted(starts[1:], time)
    return covered[period] + (time - starts[period]) * factors[period]


def _time_of(progress: Times, speeds: Speeds | None) -> Times:
    if speeds is None:
        return progress
    starts, factors, covered = _periods(speeds)
    period = np.searchsorted(covered[1:], progress)
    return starts[period] + (progress - covered[period]) / factors[period]


def _periods(speeds: Speeds) -> tuple[Times, Times, Times]:
    starts, factors = np.array(speeds, dtype=float)
    return starts, factors, np.cumsum([0, *(np.diff(starts) * factors[:-1])])
