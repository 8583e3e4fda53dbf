"""Figures and lists as a planner writes them."""

import math
from collections.abc import Iterable


def clock(minutes: float) -> str:
    """A time of day: 480 is "08:00", and 1500 is "01:00 +1d"."""
    if not math.isfinite(minutes):
        return "never"
    days, rest = divmod(round(minutes), 24 * 60)
    return f"{rest // 60:02d}:{rest % 60:02d}" + (f" {days:+d}d" if days else "")


def span(minutes: float) -> str:
    """A length of time: "7.5 min", or "2 h 05 min"."""
    if not math.isfinite(minutes):
        return "endless"
    if minutes < 60:
        return f"{round(minutes, 1):g} min"
    hours, rest = divmod(round(minutes), 60)
    return f"{hours:,} h {rest:02d} min"


def window(earliest: float | None, latest: float | None) -> str:
    """A time window: "08:00–12:00", "from 08:00", "by 12:00", or nothing."""
    if latest is None:
        return f"from {clock(earliest)}" if earliest else ""
    return (f"{clock(earliest)}–" if earliest else "by ") + clock(latest)


class Quantity(float):
    """A figure that `amount` writes with its unit."""

    text: str

    @classmethod
    def of(cls, value: float, text: str) -> "Quantity":
        made = cls(value)
        made.text = text
        return made


def amount(value: float) -> str:
    """A load, distance or sum of money, with no more decimals than matter."""
    if isinstance(value, Quantity):
        return value.text
    if 0 < abs(value) < 1:
        return f"{value:.3g}"
    return f"{value:,.2f}".rstrip("0").rstrip(".")


def counted(number: int, noun: str) -> str:
    """A number with its noun: "1 van", "3 vans"."""
    return f"{number:,} {noun}{'' if number == 1 else 'es' if noun.endswith('ss') else 's'}"


def listed(
    items: Iterable[object], last: str = "and", *, most: int = 6, quote: str = "'", width: int = 60
) -> str:
    """Some things in a sentence: "'a', 'b' and 3 more"."""
    things = list(items)
    words = [f"{quote}{str(thing)[:width]}{quote}" for thing in things[:most]]
    if len(things) > most:
        words.append(f"{len(things) - most:,} more")
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)
