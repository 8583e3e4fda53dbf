"""`vrpcore size-fleet`."""

import datetime
from collections.abc import Mapping
from typing import Any

import click

from vrpcore.cli.effort import effort_options, effort_with
from vrpcore.cli.on_roads import with_road_shapes
from vrpcore.cli.source import reads_days
from vrpcore.cli.terminal import fraction_bar, plain, stop_on_interrupt, table, warn
from vrpcore.model import Scenario
from vrpcore.model.record import json_text
from vrpcore.whatif.owning import wording
from vrpcore.whatif.owning.choice import Choice
from vrpcore.whatif.owning.sizing import Sizing
from vrpcore.whatif.owning.solving import DEFAULT_SECONDS, solve_days
from vrpcore.whatif.values import read_values


@click.command()
@reads_days
@click.option("--kind", metavar="K", help="The kind of vehicle to own [the first].")
@click.option(
    "--counts", required=True, metavar="N1,N2,…", help="The numbers to try, as in 3,4,5 or 3..8."
)
@click.option(
    "--hire", required=True, type=float, metavar="COST", help="What a hired one costs for a day."
)
@click.option(
    "--own", type=float, metavar="COST", help="What an owned one costs every day [its fixed cost]."
)
@effort_options("day and count", DEFAULT_SECONDS)
@click.option("--json", "as_json", is_flag=True, help="Print each count's cost, days and plans.")
def size_fleet(
    days: Mapping[datetime.date, Scenario],
    kind: str | None,
    counts: str,
    hire: float,
    own: float | None,
    as_json: bool,
    **effort: Any,
) -> None:
    """Say how many vehicles to own, from a list with dates."""
    kind = next(iter(days.values())).vehicles[0].id if kind is None else kind
    choice = Choice.checked(days, kind, read_values(counts), hire, own)
    with stop_on_interrupt() as stop, fraction_bar("Solving (Ctrl-C stops)") as show:
        sizing = solve_days(choice, effort_with(effort, DEFAULT_SECONDS), stop, show)
    if not sizing.plans:
        raise click.Abort
    if stop.is_set():
        warn("Stopped early.")
    for caution in wording.cautions(sizing):
        warn(caution)
    lines = [wording.sentence(sizing), *wording.deciding(sizing), wording.noise(sizing)]
    if as_json:
        click.echo("[\n" + ",\n".join(_as_json(sizing, count) for count in choice.counts) + "\n]")
    else:
        lines += "", *table(wording.count_rows(sizing))
        lines += "", f"With {sizing.best:,} owned", *table(wording.day_rows(sizing, sizing.best))
    click.echo("\n".join(map(plain, lines)), err=as_json)


def _as_json(sizing: Sizing, count: int) -> str:
    days = [
        {
            "date": str(date),
            "scenario": day.to_dict(),
            "plan": with_road_shapes(day, plan).to_dict(),
        }
        for date in sizing.plans
        for day, plan in [sizing.plan(date, count)]
    ]
    return json_text({"count": count, "cost": sizing.costs[count], "days": days})
