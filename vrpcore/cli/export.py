"""`vrpcore export`."""

import sys
from pathlib import Path

import click

from vrpcore.cli.roads import roads_option, with_road_shapes
from vrpcore.io import exports, read_bytes, read_plan
from vrpcore.io.exports.handout import Handout
from vrpcore.io.files import load
from vrpcore.model import InputError


@click.command()
@click.argument("scenario_file", metavar="SCENARIO")
@click.argument("plan_file", metavar="PLAN")
@click.option(
    "--to",
    type=click.Choice(list(exports.FORMATS), case_sensitive=False),
    help="The format [the ending of --output].",
)
@click.option("--output", required=True, metavar="FILE", help="Where to write; - prints it.")
@roads_option
def export(scenario_file: str, plan_file: str, to: str | None, output: str) -> None:
    """Write a plan for drivers, spreadsheets and maps."""
    target = Path(output)
    to = to or target.suffix.lower().removeprefix(".")
    if to not in exports.FORMATS:
        raise InputError(f"Say which format with --to: one of {', '.join(exports.FORMATS)}.")
    reading = read_bytes(load(scenario_file), Path(scenario_file).name)
    scenario, plan = reading.scenario, read_plan(load(plan_file))
    try:
        Handout(scenario, plan)
    except InputError as error:
        hint = "\nIf the list was solved with options, give the same ones to `vrpcore convert`, "
        hint += "and export with the scenario file that it prints."
        raise InputError(str(error) + hint * bool(reading.layout)) from None
    content = exports.export(scenario, with_road_shapes(scenario, plan), to)
    if output == "-":
        sys.stdout.buffer.write(content)
        return
    try:
        if target.exists() and any(map(target.samefile, (scenario_file, plan_file))):
            raise InputError(f"'{output}' is one of the input files. Choose another --output.")
        target.write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write '{output}': {error.strerror}.") from None
