"""Lee's experiments: his example under three aims, and the time to find and to prove an optimum."""

from vrpcore.evaluation.evaluator import evaluate
from vrpcore.examples.completion import AIMS, paper_example, scattered, travel
from vrpcore.examples.experiments import UNHURRIED, Experiment, Row, Solve
from vrpcore.model import TOLERANCE, Scenario
from vrpcore.solve import Progress

SIZES = (
    (5, 2), (5, 2), (5, 2), (5, 3), (5, 3), (10, 2), (10, 2), (10, 3), (10, 3), (10, 4),
    (15, 3), (15, 3), (15, 4), (15, 4), (15, 5), (20, 4), (20, 4), (20, 4), (20, 5), (20, 5),
)  # fmt: skip
"""The customers and vehicles of each problem in Table 7."""
SECONDS = 15
_FILL = 0.75  # As in the paper's example.


def cases(seconds: float = SECONDS, most_customers: int = 20) -> list[Row]:
    """`seconds` limit each run of `mip`."""
    problems = [
        {"problem": number, "customers": customers, "vehicles": vehicles, "seconds": seconds}
        for number, (customers, vehicles) in enumerate(SIZES, 1)
        if customers <= most_customers
    ]
    return [*({"aim": number} for number in range(len(AIMS))), *problems]


def measure(solve: Solve, **case: int) -> Row:
    return _example(solve, **case) if "aim" in case else _times(solve, **case)


def _example(solve: Solve, aim: int) -> Row:
    scenario = list(AIMS.values())[aim](paper_example())
    schedule = evaluate(scenario, solve(scenario, method="exact", seconds=UNHURRIED))
    one_way, both_ways = travel(scenario, schedule)
    return {"last_visit": schedule.latest_arrival, "one_way": one_way, "both_ways": both_ways}


def _times(solve: Solve, problem: int, customers: int, vehicles: int, seconds: float) -> Row:
    scenario = scattered(problem, customers, vehicles, _FILL)
    # With no costs there is no second solve for the cheapest tie, which the paper lacks too.
    scenario = scenario.replace(vehicles=[scenario.vehicles[0].replace(distance_cost=0)])
    exact = _watched(solve, scenario, "exact", UNHURRIED)
    return {"exact": exact, "mip": _watched(solve, scenario, "mip", seconds)}


def _watched(solve: Solve, scenario: Scenario, method: str, seconds: float) -> Row:
    """The last visit of the method's plan, when it first had that, and when it had proved it."""
    seen: list[Progress] = []
    plan = solve(scenario, method=method, seconds=seconds, on_progress=seen.append)
    as_good = (
        progress.seconds
        for progress in seen
        if progress.objective and not progress.unserved
        if progress.objective <= plan.objective + TOLERANCE
    )
    return {
        "objective": None if plan.unserved else round(plan.objective, 4),
        "found": round(next(as_good, plan.seconds), 3),
        "proved": plan.seconds if plan.status == "optimal" else None,
    }


EXPERIMENT = Experiment("completion", cases, measure, methods=("exact", "mip"))
