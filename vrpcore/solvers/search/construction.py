"""Where the search begins: who can be served at all, a first plan, and the scale of its prices."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from vrpcore.model import TOLERANCE
from vrpcore.solvers.arrays import Floats
from vrpcore.solvers.properties import limit
from vrpcore.solvers.search.kernels.records import LOAD, STOCK, TIME
from vrpcore.solvers.search.problem import Problem
from vrpcore.solvers.search.tours import Tour
from vrpcore.solvers.search.worker import Worker

Customers = NDArray[np.intp]
_CONSTRUCTED_AT_ONCE = 100
# With more, inserting the farthest first makes routes circle the depot, so they go in by angle.
_SWEPT_CUSTOMERS = 250


def candidates(problem: Problem, alone: Floats) -> Customers:
    """Those whom a route serves alone, or who may be reached sooner by way of other customers.

    Near ones lie together in the list.
    """
    servable, requests = alone >= 0, np.array(problem.requests)
    if problem.rules.exhaustive:
        servable[requests] = True
    elif not servable[requests].all():
        minutes = problem.travel.minutes
        if minutes is not None:
            servable |= _within_reach(problem, minutes)
        if problem.rich:
            # Behind the door of another order, it needs no parking.
            servable |= problem.rich.requests.parking[: problem.customers] > 0
    jobs = problem.jobs[: problem.customers]
    servable &= np.asarray(problem.allowed.any(axis=1))[jobs.group]
    whole = jobs.usable | (jobs.halves > 0)
    servable &= whole & np.append(whole, True)[problem.partners]
    found = requests[servable[requests]]
    return np.asarray(found[np.argsort(problem.travel.place[found])])


def _within_reach(problem: Problem, minutes: Floats) -> NDArray[np.bool_]:
    depots, jobs, kinds = len(problem.stock), problem.jobs[: problem.customers], problem.kinds
    fastest = problem.travel.fastest / kinds.pace.min()
    outward = _quickest(minutes, np.unique(kinds.depot), depots) / fastest
    homeward = np.zeros(problem.customers)
    if (kinds.end < depots).all():
        # A reload is one more way to get to another end.
        ends = np.concatenate([kinds.end, kinds.depot[kinds.max_reloads > 0]])
        homeward = _quickest(minutes.T, np.unique(ends), depots) / fastest
    begin = np.maximum(kinds.open.min() + outward, jobs.earliest)
    latest = np.array([limit(c.time_windows[-1][1]) for c in problem.scenario.customers])
    return np.asarray(
        np.isfinite(outward + homeward)
        & (np.maximum(jobs.delivery, jobs.pickup) <= kinds.capacity.max() + TOLERANCE)
        & (begin <= latest + TOLERANCE)
        & (begin + homeward <= kinds.close.max() + TOLERANCE)
        & (outward + homeward <= kinds.max_duration.max() + TOLERANCE)
    )


def _quickest(minutes: Floats, homes: Customers, depots: int) -> Floats:
    """The least driving time from any of the depots to each customer, by way of other customers."""
    best: Floats = minutes[homes, depots:].min(axis=0)
    improved = np.arange(len(best))
    for _ in range(len(best)):
        via = (best[improved, None] + minutes[depots + improved, depots:]).min(axis=0)
        improved = np.flatnonzero(via < best - TOLERANCE)
        if not len(improved):
            break
        best = np.minimum(best, via)
    return best


def over_capacity(problem: Problem, customers: Customers) -> bool:
    """Whether the loads or the number of stops alone show that someone must be missed."""
    jobs, kinds = problem.jobs[customers[problem.omissions.priority[customers] > 0]], problem.kinds
    if len(jobs) > sum(
        limit(v.max_stops) * limit(v.count) for v in problem.vehicles if v.max_stops != 0
    ):
        return True
    rounds = kinds.count * (1.0 + kinds.max_reloads)
    room = np.bincount(kinds.depot, kinds.capacity * rounds, len(problem.stock))
    deliverable = np.minimum(room, problem.stock).sum()
    return bool(jobs.delivery.sum() > deliverable + TOLERANCE or jobs.pickup.sum() > room.sum())


def construct(
    worker: Worker, customers: Customers, tours: Sequence[Tour], stopped: Callable[[], bool]
) -> None:
    """Repair the tours if they break a rule, and insert everyone else where that costs least."""
    worker.use_hard_constraints()
    order = customers[_insertion_order(worker.problem, customers)]
    order = order[np.argsort(-worker.problem.omissions.priority[order], kind="stable")]
    worker.load(tours, order)
    worker.repair()
    for first in range(0, len(customers), _CONSTRUCTED_AT_ONCE):
        # A plan to start from has its own reasons to skip someone.
        worker.construct(first, min(first + _CONSTRUCTED_AT_ONCE, len(customers)), not tours)
        if stopped():
            break


def _insertion_order(problem: Problem, customers: Customers) -> Customers:
    """Large loads first, while they still fit; but the smallest first if not everyone can go."""
    jobs, travel = problem.jobs[customers], problem.travel
    load = np.maximum(jobs.delivery, jobs.pickup)
    if over_capacity(problem, customers):
        return np.argsort(load, kind="stable")
    bulk = -load * (load > 0.25 * problem.kinds.capacity.max())
    if len(customers) <= _SWEPT_CUSTOMERS:
        return np.lexsort((-jobs.depot_distance, bulk))
    home = travel.nearest_depot[customers]
    away = travel.points[len(problem.stock) + customers] - travel.points[home]
    return np.lexsort((np.arctan2(*away.T), home, bulk))


def price_scale(worker: Worker) -> tuple[float, Floats]:
    """The price of the plan's mean leg, and a first penalty for each constraint."""
    s, problem = worker.state, worker.problem
    routes = worker.routes
    kinds, legs = worker.kinds[routes["kind"]], max(int(routes["size"].sum()) + len(routes), 1)
    pace = float(problem.travel.net.minutes_per_distance)
    per_minute = kinds["per_minute"] + (s["smoothing"] > 0)
    driven = float(((kinds["per_distance"] + per_minute * pace) * routes["distance"]).sum())
    price = driven or 0.01 * float(routes["price"].sum()) or 1e-6 * s["unassigned_price"]
    leg = float(routes["distance"].sum()) / legs
    minutes = pace * float(routes["distance"].sum()) / legs or float(problem.jobs.service.mean())
    loads = np.maximum(problem.jobs.delivery, problem.jobs.pickup)
    # What a typical visit uses of each constraint. Exceeding it by that much costs three legs.
    units = problem.rules.per_stop + problem.rules.per_distance * leg
    units[TIME], units[[LOAD, STOCK]] = minutes, np.median(loads[loads > 0]) if loads.any() else 0
    if problem.rich:
        units[LOAD] = problem.rich.typical_loads[0]
    return price / legs, 3 * (price / legs) / np.where(units, units, 1.0)
