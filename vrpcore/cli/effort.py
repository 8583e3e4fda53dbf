"""The options of a command that solves many scenarios."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import click

from vrpcore.solve import MAX_THREADS
from vrpcore.whatif.study import Effort

_Command = Callable[..., None]


def effort_options(each: str, seconds: float) -> Callable[[_Command], _Command]:
    options = (
        click.option(
            "--seconds",
            type=click.FloatRange(0, 1e6),
            metavar="S",
            help=f"Time for each {each} [{seconds:g}].",
        ),
        click.option(
            "--iterations", type=click.IntRange(0), metavar="N", help=f"Iterations for each {each}."
        ),
        click.option(
            "--seed", type=click.IntRange(0), default=0, metavar="N", help="The first seed [0]."
        ),
        click.option(
            "--threads",
            "cores",
            type=click.IntRange(1, MAX_THREADS),
            metavar="N",
            help="Cores to use [all].",
        ),
        click.option(
            "--scheduler",
            envvar="VRPCORE_SCHEDULER",
            metavar="URL",
            help="Solve on this Dask cluster.",
        ),
    )

    def decorate(command: _Command) -> _Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def effort_with(given: Mapping[str, Any], seconds: float) -> Effort:
    """The options' values, with these `seconds` if they set no limit."""
    effort = Effort(**given)
    unlimited = effort.seconds is None and effort.iterations is None
    return replace(effort, seconds=seconds) if unlimited else effort
