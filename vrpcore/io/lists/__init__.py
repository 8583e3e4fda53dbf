"""Customer lists as people keep them, with their tables of vehicles, depots and distances."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

from vrpcore.io.limits import too_many_rows
from vrpcore.io.lists.columns import assign, likely_positions, point_out_unread
from vrpcore.io.lists.coordinates import position_fields
from vrpcore.io.lists.finding import find_tables, header_score, holds_legs
from vrpcore.io.lists.fleet import read_fleet, station
from vrpcore.io.lists.legs import travel_from
from vrpcore.io.lists.matrix import Matrix, leg_matrices, square_matrix
from vrpcore.io.lists.places import Fields, Places, depots_in_columns, read_places
from vrpcore.io.lists.proposals import (
    minutes_from_depots,
    propose_depot,
    propose_fleet,
    propose_opening,
    propose_travel,
)
from vrpcore.io.lists.sorting import Parts, companions, sort_tables
from vrpcore.io.lists.table import Table
from vrpcore.io.lists.vocabulary import meanings
from vrpcore.io.reading import Layout, Question, Reading, ReadOptions, Remark, Remarks, listed
from vrpcore.io.sheets.delimited import read_delimited
from vrpcore.io.sheets.sheet import Sheet
from vrpcore.io.sheets.xlsx import is_workbook, read_xlsx
from vrpcore.io.text import decode
from vrpcore.model import InputError, Scenario


def sheets_in_text(text: str, name: str) -> list[Sheet]:
    return [read_delimited(text, name, header_score, holds_legs)]


def sheets_in_workbook(data: bytes) -> list[Sheet]:
    return read_xlsx(data, holds_legs)


def read_list(sheets: Sequence[Sheet], name: str, options: ReadOptions, said: Remarks) -> Reading:
    tables, matrices = _contents(sheets, options)
    extra, more = _contents(_further_sheets(options, said), replace(options, columns={}))
    layout = Layout(sheets=tuple(table.name for table in tables))
    main = None
    try:
        parts = sort_tables(tables, extra, options.sheet)
        main = parts.customers
        for table in (*tables, *extra):
            table.prefix = f"In '{table.name}': " * (table is not main)
        matrices = companions(more or matrices, main, ())
        matrices += [matrix for table in parts.legs for matrix in leg_matrices(table)]
        main = parts.customers = main or _list_of(matrices, options)
        layout = replace(layout, sheet=main.name, headers=tuple(main.headers))
        layout = replace(layout, rows=list(zip(main.numbers, main.rows, strict=True)))
        scenario = _scenario(main, parts, matrices, name)
    except Question as question:
        question.layout = replace(layout, columns=dict(main.columns) if main else {})
        raise
    used = [main, parts.depots, parts.fleet, *(matrix.table for matrix in matrices)]
    for table in dict.fromkeys(filter(None, used)):
        said.doubts += table.remarks.doubts
        said.notes += table.remarks.notes
    if unread := list(
        dict.fromkeys(t.name if t.sheet is main.sheet else t.sheet.name for t in parts.unread)
    ):
        say = (
            said.doubt
            if any(t in extra or t.sheet is main.sheet for t in parts.unread)
            else said.note
        )
        say(f"Not read: {listed(unread)}.")
    layout = replace(layout, columns=dict(main.columns))
    return Reading(scenario, tuple(said.doubts), tuple(said.notes), layout)


def _further_sheets(options: ReadOptions, remarks: Remarks) -> list[Sheet]:
    sheets: list[Sheet] = []
    for name, data in options.tables:
        stem = PurePath(name).stem
        try:
            if is_workbook(data):
                sheets += [replace(s, name=f"{stem} {s.name}") for s in sheets_in_workbook(data)]
            else:
                sheets += sheets_in_text(
                    decode(data, options.assume.get("encoding"), remarks), stem
                )
        except InputError as error:
            raise InputError(f"In '{name}': {error}") from None
    return sheets


def _contents(sheets: Sequence[Sheet], options: ReadOptions) -> tuple[list[Table], list[Matrix]]:
    tables, matrices = [], []
    for sheet in sheets:
        if sheet.rows and all(len(row.cells) == 1 for row in sheet.rows) and not sheet.too_long:
            # A spreadsheet that opened a CSV file with the wrong delimiter keeps each line whole.
            (again,) = sheets_in_text("\n".join(row.cells[0] for row in sheet.rows), sheet.name)
            sheet = again if any(header_score(row.cells) > 1 for row in again.rows[:5]) else sheet
        if matrix := square_matrix(sheet, options):
            matrices.append(matrix)
        else:
            tables += [table for table in find_tables(sheet, options) if table.rows]
    return tables, matrices


def _list_of(matrices: Sequence[Matrix], options: ReadOptions) -> Table:
    """The places of a matrix that comes without a list."""
    if not matrices:
        raise InputError("The file has no rows of customers: it is empty, or has only a header.")
    labels = matrices[0].labels or [str(number) for number in range(len(matrices[0].values))]
    numbers = list(range(1, len(labels) + 1))
    return Table(Sheet(""), "", ["name"], numbers, [[label] for label in labels], options)


def _scenario(main: Table, parts: Parts, matrices: Sequence[Matrix], name: str) -> Scenario:
    assign(main, "places", main.options.columns)
    if not matrices:
        _check_positions(main)
    places = read_places(main, placed=not matrices)
    if not places.customers and not places.depots:
        raise main.question("No row is left to read: none has usable coordinates.")
    _note_columns(main)
    point_out_unread(main)
    _add_depots(main, parts.depots, places, placed=not matrices)
    fleet: list[Fields] = []
    speed = None
    if parts.fleet:
        fleet, speed = read_fleet(parts.fleet, places, main.columns.get("delivery", ""))
    if matrices:
        travel = travel_from(matrices, places)
        if "duration" not in travel:
            travel["speed"] = main.options.speed or speed or 40
            main.note(f"Driving times follow from a speed of {travel['speed']:g} km/h.")
    else:
        places.depots = places.depots or [propose_depot(main, places)]
        travel = propose_travel(main, places, speed)
    drives = minutes_from_depots(places, travel)
    if parts.fleet:
        fleet = station(parts.fleet, fleet, places.depots)
        parts.fleet.note("This table was read as the fleet.")
    fleet = fleet or propose_fleet(main, places, drives)
    propose_opening(main, places, drives)
    records = {"depots": places.depots, "vehicles": fleet, "customers": places.customers}
    return Scenario.from_dict({"name": name, "travel": travel} | records)


def _add_depots(main: Table, table: Table | None, places: Places, *, placed: bool) -> None:
    if table:
        assign(table, "places")
        if placed:
            _check_positions(table)
        more = read_places(table, places, placed=placed)
        table.note("This table was read as the depots.")
        ids = {depot["id"] for depot in more.depots}
        places.depots = [d for d in places.depots if d["id"] not in ids] + more.depots
        places.labels = more.labels | places.labels
    elif not places.depots and placed:
        places.depots = depots_in_columns(main, places)


def _check_positions(table: Table) -> None:
    if position_fields(table):
        return
    if table.sheet.too_long:
        raise too_many_rows()
    way_out = 'If it has them, name their columns: --column "lat=HEADER" --column "lon=HEADER".'
    if not table.headed:
        fine = [str(table.headers.index(header) + 1) for header in likely_positions(table)[0]]
        first, second = fine if len(fine) == 2 else ("2", "3")
        raise table.question(
            "The list has no header row, so it is not known what each column means."
            + f" Columns {first} and {second} look like coordinates." * (len(fine) == 2),
            way_out=f"Add a header, or number the columns, as in --column lat={first} "
            f"--column lon={second} --column delivery=N.",
        )
    for has, lacks in (("lat", "longitude"), ("lon", "latitude"), ("x", "y"), ("y", "x")):
        if has in table.columns:
            cause = f"The coordinates are incomplete: '{table.columns[has]}' has no {lacks} column."
            raise table.question(cause, way_out=way_out)
    addresses = [header for header in table.headers if "address" in meanings(header)]
    if addresses and len(likely_positions(table)[0]) < 2:
        raise table.question(
            f"The list has addresses ({listed(addresses)}) but no coordinates, and Route Lab does "
            "not look addresses up. Add a latitude and a longitude column, with a geocoder.",
            way_out="A table of distances between the stops, given with --table, does as well.",
        )
    raise table.question(
        "No coordinates were found: a list needs latitude and longitude, or x and y. "
        f"The header has {listed(table.headers, most=15)}.",
        way_out=way_out,
    )


def _note_columns(table: Table) -> None:
    read = [f"{name} from '{header}'" for name, header in table.columns.items() if name != header]
    kept = [header for header in table.unused if table.sample(header)]
    said = [f"Read {listed(read, most=20, quote='', width=100)}."] if read else []
    said += [f"Carried along as details: {listed(kept, most=12)}."] if kept else []
    if not table.columns.keys() & {"delivery", "pickup"}:
        said.append("No column was read as a load.")
    if said:
        table.remarks.notes.insert(0, Remark(" ".join(said)))
