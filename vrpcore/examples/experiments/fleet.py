"""Choi, Lee and Park's Table 2: their method and ours on five of Golden and others' problems.

The problems are not ours to hand out, so a run is given their files.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from vrpcore.examples.experiments import Experiment, Row, Solve
from vrpcore.io.files import read_bytes
from vrpcore.io.reading import ReadOptions
from vrpcore.io.sources import load
from vrpcore.model import InputError, Scenario

SECONDS = 30
# Table 1: the number of customers, and each kind's capacity and fixed cost.
PROBLEMS = {
    3: (20, [(20, 20), (30, 35), (40, 50), (70, 120), (120, 225)]),
    4: (20, [(60, 1000), (80, 1500), (150, 3000)]),
    15: (50, [(50, 100), (100, 250), (160, 450)]),
    16: (50, [(40, 100), (80, 200), (140, 400)]),
    20: (100, [(60, 100), (140, 300), (200, 500)]),
}


def problem_in(name: str, content: bytes) -> tuple[int, Scenario]:
    """The number of the problem that a file holds, and its scenario. Raises `InputError`."""
    scenario = read_bytes(content, name, ReadOptions(rounding="none")).scenario
    kinds = sorted((kind.capacity or 0, kind.fixed_cost) for kind in scenario.vehicles)
    for number, described in PROBLEMS.items():
        if described == (len(scenario.customers), kinds):
            # Table 2 is for fixed costs alone, whatever Table 1 says of costs by distance.
            vehicles = [kind.replace(distance_cost=1, count=None) for kind in scenario.vehicles]
            return number, scenario.replace(vehicles=vehicles)
    raise InputError.of("not-in-table", name=name, problems=list(map(str, PROBLEMS)))


def problems_in(folder: Path) -> Iterator[tuple[int, Scenario]]:
    """Any other file in the folder is passed over."""
    for file in sorted(filter(Path.is_file, folder.iterdir())):
        with suppress(InputError):
            yield problem_in(file.name, load(file))


def on_problems(problems: Iterable[tuple[int, Scenario]]) -> Experiment:
    scenarios = dict(problems)

    def cases(seconds: float = SECONDS) -> list[Row]:
        return [{"problem": number, "seconds": seconds} for number in sorted(scenarios)]

    def measure(solve: Solve, problem: int, seconds: float) -> Row:
        row = {}
        for variant in ("plain", "improved"):
            options = {"variant": variant}
            plan = solve(scenarios[problem], method="columns", seconds=seconds, options=options)
            row[variant] = {
                "lp_value": plan.details["lp_value"],
                "objective": None if plan.unserved else plan.objective,
                "bound": plan.lower_bound,
                "seconds": plan.seconds,
                "finished": plan.status == "optimal" or plan.details.get("finished", False),
            }
        return row

    return Experiment("fleet", cases, measure, methods=("columns",))


EXPERIMENT = on_problems(())
