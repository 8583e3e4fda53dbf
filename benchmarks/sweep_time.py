"""A sweep's time against what the page promises, and the server's memory when its tab closes.

Run it as `python -m benchmarks.sweep_time`. It starts its own server on loopback.
"""

import tempfile
import time
from pathlib import Path

import click

from benchmarks.dashboard_client import visitor
from benchmarks.dashboard_load import megabytes
from tests.support.server import running_server
from vrpcore import solve
from vrpcore.examples.generate import generate
from vrpcore.ui.server.sweep_limits import expected_seconds
from vrpcore.whatif.study import Effort
from vrpcore.whatif.sweep import Axis, Sweep
from vrpcore.whatif.workers import usable_cores

_SIZES = (150, 7), (500, 7), (500, 40), (2_000, 7), (2_000, 20), (10_000, 7)
_GRACE_SECONDS = 3


def times(seconds: float) -> None:
    solve(generate(50, 1), iterations=10)
    cores = usable_cores()
    for customers, points in _SIZES:
        scenario = generate(customers, 1)
        plan, began = solve(scenario, seconds=seconds), time.perf_counter()
        axis = Axis("demand", tuple(f"+{step}%" for step in range(points)))
        Sweep(scenario, [axis]).study(plan).run(Effort(seconds, cores=cores))
        taken = time.perf_counter() - began
        promised = expected_seconds(points, customers, seconds, cores)
        size = f"{customers:6} customers, {points:3} points"
        click.echo(f"{size}: promised in {promised:.0f} s, took {taken:.0f} s")


def memory(customers: int, stay: float) -> None:
    own = {"VRPCORE_GRACE_SECONDS": str(_GRACE_SECONDS)}
    with tempfile.TemporaryDirectory() as folder, running_server(Path(folder), **own) as server:
        for size, seconds in ((50, 15.0), (customers, stay)):
            with visitor(server.url) as client:
                client.open("plan")
                client.make_up_a_day(size)
                client.open("compare")
                client.set("Tabs", string_value="Sweep")
                client.press("Run the sweep")
                leaving = time.monotonic() + seconds
                any(time.monotonic() > leaving for _ in client.follow())
                during = megabytes(server.pid)
            time.sleep(_GRACE_SECONDS + 20)
            after = megabytes(server.pid)
            click.echo(f"{size:6} customers: {during:.0f} MB on leaving, {after:.0f} MB afterwards")


@click.command()
@click.option("--seconds", default=1.0, show_default=True, help="For each point.")
@click.option("--stay", default=30.0, show_default=True, help="Seconds until the tab closes.")
@click.option("--only", type=click.Choice(["times", "memory"]))
def main(seconds: float, stay: float, only: str | None) -> None:
    if only != "memory":
        times(seconds)
    if only != "times":
        memory(10_000, stay)


if __name__ == "__main__":
    main()
