"""How the search meets size: large files, time limits, memory, threads, and the tests' cases.

python -m benchmarks.search_scale large|threads FOLDER
python -m benchmarks.search_scale limits|cases
"""

import csv
import resource
import time
from pathlib import Path
from statistics import fmean

import click

from benchmarks.instances import checked_objective, gap, read_folder
from vrpcore import Progress, Scenario, read, solve
from vrpcore.examples.generate import generate

_CASES = Path(__file__).parents[1] / "tests" / "cases"
_folder = click.argument("folder", type=click.Path(exists=True, path_type=Path))


@click.group(help=__doc__)
def main() -> None:
    solve(generate(5), iterations=1)


def _microseconds_an_iteration(scenario: Scenario) -> float:
    plan = solve(scenario, seconds=4)
    setting_up = solve(scenario, iterations=0).seconds
    return float(1e6 * (plan.seconds - setting_up) / plan.details["iterations"])


@main.command()
@_folder
def large(folder: Path) -> None:
    """The first full plan, the gap after a minute, the memory, and the cost of an iteration."""
    for instance in read_folder(folder, ["large"]):
        scenario, seen = instance.scenario, list[Progress]()
        plan = solve(scenario, seconds=60, on_progress=seen.append)
        full = next(p.seconds for p in seen if p.stage == "solving" and not p.unserved)
        final = gap(checked_objective(scenario, plan), instance.best_known or plan.objective)
        megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        print(f"{instance.name}: full plan at {full:.1f} s, gap {final:.2f}%, {megabytes:.0f} MB")
    tenth = scenario.replace(customers=scenario.customers[::10])
    whole, part = map(_microseconds_an_iteration, (scenario, tenth))
    print(f"An iteration: {whole:.1f} µs, and {part:.1f} µs with a tenth of the customers")


@main.command()
def limits() -> None:
    """The wall time of solves with a limit of one second."""
    for customers in (100, 1_000, 3_000, 10_000):
        plain = generate(customers)
        days = {
            "cost": plain,
            "windows": generate(customers, windows=True),
            "latest_arrival": plain.replace(objective="latest_arrival"),
            "one tour": plain.replace(
                vehicles=[{"id": "Van", "depot": plain.depots[0].id, "count": 1}],
                depots=[plain.depots[0].replace(close=None)],
                objective="duration",
            ),
        }
        for name, scenario in days.items():
            began = time.perf_counter()
            plan = solve(scenario, seconds=1)
            took = time.perf_counter() - began
            print(f"{customers:>6} {name:<15} {took:.2f} s, {len(plan.unserved)} unserved")


@main.command()
@_folder
@click.option("--seconds", default=4.0)
@click.option("--seeds", default=10, help="With fewer, the noise exceeds the difference.")
def threads(folder: Path, seconds: float, seeds: int) -> None:
    """From 300 customers up: one thread, against two with 65% of its time."""
    rows = []
    for instance in read_folder(folder):
        scenario, best = instance.scenario, instance.best_known
        if best and len(scenario.customers) >= 300:
            plans = [
                [solve(scenario, seconds=limit, seed=seed, threads=count) for seed in range(seeds)]
                for count, limit in ((1, seconds), (2, 0.65 * seconds))
            ]
            rows.append(
                [fmean(gap(checked_objective(scenario, p), best) for p in ps) for ps in plans]
            )
            print(f"{instance.name:<18} one {rows[-1][0]:.2f}%  two {rows[-1][1]:.2f}%", flush=True)
    one, two = map(fmean, zip(*rows, strict=True))
    print(f"{'mean':<18} one {one:.2f}%  two {two:.2f}%")


@main.command()
def cases() -> None:
    """The cases against their reference values: 3 s for a proved one, else 10 s."""
    gaps = []
    with (_CASES / "reference.csv").open(encoding="utf-8") as table:
        for row in csv.DictReader(table):
            scenario = read(_CASES / f"{row['case']}.json")
            plan = solve(scenario, seconds=3 if row["proven"] == "yes" else 10)
            gaps.append(gap(checked_objective(scenario, plan), float(row["best_known"])))
            print(f"{row['case']:<24} {plan.objective:>9.2f} {gaps[-1]:+.2f}%", flush=True)
    print(f"mean {fmean(gaps):+.2f}%, worst {max(gaps):+.2f}%")


if __name__ == "__main__":
    main()
