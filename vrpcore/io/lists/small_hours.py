"""Windows in the small hours, which may mean the afternoon, or the night that follows the day.

`1-4` among daytime windows is the afternoon. `01:00-03:00` beside `22:00-02:00`, with no daytime
window or with a depot that opens in the evening, comes after it.
"""

from collections.abc import Iterable, Sequence

from vrpcore.io.lists.clock import DAY, Span, Window
from vrpcore.io.lists.table import Table
from vrpcore.io.reading import Choice, Fields

_HOUR, _NOON = 60, 720
_EVENING = 16 * _HOUR
_AFTERNOON = Choice("assume", "small-hours", ("afternoon", "same-day"))
_NIGHT = Choice("assume", "small-hours", ("next-day", "same-day"))


def _bounded(spans: Iterable[Span]) -> dict[int, tuple[float, float]]:
    """The first and last time that each window names, unless it leaves the whole day open."""
    return {
        index: (start if start is not None else end or 0, end if end is not None else start or 0)
        for index, (start, end) in enumerate(spans)
        if start or (end and end < DAY - 1)
    }


def _later(span: Span, minutes: float) -> Span:
    start, end = span
    return None if start is None else start + minutes, None if end is None else end + minutes


def _is_small(start: float, end: float) -> bool:
    last = 8 * _HOUR if start < 4 * _HOUR else 7 * _HOUR
    return _HOUR <= start < 6 * _HOUR and start <= end <= last


def in_the_afternoon(table: Table, pairs: Sequence[Window], spans: list[Span]) -> list[Span]:
    """Among daytime windows, "1-4" and "9-5" are on a clock of twelve hours."""
    answer, ends = table.assumed("small-hours"), _bounded(spans)
    times = {index: [time for time in pairs[index] if time] for index in ends}
    unsaid = {i: ends[i] for i in ends if not any(time.half or time.day for time in times[i])}
    small = [i for i, (a, b) in unsaid.items() if _is_small(a, b)]
    over_noon = [i for i, (a, b) in unsaid.items() if _HOUR <= b < min(a, 9 * _HOUR) and a < 780]
    over_noon = [] if table.assumed("backward-windows") else over_noon
    suspects = {*small, *over_noon}
    others = [ends[index] for index in ends if index not in suspects]
    if not suspects or answer in _NIGHT.values:
        return spans
    if answer is None:
        if not all(4 * _HOUR <= a < 21 * _HOUR and a <= b <= 23 * _HOUR for a, b in others):
            return spans
        rows = table.rows_named(sorted(suspects))
        # A window from four or five in the morning may well be a baker's.
        odd = over_noon or [index for index in small if ends[index][0] < 4 * _HOUR]
        padded = any(time.padded for index in suspects for time in times[index])
        if any(end >= 13 * _HOUR for _, end in unsaid.values()):
            if odd and not padded and (over_noon or times[odd[0]][0].value <= 24):
                raise table.question("which-half-of-day", rows=rows, choice=_AFTERNOON)
            if odd and not padded:
                table.doubt("windows-at-night", rows=rows, choice=_AFTERNOON)
            return spans
        if padded or not odd or not (others or over_noon):
            if others or not padded:
                table.doubt("windows-at-night", rows=rows, choice=_AFTERNOON)
            return spans
    spans = list(spans)
    for index in small:
        spans[index] = _later(spans[index], _NOON)
    for index in over_noon:
        spans[index] = ends[index][0], ends[index][1] + _NOON
    say = table.note if answer else table.doubt
    say("windows-in-afternoon", rows=table.rows_named(sorted(suspects)), choice=_AFTERNOON)
    if early := [i for i, (a, b) in unsaid.items() if i not in suspects and b < 9 * _HOUR]:
        table.doubt("windows-left-in-morning", rows=table.rows_named(early))
    return spans


def after_midnight(spans: Iterable[Span]) -> list[int]:
    """If the windows are those of one night's shift, the ones that begin after its midnight."""
    ends = _bounded(spans)
    late = [b + DAY * (b < a) for a, b in ends.values() if a >= _EVENING]
    early = {index: both for index, both in ends.items() if both[0] < _EVENING}
    if not early or max(late, default=0) < 21 * _HOUR:
        return []
    dawn = _NOON if max(late) > DAY else 7 * _HOUR
    pause = min(a for a, _ in early.values()) + DAY - max(late)
    fits = pause <= 4 * _HOUR and all(a <= b <= dawn for a, b in early.values())
    return list(early) if fits else []


def on_the_next_day(table: Table, pairs: Sequence[Window], spans: list[Span]) -> list[Span]:
    """On a night shift, 01:00 comes after 23:00."""
    answer, rows = table.assumed("small-hours"), after_midnight(spans)
    days = [(time := start or end) and time.day for start, end in pairs]
    if answer == "next-day":
        rows = rows or [i for i, (_, end) in _bounded(spans).items() if end <= 7 * _HOUR]
    elif answer:
        return spans
    elif rows and (dates := set(filter(None, days))):
        rows = [index for index in rows if days[index] != min(dates)]
    if rows:
        sure = answer or any(days) or any(end and end > DAY for _, end in spans)
        say = table.note if sure else table.doubt
        say("windows-after-midnight", rows=table.rows_named(rows), choice=_NIGHT)
    moved = set(rows)
    return [_later(span, DAY) if index in moved else span for index, span in enumerate(spans)]


def after_opening(table: Table, customers: Sequence[Fields], hours: Span) -> None:
    """Where the vehicles leave in the evening, a window that is over by then is next morning's."""
    opening, closing = hours
    overnight = closing is not None and closing > DAY
    if opening is None or not (overnight or (closing is None and opening >= _EVENING)):
        return
    last = closing - DAY if closing else 7 * _HOUR
    moved = [
        c
        for c in customers
        if c.get("latest") and c["latest"] < opening and (c["earliest"] or 0) < last
    ]
    if moved and table.assumed("small-hours") != "same-day":
        for c in moved:
            c["earliest"], c["latest"] = _later((c["earliest"], c["latest"]), DAY)
            c |= {"windows": [_later(span, DAY) for span in c["windows"]]} if "windows" in c else {}
        names = [customer["id"] for customer in moved]
        say = table.note if overnight else table.doubt
        say("windows-after-opening", names=names, opening=opening, choice=_NIGHT)
