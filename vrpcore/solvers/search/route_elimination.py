"""Doing without one vehicle. Its fixed cost is saved only when its last customer has moved, so
no single iteration sees the gain."""

import numpy as np

from vrpcore.solvers.search.annealing import Annealer
from vrpcore.solvers.search.tours import Tour
from vrpcore.solvers.search.tuning import WARM
from vrpcore.solvers.search.worker_pool import WorkerPool

_SHARE = 0.2
# Under limits on time: the share for finding room for one route's customers, and for all attempts.
_ATTEMPT_SHARE, _ATTEMPTS_SHARE = 0.12, 0.35
_COOLING_SHARE, _RESHAPING_SHARE = 0.03, 0.2
_RESHAPING_HOT = 3


def eliminate_route(annealer: Annealer, until: float) -> None:
    """If the loads would fit, remove the lightest route's vehicle and anneal, allowing overload."""
    workers, problem, (score, tours) = annealer.workers, annealer.workers.problem, annealer.best
    # A mixed fleet has moves of its own.
    if score.missed or problem.min_max or problem.rules.mixed_fleet or len(tours) < 2:
        return
    jobs, kinds = problem.jobs, workers.main.kinds
    lightest, *others = sorted(tours, key=lambda tour: jobs.delivery[tour.nodes].sum())
    room = sum(kinds["capacity"][tour.kind] for tour in others)
    load = max(jobs.delivery[workers.customers].sum(), jobs.pickup[workers.customers].sum())
    if not kinds["fixed"][lightest.kind] or not 0.9 * room < load <= room:
        return
    begun = annealer.budget.spent
    annealer.set_constraints(soft=True)
    _start_with_only(workers, others)
    annealer.cool(2 * WARM, 2 * annealer.cold, begun + _SHARE * (until - begun))
    annealer.set_constraints(soft=False)
    workers.start_from(annealer.best.tours, decomposed=True)


def eliminate_routes_in_time(annealer: Annealer, until: float) -> bool:
    """Where time limits the routes, remove the smallest for as long as its customers find room in
    the others and that pays. Says whether it did."""
    workers, problem, budget = annealer.workers, annealer.workers.problem, annealer.budget
    kinds, first, whole = workers.main.kinds, annealer.best, until - budget.spent
    end = budget.spent + _ATTEMPTS_SHARE * whole
    load = problem.jobs.delivery[workers.customers].sum()
    while problem.rules.deadlines and not problem.min_max and annealer.running(end):
        score, tours = before = annealer.best
        if score.missed or len(tours) < 2:
            break
        smallest, *others = sorted(tours, key=lambda tour: len(tour.nodes))
        room = sum(kinds["capacity"][t.kind] * (1 + kinds["max_reloads"][t.kind]) for t in others)
        if kinds["fixed"][smallest.kind] < 2 * annealer.leg_price or load > room:
            break
        annealer.set_constraints(soft=False)
        _start_with_only(workers, others)
        if annealer.serve_all(min(budget.spent + _ATTEMPT_SHARE * whole, end)):
            annealer.cool(2 * WARM, 2 * annealer.cold, budget.spent + _COOLING_SHARE * whole)
            dearer = workers.score.objective - score.objective
            if 0 <= dearer < 2 * kinds["fixed"][smallest.kind]:
                # Routes that were packed at any price may be far from their best.
                annealer.set_constraints(soft=True)
                annealer.cool(
                    _RESHAPING_HOT,
                    2 * annealer.cold,
                    min(budget.spent + _RESHAPING_SHARE * whole, until),
                )
                annealer.set_constraints(soft=False)
        workers.start_from(annealer.best.tours, decomposed=True)
        if len(annealer.best.tours) >= len(before.tours):
            break
    return len(annealer.best.tours) < len(first.tours)


def _start_with_only(workers: WorkerPool, tours: list[Tour]) -> None:
    """With no vehicles but those of these tours."""
    vehicles = np.bincount([tour.kind for tour in tours], minlength=len(workers.problem.kinds))
    workers.start_from(tours)
    for worker in workers:
        worker.supply(vehicles, workers.problem.stock)
        worker.complete(tours, workers.customers, [])
