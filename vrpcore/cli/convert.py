"""`vrpcore convert`."""

import click

from vrpcore.cli.source import reads_scenario
from vrpcore.model import Scenario


@click.command()
@reads_scenario
def convert(scenario: Scenario) -> None:
    """Print the scenario file for a customer list or a benchmark file."""
    click.echo(scenario.to_json(), nl=False)
