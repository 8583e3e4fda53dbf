"""The files that commands read: FILE with its options, or SCENARIO and PLAN."""

import datetime
import sys
from collections.abc import Callable, Collection, Sequence
from dataclasses import fields, replace
from functools import partial, wraps
from pathlib import Path
from typing import Any

import click

from vrpcore.cli.addresses import geocoder_option, locator
from vrpcore.cli.on_roads import on_chosen_roads, roads_option, wants_roads
from vrpcore.cli.output import protect
from vrpcore.cli.terminal import say, warn
from vrpcore.evaluation.evaluator import evaluate
from vrpcore.evaluation.faults import in_units
from vrpcore.evaluation.pricing import check_fit
from vrpcore.io import Reading, ReadOptions, read_bytes, read_plan
from vrpcore.io.days import read_days
from vrpcore.io.documents import looks_like_json
from vrpcore.io.limits import MAX_FILE_BYTES
from vrpcore.io.reading import Remarks
from vrpcore.io.reimport import find_export
from vrpcore.io.reimport.routes import routes_in
from vrpcore.io.routes import plan_of
from vrpcore.io.sources import load
from vrpcore.messages import Message
from vrpcore.model import OBJECTIVES, InputError, Plan, Scenario, Schedule
from vrpcore.model.errors import first_few
from vrpcore.travel.roads.measure import is_about_estimates

_Read = Callable[[ReadOptions], Reading]


def _load(path: str) -> bytes:
    protect(path)
    return load(path)


def load_named(file: str) -> tuple[bytes, str]:
    """The content and the name of FILE, which is "-" for the standard input."""
    if file == "-":
        return sys.stdin.buffer.read(MAX_FILE_BYTES + 1), ""
    return _load(file), Path(file).name


def as_pairs(_: click.Context, option: click.Parameter, given: Sequence[str]) -> dict[str, str]:
    pairs = [text.partition("=") for text in given]
    for key, sign, _value in pairs:
        if not sign:
            raise click.BadParameter(f"write it as {option.metavar}, not as '{key}'.")
    return {key.strip(): value.strip() for key, _sign, value in pairs}


def _files(_: click.Context, __: click.Parameter, paths: Sequence[str]) -> list[tuple[str, bytes]]:
    return [(Path(path).name, _load(path)) for path in paths]


sheet_option = click.option("--sheet", metavar="NAME", help="The workbook's sheet of customers.")
column_option = click.option(
    "--column",
    "columns",
    metavar="FIELD=HEADER",
    multiple=True,
    callback=as_pairs,
    help="The column to read a field from, by header or number. Repeatable.",
)
assume_option = click.option(
    "--assume",
    metavar="WHAT=VALUE",
    multiple=True,
    callback=as_pairs,
    help="Settle what a list leaves open, such as decimal=comma. Repeatable.",
)
_PARAMETERS = (
    click.argument("file"),
    click.option("--depot", metavar="LAT,LON", help="Where the depot is (or X,Y, or an address)."),
    click.option("--capacity", type=float, metavar="Q", help="What a vehicle carries."),
    click.option("--vehicles", type=int, metavar="N", help="How many vehicles there are."),
    click.option(
        "--reloads", type=int, metavar="N", help="How often a vehicle may go back for more."
    ),
    click.option("--open", metavar="HH:MM", help="When the depot opens."),
    click.option("--flexible-start", is_flag=True, help="Vehicles may leave after it opens."),
    click.option("--speed", type=float, metavar="V", help="Distance driven in an hour."),
    click.option("--objective", metavar="NAME", help=f"One of {', '.join(OBJECTIVES)}."),
    click.option("--date", metavar="YYYY-MM-DD", help="The day to plan, of a list with several."),
    sheet_option,
    column_option,
    click.option("--rounding", metavar="NAME", help="One of none, nearest, tenths_down."),
    assume_option,
    click.option(
        "--table",
        "tables",
        metavar="FILE",
        multiple=True,
        callback=_files,
        help="A further file with the fleet, the depots, distances or times. Repeatable.",
    ),
    roads_option,
    geocoder_option,
)


def reads_scenario(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command FILE and its options. It is called with the scenario in their place."""

    @wraps(command)
    def with_scenario(reading: Reading, **given: Any) -> None:
        command(reading.scenario, **given)

    return reads_file(with_scenario)


def reads_file(command: Callable[..., None]) -> Callable[..., None]:
    """As `reads_scenario`, for a command that needs all that was read."""

    def one_day(read: _Read, options: ReadOptions) -> Reading:
        result = read(options)
        _report([result])
        return replace(result, scenario=on_chosen_roads(result.scenario))

    return _with_file(command, one_day)


def reads_days(command: Callable[..., None]) -> Callable[..., None]:
    """As `reads_scenario`, for a command that takes a scenario for each date of a list."""

    def every_day(read: _Read, options: ReadOptions) -> dict[datetime.date, Scenario]:
        days = read_days(read, options)
        _report(days.values())
        return {date: on_chosen_roads(day.scenario) for date, day in days.items()}

    return _with_file(command, every_day)


def _with_file(
    command: Callable[..., None], take: Callable[[_Read, ReadOptions], object]
) -> Callable[..., None]:
    @wraps(command)
    def reading(file: str, **given: Any) -> None:
        chosen = {f.name: given.pop(f.name) for f in fields(ReadOptions) if f.name in given}
        read = partial(read_bytes, *load_named(file), keep_roads=not wants_roads())
        with locator(given.pop("geocoder")) as locate:
            taken = take(read, ReadOptions(**chosen, locate=locate))
        command(taken, **given)

    decorated: Callable[..., None] = reading
    for parameter in reversed(_PARAMETERS):
        decorated = parameter(decorated)
    return decorated


def _report(readings: Collection[Reading]) -> None:
    for doubt in dict.fromkeys(doubt for each in readings for doubt in each.doubts):
        warn(doubt)
    for note in dict.fromkeys(note for each in readings for note in each.notes):
        if not (wants_roads() and is_about_estimates(note)):
            say(note, "Note: ")


def read_pair(scenario_file: str, plan_file: str) -> tuple[Reading, Plan]:
    """A scenario and a plan, which need not fit it."""
    reading = read_bytes(_load(scenario_file), Path(scenario_file).name)
    return reading, plan_in(plan_file, reading.scenario)


def plan_in(path: str, scenario: Scenario) -> Plan:
    """A plan file; or the routes of an export, or of a list with drivers."""
    data, remarks = _load(path), Remarks()
    if export := find_export(data):
        listed = routes_in(export, remarks)
    elif looks_like_json(data[:1000].decode(errors="ignore").replace("\0", "").lstrip("\ufeff")):
        return read_plan(data)
    else:
        try:
            listed = read_bytes(data, Path(path).name).routes
        except InputError as error:
            raise InputError(Message("not-a-plan"), *error.messages) from None
        if not listed:
            raise InputError.of("no-plan-or-routes", name=Path(path).name)
    for note in remarks.notes:
        say(note, "Note: ")
    plan = plan_of(scenario, listed)
    visited = {stop.customer for route in plan.routes for stop in route.stops}
    return plan.replace(
        unserved=[{"customer": c.id} for c in scenario.customers if c.id not in visited]
    )


def read_solved(scenario_file: str, plan_file: str) -> tuple[Scenario, Plan]:
    """A scenario and a plan for it, with a warning for the rules that it breaks."""
    reading, plan = read_pair(scenario_file, plan_file)
    schedule = evaluate(reading.scenario, plan)
    hint = [Message("convert-first")] * bool(reading.layout)
    try:
        check_fit(schedule)
    except InputError as error:
        raise InputError(*error.messages, *hint) from None
    if schedule.faults:
        warn_of_faults(reading.scenario, schedule, *hint)
    return reading.scenario, plan


def warn_of_faults(scenario: Scenario, schedule: Schedule, *advice: str) -> None:
    warn(Message("plan-breaks-rules", count=len(schedule.faults)))
    for line in (*first_few([in_units(scenario, fault) for fault in schedule.faults]), *advice):
        say(line, "  ")
