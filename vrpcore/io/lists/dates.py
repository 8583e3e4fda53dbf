"""The days of a list, from a column of dates or from its windows, and the choice of one.

Depots and rows without a date belong to every day. An order's date is only a detail, as is a column
named just Date that spans more than two months.
"""

from collections.abc import Collection, Sequence
from datetime import date
from itertools import pairwise

from vrpcore.io.lists.cell_kinds import is_clock_time
from vrpcore.io.lists.clock import parse_time, plain
from vrpcore.io.lists.coordinates import position_fields
from vrpcore.io.lists.date_cells import REAL_DAYS, Days, date_in
from vrpcore.io.lists.depot_rows import depot_rows
from vrpcore.io.lists.numbers import share
from vrpcore.io.lists.shipments import SENDER
from vrpcore.io.lists.table import Table, is_blank
from vrpcore.io.lists.times import window_dates, window_headers
from vrpcore.io.lists.vocabulary import cell_words, meanings, squash
from vrpcore.io.options import date_of
from vrpcore.io.reading import ASSUMPTIONS, Choice

_ORDERS = Choice("assume", "dates", ASSUMPTIONS["dates"])
_VISIT = {"delivery", "pickup", "service", "arrival", "shift", "window"}
_PLAIN = {"date", "time", "filler"}
_LONGEST_PLAN = 62
"""In days. A column that is only headed "Date" and spans more is a record of something else."""


def keep_one_day(table: Table) -> None:
    """Note the list's dates, and leave out the customers of all but the chosen one."""
    wanted = date_of(table.options)
    written, headers = _written_dates(table, (wanted or date.today()).year)
    written = [both if both and max(both) in REAL_DAYS else None for both in written]
    if not any(written):
        return
    depots = _depots(table)
    stops = [index for index in _placed_rows(table) if index not in depots]
    if not (found := {both for index in stops if (both := written[index])}):
        return
    order = _order(table, headers, found, wanted)
    days = [both and (both[order] or both[1 - order]) for both in written]
    counts = sorted({day for index in stops if (day := days[index])})
    if table.options.columns.get("date") == "":
        if len(counts) > 1:
            table.doubt("dates-ignored", headers=headers, count=len(counts))
        return
    table.dates = tuple(map(date.fromordinal, counts))
    choice = Choice("date", "", tuple(map(str, table.dates)))
    if wanted and wanted not in table.dates:
        raise table.question("no-such-date", date=str(wanted), headers=headers, choice=choice)
    if len(counts) == 1:
        return
    if not wanted:
        raise table.question("which-date", headers=headers, count=len(counts), choice=choice)
    _fill_down(table, days, stops)
    today = wanted.toordinal()
    if undated := [index for index in stops if not days[index]]:
        table.doubt("rows-without-date", headers=headers, rows=table.rows_named(undated))
    # A depot serves every day, unless it is listed again for this one.
    shared = () if any(days[index] == today for index in depots) else depots
    kept = [index for index, day in enumerate(days) if day in (None, today) or index in shared]
    table.note("one-date", date=str(wanted), count=len(counts), left=len(days) - len(kept))
    others = sorted(set(range(len(days))) - set(kept))
    table.left_out |= {table.numbers[index]: table.rows[index] for index in others}
    table.keep(kept)


def _written_dates(table: Table, year: int) -> tuple[list[Days | None], list[str]]:
    """Each row's date, and the columns that give them."""
    chosen = "date" in table.options.columns
    for header in filter(None, [table.columns.get("date")]) if chosen else _day_headers(table):
        cells = table.under(header)
        if share(table.sample(header), lambda cell: date_in(plain(cell), year)) < 0.5:
            if chosen:
                raise table.question("no-dates-in-column", header=header)
            values = dict.fromkeys(table.sample(header))
            if "date" in meanings(header) and 1 < len(values) <= 7:
                table.doubt("days-without-dates", header=header, values=list(values))
            continue
        known = {cell: date_in(plain(cell), year) for cell in set(cells)}
        vague = not chosen and not names_visit(header)
        if not vague or min(_spreads(set(filter(None, known.values())))) <= _LONGEST_PLAN:
            table.columns["date"] = header
            _report_unread_times(table, header)
            return [known[cell] for cell in cells], [header]
    timed = table if window_headers(table) else table.view(SENDER)
    return window_dates(timed.scratch()), window_headers(timed)


def _day_headers(table: Table) -> list[str]:
    """The columns whose header may name the day of the visit, the likeliest first."""
    headers = [header for header in table.unused if table.headed and table.sample(header)]
    named = [header for header in headers if names_visit(header)]
    named.sort(key=lambda header: "delivery" not in meanings(header))
    # "Start date" goes with "Start time".
    allowed = _PLAIN.union(*(meanings(header) for header in window_headers(table)))
    vague = [h for h in headers if "date" in meanings(h) and set(meanings(h)) <= allowed]
    return list(dict.fromkeys(named + vague))


def _report_unread_times(table: Table, header: str) -> None:
    times = {parse_time(cell).value for cell in table.sample(header) if is_clock_time(cell)}
    if times - {0} and not window_headers(table):
        table.doubt("times-in-dates", header=header, choice=Choice("column", "latest", (header,)))


def names_visit(header: str) -> bool:
    """ "Delivery date" and "Scheduled for" do. "Order date" and "Last delivery" do not."""
    words = set(meanings(header))
    if words & _VISIT and words <= _VISIT | _PLAIN | {"party"}:
        return "date" in words or words - {"filler"} == {"delivery"}
    text = squash(header)
    for word in sorted(cell_words("planned_day"), key=len, reverse=True):
        text = text.replace(word, " ")
    return text != squash(header) and set(meanings(text)) <= _VISIT | _PLAIN


def _depots(table: Table) -> set[int]:
    loads = zip(table.cells("delivery"), table.cells("pickup"), strict=True)
    loaded = [float(any(not is_blank(c) and c.strip("0.,") for c in cells)) for cells in loads]
    return set(depot_rows(table.scratch(), loaded))


def _placed_rows(table: Table) -> Sequence[int]:
    fields = position_fields(table)
    cells = table.cells(fields[0]) if fields else []
    addressed = {row.row for row in table.located if table.options.locate}
    placed = [
        index for index, cell in enumerate(cells) if cell or table.numbers[index] in addressed
    ]
    return placed or range(len(table.rows))


def _spreads(found: Collection[Days]) -> list[float]:
    """The days from the first date to the last, under each order. Endless if it does not fit."""
    return [
        max(days) - min(days) if all(days) else float("inf") for days in zip(*found, strict=True)
    ]


def _order(table: Table, headers: list[str], found: set[Days], wanted: date | None) -> int:
    """0 if the day comes before the month, else 1."""
    if answer := table.assumed("dates"):
        return _ORDERS.values.index(answer)
    if all(days.day_first == days.month_first or not all(days) for days in found):
        return 0
    spreads = _spreads(found)
    fitting = [order for order in (0, 1) if spreads[order] < float("inf")]
    if len(fitting) == 1:
        return fitting[0]
    # 02/03, 03/03 and 04/03 are days in a row, rather than the third of three months.
    likely = [order for order in fitting if spreads[order] <= 14]
    if len(likely) != 1 and wanted:
        likely = [o for o in fitting if wanted.toordinal() in {days[o] for days in found}]
    if len(likely) == 1 and len(found) > 1:
        order = _ORDERS.values[likely[0]].replace("-", " ")
        table.note("date-order", headers=headers, order=order, choice=_ORDERS)
    if len(likely) == 1 or len(found) == 1 or table.options.columns.get("date") == "":
        return likely[0] if likely else 0
    example = min(days for days in found if all(days) and days.day_first != days.month_first)
    first, second = (str(date.fromordinal(day)) for day in example)
    raise table.question("which-order", headers=headers, first=first, second=second, choice=_ORDERS)


def _fill_down(table: Table, days: list[int | None], stops: Sequence[int]) -> None:
    """Some lists write each date once, on the first of its rows."""
    dated = [days[index] for index in stops if days[index]]
    if (
        days[stops[0]]
        and len(set(dated)) == len(dated) <= len(stops) / 2
        and "date" in table.columns
    ):
        for above, index in pairwise(stops):
            days[index] = days[index] or days[above]
        table.doubt("dates-filled-down", header=table.columns["date"])
