"""Telling the user which columns were read, which may have been missed, and which are lacking."""

import re
from collections.abc import Iterable, Iterator

from vrpcore.io.limits import too_many_rows
from vrpcore.io.lists.address_columns import address_columns
from vrpcore.io.lists.cell_kinds import are_codes, is_clock_time, is_clock_window, is_date
from vrpcore.io.lists.column_guesses import likely_positions
from vrpcore.io.lists.coordinates import position_fields
from vrpcore.io.lists.depot_rows import is_flag
from vrpcore.io.lists.fields import USUAL_FIELDS
from vrpcore.io.lists.header_matches import matches
from vrpcore.io.lists.numbers import is_number, share, split
from vrpcore.io.lists.shipments import AS_SHIPMENTS, origin_columns
from vrpcore.io.lists.table import Table
from vrpcore.io.lists.vocabulary import (
    DIGITS,
    MASSES,
    MINUTES,
    UNKNOWN,
    has_word,
    meanings,
    respelt,
)
from vrpcore.io.reading import Choice
from vrpcore.messages import Message

_LOADS = {"demand", "weight", "load", "quantity", "goods", "volume", "amount", "litres", *MASSES}
_FIGURES = {
    *("delivery", "pickup", "unload", "loading", "capacity", "time", "duration", "stay", "service"),
    *("open", "close", "arrival", "wait", "stock", *_LOADS, *MINUTES),
}
_VAGUE = {UNKNOWN, DIGITS, "count", "total", "party", "commodity", "trips", "home", "range"}
_NO_FIGURES = {
    *("cost", "id", "lat", "lon", "x", "y", "coordinates", "address", "name", "type", "distance"),
}
_WORDY = ({"time"}, {"delivery", "time"}, {"open", "hours"}, {"open", "time"}, {"goods", "amount"})
"""Headers whose cells may be words such as "morning" or "large"."""
_ASKED = (("rule", "feature"), ("rule", "urgent"))
"""How the meanings of a cell such as "Frozen" or "Urgent" begin."""
_ROUTES = ({"shift"}, {"trips"})
_TIME = re.compile(r"(?i)(?<![\w:])[012]?\d(?::[0-5]\d(?!\d)| ?(?:[ap]m|uhr)\b)")
_FIELD_OF_WORD = {
    "vehicle": "vehicles",
    "driver": "vehicles",
    "depot": "own_depot",
    "skills": "skills",
    "feature": "skills",
    "volume": "volume",
}
_CODES = ("field", "name", "option")
"""The fields of a message that hold the name of a list's field or of an option, not a header."""


def check_positions(table: Table) -> None:
    if position_fields(table):
        return
    if table.sheet.too_long:
        raise too_many_rows()
    if table.located:
        headers = [header for _, header in address_columns(table, table.chosen)[0]]
        raise table.question("only-addresses", headers=headers)
    if not table.headed:
        fine = [str(table.headers.index(header) + 1) for header in likely_positions(table)[0]]
        if len(fine) == 2:
            raise table.question("no-header-but-coordinates", lat=fine[0], lon=fine[1])
        raise table.question("no-header")
    for has, lacks in (("lat", "longitude"), ("lon", "latitude"), ("x", "y"), ("y", "x")):
        if has in table.columns:
            raise table.question("one-coordinate", header=table.columns[has], lacks=lacks)
    addresses = [header for header in table.headers if "address" in meanings(header)]
    if addresses and len(likely_positions(table)[0]) < 2:
        raise table.question("no-street-column", headers=addresses)
    raise table.question("no-coordinates", headers=table.headers)


def note_columns(table: Table) -> None:
    columns = sorted(table.columns.items(), key=lambda column: column[0] not in USUAL_FIELDS)
    read = [Message("field-from", field=n, header=h) for n, h in columns if n != h]
    kept = [header for header in table.unused if table.sample(header)]
    said = [Message("columns-read", columns=read)] if read else []
    said += [Message("columns-carried", headers=kept)] if kept else []
    if not table.columns.keys() & {"delivery", "pickup"}:
        said.append(Message("no-load-column"))
    if said:
        table.remarks.notes.insert(0, Message("columns-summary", parts=said))


def report_unread_columns(table: Table) -> None:
    """Name each unused column that could change a plan, unless a remark has named it already."""
    said = [m for m in table.remarks.doubts + table.remarks.notes if not _is_summary(m)]
    settled = {*_texts_in(said), *table.address_headers}
    if (origins := origin_columns(table)) and origins[0] not in table.heeded:
        table.doubt("origins-ignored", headers=origins, choice=AS_SHIPMENTS)
    figures, rules = [], []
    for header in table.unused:
        if header in settled or not (cells := table.sample(header)):
            continue
        fields = dict(_possible_fields(table, header, cells))
        if name := next((name for name in fields if name not in table.options.columns), None):
            choice = Choice("column", name, (header,))
            table.doubt("unread-column", header=header, what=fields[name], choice=choice)
        elif _is_switched_off(table, header, fields):
            continue
        elif _may_be_rule(header, cells):
            rules.append(header)
        elif _may_be_time_or_load(header, cells) or _TIME.search("\n".join(table.under(header))):
            figures.append(header)
    if figures:
        table.doubt("unused-figures", headers=figures)
    if rules:
        table.doubt("unused-rules", headers=rules)


def _is_summary(message: Message) -> bool:
    inner = message.fields["problem"] if message.code == "in-table" else message
    return bool(inner.code == "columns-summary")


def _texts_in(value: object) -> Iterator[str]:
    """The texts in the fields of messages."""
    if isinstance(value, Message):
        yield from _texts_in([part for name, part in value.fields.items() if name not in _CODES])
    elif isinstance(value, str):
        yield value
    elif isinstance(value, list | tuple | Choice):
        for part in value.values if isinstance(value, Choice) else value:
            yield from _texts_in(part)


def _is_switched_off(table: Table, header: str, fields: Iterable[str]) -> bool:
    """Whether the user has left unread the field that this column would be."""
    names = {*fields, *matches(header, "places"), *matches(header, "rules")}
    names |= {_FIELD_OF_WORD[word] for word in meanings(header) if word in _FIELD_OF_WORD}
    ignored = "priority" in names and table.assumed("priority") == "ignore"
    return ignored or any(table.chosen.get(name) == "" for name in names)


def _may_be_rule(header: str, cells: list[str]) -> bool:
    words = set(meanings(header))
    own = has_word(header, "assigned") or has_word(header, "demanded")
    if words - {"filler", "id", "name", "delivery"} == {"depot"} or (own and "depot" in words):
        # Yes and no, or the word "depot", mark the depots; the names of several assign the stops.
        return len(set(cells)) > 1 and not is_flag(cells) and not _marks_depots(cells)
    if words - {"flag", "filler", "party"} == {"pickup"} and is_flag(cells):
        return True
    if any(len(c) < 15 and meanings(c)[:2] in _ASKED and UNKNOWN not in meanings(c) for c in cells):
        return True
    return bool(words & {"rule", "vehicle"}) or words - {"id", "name", "serial"} in _ROUTES


def _marks_depots(cells: list[str]) -> bool:
    return any(meanings(cell) == ("depot",) or cell in ("d", "D") for cell in cells)


def _may_be_time_or_load(header: str, cells: list[str]) -> bool:
    words = _figure_words(header) | _figure_words(respelt(header))
    if words & {"window", "date", "earliest", "latest"} or words - {"filler", "party"} in _WORDY:
        return True
    tests = is_clock_time, is_clock_window, is_date, _has_unit
    if any(share(cells, test) > 0.5 for test in tests):
        return True
    # Amounts are also written as "1 1/2", "2 x 20" or "3+1".
    if (
        words & _LOADS
        and not words & _NO_FIGURES
        and share(cells, lambda c: c[0].isnumeric()) > 0.5
    ):
        return True
    numeric = share(cells, lambda cell: is_number(cell) or ":" in cell) > 0.5
    return numeric and ("rate" in words or bool(words & _FIGURES and not words & _NO_FIGURES))


def _figure_words(header: str) -> set[str]:
    """Its meanings, less those that name no load in "Total amount", "Item SKU" or "Item #"."""
    words = set(meanings(header))
    if words & {"other", "attribute", "event", "total", "shipping"}:
        words.discard("amount")
    if words & {"other", "attribute"} or meanings(header)[-1:] == ("serial",):
        words -= {"delivery", "goods"}
    return words


def _has_unit(cell: str) -> bool:
    """ "12 kg" or "15 min", but not the house number "12 T"."""
    unit = written.unit if (written := split(cell)) else ""
    return len(unit) > 1 and bool(set(meanings(unit)) & {*_LOADS, *MINUTES})


def _possible_fields(table: Table, header: str, cells: list[str]) -> Iterator[tuple[str, str]]:
    """The fields that the list lacks and this column may hold, each with its name in a warning."""
    read, words = table.columns.keys(), _figure_words(header)
    numeric = share(cells, is_number) > 0.5
    for name, match in matches(header, "places").items():
        if match.tier == 0 and name in ("delivery", "pickup", "service") and name not in read:
            yield name, f"the {name}"
    if words & {"event", "rate"} or words == {"party", "date"}:
        return
    foreign = words & {"other", "attribute", "cost", "id", "vehicle", "capacity", "travel"}
    if not read & {"delivery", "pickup"} and numeric and not foreign:
        unknown = _is_vague(header) and _could_be_loads(table, header, cells)
        if unknown or words & {"stock", *_LOADS}:
            yield "delivery", "loads"
    collected = "pickup" in words and not words & {"lat", "lon", "id", "time", "duration", *MINUTES}
    if "pickup" not in read and numeric and collected:
        yield "pickup", "pick-ups"
    if "window" not in read and not {"earliest", "latest"} <= read:
        if share(cells, is_clock_time) > 0.5 or (numeric and "window" in words):
            starts = words & {"start", "earliest", "open"} or "latest" in read
            yield "earliest" if starts else "latest", "one end of the time windows"
        elif "window" in words or share(cells, is_clock_window) > 0.5:
            yield "window", "time windows"
    timed = numeric and words & {"time", "duration", "minutes"} and not foreign
    if timed and not read & {"service", "unload_time"}:
        yield "service", "service times"


def _is_vague(header: str) -> bool:
    """ "No. of guests" counts something unknown, and "Door no." does not."""
    words = meanings(header)
    counted = {*words[1:]} - {"filler"} if words[:1] == ("serial",) else set()
    return (counted or set(words)) <= _VAGUE


def _could_be_loads(table: Table, header: str, cells: list[str]) -> bool:
    """Numbers under an unknown header, which are neither codes nor negative."""
    plain = all(re.fullmatch(r"\d{1,4}(?:[.,]\d{1,3})?", cell) for cell in cells)
    return plain and header != table.headers[0] and not are_codes(cells) and not is_flag(cells)
