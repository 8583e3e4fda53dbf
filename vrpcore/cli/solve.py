"""`vrpcore solve`."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import click

from vrpcore.cli.improving import improve
from vrpcore.cli.on_roads import with_road_shapes
from vrpcore.cli.output import check_output, output_option, write
from vrpcore.cli.report import describe, objective_text
from vrpcore.cli.source import as_pairs, plan_in, reads_scenario
from vrpcore.cli.terminal import plain, say, stop_on_interrupt, warn
from vrpcore.evaluation.evaluator import evaluate
from vrpcore.evaluation.waits import long_waits
from vrpcore.messages import Message
from vrpcore.messages.formatting import counted
from vrpcore.model import Scenario
from vrpcore.solve import DEFAULT_SECONDS, Progress
from vrpcore.solve import solve as find_plan
from vrpcore.solvers.method import METHODS
from vrpcore.whatif.values import read_value
from vrpcore.whatif.workers import usable_cores

_MOST_THREADS = 8


@click.command()
@reads_scenario
@click.option("--seconds", type=float, metavar="S", help=f"Time to spend [{DEFAULT_SECONDS:g}].")
@click.option("--iterations", type=int, metavar="N", help="Stop after so many; runs then repeat.")
@click.option("--seed", type=int, default=0, metavar="N", help="Seed of the random choices [0].")
@click.option("--threads", type=int, metavar="N", help="Cores to use [all, up to 8].")
@click.option("--method", default="search", metavar="M", help=f"One of {', '.join(METHODS)}.")
@click.option(
    "--option",
    metavar="NAME=VALUE",
    multiple=True,
    callback=as_pairs,
    help="A setting of the method, such as population=50 for gamp. Repeatable.",
)
@click.option("--start", metavar="PLAN", help="A plan to improve on: a file or an export.")
@click.option("--json", "as_json", is_flag=True, help="Print the plan file.")
@output_option
def solve(
    scenario: Scenario,
    threads: int | None,
    option: dict[str, str],
    start: str | None,
    as_json: bool,
    output: str,
    **settings: Any,
) -> None:
    """Plan the routes for a scenario, a customer list, VROOM's input or a benchmark file."""
    given = None if start is None else plan_in(start, scenario)
    check_output(output)
    if threads is None:
        threads = min(usable_cores(), _MOST_THREADS) if settings["iterations"] is None else 1
    settings["options"] = {name: read_value(text) for name, text in option.items()}
    with stop_on_interrupt() as stop, _progress_bar(scenario, stop) as show:
        settings |= {"threads": threads, "stop": stop, "on_progress": show}
        plan, saved = (
            improve(scenario, given, **settings) if given else (find_plan(scenario, **settings), "")
        )
    if plan.details.get("first_plan"):
        click.echo(
            "Stopped while compiling: this is a first plan, made without the search.", err=True
        )
    elif stop.is_set():
        click.echo("Stopped early: this is the best plan so far.", err=True)
    if waits := long_waits(scenario, evaluate(scenario, plan)):
        warn(waits)
    if as_json:
        plan = with_road_shapes(scenario, plan)
    if as_json and saved:
        say(saved)
    text = (
        plan.to_json() if as_json else describe(scenario, plan) + f"{plain(saved)}\n" * bool(saved)
    )
    write(output, text)


def _remarks(scenario: Scenario, now: Progress) -> Iterator[str]:
    """What the first plan achieves, if there is one, and why the search does not begin yet."""
    if now.stage != "preparing":
        return
    if plan := now.plan:
        total = len(scenario.customers)
        share = f"{total - len(plan.unserved):,} of " if plan.unserved else ""
        yield plain(
            f"A first plan serves {share}{counted(total, 'customer')} with "
            f"{counted(len(plan.routes), 'vehicle')}: {objective_text(scenario, plan.objective)}."
        )
        yield f"{now.compiling or Message('compiling')} Ctrl-C gives the first plan instead."
    elif now.compiling:
        yield now.compiling


@contextmanager
def _progress_bar(
    scenario: Scenario, stop: threading.Event
) -> Iterator[Callable[[Progress], None]]:
    """Something to tell a solve's progress to: a bar, if a person is watching."""

    def remark(now: Progress) -> None:
        for line in _remarks(scenario, now):
            click.echo(line, err=True)

    if not sys.stderr.isatty():
        yield remark
        return
    from rich import console, progress

    columns = progress.BarColumn(20), progress.TimeElapsedColumn(), "{task.description}"
    with progress.Progress(*columns, console=console.Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Starting", total=None)

        def show(now: Progress) -> None:
            if now.stage == "preparing":
                for line in _remarks(scenario, now):
                    bar.console.out(line, highlight=False)
                bar.update(task, description="Compiling" if now.plan else "Loading or compiling")
                return
            words = ["Stopping" if stop.is_set() else "Ctrl-C stops"]
            if now.unserved:
                words.insert(0, f"{now.unserved:,} not served")
            if now.objective is not None:
                words.insert(0, f"Best so far: {objective_text(scenario, now.objective)}")
            bar.update(task, total=1, completed=now.fraction, description=" · ".join(words))

        yield show
