"""The method `zones`: Moon and Park's tour for speeds that depend on the hour and direction."""

import math

import numpy as np

from vrpcore.messages import Message
from vrpcore.model import Scenario
from vrpcore.solvers import properties
from vrpcore.solvers.arrays import Integers
from vrpcore.solvers.heuristics import options, scope
from vrpcore.solvers.heuristics.kernels.route_evaluation import SLACK, RouteData, route_price
from vrpcore.solvers.heuristics.kernels.tours import improve_at
from vrpcore.solvers.heuristics.limited_fleet import insert_unserved
from vrpcore.solvers.heuristics.problem import Problem, Tour, integers
from vrpcore.solvers.heuristics.traffic.zones import periods, zoning
from vrpcore.solvers.method import PAPERS_RULES
from vrpcore.solvers.properties import limit
from vrpcore.solvers.task import Outcome, Task

SUPPORTS = PAPERS_RULES - {"stock", "windows"}
MOST_CUSTOMERS = 300
ZONES = 10


def obstacle(scenario: Scenario) -> Message | None:
    if found := scope.one_kind_obstacle(scenario, MOST_CUSTOMERS):
        return found
    for table in (scenario.travel.distance or (), scenario.travel.duration or ()):
        if any(None in (*row[:i], *row[i + 1 :]) for i, row in enumerate(table)):
            return Message("obstacle-missing-roads")
    load = sum(max(c.delivery, c.pickup) for c in scenario.customers)
    for kind, _ in properties.fleet(scenario):
        if load > limit(kind.capacity) + SLACK:
            return Message("obstacle-one-vehicle", load=load, capacity=kind.capacity)
    return None


def prepare() -> None:
    tiny = properties.tiny_scenario()
    run(tiny.replace(customers=tiny.customers[:4]), Task())
    insert_unserved(Problem(tiny), [])


def run(scenario: Scenario, task: Task, *, variant: str = "improved") -> Outcome:
    """The `plain` variant improves within and between neighbouring zones, ours the whole round."""
    return plan_tour(scenario, task, variant, symmetric=False)


def plan_tour(scenario: Scenario, task: Task, variant: str, symmetric: bool) -> Outcome:
    plain = options.is_plain(variant)
    if properties.nothing_to_plan(scenario):
        return Outcome([])
    problem = Problem(scenario)
    vehicle, jobs = problem.fleet[0], list(range(len(problem.jobs)))
    data = problem.data(vehicle)
    unlimited = data._replace(closes=math.inf, shift=math.inf)
    timed = unlimited._replace(fixed=0.0, per_distance=0.0, per_minute=1.0)

    free_flow = timed._replace(starts=data.starts[:0])
    working_minutes = route_price(timed, integers(zoning.joined(free_flow, [[jobs]])))
    edges = periods.period_edges(data, working_minutes)
    simple = periods.reduced(unlimited, edges, symmetric)
    zones = zoning.cut_into_zones(data, jobs, min(ZONES, len(jobs)))
    chosen = zoning.choose_zones(simple, zones, periods.zone_shares(edges, len(zones)), symmetric)
    first_tour = zoning.joined(simple, chosen)
    reach = zoning.neighbouring_positions(first_tour, zones) if plain else None
    tour = _within_hours(data, unlimited, improved(simple, first_tour, task, reach))

    tours = [Tour(vehicle, tour)] if tour else []
    if len(tour) < len(jobs):
        problem.fleet = [vehicle.replace(count=1)]
        tours = insert_unserved(problem, tours)
    names = [customer.id for customer in scenario.customers]
    details = {
        "periods": list(edges[:-1]),
        "zones": [
            {"period": period, "customers": [names[job] for job in zone]}
            for period, own in enumerate(chosen, 1)
            for zone in own
        ],
        "before_improving": round(route_price(unlimited, integers(first_tour)), 4),
    }
    able = [j for j in problem.left_out(tours)[:, 0] if problem.price(vehicle, [j]) < math.inf]
    reasons = {names[job]: Message("unserved-one-route") for job in able}
    return Outcome(problem.routes(tours), details=details, reasons=reasons)


def improved(
    data: RouteData, tour: list[int], task: Task, reach: Integers | None = None
) -> list[int]:
    """2-opt and or-opt until nothing saves. An iteration is a pass along the tour.

    `reach` has each job's first and last allowed position. Without it, any is allowed.
    """
    if reach is None:
        reach = np.tile(integers([0, len(tour)]), (len(data.jobs), 1))
    stops, passes, saved = integers(tour), 0, True
    while saved and passes < limit(task.iterations):
        passes, saved = passes + 1, False
        for first in range(len(stops)):
            saved |= not task.over and improve_at(data, stops, first, reach)
    return [int(job) for job in stops]


def _within_hours(data: RouteData, unlimited: RouteData, tour: list[int]) -> list[int]:
    """Drop the stop that takes longest, until the tour ends in time."""
    timed = unlimited._replace(per_distance=0.0, per_minute=1.0)
    while route_price(data, integers(tour)) == math.inf:
        shorter = [tour[:at] + tour[at + 1 :] for at in range(len(tour))]
        tour = min(shorter, key=lambda stops: route_price(timed, integers(stops)))
    return tour
