"""The method `dethloff`: insertion that weighs the room left and the distance from the depot.

Dethloff (2001) as Chung and Park use it, with windows, reshuffling and split visits.
"""

import math
from functools import partial

import numpy as np

from vrpcore.model import Scenario
from vrpcore.solvers.arrays import Integers
from vrpcore.solvers.heuristics import options, scope
from vrpcore.solvers.heuristics.kernels.insertion import best_insertions
from vrpcore.solvers.heuristics.kernels.route_evaluation import RouteData
from vrpcore.solvers.heuristics.pickup.grid_search import best_over_grid
from vrpcore.solvers.heuristics.problem import integers, jobs_of, leg_prices
from vrpcore.solvers.method import PAPERS_RULES
from vrpcore.solvers.properties import tiny_scenario
from vrpcore.solvers.task import Outcome, Task

SUPPORTS = PAPERS_RULES - {"stock"}
# The likeliest values come first, in case time runs out.
GRID = {
    "blend": (0.5, 0.2, 0.9),
    "first_stop": ("farthest", "opens last", "closes first"),
    "room_weight": (0.25, 0.5, 0.0, 1.0),
    "radial_weight": (0.6, 1.0, 0.3, 0.8, 1.3, 0.0),
}
PLAIN_GRID = GRID | {"blend": (0.0,), "first_stop": ("farthest",)}

obstacle = partial(scope.one_kind_obstacle, most_customers=500)


def prepare() -> None:
    run(tiny_scenario(), Task(iterations=1))


def run(scenario: Scenario, task: Task, *, variant: str = "improved") -> Outcome:
    """The `plain` variant prices an insertion by its detour, and tries only the two weights."""
    grid = PLAIN_GRID if options.is_plain(variant) else GRID
    return best_over_grid(scenario, task, construct, grid)


def construct(
    data: RouteData,
    items: Integers,
    *,
    blend: float,
    first_stop: str,
    room_weight: float,
    radial_weight: float,
) -> list[list[int]]:
    """Fill one route at a time with the item whose insertion scores least."""
    first = data.jobs[items[:, 0]]
    deliveries = first["delivery"]
    pickups = first["pickup"] + np.where(items[:, 1] < 0, 0, data.jobs["pickup"][items[:, 1]])
    places = first["place"]
    radial = leg_prices(data, data.home, places) + leg_prices(data, places, data.home)
    priority = {
        "farthest": -radial,
        "opens last": -first["earliest"],
        "closes first": first["latest"],
    }[first_stop]
    seeding = np.lexsort([-radial, priority])
    # The longest round trip puts a share of capacity on the scale of a detour.
    scale = room_weight * float(radial.max())
    by_delivery = scale * deliveries / max(deliveries.sum(), 1e-9)
    by_pickup = scale * pickups / max(pickups.sum(), 1e-9)
    bonus = radial_weight * radial
    waiting = np.ones(len(items), dtype=bool)
    routes = []
    for seed in seeding:
        if not waiting[seed]:
            continue
        waiting[seed] = False
        jobs, fitting = jobs_of(items[seed]), np.flatnonzero(waiting)
        while len(fitting):
            # Free capacity is weighted by the share of all loads that is still to be placed.
            room = float(by_delivery @ waiting), float(by_pickup @ waiting)
            scores, at = best_insertions(data, integers(jobs), items[fitting], blend, 0.0, room)
            best = int((scores - bonus[fitting]).argmin())
            if scores[best] == math.inf:
                break
            jobs[at[best] : at[best]] = jobs_of(items[fitting[best]])
            waiting[fitting[best]], scores[best] = False, math.inf
            fitting = fitting[scores < math.inf]
        routes.append(jobs)
    return routes
