"""Where on a sheet the tables are: under titles, beside notes, and one below another."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby, zip_longest

from vrpcore.io.lists.address_columns import is_address
from vrpcore.io.lists.coordinates import POSITION_FIELDS
from vrpcore.io.lists.header_matches import matches
from vrpcore.io.lists.table import Table
from vrpcore.io.lists.vocabulary import UNITS, UNKNOWN, meanings, squash
from vrpcore.io.reading import ReadOptions, rows_named
from vrpcore.io.sheets.sheet import MergedCell, Row, Sheet

_OPENING_ROWS = 40
_MOST_TRIALS = 200
_WIDEST_LIST = 300
_NUMERIC = re.compile(r"[-+(\[]?\d[\d\s.,:;°'\"/+)\]eE-]*[NSEW]?|(?i:POINT) ?\(.*")


def header_score(cells: Sequence[str], wanted: frozenset[str] = frozenset()) -> int:
    """How many fields a row would name, as a header. The user gave the `wanted` ones."""
    filled = [cell for cell in cells[:_WIDEST_LIST] if cell]
    words = [cell for cell in filled if not _NUMERIC.fullmatch(cell)]
    score = _fields_named(words) + 2 * sum(squash(cell) in wanted for cell in words)
    # Numbers mark a row of data, unless they belong to a side table next to a clear header.
    return score if len(words) == len(filled) or POSITION_FIELDS & _best_fields(words) else 0


def names_position(cells: Sequence[str]) -> bool:
    fields = _best_fields(cells[:_WIDEST_LIST])
    return {"lat", "lon"} <= fields or {"x", "y"} <= fields


def _best_fields(words: Sequence[str]) -> set[str]:
    found = (matches(word, "places") for word in words)
    return {min(fields, key=fields.__getitem__) for fields in found if fields}


def _fields_named(words: Sequence[str]) -> int:
    places = _best_fields(words)
    fleet = {field for word in words for field in list(matches(word, "fleet"))[:1]}
    fleet |= {"rule" for word in words if {"skills", "break"} & set(meanings(word))}
    addresses = any(
        # "Rue Haute 5" is an address, and no header.
        "address" in meanings(word) and not (UNKNOWN in meanings(word) and is_address(word))
        for word in words
    )
    legs = 3 * _names_legs(words)
    return max(len(places) + len(places & POSITION_FIELDS) + addresses, len(fleet), legs)


def _names_legs(words: Sequence[str]) -> bool:
    found = [set(matches(word, "legs")) for word in words]
    fields = set().union(*found)
    return all(found) and {"from", "to"} < fields and len(words) <= 4


def holds_legs(rows: Sequence[Row]) -> bool:
    return any(_names_legs(list(filter(None, row.cells))) for row in rows[:5])


def find_tables(sheet: Sheet, options: ReadOptions) -> list[Table]:
    rows = sheet.rows
    wanted = frozenset(squash(h) for h in options.columns.values() if h and not h.isdecimal())
    heads = list(_header_rows(rows, wanted)) or _unknown_header(rows)
    if not heads:
        return [_table(sheet, sheet.name, None, rows, options)] if rows else []
    tables: list[Table] = []
    for (first, last, header), following in zip_longest(heads, heads[1:]):
        end = following[0] - _is_title(rows, following[0] - 1) if following else len(rows)
        if body := rows[last + 1 : end]:
            name = sheet.name
            if len(heads) > 1 and _is_title(rows, first - 1):
                name = rows[first - 1].cells[-1][:60]
            elif tables:
                name = f"{sheet.name} from row {rows[first].number}".strip()
            tables.append(_table(sheet, name, Row(rows[last].number, header), body, options))
    above = [row for row in rows[: heads[0][0]] if sum(map(bool, row.cells)) > 1]
    if tables and (data := [r.number for r in above if any(map(_NUMERIC.fullmatch, r.cells))]):
        tables[0].doubt("figures-above-header", rows=rows_named(data))
    return tables


def _is_title(rows: Sequence[Row], index: int) -> bool:
    alone = index == 0 or (index > 0 and rows[index - 1].number < rows[index].number - 1)
    return alone and sum(map(bool, rows[index].cells)) == 1


def _header_rows(
    rows: Sequence[Row], wanted: frozenset[str]
) -> Iterator[tuple[int, int, list[str]]]:
    """Each header's first and last row, and its cells."""
    trials, done = 0, -1
    current: list[str] = []
    for index, row in enumerate(rows):
        after_gap = index and (
            rows[index - 1].number < row.number - 1 or _is_title(rows, index - 1)
        )
        opening = index < _OPENING_ROWS and not POSITION_FIELDS & _best_fields(current)
        if index <= done or not (opening or after_gap) or row.cells == current:
            continue
        if (trials := trials + 1) > _MOST_TRIALS:
            return
        if current and any(map(_NUMERIC.fullmatch, row.cells)):
            continue
        score = header_score(row.cells, wanted)
        # Rows of an address list can pass for a header, so a later one has to be clearer.
        if score < 2 or (current and not _is_clear(row.cells)):
            continue
        first, done, header = _with_second_row(rows, index, score)
        current = row.cells if first == done else header
        yield first, done, header


def _is_clear(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells if cell]
    known = [c for c in filled if UNKNOWN not in meanings(c) and not re.search(r"(?<![mM])\d", c)]
    if len(known) > len(filled) / 2 or {"lat", "lon"} <= _best_fields(filled):
        return True
    if any({"vehicle", "driver"} & set(meanings(cell)) for cell in known):
        ruled = any("rule" in meanings(cell) for cell in known if "driver" not in meanings(cell))
        return ruled or any(matches(cell, "fleet").keys() - {"id", "depot"} for cell in filled)
    return {"from", "to"} < {field for cell in known for field in matches(cell, "legs")}


def _with_second_row(rows: Sequence[Row], index: int, score: int) -> tuple[int, int, list[str]]:
    """A header may take two rows: a group over its parts, or names over their units."""
    best = index, index, rows[index].cells
    for top in (index - 1, index):
        if top < 0 or top + 1 == len(rows) or rows[top].number + 1 != rows[top + 1].number:
            continue
        upper, lower = rows[top].cells, rows[top + 1].cells
        if any(map(_NUMERIC.fullmatch, upper + lower)) or len(upper) == 1:
            continue
        if top == index and not _continues_header(lower):
            continue
        joined, group = [], ""
        for above, below in zip_longest(upper, lower, fillvalue=""):
            group = above or (group if below else "")
            joined.append(group if below == group else f"{group} {below}".strip())
        gain = header_score(joined) - max(score, header_score(lower))
        merged = any(isinstance(cell, MergedCell) for cell in lower)
        if gain > 0 or (gain == 0 and (top == index or merged)):
            best, score = (top, top + 1, joined), score + gain
    return best


def _continues_header(cells: Sequence[str]) -> bool:
    """Units or parts of headers, and not a first stop that has no numbers."""
    own = [cell for cell in cells if cell and not isinstance(cell, MergedCell)]
    words = {word for cell in own for word in meanings(cell)}
    units = words <= {"filler", *UNITS}
    return bool(own) and (units or (len(own) > 1 and _is_clear(own) and "depot" not in words))


def _unknown_header(rows: Sequence[Row]) -> list[tuple[int, int, list[str]]]:
    """The last row of words before the numbers begin."""
    for index, row in enumerate(rows[:_OPENING_ROWS]):
        if any(map(_NUMERIC.fullmatch, row.cells)) and len(row.cells) > 1:
            above = rows[index - 1].cells if index else []
            if sum(map(bool, above)) >= max(2, sum(map(bool, row.cells)) - 1):
                return [(index - 1, index - 1, above)]
            return []
    return [(0, 0, rows[0].cells)] if rows and header_score(rows[0].cells) else []


def _table(
    sheet: Sheet, name: str, header: Row | None, body: Sequence[Row], options: ReadOptions
) -> Table:
    titles = header.cells if header else []
    body = [row for row in body if row.cells != titles]
    width = min(max([len(titles), *(len(row.cells) for row in body)]), _WIDEST_LIST)
    titles = [" ".join(title.split()) for title in titles[:width]] + [""] * (width - len(titles))
    grid = [row.cells[:width] + [""] * (width - len(row.cells)) for row in body]
    filled = [len(grid) - column.count("") for column in zip(*grid, strict=True)] or [0] * width
    aside = _side_columns(titles, filled) if header else set()
    for column in aside:
        titles[column] = ""
        for cells in grid:
            cells[column] = ""
    kept = [index for index, cells in enumerate(grid) if any(cells)]
    numbers, grid = [body[index].number for index in kept], [grid[index] for index in kept]
    table = Table(sheet, name, _unique(titles), numbers, grid, options, headed=header is not None)
    if header and sheet.delimiter:
        room = sheet.widths[header.number]
        table.room = room if room < width and room not in aside else 0
    if any(len(row.cells) > width for row in body):
        table.doubt("columns-cut", most=_WIDEST_LIST)
    if aside:
        table.note("side-columns", column=min(aside) + 1)
    return table


def _side_columns(titles: Sequence[str], filled: Sequence[int]) -> set[int]:
    """Blocks of columns that an empty column sets apart, and that are no part of the list."""
    runs = groupby(range(len(titles)), key=lambda column: bool(titles[column] or filled[column]))
    blocks = [list(columns) for used, columns in runs if used]

    def fields(block: list[int]) -> set[str]:
        return _best_fields([titles[column] for column in block])

    def height(block: list[int]) -> int:
        return max(filled[column] for column in block)

    if len(blocks) < 2:
        return set()
    main = max(blocks, key=lambda block: (bool(fields(block) & POSITION_FIELDS), height(block)))
    aside: set[int] = set()
    for block in blocks:
        words = {word for column in block for word in meanings(titles[column])}
        own_subject = fields(block) & fields(main) or words & {"vehicle", "capacity", "total"}
        if block is not main and (not words or (own_subject and height(block) != height(main))):
            aside.update(block)
    return aside


def _unique(titles: Sequence[str]) -> list[str]:
    seen: Counter[str] = Counter()
    headers: list[str] = []
    for number, title in enumerate(titles, 1):
        header = name = title or f"Column {number}"
        while header in headers:
            seen[name] += 1
            header = f"{name} ({seen[name] + 1})"
        headers.append(header)
    return headers
