"""`vrpcore export`."""

import sys
from pathlib import Path

import click

from vrpcore.cli.on_roads import roads_option, with_road_shapes
from vrpcore.cli.source import read_solved
from vrpcore.io import exports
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
    scenario, plan = read_solved(scenario_file, plan_file)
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
