"""The lines or parcels of one order, which are one stop.

They have the sum of their loads and the longest service time, if their place and window agree.
Further lines may leave the position empty, and a total that every line repeats counts once.
"""

from collections.abc import Hashable, Iterable, Mapping, Sequence

from vrpcore.io.lists.coordinates import position_fields
from vrpcore.io.lists.measures import LOAD_FIELDS, MEASURES
from vrpcore.io.lists.rows import is_total
from vrpcore.io.lists.table import Table
from vrpcore.io.lists.times import STOP_TIMES
from vrpcore.io.lists.vocabulary import cell_words, has_word, meanings, squash
from vrpcore.io.reading import Choice, Fields

_OF_A_KEY = {"party", "id", "serial", "name", "filler", "delivery", "sender", "?"}


def _line_columns(table: Table) -> list[str]:
    return [header for header in table.headers if has_word(header, "order_line")]


def names_order(header: str) -> bool:
    """ "Order no." or "Invoice", but not "Order date"."""
    words = meanings(header)
    numbered = {"id", "serial", "name"} & set(words) and set(words) <= _OF_A_KEY
    whole = squash(header) in cell_words("order")
    return whole or (
        bool(numbered) and has_word(header, "order") and not has_word(header, "order_line")
    )


def find_orders(table: Table) -> None:
    """Find the column that the lines of an order share, and fill in their empty cells."""
    answer, lines = table.assumed("order-lines"), _line_columns(table)
    if answer == "separate":
        return
    headers = [header for header in table.headers if names_order(header)]
    if answer or (lines and not headers):
        labels = [table.columns[name] for name in ("id", "name") if name in table.columns]
        if {"id", "name", "party"} & set(meanings(table.headers[0])):
            labels.append(table.headers[0])
        headers += [header for header in labels if header not in lines]
    for header in dict.fromkeys(headers):
        if further := _further_lines(table, header, lines):
            _fill_in(table, further, lines)
            table.order_header = header
            return


def _further_lines(table: Table, header: str, lines: Sequence[str]) -> dict[int, int]:
    """The first row of each further line, if rows with one key are mostly at one place."""
    places = list(zip(*map(table.cells, position_fields(table)), strict=True))
    where = [c for c, title in enumerate(table.headers) if "address" in meanings(title)]
    labels = {table.columns.get("id"), table.columns.get("name")} - {*lines}
    who = [column for column, title in enumerate(table.headers) if title in labels]
    what = [table.headers.index(title) for title in lines]
    latest: dict[str, int] = {}
    firsts: dict[Hashable, int] = {}
    further: dict[int, int] = {}
    above = ""
    for index, (key, row) in enumerate(zip(table.under(header), table.rows, strict=True)):
        place = places[index] if places else ()
        nameless = not key and not any(place) and not any(row[column] for column in where + who)
        if nameless and any(row[column] for column in what) and not any(map(is_total, row)):
            key = above
        above = key
        head = table.rows[latest[key]] if key in latest else None
        if head and not any(place) and all(row[c] in ("", head[c]) for c in where):
            further[index] = latest[key]
        elif (key, place) in firsts:
            further[index] = firsts[key, place]
        elif key:
            latest[key] = firsts[key, place] = index
    return further if len(further) >= (len(firsts) - len(latest)) / 2 else {}


def _fill_in(table: Table, further: Mapping[int, int], lines: Sequence[str]) -> None:
    """Exports often state what holds for the whole order on its first line alone."""
    own = {*lines, *(table.columns.get(name) for name in (*LOAD_FIELDS, *STOP_TIMES))}
    shared = [column for column, title in enumerate(table.headers) if title not in own]
    statuses = {column for column in shared if has_word(table.headers[column], "status")}
    fields = position_fields(table)
    placed = table.cells(fields[0]) if fields else [""] * len(table.rows)
    for index, first in further.items():
        table.rows[index] = row = list(table.rows[index])
        for column in shared:
            # A line that repeats its order's position has a status of its own.
            if not row[column] and not (placed[index] and column in statuses):
                row[column] = table.rows[first][column]


def group_lines(
    table: Table, header: str, rows: Iterable[int], visits: Sequence[Hashable]
) -> dict[int, list[int]]:
    """The rows of each order that has several, by the first. They agree in their `visits`."""
    keys = table.under(header)
    orders: dict[Hashable, list[int]] = {}
    for index in rows:
        if keys[index]:
            orders.setdefault((keys[index], visits[index]), []).append(index)
    return {lines[0]: lines for lines in orders.values() if len(lines) > 1}


def offer_to_join(table: Table, rows: Sequence[int], visits: Sequence[Hashable]) -> None:
    """One name twice at one place may be two orders, or two lines of one."""
    if "id" not in table.columns or table.assumed("order-lines"):
        return
    if orders := group_lines(table, table.columns["id"], rows, visits):
        named, choice = _further_rows(table, orders), Choice("assume", "order-lines", ("sum",))
        table.doubt("stops-repeated", rows=named, choice=choice)


def _further_rows(table: Table, orders: dict[int, list[int]]) -> str:
    return table.rows_named(sorted(index for lines in orders.values() for index in lines[1:]))


def add_up(table: Table, header: str, orders: dict[int, list[int]], work: list[Fields]) -> None:
    """Give each order's first row the loads and details of all its lines."""
    choice = Choice("assume", "order-lines", ("separate",))
    copied = any(table.rows[a] == table.rows[b] for a, b, *_ in orders.values())
    say = table.doubt if copied and not table.assumed("order-lines") else table.note
    say("order-lines", header=header, rows=_further_rows(table, orders), choice=choice)
    for name in LOAD_FIELDS:
        loads = [[v for i in lines if (v := work[i].get(name))] for lines in orders.values()]
        once = _is_order_total(table, name, loads)
        for first, values in zip(orders, loads, strict=True):
            if values:
                work[first][name] = max(values) if once else float(f"{sum(values):.12g}")
    if "revenue" in table.columns:
        _add_revenues(table, orders, work)
    labels = [table.columns[name] for name in ("id", "name", "revenue") if name in table.columns]
    if "id" in table.columns and "id" not in table.options.columns and header in table.unused:
        ids = table.cells("id")
        if any(len({ids[index] for index in lines}) > 1 for lines in orders.values()):
            table.columns["id"] = header
    texts = [table.headers.index(title) for title in (*table.unused, *labels)]
    for first, lines in orders.items():
        for name in (*STOP_TIMES, *({"ready", "skip_cost"} & work[first].keys())):
            work[first][name] = max(filter(None, (work[i][name] for i in lines)), default=None)
        row = list(table.rows[first])
        for column in texts:
            cells = [cell for index in lines if (cell := table.rows[index][column])]
            row[column] = "; ".join(dict.fromkeys(cells))
        table.rows[first] = row


def _add_revenues(table: Table, orders: dict[int, list[int]], work: list[Fields]) -> None:
    """An order's value that each of its lines repeats counts once."""
    header = table.columns["revenue"]
    sums = [[v for i in lines if (v := work[i]["revenue"])] for lines in orders.values()]
    whole = "total" in meanings(header) or has_word(header, "order")
    once = whole and all(len(set(values)) <= 1 for values in sums)
    for first, values in zip(orders, sums, strict=True):
        if values:
            work[first]["revenue"] = values[0] if once else float(f"{sum(values):.12g}")


def _is_order_total(table: Table, name: str, loads: Sequence[Sequence[float]]) -> bool:
    """Some exports repeat the whole order's weight on each of its lines."""
    if answer := table.assumed("order-lines"):
        return answer == "once"
    several = [values for values in loads if len(values) > 1]
    if not several or any(len(set(values)) > 1 or values[0] == 1 for values in several):
        return False
    ways = next(ways for ways in MEASURES.items() if name in ways)
    header = next(filter(None, map(table.columns.get, (name, *ways))))
    whole = "total" in meanings(header) or has_word(header, "order")
    once = whole and not has_word(header, "order_line") and "quantity" not in meanings(header)
    choice = Choice("assume", "order-lines", ("sum" if once else "once",))
    table.doubt("order-load-once" if once else "order-load-summed", header=header, choice=choice)
    return once
