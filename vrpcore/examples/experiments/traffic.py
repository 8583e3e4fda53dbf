"""Moon and Park's experiment (section 4), and the two forms of their method on many days."""

from itertools import product

from vrpcore.examples.experiments import UNHURRIED, Experiment, Row, Solve
from vrpcore.examples.traffic import DEPOT_POSITIONS, round_of
from vrpcore.model import Scenario
from vrpcore.solvers.heuristics.traffic.zones.random_routes import random_routes

DAYS = 40
METHODS = ("zones", "zones-symmetric")
_STOPS = 40
_SEARCH_ITERATIONS = 5_000


def day(seed: int, position: int) -> Scenario:
    return round_of(_STOPS, seed, DEPOT_POSITIONS[position - 1])


def cases(days: int = DAYS) -> list[Row]:
    """Day 0 from all four depot positions, as in the paper. Further days take them in turn."""
    count = len(DEPOT_POSITIONS)
    first = [{"seed": 0, "position": position} for position in range(1, count + 1)]
    return first + [{"seed": n + 1, "position": n % count + 1} for n in range(days)]


def measure(solve: Solve, seed: int, position: int) -> Row:
    """Minutes under the hourly speeds. Day 0 also has the plans themselves, and random routes."""
    scenario = day(seed, position)
    plans = {
        f"{method} {variant}": solve(
            scenario, method=method, seconds=UNHURRIED, options={"variant": variant}
        )
        for method, variant in product(METHODS, ("plain", "improved"))
    }
    search = solve(scenario, seconds=UNHURRIED, iterations=_SEARCH_ITERATIONS)
    row: Row = {name: round(plan.objective, 2) for name, plan in plans.items()}
    row |= {f"{m} unimproved": plans[f"{m} plain"].details["before_improving"] for m in METHODS}
    row["search"] = round(search.objective, 2)
    if seed == 0 and (random := random_routes(scenario, search.routes)):
        row["random"] = {
            "count": len(random.durations),
            "mean": round(random.mean, 2),
            "deviation": round(random.deviation, 2),
            "least": round(min(random.durations), 2),
            "most": round(max(random.durations), 2),
            "normality": round(random.normality() or 0, 4),
        }
    if (seed, position) == (0, 1):
        row["plans"] = {
            name: {"stops": [stop.customer for stop in plan.routes[0].stops], **plan.details}
            for name, plan in plans.items()
        }
    return row


EXPERIMENT = Experiment("traffic", cases, measure, methods=(*METHODS, "search"))
