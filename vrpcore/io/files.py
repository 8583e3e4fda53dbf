"""Recognise any file from its content, and read it."""

import datetime
import gc
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from os import PathLike
from pathlib import PurePath
from typing import Any

from vrpcore.io.benchmarks import read_benchmark
from vrpcore.io.benchmarks.speeds import is_speeds, read_speeds
from vrpcore.io.depot_address import with_depot_address
from vrpcore.io.documents import load_json, looks_like_json
from vrpcore.io.limits import check_file_size
from vrpcore.io.lists import read_list
from vrpcore.io.lists.loading import sheets_in_text, sheets_or_text
from vrpcore.io.lists.offers import offers, with_accepted_offers
from vrpcore.io.options import apply_options
from vrpcore.io.reading import Reading, ReadOptions, Remarks
from vrpcore.io.reimport import read_export
from vrpcore.io.sheets.sheet import Sheet
from vrpcore.io.sources import Source, content_of
from vrpcore.io.vroom import is_vroom, read_vroom
from vrpcore.io.workbook import is_scenario_workbook, read_scenario_workbook
from vrpcore.model import InputError, Scenario
from vrpcore.travel.addresses.finder import open_finder


def read(
    path: Source,
    *,
    depot: tuple[float, float] | str | None = None,
    capacity: float | None = None,
    vehicles: int | None = None,
    open: float | str | None = None,
    speed: float | None = None,
    objective: str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    rounding: str | None = None,
    assume: Mapping[str, str] | None = None,
    tables: Iterable[Source] = (),
    flexible_start: bool = False,
    date: datetime.date | str | None = None,
    reloads: int | None = None,
    map: str | PathLike[str] | None = None,
    geocoder: str | None = None,
) -> Scenario:
    """The scenario in a scenario file, a customer list, a benchmark file or VROOM's input.

    `path` may be an open file or a DataFrame.
    The options are those of the command line, and win over the file. Each doubt about a list
    is a warning. `map` and `geocoder` find addresses, but give no roads. Raises `InputError`.
    """
    settings = depot, capacity, vehicles, open, speed, objective, sheet
    further = tuple((name or "table", data) for data, name in (content_of(t) for t in tables))
    layout = columns or {}, rounding, assume or {}, further
    with open_finder(map, geocoder) as finder:
        options = ReadOptions(*settings, *layout, flexible_start, date, reloads, finder)
        reading = read_bytes(*content_of(path), options)
    for doubt in reading.doubts:
        warnings.warn(str(doubt), stacklevel=2)
    return reading.scenario


def read_bytes(
    data: bytes, name: str, options: ReadOptions | None = None, *, keep_roads: bool = True
) -> Reading:
    """Read a file's content. Its name only names the scenario. Raises `InputError`.

    Unless `keep_roads`, a road server's matrix is dropped unread: its places may have changed.
    """
    options = options or ReadOptions()
    check_file_size(len(data))
    # A file's name may hold bytes that are no text.
    stem = PurePath(name).stem.encode(errors="replace").decode()
    with _without_collecting():
        reading = with_depot_address(
            options, lambda given: apply_options(_read(data, stem, given, keep_roads), given)
        )
        scenario = with_accepted_offers(reading.scenario, options.assume)
        offered = offers(scenario, options.assume) if reading.layout else ()
        return replace(reading, scenario=scenario, doubts=(*reading.doubts, *offered))


@contextmanager
def _without_collecting() -> Iterator[None]:
    """Reading makes many objects and no cycles, so looking for cycles would only cost time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _read(data: bytes, name: str, options: ReadOptions, keep_roads: bool) -> Reading:
    remarks = Remarks()
    content = sheets_or_text(data, name, options, remarks)
    if not isinstance(content, str):
        if not is_scenario_workbook(content):
            return _read_sheets(content, name, options, remarks)
        reading = Reading(read_scenario_workbook(content, keep_roads))
    elif looks_like_json(content):
        reading = _read_json(load_json(content), name, options, keep_roads)
    elif benchmark := read_benchmark(content, options):
        reading = benchmark
    else:
        return _read_sheets(sheets_in_text(content, name), name, options, remarks)
    if options.columns or options.tables or options.sheet:
        raise InputError.of("takes-no-layout")
    notes = (*remarks.notes, *reading.notes)
    return Reading(reading.scenario, (*remarks.doubts, *reading.doubts), notes)


def _read_sheets(sheets: list[Sheet], name: str, options: ReadOptions, remarks: Remarks) -> Reading:
    """With its layout spelt out, even an export of ours is a list like any other."""
    plain = not (options.columns or options.tables or options.sheet)
    exported = read_export(sheets, name, remarks) if plain else None
    return exported or read_list(sheets, name, options, remarks)


def _read_json(content: Any, name: str, options: ReadOptions, keep_roads: bool) -> Reading:
    if not isinstance(content, dict):
        raise InputError.of("json-not-an-object")
    if content.get("format") == "vrpcore-plan":
        raise InputError.of("plan-for-scenario")
    if is_vroom(content):
        return read_vroom(content, name, options)
    if not keep_roads and isinstance(travel := content.get("travel"), dict) and travel.get("roads"):
        content["travel"] = {"kind": "sphere", "speed": travel.get("speed")}
    return Reading(read_speeds(content) if is_speeds(content) else Scenario.from_dict(content))
