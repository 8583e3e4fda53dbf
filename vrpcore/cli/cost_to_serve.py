"""`vrpcore cost-to-serve`."""

from typing import Any

import click

from vrpcore.cli.effort import effort_options, effort_with
from vrpcore.cli.source import read_solved
from vrpcore.cli.terminal import fraction_bar, plain, stop_on_interrupt, table, warn
from vrpcore.display import cost_to_serve as wording
from vrpcore.model.record import json_text
from vrpcore.whatif.cost_to_serve import DEFAULT_SECONDS, solved_again
from vrpcore.whatif.cost_to_serve.answer import CostToServe

_FIELDS = ("name", "share", "saving", "revenue")


@click.command()
@click.argument("scenario_file", metavar="SCENARIO")
@click.argument("plan_file", metavar="PLAN")
@click.option("--by", metavar="COLUMN", help="Group the customers by this column of the list.")
@effort_options("group", DEFAULT_SECONDS)
@click.option("--json", "as_json", is_flag=True, help="Print each share, saving and revenue.")
def cost_to_serve(
    scenario_file: str, plan_file: str, by: str | None, as_json: bool, **effort: Any
) -> None:
    """Say what each customer or group costs, and what dropping it would save."""
    answer = CostToServe.checked(*read_solved(scenario_file, plan_file), by)
    if answer.can_solve:
        with stop_on_interrupt() as stop, fraction_bar("Solving (Ctrl-C stops)") as show:
            answer = solved_again(answer, effort_with(effort, DEFAULT_SECONDS), stop, show)
        if stop.is_set():
            warn("Stopped early.")
    lines = [wording.sentence(answer), *wording.notes(answer)]
    if as_json:
        rows = (json_text({name: getattr(row, name) for name in _FIELDS}) for row in answer.rows)
        click.echo("[\n" + ",\n".join(rows) + "\n]")
    else:
        texts = [{h: _text(cell) for h, cell in row.items()} for row in wording.table(answer)]
        lines += "", *table(texts)
    click.echo("\n".join(map(plain, lines)), err=as_json)


def _text(cell: object) -> str:
    return f"{cell:,.2f}" if isinstance(cell, float) else "" if cell is None else str(cell)
