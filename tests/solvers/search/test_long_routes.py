"""Annealing by exchanges of edges."""

import random

import numpy as np
import pytest

from tests.support.scenarios import day, random_scenario
from vrpcore import evaluate, solve
from vrpcore.solvers.search import construction, long_routes
from vrpcore.solvers.search.problem import Problem
from vrpcore.solvers.search.tours import Tour
from vrpcore.solvers.search.worker import Worker
from vrpcore.solvers.search.worker_pool import WorkerPool

KNOWN = (
    "capacity", "counts", "depots", "windows", "close", "shift", "service", "open", "flexible",
    "matrix", "time_cost", "end_depot", "shifts",
)  # fmt: skip


def exchanging(seed):
    objective = ("cost", "distance", "duration")[seed % 3]
    problem = Problem(random_scenario(seed, 20 + seed % 40, allowed=KNOWN, objective=objective))
    worker = Worker(problem, seed)
    customers = construction.candidates(problem, worker.values_alone())
    construction.construct(worker, customers, [], lambda: False)
    leg_price, penalties = construction.price_scale(worker)
    long_routes.prepare(WorkerPool(worker, customers, 1, np.random.default_rng(0)))
    worker.use_soft_constraints(penalties / 5)
    return worker, leg_price


def penalised(worker):
    """From the routes as they were evaluated afresh on loading."""
    routes, s = worker.routes, worker.state
    overload = routes["excess"] * (1 + s["convexity"] * routes["excess"])
    return (routes["price"] + s["penalty"][0] * overload + s["penalty"][1] * routes["warp"]).sum()


@pytest.mark.parametrize("seed", range(90))
def test_when_cold_only_exchanges_that_lower_the_cost_are_made(seed):
    worker, leg_price = exchanging(seed)
    served = sorted(node for tour in worker.current() for node in tour.nodes)
    worker.set_temperature(30 * leg_price)
    worker.exchange(30)
    worker.set_temperature(0)
    costs = [penalised(worker)]
    for _ in range(150):
        worker.exchange(1)
        costs.append(penalised(worker))
    assert np.diff(costs).max() <= 1e-6 * costs[0]
    assert costs[-1] < costs[0]
    assert sorted(node for tour in worker.current() for node in tour.nodes) == served
    assert worker.kinds["spare"].min() >= 0


def wide_day(windows):
    rng = random.Random(5)

    def customer():
        opens = rng.uniform(300, 2_000)
        hours = {"earliest": opens, "latest": opens + 900} if windows else {}
        return {"x": rng.uniform(-99, 99), "y": rng.uniform(-99, 99), "delivery": 1} | hours

    return day([customer() for _ in range(900)], {"capacity": 62})


@pytest.mark.parametrize("windows", [False, True])
def test_long_routes_come_out_shorter_than_by_ruin_and_recreate_alone(windows, monkeypatch):
    scenario = wide_day(windows)
    plan = solve(scenario, iterations=60_000, seconds=600)
    monkeypatch.setattr(long_routes, "applies", lambda *_: False)
    assert plan.objective < solve(scenario, iterations=60_000, seconds=600).objective
    assert (plan.status, evaluate(scenario, plan).faults) == ("feasible", ())


def test_a_counted_run_on_two_threads_repeats():
    one, other = (solve(wide_day(True), iterations=8_000, threads=2, seconds=600) for _ in range(2))
    assert one.routes == other.routes
    assert one.status == "feasible"


@pytest.mark.parametrize(("count", "overload", "routes"), [(3, 2, 3), (2, 2, 2), (3, 0.5, 2)])
def test_a_large_overload_gets_a_vehicle_if_one_is_spare(count, overload, routes):
    problem = Problem(day([{"delivery": 1}] * 10, {"capacity": 4, "count": count}))
    workers = WorkerPool(Worker(problem, 0), np.arange(10), 1, np.random.default_rng(0))
    tours = [Tour(0, [0, 1, 2, 3]), Tour(0, [4, 5, 6, 7, 8, 9])]
    after = long_routes._with_one_more(workers, tours, overload)
    assert len(after) == routes
    assert [node for tour in after for node in tour.nodes] == list(range(10))
