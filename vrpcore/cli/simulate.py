"""`vrpcore simulate`."""

from typing import Any

import click

from vrpcore.cli.source import read_solved
from vrpcore.cli.terminal import plain, table
from vrpcore.evaluation import simulation
from vrpcore.evaluation.evaluator import evaluate
from vrpcore.model.record import json_text
from vrpcore.whatif.safety import wording


@click.command()
@click.argument("scenario_file", metavar="SCENARIO")
@click.argument("plan_file", metavar="PLAN")
@click.option(
    "--spread",
    default=simulation.SPREAD,
    metavar="CV",
    help=f"The coefficient of variation of driving and service times [{simulation.SPREAD}].",
)
@click.option(
    "--runs", default=simulation.RUNS, metavar="N", help=f"How often to drive [{simulation.RUNS}]."
)
@click.option("--seed", type=click.IntRange(0), default=0, metavar="N", help="Of the draws [0].")
@click.option("--json", "as_json", is_flag=True, help="Print the shares and the arrival ranges.")
def simulate(scenario_file: str, plan_file: str, as_json: bool, **settings: Any) -> None:
    """Say how likely a plan is to hold when driving and service times vary."""
    scenario, plan = read_solved(scenario_file, plan_file)
    risk = simulation.simulate(scenario, plan, **settings)
    if as_json:
        click.echo(json_text(vars(risk) | {"margin": risk.margin}))
        return
    schedule = evaluate(scenario, plan)
    rows = wording.stop_rows(risk, schedule)
    lines = [wording.sentence(risk, schedule), *wording.notes(risk, schedule)]
    if worst := wording.at_risk(risk):
        lines += "", "Most at risk", *table([rows[name] for name in worst])
    lines += "", "Every stop, with a range that holds on nine days of ten", *table([*rows.values()])
    click.echo("\n".join(map(plain, lines)))
