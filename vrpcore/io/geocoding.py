"""A list with the coordinates of its addresses added, and a depot that is given as an address."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import PurePath

from vrpcore.io.exports.tables import csv_cell
from vrpcore.io.limits import check_file_size, too_many_rows
from vrpcore.io.lists.address_columns import address_columns
from vrpcore.io.lists.coordinates import read_points
from vrpcore.io.lists.fields import by_table, chosen_columns
from vrpcore.io.lists.loading import contents, sheets_in_text, sheets_or_text
from vrpcore.io.lists.locating import locate_rows, point_cells, positions_in, set_column
from vrpcore.io.lists.numbers import is_number
from vrpcore.io.lists.table import Table
from vrpcore.io.lists.table_roles import assign_roles
from vrpcore.io.reading import LocatedRow, Question, ReadOptions, Remarks
from vrpcore.messages import Message
from vrpcore.model import InputError
from vrpcore.travel.addresses.match import LEVELS, Match

_ADDED = "lat", "lon", "match", "found"


@dataclass(frozen=True)
class Geocoded:
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    addresses: tuple[LocatedRow, ...]
    """The rows that were looked up."""
    doubts: tuple[Message, ...]

    def to_csv(self) -> str:
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(
            [cell if is_number(cell) else csv_cell(cell) for cell in row]
            for row in (self.headers, *self.rows)
        )
        return text.getvalue()


def geocoded(data: bytes, name: str, options: ReadOptions) -> Geocoded:
    """A list's rows with `lat`, `lon`, `match` and `found`. Raises `InputError`."""
    remarks = Remarks()
    table = _list_in(data, PurePath(name).stem, options, remarks)
    given = by_table(options.columns)[0]
    chosen = chosen_columns(table, given, fleet=False)
    before = positions_in(table, chosen)
    points, on_globe = read_points(before)
    if not on_globe and not address_columns(table.scratch(), chosen)[0]:
        raise Question.of("no-address-column", headers=table.headers)
    if before.columns and not on_globe:
        raise InputError.of("addresses-beside-plane", headers=list(before.columns.values()))
    try:
        locate_rows(table, given)
    except Question as question:
        if getattr(question.messages[0], "code", "") != "addresses-all-missing":
            raise
    # The stop's own address comes before its sender's.
    matches = {row.row: row.match for row in reversed(table.located)}
    earlier = _earlier_matches(table)
    added = []
    for index, (number, point) in enumerate(zip(table.numbers, points, strict=True)):
        if number in matches:
            added.append(_cells(matches[number]))
        elif point:
            added.append([*point_cells(point), *earlier[index]])
        else:
            added.append(_cells(Match("")))
    unreadable = before.faults.keys()
    for header, cells in zip(_ADDED, zip(*added, strict=True), strict=True):
        if header in table.headers and header in ("lat", "lon"):
            old = table.under(header)
            cells = tuple(old[i] if i in unreadable else cell for i, cell in enumerate(cells))
        set_column(table, header, cells)
    doubts = *remarks.doubts, *table.remarks.doubts, *before.faults.values()
    return Geocoded(table.headers, table.rows, tuple(table.located), doubts)


def _list_in(data: bytes, name: str, options: ReadOptions, remarks: Remarks) -> Table:
    check_file_size(len(data))
    content = sheets_or_text(data, name, options, remarks)
    sheets = sheets_in_text(content, name) if isinstance(content, str) else content
    table = assign_roles(contents(sheets, options)[0], [], options.sheet).customers
    if not table:
        raise InputError.of("no-customers")
    if table.sheet.too_long:
        raise too_many_rows()
    return table


def _earlier_matches(table: Table) -> list[Sequence[str]]:
    """The `match` and `found` of rows with coordinates. Other columns so named get another name."""
    given = "house", str(Message("coordinates-given"))
    if {"match", "found"} <= {*table.headers} and {*table.under("match")} <= {*LEVELS, ""}:
        rows = zip(table.under("match"), table.under("found"), strict=True)
        return [row if row[0] in LEVELS[:-1] else given for row in rows]
    table.headers = [f"{h} (own)" if h in ("match", "found") else h for h in table.headers]
    return [given] * len(table.rows)


def _cells(match: Match) -> list[str]:
    ambiguous = match.why and match.why.code == "address-ambiguous"
    found = " or ".join(c.found for c in match.candidates) + "?" if ambiguous else match.found
    return [*point_cells(match.point), match.level, found]
