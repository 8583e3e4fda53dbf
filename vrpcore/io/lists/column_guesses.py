"""The fields that no header names plainly, found by the columns' values and their neighbours.

Each guess is told to the user.

Two columns of clock times, the second always later, are the window unless they record events. Fine
decimals beside one coordinate are the other. A header that is cut short or one letter off is its
field, if the cells suit it.
"""

import re
from collections.abc import Callable, Collection
from itertools import pairwise
from statistics import median

from vrpcore.io.lists import clock
from vrpcore.io.lists.angles import angle, pair
from vrpcore.io.lists.cell_kinds import (
    LABELS,
    has_fine_decimals,
    is_clock_time,
    is_clock_window,
    parses_with,
    suited_share,
)
from vrpcore.io.lists.coordinates import POSITION_FIELDS, position_fields
from vrpcore.io.lists.header_matches import matches
from vrpcore.io.lists.numbers import is_number, share
from vrpcore.io.lists.plausible_coordinates import is_land
from vrpcore.io.lists.table import Table
from vrpcore.io.lists.vocabulary import UNKNOWN, has_word, meanings, respelt
from vrpcore.io.reading import Choice

_WINDOW = {"earliest", "latest", "window"}
_NO_WINDOW = {
    *("other", "event", "rule", "shift", "vehicle", "depot", "origin"),
    *("travel", "duration", "stay"),
}
_PAIR = re.compile(
    r"\D{0,8}\d\d?\d?[.,]\d{3,}\D{1,5}\d\d?\d?[.,]\d{3,}\D{0,4}|http.*|.*°.*°.*|[(\[].*[)\]]"
)


def guess_columns(table: Table, chosen: Collection[str]) -> None:
    """Add to `table.columns`, leaving alone the fields that the user has `chosen`."""
    if not table.headed:
        return
    _misspelt_headers(table, chosen)
    for name, other in (("delivery", "pickup"), ("pickup", "delivery")):
        if name in table.columns and other not in chosen:
            _sibling_load(table, name, other)
    if {"delivery", "pickup"}.isdisjoint([*chosen, *table.columns]):
        _riders(table)
    if not position_fields(table) and POSITION_FIELDS.isdisjoint(chosen):
        _other_coordinate(table)
        if not position_fields(table):
            _positions_from_cells(table)
    if _WINDOW.isdisjoint(chosen) and "window" not in table.columns:
        if not {"earliest", "latest"} <= table.columns.keys():
            _window_in_two_columns(table)
        if _WINDOW.isdisjoint(table.columns):
            _window_in_one_column(table)


def _take(table: Table, name: str, header: str, code: str) -> None:
    table.columns[name] = header
    table.doubt(code, header=header, field=name)


def _holds(table: Table, header: str, test: Callable[[str], object]) -> bool:
    return share(table.sample(header), test) > 0.7


def _misspelt_headers(table: Table, chosen: Collection[str]) -> None:
    for header in table.unused:
        if UNKNOWN not in meanings(header):
            continue
        taken = {*chosen, *table.columns, *LABELS}
        taken |= POSITION_FIELDS if position_fields(table) else set()
        taken |= _WINDOW if "window" in taken else {"window"} if taken & _WINDOW else set()
        for name in matches(respelt(header), "places"):
            known = name in taken or name in matches(header, "places")
            if not known and suited_share(table.sample(header), name) > 0.9:
                _take(table, name, header, "misspelt-column")
                break


def _sibling_load(table: Table, name: str, other: str) -> None:
    """ "Pickup amount" is a load beside "Delivery amount", though alone it may be money."""

    def rest(header: str, direction: str) -> list[str] | None:
        words = meanings(header)
        return sorted(word for word in words if word != direction) if direction in words else None

    if other in table.columns or not (own := rest(table.columns[name], name)):
        return
    for header in table.unused:
        if rest(header, other) == own and suited_share(table.sample(header), other) > 0.7:
            table.columns[other] = header
            return


def _riders(table: Table) -> None:
    """Students are the load at bus stops, though not in a list of schools."""
    counts = [
        header
        for header in table.unused
        if has_word(header, "riders")
        and set(meanings(header)[1:]).isdisjoint(("id", "serial", "attribute", "other"))
        and _holds(table, header, lambda cell: re.fullmatch(r"\d\d?", cell))
    ]
    if len(counts) == 1 and any(has_word(header, "bus_stop") for header in table.headers):
        _take(table, "delivery", counts[0], "guessed-load")


def _other_coordinate(table: Table) -> None:
    """Beside a latitude, a column of like numbers is the longitude, and the other way round."""
    for has, lacks, limit in (("lat", "lon", 180), ("lon", "lat", 90)):
        if has not in table.columns or lacks in table.columns:
            continue
        at = table.headers.index(table.columns[has])
        fitting = [
            header
            for header in table.headers[max(at - 1, 0) : at + 2]
            if header in table.unused
            and set(meanings(header)) <= {UNKNOWN, "0", "x", "y", "coordinates", has}
            and _holds(table, header, lambda cell: re.fullmatch(r"-?\d{1,3}[.,]\d{2,}", cell))
            and _median_size(table, header) <= limit
        ]
        if len(fitting) == 1:
            _take(table, lacks, fitting[0], "column-by-values")


def _median_size(table: Table, header: str) -> float:
    return median(abs(angle(c).value) for c in table.sample(header) if parses_with(angle)(c))


def likely_positions(table: Table) -> tuple[list[str], bool]:
    """The columns with three or more decimals, and whether the latitude is surely first."""
    headers = [header for header in table.unused if _holds(table, header, has_fine_decimals)]
    if len(headers) != 2:
        return headers, False
    first, second = (angle(next(filter(has_fine_decimals, table.sample(h)))).value for h in headers)
    if is_land(first, second) == is_land(second, first):
        return headers, False
    return headers if is_land(first, second) else headers[::-1], True


def _positions_from_cells(table: Table) -> None:
    labels = {header: name for name, header in table.columns.items() if name in LABELS}
    for header in [*table.unused, *labels]:
        if "window" in meanings(header) or "time" in meanings(header):
            continue
        if _holds(table, header, lambda cell: _PAIR.fullmatch(cell) and parses_with(pair)(cell)):
            table.columns.pop(labels.get(header, ""), None)
            table.columns["coordinates"] = header
            table.note("read-as-pairs", header=header)
            return
    headers, in_order = likely_positions(table)
    if in_order:
        lat, lon = headers
        table.columns |= {"lat": lat, "lon": lon}
        choice = Choice("column", "lat", (lat, lon))
        table.doubt("guessed-coordinates", lat=lat, lon=lon, choice=choice)


def _window_in_two_columns(table: Table) -> None:
    """Two columns of times, the second always later. One of them may be known already."""
    known = {name: table.columns[name] for name in ("earliest", "latest") if name in table.columns}

    def holds_times(header: str) -> bool:
        words = set(meanings(header))
        plain = "window" in words and _holds(table, header, is_number)
        return not words & _NO_WINDOW and (plain or _holds(table, header, is_clock_time))

    free = {header for header in table.unused if holds_times(header)} | set(known.values())
    pairs = list(pairwise(header for header in table.headers if header in free))
    # Where there are only two, the later may stand first.
    for first, second in [*pairs, pairs[0][::-1]] if len(pairs) == 1 else pairs:
        ends = {"earliest": first, "latest": second}
        if known.items() <= ends.items() and _is_later(table, first, second):
            table.columns |= ends
            table.guessed |= ends.keys() - known.keys()
            table.doubt("window-by-values", first=first, second=second)
            return


def _is_later(table: Table, first: str, second: str) -> bool:
    """Whether the times could be windows, and not durations or a record of when things happened."""
    is_time = parses_with(clock.parse_time)
    rows = set(zip(table.under(first), table.under(second), strict=True))
    times = [
        (clock.parse_time(a), clock.parse_time(b)) for a, b in rows if is_time(a) and is_time(b)
    ]
    spans = [(start.value, end.value or 24 * 60) for start, end in times]
    if not spans or any(end < start for start, end in spans):
        return False
    if all(start.bare and end.bare for start, end in times):
        return any(end > start for start, end in spans)
    whole_minutes = all(start % 1 == 0 for start, _ in spans)
    daytime = max(end for _, end in spans) >= 5 * 60
    return whole_minutes and daytime and median(end - start for start, end in spans) >= 15


def _window_in_one_column(table: Table) -> None:
    headers = [
        header
        for header in table.unused
        if _NO_WINDOW.isdisjoint(meanings(header)) and _holds(table, header, is_clock_window)
    ]
    # Of several, such as one for each day of the week, none can be told to be the right one.
    if len(headers) == 1:
        table.guessed.add("window")
        _take(table, "window", headers[0], "column-by-values")
