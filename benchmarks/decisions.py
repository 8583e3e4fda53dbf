"""How long `simulate` and `size_fleet` take. Run it as `python -m benchmarks.decisions`."""

import datetime
import time

import click

from vrpcore import Traffic, simulate, size_fleet, solve
from vrpcore.examples import EXAMPLES
from vrpcore.examples.generate import generate
from vrpcore.whatif.owning import wording


@click.group()
def main() -> None:
    """Neither counts compiling."""


@main.command("simulate")
def simulation() -> None:
    """1,000 runs of about 200 stops, under more and more rules."""
    plain = generate(200, windows=True)
    first = solve(plain, iterations=2000)
    traffic = Traffic(starts=(0, 540, 600, 720), profiles=((0.9, 0.6, 0.8, 1),))
    days = {"windows": (plain, first), "traffic": (plain.replace(traffic=traffic), first)}
    for key in ("wholesaler", "technicians"):
        saved = EXAMPLES[key].saved_plan()
        assert saved
        days[key] = EXAMPLES[key].scenario, saved
    for name, (scenario, plan) in days.items():
        began, processor = time.perf_counter(), time.process_time()
        risk = simulate(scenario, plan)
        seconds = (
            f"{time.perf_counter() - began:.2f} s ({time.process_time() - processor:.2f} s CPU)"
        )
        click.echo(f"{name:12}{len(risk.late)} stops, {seconds}, on time {risk.on_time:.1%}")


@main.command("size-fleet")
def sizing() -> None:
    """Twenty days of 200 stops and six counts, at the default effort."""
    first = datetime.date(2026, 3, 1)
    days = {first + datetime.timedelta(n): generate(200, n, windows=True) for n in range(20)}
    solve(days[first], iterations=10)
    began = time.perf_counter()
    found = size_fleet(days, kind="Van", counts=range(13, 19), hire=130)
    click.echo(f"{time.perf_counter() - began:.0f} s. {wording.sentence(found)}")
    click.echo(wording.noise(found))


if __name__ == "__main__":
    main()
