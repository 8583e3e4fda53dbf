"""Chung and Park's experiment (section 4): the total times of three heuristics on twelve types."""

from functools import partial
from typing import Any

from vrpcore.examples.experiments import UNHURRIED, Experiment, Row, Solve, timed
from vrpcore.examples.pickup import TYPES, problem

REPEATS = 2


def cases(repeats: int = REPEATS, customers: int = 100, generations: int = 500) -> list[Row]:
    size = {"customers": customers, "generations": generations}
    return [{"kind": kind, "seed": seed} | size for seed in range(repeats) for kind in TYPES]


def measure(solve: Solve, kind: str, seed: int, customers: int, generations: int) -> Row:
    """Our improved rivals are slow, and run only for Table 2: on the first problem of each type."""
    scenario, plain = problem(kind, seed, customers), {"variant": "plain"}
    trials: dict[str, tuple[str, dict[str, Any]]] = {
        "wade_salhi": ("wade-salhi", plain),
        "dethloff": ("dethloff", plain),
        "gamp": ("gamp", {"generations": generations}),
    }
    if seed == 0:
        trials |= {"our_wade_salhi": ("wade-salhi", {}), "our_dethloff": ("dethloff", {})}
    row: Row = {}
    for name, (method, options) in trials.items():
        work = partial(solve, scenario, method=method, seconds=UNHURRIED, options=options)
        plan, seconds = timed(work)
        row |= {name: round(plan.objective, 2), f"{name}_seconds": seconds}
    return row


EXPERIMENT = Experiment("pickup", cases, measure, methods=("wade-salhi", "dethloff", "gamp"))
