"""`vrpcore convert`."""

import click

from vrpcore.cli.output import output_option, write
from vrpcore.cli.source import reads_file, warn_of_faults
from vrpcore.evaluation.evaluator import evaluate
from vrpcore.evaluation.pricing import priced
from vrpcore.io import Reading
from vrpcore.io.routes import plan_of
from vrpcore.model import InputError


@click.command()
@reads_file
@click.option("--routes", is_flag=True, help="Print the list's own routes instead, as a plan.")
@output_option
def convert(reading: Reading, routes: bool, output: str) -> None:
    """Print the scenario file for a customer list, VROOM's input or a benchmark file."""
    scenario = reading.scenario
    if not routes:
        write(output, scenario.to_json())
        return
    if not reading.routes:
        raise InputError.of("no-routes")
    plan = priced(scenario, plan_of(scenario, reading.routes))
    if (schedule := evaluate(scenario, plan)).faults:
        warn_of_faults(scenario, schedule)
    write(output, plan.to_json())
