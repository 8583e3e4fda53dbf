"""The rows of an export, wherever in the file they have been put."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import takewhile

from vrpcore.io.limits import too_many_rows
from vrpcore.io.lists.clock import parse_time
from vrpcore.io.lists.table import BadCell
from vrpcore.io.sheets.sheet import Row, Sheet
from vrpcore.model import InputError
from vrpcore.model.clock import parse_clock
from vrpcore.model.record import LARGEST

_KINDS = {"start", "stop", "reload", "break", "end", "unserved"}
_OF_ROUTES, _OF_UNSERVED = {"Vehicle", "Stop", "Kind", "Id"}, {"Kind", "Id", "Reason"}
_TITLES = {
    title.lower(): title
    for title in (
        *_OF_ROUTES,
        *("Arrive", "Begin", "Leave", "Earliest", "Latest", "Delivery", "Pick-up", "Aboard"),
        *("Distance", "Latitude", "Longitude", "x", "y", "Reason"),
    )
}
_MOST_TITLE_ROWS = 10
# The apostrophe that kept a spreadsheet from running a text as a formula.
_GUARD = re.compile(r"""(^|[;\t\r\n][\s"]*)'(?=\s*[-=+@＝＋－＠])""")


@dataclass(eq=False)
class Entry:
    """One row."""

    cells: Mapping[str, str]
    where: str
    """Its row, and its sheet in a workbook."""
    block: str | None = None
    """The vehicle among whose rows it stands. It is empty on a sheet of those left out."""

    def __getitem__(self, header: str) -> str:
        return self.cells.get(header, "")

    @property
    def kind(self) -> str:
        """A row that was typed in may have none."""
        return kind if (kind := self["Kind"].lower()) in _KINDS else "stop"

    @property
    def is_customer(self) -> bool:
        return self.kind in ("stop", "unserved") and bool(self["Id"])

    def number(self, header: str) -> float | None:
        """An export has no marks between thousands, so a comma is a decimal one."""
        if not (cell := self[header]):
            return None
        with suppress(ValueError):
            if abs(value := float(cell.replace(",", ".").replace("−", "-"))) <= LARGEST:
                return value
        raise self.bad_cell("export-not-a-number", header)

    def time(self, header: str) -> float | None:
        if not (cell := self[header]):
            return None
        with suppress(BadCell):
            if not (time := parse_time(cell)).bare:
                return time.value
        if (minutes := parse_clock(cell)) is None:
            raise self.bad_cell("export-not-a-time", header)
        return minutes

    def worked_out(self, header: str) -> float:
        """As `planned`, for a load or a distance."""
        with suppress(InputError):
            return self.number(header) or 0
        return 0

    def planned(self, header: str) -> float | None:
        """A time that was worked out. It is only a clue, so a spoilt one does not matter."""
        with suppress(InputError):
            return self.time(header)
        return None

    def bad_cell(self, code: str, header: str) -> InputError:
        return InputError.of(code, where=self.where, header=header, cell=self[header])


@dataclass
class Export:
    entries: list[Entry]
    vehicles: dict[str, Entry] = field(default_factory=dict)
    """The rows of a workbook's summary, by their vehicle."""

    @property
    def customers(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.is_customer]

    def header(self, title: str) -> str:
        """A workbook adds the unit to some titles."""
        headers = dict.fromkeys(header for entry in self.entries for header in entry.cells)
        return title if title in headers else next(iter(self.titled(title)), title)

    def titled(self, title: str) -> dict[str, str]:
        """The unit of each header such as "Delivery (m3)"."""
        headers = dict.fromkeys(header for entry in self.entries for header in entry.cells)
        found = (re.fullmatch(rf"{title} \((.+)\)", header) for header in headers)
        return {each[0]: each[1] for each in found if each and each[1] not in ("plan", "detail")}


def export_in(sheets: Sequence[Sheet]) -> Export | None:
    sheets = list(map(_from_header, sheets))
    own = [sheet for sheet in sheets if sheet.rows and _is_ours(sheet)]
    if not any(set(sheet.rows[0].cells) >= _OF_ROUTES for sheet in own):
        return None
    if any(sheet.too_long for sheet in own):
        raise too_many_rows()
    headers = {_owner(sheet): sheet.rows[0].cells for sheet in own}
    entries = []
    for sheet in own:
        found = [_entry(sheet, row, _header_of(row, sheet, headers)) for row in sheet.rows[1:]]
        if len(sheets) == 1:
            _mark_blocks(found)
        else:
            owner = _owner(sheet)
            for entry in found:
                entry.block = owner
        entries += found
    summaries = (entry for sheet in sheets if sheet not in own for entry in _summary(sheet))
    return Export(entries, {entry["Vehicle"]: entry for entry in summaries})


def _from_header(sheet: Sheet) -> Sheet:
    """Without a title that was put above it, and with the header's words spelt as ours."""
    for index, row in enumerate(sheet.rows[:_MOST_TITLE_ROWS]):
        parts = (cell.strip().partition(" (") for cell in row.cells)
        cells = [_TITLES.get(title.lower(), title) + "".join(rest) for title, *rest in parts]
        # A detail may have such a title too, and keeps its own spelling.
        header = row.cells if {"Kind", "Id"} <= set(row.cells) else cells
        if {"Kind", "Id"} <= set(header):
            return replace(sheet, rows=[Row(row.number, header), *sheet.rows[index + 1 :]])
    return sheet


def _is_ours(sheet: Sheet) -> bool:
    header = sheet.rows[0].cells
    if not (set(header) >= _OF_ROUTES or set(header) >= _OF_UNSERVED):
        return False
    kinds = {row.cell(header.index("Kind")).lower() for row in sheet.rows[1:]}
    return bool(kinds & _KINDS or not kinds) and (
        "Reason" in header or "Aboard" in " ".join(header)
    )


def _owner(sheet: Sheet) -> str:
    """The vehicle of a workbook's sheet: the one that its start names, or else most of its rows."""
    header, *rows = (row.cells for row in sheet.rows)
    if "Vehicle" not in header:
        return ""
    named = [dict(zip(header, map(str.strip, row), strict=False)) for row in rows]
    names = Counter(row.get("Vehicle", "") for row in named if row.get("Kind") == "start")
    names = names or Counter(row["Vehicle"] for row in named if row.get("Vehicle"))
    return max(names, key=names.__getitem__, default=sheet.name)


def _header_of(row: Row, sheet: Sheet, headers: Mapping[str, list[str]]) -> list[str]:
    """Sheets differ in their columns, so a row that was pasted has those of its own sheet."""
    own = sheet.rows[0].cells
    if row.cell(0) == "unserved" and "Vehicle" in own:
        return headers.get("", ["Kind", "Id"])
    if row.cell(2) == "stop" and "Vehicle" not in own:
        return headers.get(row.cell(0), ["Vehicle", "Stop", "Kind", "Id"])
    if own[0] != "Vehicle" or row.cell(2) != "stop":
        return own
    likely = [own, headers.get(row.cell(0), own)]
    fitting = (header for header in [*likely, *headers.values()] if _fits(row, header))
    exact = (h for h in likely if len(h) == len(row.cells) and _fits(row, h))
    return next(exact, None) or next(fitting, own)


def _fits(row: Row, header: Sequence[str]) -> bool:
    """Whether it has no cell too many, its position, and times just where they belong."""
    cells = dict(zip(header, [*row.cells, *[""] * len(header)], strict=False))
    times = (cells.get(title) for title in ("Arrive", "Begin", "Leave", "Earliest", "Latest"))
    figures = [cell for title, cell in cells.items() if title.startswith(("Delivery", "Aboard"))]
    position = [cells.get(title, "0") for title in ("Latitude", "Longitude", "x", "y")]
    return (
        len(row.cells) <= len(header)
        and all(":" in cell for cell in times if cell)
        and not any(":" in cell for cell in figures)
        and all(position)
    )


def _entry(sheet: Sheet, row: Row, header: Sequence[str]) -> Entry:
    texts = (_GUARD.sub(r"\1", cell) if sheet.delimiter else cell.strip() for cell in row.cells)
    cells = dict.fromkeys(header, "") | dict(zip(header, texts, strict=False))
    return Entry(cells, f"Row {row.number}" + f" of '{sheet.name}'" * (not sheet.delimiter))


def _mark_blocks(entries: Sequence[Entry]) -> None:
    """In one table, a vehicle's rows run from its start to its end, or to the last stop."""
    starts = [index for index, entry in enumerate(entries) if entry.kind == "start"]
    for first, end in zip(starts, [*starts[1:], len(entries)], strict=False):
        name, rows = entries[first]["Vehicle"], entries[first:end]
        ends = [index for index, entry in enumerate(rows) if entry.kind == "end"]
        last = ends[0] if ends else max(i for i, e in enumerate(rows) if e["Vehicle"] or not i)
        for entry in rows[: last + 1]:
            entry.block = name
    stops = [entry for entry in entries if entry.kind == "stop" and entry["Vehicle"]]
    strays = sum(entry.block != entry["Vehicle"] for entry in stops)
    if strays > max(len(stops) / 2, 2):  # The table has been sorted by another column.
        for entry in entries:
            entry.block = None


def _summary(sheet: Sheet) -> Iterator[Entry]:
    for index, row in enumerate(sheet.rows):
        if row.cells[:3] == ["Vehicle", "Depot", "Stops"]:
            rows = takewhile(lambda each: len(each.cells) > 3, sheet.rows[index + 1 :])
            yield from (_entry(sheet, each, row.cells) for each in rows)
