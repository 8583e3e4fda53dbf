"""Giving long routes their shape, by annealing with exchanges of edges under soft limits.

Ruin and recreate moves a few customers at a time, and full routes of fifty leave it no room.
Temperatures here are multiples of the price of the mean leg between two customers.
"""

import math

import numpy as np
from numpy.typing import NDArray

from vrpcore.solvers.search.annealing import Annealer
from vrpcore.solvers.search.kernels.records import FIRST_LIMIT, LOAD, TIME
from vrpcore.solvers.search.problem import Problem
from vrpcore.solvers.search.tours import Tour
from vrpcore.solvers.search.worker import Solution
from vrpcore.solvers.search.worker_pool import WorkerPool

_LEAST_STOPS = 20
_SHARE = 0.8  # Of the budget. Ruin and recreate has the rest.
_SLICE_SECONDS = 0.02
_HOT, _HOT_WITH_WINDOWS, _COLD = 0.9, 0.55, 0.12
_COOLING = 0.1  # The highest temperature for one iteration a customer.
_FINAL_HOT, _FINAL_COLD = 0.15, 0.025

# Penalties are in legs for a mean customer's load, and in minutes of driving for a minute late.
# They adapt so that this share of the routes violates each limit, and none does at the end.
_VIOLATING = 0.28
_ADAPTATION = 20
_LEAST_PENALTIES, _MOST_PENALTY = (0.02, 0.1), 1e3
# Above this, no customer could change routes, so in the first half a vehicle is added instead.
_MOST_LOAD_PENALTY = 1.3
_OVERLOAD_FOR_A_VEHICLE = 0.25  # As a share of its capacity.
_STAGES, _ADD_VEHICLES_AT = 10, (3, 4, 5, 6)
_CONVEXITY = 0.08

_PARTNERS, _PARTNERS_WITH_WINDOWS = 20, 32
_WAITING = 0.05  # What a minute of it counts between partners, beside a minute of driving.
_LONGER_EDGE_WITH_WINDOWS = 3  # In legs.


def applies(problem: Problem, plan: Solution) -> bool:
    """Exchanges know capacity and time, and keep each route's vehicle and the plan's customers."""
    rules = problem.rules
    others = [problem.rich, problem.min_max, rules.pickups, rules.traffic, rules.limited_stock]
    others += rules.mixed_fleet, rules.optional, rules.depot_costs, len(problem.allowed) > 1
    others += rules.constraints > FIRST_LIMIT, problem.travel.has_missing_roads, plan.score.missed
    stops = sum(len(tour.nodes) for tour in plan.tours)
    return not any(others) and stops > _LEAST_STOPS * len(plan.tours) > 0


def cool(annealer: Annealer, effort: float, until: float) -> None:
    """Anneal the best plan by exchanges, repair it, and finish by ruin and recreate."""
    workers, begun = annealer.workers, annealer.budget.spent
    workers.start_from(annealer.best.tours, decomposed=True)
    leg = max(prepare(workers), annealer.leg_price / 100)
    hot = _HOT_WITH_WINDOWS if workers.problem.rules.windows else _HOT
    hot = max(min(hot, _COOLING * math.sqrt(effort)), _COLD)
    annealer.set_constraints(soft=True)
    _exchange(annealer, leg, hot, begun + _SHARE * (until - begun))
    _repair(annealer)
    annealer.cool(
        _FINAL_HOT * leg / annealer.leg_price, _FINAL_COLD * leg / annealer.leg_price, until
    )


def prepare(workers: WorkerPool) -> float:
    """Give the workers what exchanges need. Returns the price of the loaded plan's mean leg."""
    s, problem = workers.main.state, workers.problem
    links = s["link"][workers.customers]
    inner = links["leg"][links["previous"] < s["first_head"]]
    leg = float(inner.sum()) / max(len(inner), 1)
    partners, longer_edge = _partners(problem), _LONGER_EDGE_WITH_WINDOWS * problem.rules.windows
    for worker in workers.all:
        worker.prepare_exchanges(partners, _CONVEXITY / _mean_load(problem), longer_edge * leg)
    return leg / float(s["distance_per_price"])


def _mean_load(problem: Problem) -> float:
    return float(problem.jobs.delivery.mean()) or 1.0


def _exchange(annealer: Annealer, leg: float, hot: float, until: float) -> None:
    workers, budget, problem = annealer.workers, annealer.budget, annealer.workers.problem
    pace = float(problem.travel.net.minutes_per_distance) or 1.0
    units = leg / _mean_load(problem), 1 / (pace * workers.main.state["distance_per_price"])
    penalties, stage, begun, done = np.ones(2), 0, budget.spent, 0.0
    while annealer.running(until):
        progress = (budget.spent - begun) / (until - begun)
        routes = np.concatenate([worker.routes for worker in workers])
        violating = np.array([(routes["excess"] > 0).mean(), (routes["warp"] > 0).mean()])
        sign = np.where(violating > _VIOLATING * min(1, 3 * (1 - progress)), 1, -1)
        most = _MOST_LOAD_PENALTY * max(4 * progress - 1, 1) ** 3
        penalties *= np.exp(sign * _ADAPTATION * (progress - done))
        penalties, done = penalties.clip(_LEAST_PENALTIES, (most, _MOST_PENALTY)), progress
        if int(progress * _STAGES) > stage:
            stage, tours = int(progress * _STAGES), workers.current()
            # Whoever watches the solve sees only plans that keep the rules.
            _repair(annealer)
            if stage in _ADD_VEHICLES_AT and penalties[0] > most / 2:
                tours = _with_one_more(workers, tours, float(routes["excess"].sum()))
            annealer.set_constraints(soft=True)
            workers.start_from(tours, decomposed=True)
        for worker in workers:
            worker.set_temperature(leg * hot * (_COLD / hot) ** progress)
            worker.state["penalty"][[LOAD, TIME]] = penalties * units
        annealer.run_slice(budget.next_slice(_SLICE_SECONDS, workers.size), exchanges=True)


def _repair(annealer: Annealer) -> None:
    annealer.update_best()
    annealer.set_constraints(soft=False)
    annealer.workers.repair()
    annealer.update_best()


def _with_one_more(workers: WorkerPool, tours: list[Tour], overload: float) -> list[Tour]:
    """If the overload is worth a vehicle, the fullest route is split. No exchange would pay for
    that, and the next would undo it."""
    jobs, kinds = workers.problem.jobs, workers.problem.kinds
    fullest = max(tours, key=lambda t: jobs.delivery[t.nodes].sum() - kinds.capacity[t.kind])
    kind, half = fullest.kind, len(fullest.nodes) // 2
    spare = kinds.count[kind] - sum(tour.kind == kind for tour in tours)
    if not (half and spare and overload > _OVERLOAD_FOR_A_VEHICLE * kinds.capacity[kind]):
        return tours
    for worker in workers.all:
        worker.keep_vehicles()
    halves = Tour(kind, fullest.nodes[:half]), Tour(kind, fullest.nodes[half:])
    return [*(tour for tour in tours if tour is not fullest), *halves]


def _partners(problem: Problem) -> NDArray[np.uint32]:
    """For each customer, those who could best precede it, and those who could best follow it: by
    driving time, and the lateness and waiting that their windows force (Vidal and others, 2013)."""
    travel, jobs = problem.travel, problem.jobs
    own, others = np.arange(problem.customers)[:, None], travel.neighbours[:, 1:]
    minutes = travel.neighbour_distances[:, 1:] * float(travel.net.minutes_per_distance)
    if not problem.rules.windows:
        return np.stack([others[:, :_PARTNERS]] * 2, 1).astype(np.uint32, order="C")
    lists = []
    for first, second in ((others, own), (own, others)):
        step = jobs.service[first] + minutes
        late = np.maximum(jobs.earliest[first] + step - jobs.latest[second], 0)
        wait = np.maximum(jobs.earliest[second] - jobs.latest[first] - step, 0)
        order = np.argsort(minutes + late + _WAITING * wait, axis=1, kind="stable")
        lists.append(np.take_along_axis(others, order[:, :_PARTNERS_WITH_WINDOWS], 1))
    return np.stack(lists, 1).astype(np.uint32, order="C")
