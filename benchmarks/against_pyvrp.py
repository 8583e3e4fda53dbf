"""The search against PyVRP: one thread each, the same wall time, and the same evaluator.

python -m benchmarks.against_pyvrp FOLDER [--quick] [--set NAME] [--seconds S] [--seeds N]
"""

import argparse
import math
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import fmean

import vrpcore
from benchmarks import pyvrp_peer
from benchmarks.instances import Instance, checked_objective, gap, read_folder

Gaps = list[float | None]


def measure(instance: Instance, solver: str, seconds: float, seed: int) -> float | None:
    scenario = instance.scenario
    if solver == "Route Lab":
        return checked_objective(scenario, vrpcore.solve(scenario, seconds=seconds, seed=seed))
    if pyvrp_peer.covers(scenario):
        return checked_objective(scenario, pyvrp_peer.solve(scenario, seconds, seed))
    return None


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--set", action="append", dest="sets", help="only this set; repeatable")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=2, help="solves at a time, a core each")
    parser.add_argument("--quick", action="store_true", help="every third file, for 2 s")
    return parser.parse_args()


def _row(name: str, gaps: Gaps) -> str:
    def cell(value: float | None) -> str:
        return "cannot" if value is None else "no plan" if math.isinf(value) else f"{value:.2f}%"

    return f"| {name} | " + " | ".join(map(cell, gaps)) + " |"


def _means(rows: list[Gaps]) -> Gaps:
    columns = [[x for x in column if x is not None] for column in zip(*rows, strict=True)]
    return [fmean(column) if column else None for column in columns]


def main() -> None:
    arguments = _arguments()
    instances = read_folder(arguments.folder, arguments.sets)[:: 3 if arguments.quick else 1]
    seconds = 2 if arguments.quick else arguments.seconds
    entrants = [("PyVRP", seconds), ("Route Lab", seconds)]
    entrants += [("Route Lab", seconds / 5), ("Route Lab", seconds / 10)]
    header = " | ".join(f"{solver}, {limit:g} s" for solver, limit in entrants)
    rule = "|---" * (len(entrants) + 1) + "|"
    vrpcore.solve(instances[0].scenario, iterations=1)  # compiles once, for all the processes

    by_set: dict[str, list[Gaps]] = {}
    print(f"| file | {header} |\n{rule}")
    with ProcessPoolExecutor(arguments.jobs) as pool:
        seeds = range(arguments.seeds)
        running = [
            [[pool.submit(measure, instance, *who, seed) for who in entrants] for seed in seeds]
            for instance in instances
        ]
        for instance, futures in zip(instances, running, strict=True):
            values = [[future.result() for future in row] for row in futures]
            best = instance.best_known or min(v for row in values for v in row if v is not None)
            gaps = _means([[None if v is None else gap(v, best) for v in row] for row in values])
            by_set.setdefault(instance.group, []).append(gaps)
            print(_row(instance.name, gaps), flush=True)

    print(f"\n| set | {header} |\n{rule}")
    for name, rows in by_set.items():
        print(_row(name, _means(rows)))
    if shared := [row for rows in by_set.values() for row in rows if row[0] is not None]:
        print(_row(f"the {len(shared)} files that both solve", _means(shared)))


if __name__ == "__main__":
    main()
