"""Driving a plan many times, with random driving and service times.

Each time is its planned value times a lognormal factor of mean 1. The logarithms of a route's
factors share a part of their variance, and routes are independent.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Integral, Real

import numpy as np

from vrpcore.evaluation.clocks import Clocks, Flags, Times
from vrpcore.evaluation.evaluator import Evaluator
from vrpcore.evaluation.pricing import check_fit
from vrpcore.model import TOLERANCE, InputError, Plan, Scenario, Trip, Visit

SPREAD, RUNS = 0.2, 1000
MAX_SPREAD, MAX_RUNS = 2, 1_000_000
SHARED_VARIANCE = 0.5
_RANGE = 0.05, 0.95
_Z = 1.96  # For 95% confidence.


@dataclass(frozen=True)
class Risk:
    """What became of a plan in so many runs. Customers whom it leaves out play no part."""

    on_time: float
    """The share of runs in which no window is missed."""
    late: Mapping[str, float]
    """By customer, the share of runs in which its window is missed."""
    arrivals: Mapping[str, tuple[float, float]]
    """By customer, between which times its visit begins in nine runs of ten; of two, the first."""
    overtime: float
    """The share of runs in which a vehicle overruns its shift or a depot's hours."""
    runs: int
    spread: float

    @property
    def margin(self) -> float:
        """How far `on_time` may be off: the wider side of Wilson's 95% interval."""
        if not self.spread:
            return 0.0
        share, extra = self.on_time, _Z**2 / self.runs
        half = math.sqrt(extra * share * (1 - share) + extra**2 / 4)
        return (half + extra * abs(share - 0.5)) / (1 + extra)


def simulate(
    scenario: Scenario, plan: Plan, *, spread: float = SPREAD, runs: int = RUNS, seed: int = 0
) -> Risk:
    """Drive a plan `runs` times under all its rules, with random driving and service times.

    `spread` is their coefficient of variation, and their mean is as planned. Raises `InputError`.
    """
    _check(scenario, plan, spread, runs, seed)
    spread, runs, evaluator = float(spread), int(runs), Evaluator(scenario)
    schedule = evaluator.schedule(plan.routes)
    check_fit(schedule)
    missed, overtime = np.zeros((2, runs), dtype=bool)
    late: dict[str, float] = {}
    arrivals: dict[str, tuple[float, float]] = {}
    halves: dict[str, Flags] = {}
    for number, trip in enumerate(schedule.trips):
        if math.isinf(trip.end):
            raise InputError.of("simulation-without-road", trip=trip.name)
        route = _Route(evaluator, trip, spread, runs, np.random.default_rng([int(seed), number]))
        for position, visit in enumerate(trip.visits):
            name, (begin, too_late) = visit.customer.id, route.visit(position)
            if visit.work != "both":
                too_late = halves[name] = too_late | halves.get(name, False)
            missed |= too_late
            late[name] = float(too_late.mean())
            first, last = np.quantile(begin, _RANGE).tolist()
            arrivals[name] = min((first, last), arrivals.get(name, (first, last)))
        overtime |= route.finish()
    return Risk(float((~missed).mean()), late, arrivals, float(overtime.mean()), runs, spread)


class _Route:
    """All runs of one trip, a visit at a time."""

    def __init__(
        self, evaluator: Evaluator, trip: Trip, spread: float, runs: int, rng: np.random.Generator
    ) -> None:
        self.evaluator, self.trip, self.rng = evaluator, trip, rng
        self.clocks, self.here = Clocks(trip, runs), trip.place
        self.overtime = np.zeros(runs, dtype=bool)
        cuts = [0, *(reload.before for reload in trip.reloads)]
        self.rounds = dict(zip(cuts, trip.rounds, strict=True))
        variance = math.log1p(spread**2)
        self.shared = rng.normal(-variance / 2, math.sqrt(variance * SHARED_VARIANCE), runs)
        self.own = math.sqrt(variance * (1 - SHARED_VARIANCE))

    def visit(self, position: int) -> tuple[Times, Flags]:
        """When it begins, and whether that is too late."""
        visit = self.trip.visits[position]
        if position in self.rounds:
            if position:
                self._drive(self.trip.place)
                self.clocks.work(self.trip.vehicle.reload_time * self._factor())
                self._ends_by(self.trip.depot.close)
            self.clocks.wait_until(max(each.customer.ready for each in self.rounds[position]))
        self._drive(visit.place)
        if visit.parking:
            self.clocks.drive(visit.parking * self._factor())
        factor, minutes = self._factor(), visit.leave - visit.begin
        return self.clocks.work(
            minutes * factor, visit.customer.time_windows, _lead(visit) * factor
        )

    def finish(self) -> Flags:
        """Whether it overran."""
        trip, kind = self.trip, self.trip.vehicle
        if trip.end_place is not None:
            self._drive(trip.end_place)
        self._ends_by(self.evaluator.shifts[kind.id].close)
        self._ends_by(kind.shift_end)
        self._ends_by(None if kind.max_duration is None else trip.start + kind.max_duration)
        return self.overtime

    def _factor(self) -> Times:
        return np.exp(self.rng.normal(self.shared, self.own))

    def _drive(self, there: int) -> None:
        network = self.evaluator.network
        minutes = network.minutes(self.here, there) / self.trip.vehicle.speed_factor
        self.clocks.drive(minutes * self._factor(), network.speeds(self.here, there))
        self.here = there

    def _ends_by(self, limit: float | None) -> None:
        if limit is not None:
            self.overtime |= self.clocks.now > limit + TOLERANCE


def _lead(visit: Visit) -> float:
    """Loading too must begin within the window, and comes after unloading."""
    return visit.unloading * (visit.work != "delivery" and visit.customer.picks_up)


def _check(scenario: object, plan: object, spread: object, runs: object, seed: object) -> None:
    if not isinstance(scenario, Scenario):
        raise InputError.of("not-a-scenario", type=type(scenario).__name__)
    if not isinstance(plan, Plan):
        raise InputError.of("argument-type", name="plan", wanted="a Plan", type=type(plan).__name__)
    if not (isinstance(spread, Real) and 0 <= float(spread) <= MAX_SPREAD):
        raise InputError.of("bad-spread", most=MAX_SPREAD, value=spread)
    if not (isinstance(runs, Integral) and 1 <= int(runs) <= MAX_RUNS):
        raise InputError.of("bad-runs", most=MAX_RUNS, value=runs)
    if not (isinstance(seed, Integral) and int(seed) >= 0):
        raise InputError.of("not-a-count", name="seed", value=seed)
