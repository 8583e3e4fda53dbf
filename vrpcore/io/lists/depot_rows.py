"""Which rows are depots.

A row with a load stays a customer, even if a note or its kind of business says "warehouse".
"""

import re
from collections.abc import Iterable, Sequence

from vrpcore.io.lists.table import Table
from vrpcore.io.lists.vocabulary import (
    DIGITS,
    UNKNOWN,
    cell_words,
    fold,
    has_word,
    meanings,
    pattern_of,
    squash,
)
from vrpcore.io.reading import Choice

_DEPOT_WORDS = {"depot", "origin", "start", "end"}
_CODE = re.compile(r"(?i:d|dep|wh?)[-_ ]?\d{0,3}|(.* )?(DC|CD)([-_ ].*)?")
_BUSINESS = {UNKNOWN, "sender", "home", "rule", "carrier"}
_PLAIN = {"qualifier", "filler", "party", "serial", DIGITS}


def depot_rows(table: Table, loads: Sequence[float]) -> list[int]:
    """The rows that a column or their name marks as depots."""
    if answer := table.assumed("depot"):
        return {"first-row": [0], "last-row": [len(loads) - 1]}.get(answer, [])[: len(loads)]
    labels = [table.columns[name] for name in ("id", "name") if name in table.columns]
    plain, partly = rows_named_depot(table, labels)
    marked = _marked_by_column(table, loads)
    if shops := _customers_by_category(table, marked, loads):
        marked, plain, partly = (
            [index for index in rows if index not in shops] for rows in (marked, plain, partly)
        )
    if marked:
        # Beside a depot without a load, a row with one is a customer that has a warehouse.
        empty = [index for index in plain if not loads[index]]
        if not empty or not any(loads[index] for index in marked):
            return marked
        table.note("customer-despite-name", rows=table.rows_named([i for i in marked if loads[i]]))
        return sorted({*empty, *(index for index in marked if not loads[index])})
    # "Bodega Central" may be one more corner shop beside "Bodega Rosita".
    alike = {i for i in (*plain, *partly) if _may_be_shop(table, labels, i)}
    if len(alike) > 1:
        doubtful = {index for index in alike if index or loads[index]}
        plain, partly = sorted({*plain} - doubtful), sorted({*partly, *doubtful})
    sure = plain or _marked_elsewhere(table, loads)
    # "Warehouse Café" with an order is a customer, and so is every row of a list of warehouses.
    idle = [index for index in partly if not loads[index]]
    if not any(loads):
        first = min(set(range(len(loads))) - {*idle, *sure}, default=0)
        ends = [index for index in idle if index < first or index == len(loads) - 1]
        idle = [i for i in idle if i in ends or _begins_as_depot(table, labels, i)]
    rows = sorted({*sure, *idle, *_coded(table, labels, loads)})
    if len(rows) > max(1, len(loads) / 2) and (len(rows) == len(loads) or any(loads)):
        rows = [index for index in rows if any(loads) and not loads[index]]
    if guessed := [index for index in rows if index not in sure]:
        choice = Choice("assume", "depot", ("none",))
        table.doubt("depot-by-name", rows=table.rows_named(guessed), choice=choice)
    elif passed_over := sorted({*partly, *sure} - {*rows}):
        table.note("customer-despite-name", rows=table.rows_named(passed_over))
    return rows


def _customers_by_category(table: Table, marked: list[int], loads: Sequence[float]) -> set[int]:
    """The marked rows whose "Warehouse" is one kind of customer, beside "Retail" and "Office"."""
    header = table.columns.get("type")
    if not marked or not header or "type" in table.options.columns:
        return set()
    cells = table.under(header)
    kinds = {
        cell for cell in set(cells) if _BUSINESS & set(meanings(cell)) and not _names_depot(cell)
    }
    vague = [i for i in marked if _names_depot(cells[i]) and "depot" not in fold(cells[i])]
    at_the_ends = marked[-1] < len(marked) or marked[0] == len(cells) - len(marked)
    if len(kinds) < 2 or at_the_ends:
        return set()
    # In a list with loads, a warehouse without one is a depot.
    shops = [i for i in vague if loads[i] or (not any(loads) and has_word(cells[i], "also_shop"))]
    if shops:
        rows, choice = table.rows_named(shops), Choice("column", "type", (header,))
        table.doubt("customer-despite-type", header=header, rows=rows, choice=choice)
    elif vague and not any(loads):
        rows, choice = table.rows_named(vague), Choice("assume", "depot", ("none",))
        table.doubt("depot-by-note", header=header, rows=rows, choice=choice)
    return set(shops)


def _may_be_shop(table: Table, headers: Sequence[str], index: int) -> bool:
    row = table.rows[index]
    return any(has_word(row[table.headers.index(header)], "also_shop") for header in headers)


def _names_depot(cell: str) -> bool:
    """ "Depot", "Main warehouse 2" or "Hub B", but not "Warehouse Café"."""
    words = [word for word in cell.split() if not (len(word) == 1 and word.isascii())]
    found = set(meanings(" ".join(words)))
    if found & {"depot", "origin"}:
        return found <= _DEPOT_WORDS | _PLAIN
    return "start" in found and found <= {"start", "end", "party"}


def is_flag(cells: Iterable[str]) -> bool:
    """Whether a column says only yes and no."""
    return all(squash(cell) in cell_words("yes") | cell_words("no") for cell in cells if cell)


def _marked_by_column(table: Table, loads: Sequence[float]) -> list[int]:
    subjects = {header: set(meanings(header)) - {"filler", "flag"} for header in table.unused}
    flags = [header for header, words in subjects.items() if words in ({"depot"}, {"origin"})]
    for header in [*filter(None, [table.columns.get("type")]), *flags]:
        cells = table.under(header)
        values = {cell: squash(cell) for cell in set(cells)}
        says_depot = "type" not in meanings(header) or table.options.columns.get("type")
        if is_flag(values):
            marks = {c for c, word in values.items() if says_depot and word in cell_words("yes")}
        elif set(values.values()) <= {"d", "c", "s", ""}:
            marks = {cell for cell, word in values.items() if word == "d"}
            # D is for delivery where such rows have loads, and do not all come first.
            found = [index for index, cell in enumerate(cells) if cell in marks]
            if found and found[-1] >= len(found) and all(loads[index] for index in found):
                continue
        elif header in flags or "depot" in meanings(header):
            marks = {cell for cell in values if meanings(cell) == ("depot",)}
        else:
            marks = {cell for cell in values if _names_depot(cell)}
        rows = [index for index, cell in enumerate(cells) if cell in marks]
        if 0 < len(rows) < max(len(cells), 2):
            return rows
    return []


def rows_named_depot(table: Table, headers: Sequence[str]) -> tuple[list[int], list[int]]:
    """The rows that are named as a depot and nothing else, and those whose name has the word."""
    plain, partly = set(), set()
    prefilter = pattern_of("depot", "origin", "start")
    for header in headers:
        cells = table.under(header)
        words = squash("\0".join(cell[:80].replace("\0", "") for cell in cells)).split("\0")
        for index, (cell, word) in enumerate(zip(cells, words, strict=False)):
            if not prefilter.search(word):
                continue
            if _names_depot(cell):
                plain.add(index)
            elif not any(shop in word for shop in cell_words("not_depot")) and (
                "depot" in meanings(cell) or "hub" in fold(cell).split()
            ):
                partly.add(index)
    return sorted(plain), sorted(partly - plain)


def _coded(table: Table, headers: Sequence[str], loads: Sequence[float]) -> list[int]:
    """The rows such as "D1" or "Leeds DC" that come before the first row with a load."""
    idle = next((index for index, load in enumerate(loads) if load), 0)
    rows: set[int] = set()
    for header in headers if idle else ():
        coded = [i for i, cell in enumerate(table.under(header)) if _CODE.fullmatch(cell)]
        rows.update(coded if coded and coded[-1] < idle else ())
    return sorted(rows)


def _begins_as_depot(table: Table, headers: Sequence[str], index: int) -> bool:
    row = table.rows[index]
    return any(fold(row[table.headers.index(header)]).startswith("depot") for header in headers)


def _marked_elsewhere(table: Table, loads: Sequence[float]) -> list[int]:
    """A remark such as "depot" in a column that is otherwise free text."""
    for header in table.unused:
        cells = table.under(header)
        if not pattern_of("depot").search(squash(" ".join(set(cells)))):
            continue
        short = {cell for cell in cells if len(cell) < 25 and cell[:1].isalpha()}
        marks = {c for c in short if pattern_of("depot").search(squash(c)) and _names_depot(c)}
        rows = [index for index, cell in enumerate(cells) if cell in marks]
        few = 0 < len(rows) <= max(1, len(cells) // 10)
        if not few or {"depot", "address"} & set(meanings(header)):
            continue
        # A note such as "warehouse" mostly tells the driver which door to use.
        noted = has_word(header, "note")
        ends = (0, len(cells) - 1) if any(loads) else (0,)
        unlike = [i for i in rows if noted and i not in ends and "depot" not in fold(cells[i])]
        stops = [index for index in rows if loads[index] or index in unlike]
        if stops:
            table.note("customer-despite-note", header=header, rows=table.rows_named(stops))
        if rows := [index for index in rows if index not in stops]:
            if noted and rows != [0]:
                named, choice = table.rows_named(rows), Choice("assume", "depot", ("none",))
                table.doubt("depot-by-note", header=header, rows=named, choice=choice)
            return rows
    return []
