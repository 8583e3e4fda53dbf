"""`vrpcore sweep`."""

from collections.abc import Iterator, Sequence
from typing import Any

import click

from vrpcore.cli.effort import effort_options, effort_with
from vrpcore.cli.on_roads import with_road_shapes
from vrpcore.cli.report import objective_text
from vrpcore.cli.source import reads_scenario
from vrpcore.cli.terminal import aligned, fraction_bar, stop_on_interrupt
from vrpcore.messages.formatting import amount, counted, span
from vrpcore.model import TOLERANCE, Scenario
from vrpcore.model.record import json_text
from vrpcore.model.units import money_text
from vrpcore.whatif.changes import WITHOUT
from vrpcore.whatif.study import Findings, Noise
from vrpcore.whatif.sweep import Axis, Sweep
from vrpcore.whatif.values import value_text
from vrpcore.whatif.verdict import judge, missed_in, served_noise

DEFAULT_SECONDS = 2.0


@click.command()
@reads_scenario
@click.option(
    "--vary",
    metavar="PATH=V1,V2,…",
    multiple=True,
    required=True,
    help="A field and its values, such as vehicles.Van.count=3,4,5 or demand=-20%..20%/10; "
    "without=none,breaks says what a rule costs. "
    "Give it twice for every combination of two.",
)
@effort_options("point", DEFAULT_SECONDS)
@click.option("--json", "as_json", is_flag=True, help="Print each point's scenario and plan.")
def sweep(scenario: Scenario, vary: Sequence[str], as_json: bool, **effort: Any) -> None:
    """Solve a scenario for several values of one or two fields."""
    grid = Sweep(scenario, [Axis.read(text) for text in vary])
    limits = effort_with(effort, DEFAULT_SECONDS)
    with stop_on_interrupt() as stop, fraction_bar("Solving (Ctrl-C stops)") as show:
        found = grid.study().run(limits, stop, lambda now: show(now.fraction))
    if stop.is_set():
        done = f"{len(found.plans)} of {counted(len(grid.scenarios), 'point')}"
        click.echo(f"Stopped early: {done} have a plan.", err=True)
    click.echo(_as_json(grid, found) if as_json else "\n".join(_table(grid, found)))
    if found.noise:
        click.echo(_noise(grid.scenarios[0], found.noise), err=as_json)


def _as_json(grid: Sweep, found: Findings) -> str:
    points = (
        {
            "changes": grid.changes[point],
            "scenario": grid.scenarios[point].to_dict(),
            "plan": with_road_shapes(grid.scenarios[point], plan).to_dict(),
        }
        for point, plan in sorted(found.plans.items())
    )
    return "[\n" + ",\n".join(map(json_text, points)) + "\n]"


def _table(grid: Sweep, found: Findings) -> Iterator[str]:
    paths = [axis.path for axis in grid.axes]
    # Each rule that is taken away is a change from the same scenario, not from the one before.
    from_first = paths == [WITHOUT]
    against = "Against the first row" if from_first else "Against the row above"
    rows = [[*paths, "Vehicles", "Result", against]]
    above = None
    for point, score in sorted(found.scores.items()):
        scenario = grid.scenarios[point]
        result = objective_text(scenario, score.objective)
        plan = found.plans[point]
        missed = len(missed_in(scenario, plan))
        if skipped := len(plan.unserved) - missed:
            result += f", with {skipped:,} skipped"
        if missed:
            result = f"{counted(missed, 'customer')} not served; the rest: {result}"
        values = map(value_text, grid.changes[point].values())
        step = "" if above is None else _step(grid, found, above, point)
        rows.append([*values, str(len(plan.routes)), result, step])
        above = point if above is None or not from_first else above
    return aligned(rows)


def _step(grid: Sweep, found: Findings, *points: int) -> str:
    (one, before), (other, after) = ((grid.scenarios[p], found.scores[p]) for p in points)
    was, now = (missed_in(grid.scenarios[p], found.plans[p]) for p in points)
    verdict = judge((one, before), (other, after), found.noise, (was, now))
    if verdict.outcome in ("same", "different aims"):
        return "the same" if verdict.outcome == "same" else ""
    if verdict.by_priority:
        change = f"{'less' if verdict.outcome == 'better' else 'more'} priority left out"
    elif verdict.served:
        change = f"{abs(verdict.served)} {'more' if verdict.served > 0 else 'fewer'} served"
    else:
        rise = verdict.objective or 0
        change = ("+" if rise > 0 else "-") + _size(other, abs(rise))
    return change + ", within the noise" * bool(verdict.within_noise)


def _noise(scenario: Scenario, noise: Noise) -> str:
    solves = f"of {noise.seeds} solves of one point from scratch, the best {noise.seeds - 1}"
    if noise.objective <= TOLERANCE and not noise.served:
        return f"Noise: none seen; {solves} agreed."
    served = served_noise(scenario, noise)
    return f"Noise: {solves} ended up to {_size(scenario, noise.objective)}{served} apart."


def _size(scenario: Scenario, difference: float) -> str:
    if scenario.objective == "cost":
        return money_text(scenario, difference)
    return amount(difference) if scenario.objective == "distance" else span(difference)
