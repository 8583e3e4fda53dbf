"""The FILE argument and its options, shared by every command that reads a scenario."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import fields
from functools import wraps
from pathlib import Path
from typing import Any

import click

from vrpcore.cli.report import plain
from vrpcore.cli.roads import on_chosen_roads, roads_option, without_old_roads
from vrpcore.io import ReadOptions, read_bytes
from vrpcore.io.files import load
from vrpcore.io.limits import MAX_FILE_BYTES
from vrpcore.model import OBJECTIVES


def _pairs(_: click.Context, option: click.Parameter, given: Sequence[str]) -> dict[str, str]:
    pairs = [text.partition("=") for text in given]
    for key, sign, _value in pairs:
        if not sign:
            raise click.BadParameter(f"write it as {option.metavar}, not as '{key}'.")
    return {key.strip(): value.strip() for key, _sign, value in pairs}


def _files(_: click.Context, __: click.Parameter, paths: Sequence[str]) -> list[tuple[str, bytes]]:
    return [(Path(path).name, load(path)) for path in paths]


_PARAMETERS = (
    click.argument("file"),
    click.option("--depot", metavar="LAT,LON", help="Where the depot is (or X,Y)."),
    click.option("--capacity", type=float, metavar="Q", help="What a vehicle carries."),
    click.option("--vehicles", type=int, metavar="N", help="How many vehicles there are."),
    click.option("--open", metavar="HH:MM", help="When the depot opens."),
    click.option("--speed", type=float, metavar="V", help="Distance driven in an hour."),
    click.option("--objective", metavar="NAME", help=f"One of {', '.join(OBJECTIVES)}."),
    click.option("--sheet", metavar="NAME", help="The workbook's sheet of customers."),
    click.option(
        "--column",
        "columns",
        metavar="FIELD=HEADER",
        multiple=True,
        callback=_pairs,
        help="The column to read a field from, by header or number. Repeatable.",
    ),
    click.option("--rounding", metavar="NAME", help="One of none, nearest, tenths_down."),
    click.option(
        "--assume",
        metavar="WHAT=VALUE",
        multiple=True,
        callback=_pairs,
        help="Settle what a list leaves open, such as decimal=comma. Repeatable.",
    ),
    click.option(
        "--table",
        "tables",
        metavar="FILE",
        multiple=True,
        callback=_files,
        help="A further file with the fleet, the depots, distances or times. Repeatable.",
    ),
    roads_option,
)


def reads_scenario(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command FILE and its options. It is called with the scenario in their place."""

    @wraps(command)
    def reading(file: str, **given: Any) -> None:
        options = ReadOptions(
            **{field.name: given.pop(field.name) for field in fields(ReadOptions)}
        )
        if file == "-":
            data, name = sys.stdin.buffer.read(MAX_FILE_BYTES + 1), ""
        else:
            data, name = load(file), Path(file).name
        result = read_bytes(without_old_roads(data), name, options)
        for doubt in result.doubts:
            click.echo(click.style("Warning: ", fg="yellow") + plain(doubt), err=True)
        for note in result.notes:
            click.echo(f"Note: {plain(note)}", err=True)
        command(on_chosen_roads(result.scenario), **given)

    decorated: Callable[..., None] = reading
    for parameter in reversed(_PARAMETERS):
        decorated = parameter(decorated)
    return decorated
