"""What-if runs: a fine sweep, solving again after a change, and a second core.

python -m benchmarks.what_if [fine] [again] [cores] [--file FILE]
"""

import statistics
import time
from itertools import pairwise

import click

from vrpcore import Plan, Scenario, read, solve
from vrpcore.examples.generate import generate
from vrpcore.whatif.changes import changed
from vrpcore.whatif.study import Effort
from vrpcore.whatif.sweep import Axis, Sweep


def fine(file: str | None) -> None:
    """Capacity in steps of 0.2% at 0.3 s a point, beside solves that know nothing of each other."""
    day = read(file) if file else generate(250, seed=1, area="plane")
    sweep = Sweep(day, [Axis.read("vehicles.*.capacity=0%..4%/0.2")])
    found = sweep.study().run(Effort(0.3, cores=1))
    curves = {
        "Sweep": [plan.objective for _, plan in sorted(found.plans.items())],
        "Apart": [solve(s, seconds=0.3, seed=n).objective for n, s in enumerate(sweep.scenarios)],
    }
    for name, values in curves.items():
        rises = [after / before - 1 for before, after in pairwise(values) if after > before + 1e-6]
        click.echo(
            f"{name}: {len(rises)} of {len(values) - 1} steps get worse, by up to "
            f"{max(rises, default=0):.2%}; mean objective {statistics.fmean(values):,.1f}"
        )


def small_changes(day: Scenario, seed: int) -> dict[str, Scenario]:
    some = day.customers[seed::40]
    return {
        "5 customers cancel": day.replace(customers=[c for c in day.customers if c not in some]),
        "5 orders grow by half": changed(day, {f"customers.{c.id}.delivery": "+50%" for c in some}),
        "Capacity 2% less": changed(day, {"vehicles.*.capacity": "-2%"}),
    }


def again(file: str | None) -> None:
    """1 s from the plan of 5 s for the unchanged day, against 5 s from scratch."""
    ratios: dict[str, list[float]] = {}
    for seed in range(6):
        day = read(file) if file else generate(200, seed, windows=seed % 2 == 1)
        plan = solve(day, seconds=5, seed=seed)
        for name, other in small_changes(day, seed).items():
            warm = solve(other, seconds=1, seed=seed + 10, start=plan)
            ratios.setdefault(name, []).append(
                _ratio(warm, solve(other, seconds=5, seed=seed + 20))
            )
    ratios["All"] = [ratio for each in ratios.values() for ratio in each]
    for name, each in ratios.items():
        click.echo(
            f"{name}: warm ÷ cold {statistics.fmean(each):.4f} "
            f"({min(each):.4f} to {max(each):.4f}); "
            f"as good or better in {sum(ratio <= 1 + 1e-9 for ratio in each)} of {len(each)}"
        )


def cores(file: str | None) -> None:
    """The same iterations on one core and on two. A time limit would hide slower workers."""
    day = read(file) if file else generate(200, seed=1)
    sweep = Sweep(day, [Axis.read("vehicles.*.capacity=0%..22%/2")])
    seconds: dict[int, list[float]] = {1: [], 2: []}
    for count in (1, 2) * 3:
        began = time.perf_counter()
        sweep.study().run(Effort(None, 100_000, cores=count))
        seconds[count].append(time.perf_counter() - began)
    one, two = map(statistics.median, seconds.values())
    click.echo(
        f"12 points: {one:.1f} s on one core, {two:.1f} s on two: {one / two:.2f} times as fast"
    )


def _ratio(warm: Plan, cold: Plan) -> float:
    return (
        warm.objective / cold.objective
        if len(warm.unserved) <= len(cold.unserved)
        else float("inf")
    )


PARTS = {"fine": fine, "again": again, "cores": cores}


@click.command()
@click.argument("parts", nargs=-1, type=click.Choice(list(PARTS)))
@click.option("--file", help="A scenario or benchmark file, in place of the made-up days.")
def main(parts: tuple[str, ...], file: str | None) -> None:
    """Run the parts named, or all three."""
    solve(generate(5), iterations=1)
    for part in parts or PARTS:
        PARTS[part](file)


if __name__ == "__main__":
    main()
