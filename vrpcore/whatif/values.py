"""The values of a sweep as people type them: `3,4,5`, `08:00`, `+20%`, `100..200/25`."""

import math
import re
from decimal import Decimal

from vrpcore.model import InputError
from vrpcore.model.clock import parse_clock

Value = bool | int | float | str | None
"""A new value. Text that ends in % is a change from the present one, and `None` is the default."""

MAX_POINTS = 400
_WORDS: dict[str, Value] = {"true": True, "false": False, "none": None, "null": None}
_NUMBER = r"[+-]?(?:\d{1,20}(?:\.\d{0,20})?|\.\d{1,20})(?:e[+-]?\d{1,2})?"
_RANGE = re.compile(r"(.+?)\.\.(.+?)(?:/(.+))?")


def read_values(text: str) -> list[Value]:
    """Values with commas between them. `FROM..TO/STEP` stands for all the steps between."""
    values: list[Value] = []
    for part in map(str.strip, text.split(",")):
        if not part:
            raise InputError.of("missing-value", text=text)
        span = _RANGE.fullmatch(part) if len(part) < 200 else None
        values += _steps(span[1], span[2], span[3] or "1") if span else [read_value(part)]
        check_points(len(values))
    return values


def read_value(text: str) -> Value:
    word = text.strip().lower().replace("−", "-")
    if word in _WORDS:
        return _WORDS[word]
    if ":" in word and (minutes := parse_clock(word)) is not None:
        return _plain(minutes)
    if re.fullmatch(_NUMBER, word):
        return _plain(float(word))
    if re.fullmatch(_NUMBER + r"\s*%", word):
        return percent_text(float(word[:-1]))
    return text.strip()


def is_signed(text: str) -> bool:
    """Whether a number is written with a plus sign, alone or in a range."""
    return "%" not in text and bool(re.search(r"(^|\.\.)\s*\+\s*\.?\d", text))


def value_text(value: Value) -> str:
    """The text that `read_value` reads as this value."""
    if value is None or isinstance(value, bool):
        return str(value).lower()
    return value if isinstance(value, str) else str(_plain(value))


def percent_text(percent: float) -> str:
    return f"{percent:+.10g}%" if percent else "0%"


def percent_of(value: Value) -> float | None:
    """The 20 of "+20%"."""
    if isinstance(value, str) and re.fullmatch(_NUMBER + "%", value):
        return float(value[:-1])
    return None


def factor_of(value: Value) -> float:
    """The 1.2 of "+20%"."""
    percent = 0 if value == 0 else percent_of(value)
    if percent is None or percent < -100:
        raise InputError.of("not-a-percentage")
    return 1 + percent / 100


def magnitude(value: Value) -> float | None:
    """Where a value lies on an axis, if it is a number or a percentage."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return value
    return percent_of(value)


def check_points(count: int) -> None:
    if count > MAX_POINTS:
        raise InputError.of("too-many-points", count=count, most=MAX_POINTS)


def _steps(first: str, last: str, step: str) -> list[Value]:
    read = [read_value(text) for text in (first, last, step)]
    sizes = [Decimal(repr(size)) for size in map(magnitude, read) if size is not None]
    if len(sizes) < 3 or not sizes[2]:
        raise InputError.of("not-a-range", first=first, last=last, step=step)
    begin, end = sizes[:2]
    stride = abs(sizes[2]) if end >= begin else -abs(sizes[2])
    count = math.floor((end - begin) / stride) + 1
    check_points(count)
    relative = any(isinstance(value, str) for value in read)
    numbers = [float(begin + index * stride) for index in range(count)]
    return [percent_text(number) if relative else _plain(number) for number in numbers]


def _plain(number: float) -> int | float:
    return int(number) if number == int(number) else number
