"""Hwang's experiments: one long tour (Tables 3 and 4), and the example stage by stage (5 to 7)."""

from itertools import product
from random import Random
from typing import Any

from vrpcore.examples.depots import paper_example
from vrpcore.examples.experiments import UNHURRIED, Experiment, Row, Solve, timed
from vrpcore.model import Customer, Depot, Scenario, Travel, Vehicle
from vrpcore.solvers.heuristics.depots.three_stage.ordering import ORDERS, ordered
from vrpcore.solvers.heuristics.problem import Problem
from vrpcore.solvers.task import Task

EXPONENTS = (1, 1.5, 2, 3)
STOPS = (10, 30, 50, 75, 99)
REPEATS = (1, 50, 100)
_SIDE = 100
_PLANS: dict[str, dict[str, Any]] = {
    "savings": {"method": "three-stage", "iterations": 0, "options": {"routes": "savings"}},
    "grouped": {"method": "three-stage", "iterations": 0, "options": {"routes": "hybrid"}},
    "ordered": {"method": "three-stage", "options": {"routes": "hybrid", "order": "hdpa"}},
    "best": {"method": "three-stage"},
    "search": {"iterations": 100_000},
}


def scattered(stops: int, p: float, seed: int) -> Scenario:
    """Stops at random on a square, for one vehicle. Fewer stops are the first of more."""
    random = Random(seed)
    depot, *places = (
        {"x": round(_SIDE * random.random()), "y": round(_SIDE * random.random())}
        for _ in range(stops + 1)
    )
    return Scenario(
        objective="distance",
        travel=Travel(kind="lp", p=p),
        depots=(Depot.model_validate({"id": "Depot", **depot}),),
        vehicles=(Vehicle(id="Van", depot="Depot", count=1),),
        customers=tuple(Customer.model_validate({"id": n, **at}) for n, at in enumerate(places, 1)),
    )


def one_tour(scenario: Scenario, stops: int, way: str, repeats: int, task: Task) -> float:
    """The price of a tour through the first customers, which a way of stage 3 has ordered."""
    problem, van = Problem(scenario), scenario.vehicles[0]
    return problem.price(van, ordered(problem.data(van), range(stops), way, repeats, task))


def cases(seed: int = 0) -> list[Row]:
    tours: list[tuple[Any, ...]] = [(3, way, 1000, STOPS[-1], 2) for way in reversed(ORDERS)]
    tours += [(4, "hdpa", *setting) for setting in product(REPEATS, STOPS, EXPONENTS)]
    names = "table", "way", "repeats", "stops", "p"
    rows: list[Row] = [dict(zip(names, tour, strict=True), seed=seed) for tour in tours]
    return rows + [{"stage": stage, "seed": seed} for stage in _PLANS]


def measure(solve: Solve, seed: int, stage: str = "", **tour: Any) -> Row:
    if stage:
        plan = solve(paper_example(), seconds=UNHURRIED, seed=seed, **_PLANS[stage])
        routes = [[one.vehicle, [stop.customer for stop in one.stops]] for one in plan.routes]
        return {"routes": routes}
    scenario = scattered(tour["stops"], tour["p"], seed)
    setting = tour["stops"], tour["way"], tour["repeats"], Task(seed=seed)
    length, seconds = timed(lambda: one_tour(scenario, *setting))
    return {"length": round(length, 2), "seconds": seconds}


EXPERIMENT = Experiment("depots", cases, measure, methods=("three-stage", "search"))
