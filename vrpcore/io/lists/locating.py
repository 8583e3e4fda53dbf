"""Giving coordinates to the rows that have only an address, and saying which are doubtful."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from vrpcore.io.lists.address_columns import AddressColumns, address_columns, addresses_in
from vrpcore.io.lists.angles import angle, pair
from vrpcore.io.lists.column_guesses import guess_columns
from vrpcore.io.lists.columns import candidates
from vrpcore.io.lists.coordinates import POSITION_FIELDS, position_fields, read_points
from vrpcore.io.lists.fields import chosen_columns
from vrpcore.io.lists.rows import is_total
from vrpcore.io.lists.table import Table, is_blank
from vrpcore.io.lists.vocabulary import meanings
from vrpcore.io.reading import LocatedRow
from vrpcore.io.sheets.sheet import NumberCell
from vrpcore.travel.addresses.match import Match
from vrpcore.travel.network import Point


def locate_rows(table: Table, given: Mapping[str, str]) -> None:
    """Write coordinates into the table, before its columns get their fields.

    Without `options.locate` the addresses are only noted, in `table.located`.
    """
    chosen = chosen_columns(table, given, fleet=False)
    own, senders = address_columns(table, chosen)
    if not own:
        return
    table.address_fields = dict(reversed(own))
    view = positions_in(table, chosen)
    if fields := position_fields(view):
        _fill_gaps(table, view, fields, own)
    elif not view.columns:
        _add_positions(table, own, senders)


def positions_in(table: Table, chosen: Mapping[str, str]) -> Table:
    """A copy of the table in which only the coordinates' columns have their fields."""
    view = replace(table.scratch(), columns={})
    view.columns = {name: h for name, h in chosen.items() if h and name in POSITION_FIELDS}
    if not view.columns:
        found = candidates(view, "places")
        view.columns = {
            name: found[name][0][1] for name in POSITION_FIELDS - {*chosen} if name in found
        }
    if not position_fields(view):
        guess_columns(view, chosen)
    view.columns = {name: h for name, h in view.columns.items() if name in POSITION_FIELDS}
    return view


def _look_up(table: Table, columns: AddressColumns, rows: Sequence[int]) -> dict[int, Match]:
    every, locate = addresses_in(table, columns), table.options.locate
    texts = {index: every[index] for index in rows if every[index] and not is_total(every[index])}
    found = locate(list(texts.values())) if locate and texts else map(Match, texts.values())
    matches = dict(zip(texts, found, strict=True))
    table.located += [LocatedRow(table.numbers[i], "", match) for i, match in matches.items()]
    if matches and locate:
        table.address_headers += [header for _, header in columns]
        if table.headers[table.room] in table.address_headers:
            table.room = 0  # What ran over the last column is part of the address.
    return matches


def _fill_gaps(table: Table, view: Table, fields: Sequence[str], columns: AddressColumns) -> None:
    cells = list(zip(*map(view.cells, fields), strict=True))
    gaps = [index for index, own in enumerate(cells) if all(map(_is_missing, own))]
    if not gaps:
        return
    points, on_globe = read_points(view)
    if not on_globe:
        return
    turned = any(
        point and _first_value(own) == point[1] != point[0]
        for point, own in zip(points, cells, strict=True)
    )
    for index, match in _look_up(table, columns, gaps).items():
        if table.options.locate:
            values = point_cells(match.point)[:: -1 if turned else 1]
            joined = [", ".join(filter(None, values))] if len(fields) == 1 else values
            for name, value in zip(fields, joined, strict=True):
                table.rows[index][table.headers.index(view.columns[name])] = value


def _is_missing(cell: str) -> bool:
    """Other programs write 0 for an address that they did not find."""
    return not cell.strip("0.,; ") or is_blank(cell)


def _first_value(cells: Sequence[str]) -> float:
    return (pair(cells[0])[0] if len(cells) == 1 else angle(cells[0])).value


def _add_positions(table: Table, own: AddressColumns, senders: AddressColumns) -> None:
    for columns, prefix in ((own, ""), (senders, _sender_prefix(senders))):
        matches = _look_up(table, columns, range(len(table.rows))) if columns else {}
        if matches and table.options.locate:
            points = (matches[i].point if i in matches else None for i in range(len(table.rows)))
            lats, lons = zip(*map(point_cells, points), strict=True)
            set_column(table, f"{prefix}lat", lats)
            set_column(table, f"{prefix}lon", lons)
    if table.options.locate and table.located:
        table.headed = True
        if not any(row.match.point for row in table.located):
            first = table.located[0].match
            raise table.question(
                "addresses-all-missing", address=first.address, why=first.why or ""
            )


def _sender_prefix(columns: AddressColumns) -> str:
    """The word by which the readers of shipments and depots know the new columns."""
    words = {word for _, header in columns for word in meanings(header)}
    return next((f"{w.title()} " for w in ("depot", "pickup", "sender") if w in words), "Origin ")


def point_cells(point: Point | None) -> list[str]:
    return [NumberCell(f"{value:.15g}") for value in point] if point else ["", ""]


def set_column(table: Table, header: str, cells: Sequence[str]) -> None:
    """Add a column, or fill the one that has this header."""
    if header not in table.headers:
        table.headers.append(header)
        table.rows = [[*row, ""] for row in table.rows]
    column = table.headers.index(header)
    for row, cell in zip(table.rows, cells, strict=True):
        row[column] = cell
