"""The method `wade-salhi`: parallel insertion, with pick-ups only after a share of the deliveries.

Wade and Salhi (2002) as Chung and Park use it, with windows, reshuffling and split visits.
"""

import math
from functools import partial

import numpy as np

from vrpcore.model import Scenario
from vrpcore.solvers.arrays import Integers
from vrpcore.solvers.heuristics import options, scope
from vrpcore.solvers.heuristics.kernels.insertion import best_insertions
from vrpcore.solvers.heuristics.kernels.route_evaluation import RouteData, route_price
from vrpcore.solvers.heuristics.pickup.grid_search import best_over_grid
from vrpcore.solvers.heuristics.problem import integers, jobs_of, leg_prices
from vrpcore.solvers.method import PAPERS_RULES
from vrpcore.solvers.properties import tiny_scenario
from vrpcore.solvers.task import Outcome, Task

SUPPORTS = PAPERS_RULES - {"stock"}
SHARES = (0.0, 0.25, 0.5, 0.75)
GRID = {"blend": (0.5, 0.2, 0.9), "regret": (True, False), "seeded": (1.0, 0.75, 1.25, 0.5)}
PLAIN_GRID = {"blend": (0.0,), "regret": (False,), "seeded": (1.0,)}

obstacle = partial(scope.one_kind_obstacle, most_customers=500)


def prepare() -> None:
    run(tiny_scenario(), Task(iterations=1))


def run(
    scenario: Scenario, task: Task, *, share: float | None = None, variant: str = "improved"
) -> Outcome:
    """`share` of a route's deliveries come before any pick-up. By default four are tried.

    The `plain` variant always makes the insertion with the least detour, and tries only the shares.
    """
    grid = PLAIN_GRID if options.is_plain(variant) else GRID
    shares = SHARES if share is None else (options.number("share", share, 0, 1),)
    return best_over_grid(scenario, task, construct, grid | {"share": shares})


def construct(
    data: RouteData, items: Integers, *, share: float, blend: float, regret: bool, seeded: float
) -> list[list[int]]:
    """Grow all routes at once. Whoever fits none of them begins another.

    `seeded` scales the number of routes that are opened first. With `regret`, the item that would
    lose most in its second-best route goes first, and otherwise the cheapest.
    """
    size, places = len(items), data.jobs["place"][items[:, 0]]
    remoteness = leg_prices(data, data.home, places)
    alone = np.array([route_price(data, integers(jobs_of(item))) for item in items.tolist()])
    scores, positions = np.full((size, size), math.inf), np.zeros((size, size), dtype=np.int64)
    waiting = np.ones(size, dtype=bool)
    routes: list[list[int]] = []

    def place(item: int, route: int) -> None:
        if route == len(routes):
            routes.append([])
        at = positions[route, item]
        routes[route][at:at] = jobs_of(items[item])
        waiting[item] = False
        scores[route, waiting], positions[route, waiting] = best_insertions(
            data, integers(routes[route]), items[waiting], blend, share, (0.0, 0.0)
        )

    apart = remoteness.copy()
    for _ in range(min(max(round(seeded * _fewest_routes(data, items)), 1), size)):
        seed = int(np.where(waiting, apart, -1).argmax())
        place(seed, len(routes))
        apart = np.minimum(apart, leg_prices(data, int(places[seed]), places))

    while len(left := np.flatnonzero(waiting)):
        table = scores[: len(routes), left]
        least = table.min(axis=0)
        if (fits_nowhere := least == math.inf).any():
            place(int(left[np.where(fits_nowhere, remoteness[left], -1).argmax()]), len(routes))
            continue
        if regret and len(routes) > 1:
            least -= np.minimum(np.partition(table, 1, axis=0)[1], alone[left])
        best = int(least.argmin())
        place(int(left[best]), int(table[:, best].argmin()))
    return routes


def _fewest_routes(data: RouteData, items: Integers) -> float:
    """An estimate, from the loads and from the time spent at customers."""
    jobs = data.jobs[items[items >= 0]]
    load = max(jobs["delivery"].sum(), jobs["pickup"].sum())
    stays = (jobs["unload"] + jobs["load"] + jobs["service"]).sum()
    shift = min(data.shift, data.closes - data.opens)
    return float(max(load / max(data.capacity, 1e-9), 1.5 * stays / max(shift, 1e-9)))
