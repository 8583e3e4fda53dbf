"""House numbers as keys: "23 B" and "23b" are one, and "12-16" is also 12, 14 and 16."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from anyascii import anyascii

from vrpcore.travel.addresses.words import Word, listed, shortest, split

_WIDEST_RANGE = 20
_MOST_INTERPOLATED = 1000


def number_key(words: Sequence[Word]) -> str:
    key = ""
    for word in words:
        if word.is_number:
            between = word.gap.strip() if word.gap.strip() in ("-", "/") else " "
            key += between * key[-1:].isdecimal() + (word.text.lstrip("0") or "0")
        elif key or word.text not in listed("number_signs"):
            key += anyascii(shortest("number_endings").get(word.text, word.text)).lower()
    return key


@lru_cache(maxsize=1 << 16)
def house_keys(number: str, ranges: bool) -> dict[str, bool]:
    """The keys of a number on the map, and whether each is the whole of it."""
    parts = [number_key(split(part)) for part in re.split(r"[;,+&]", number)]
    within = [key for part in parts for key in _within(part)] if ranges else []
    keys = dict.fromkeys(parts + within, False) | {number_key(split(number)): True}
    return {key: whole for key, whole in keys.items() if key}


def _within(key: str) -> list[str]:
    if ends := range_ends(key):
        first, last = ends
        return [str(number) for number in range(first, last + 1, 1 if (last - first) % 2 else 2)]
    if letters := re.fullmatch(r"(\d+)([a-z])\1?([a-z])", key):
        return [letters[1] + chr(code) for code in range(ord(letters[2]), ord(letters[3]) + 1)]
    return []


def range_ends(key: str) -> tuple[int, int] | None:
    if found := re.fullmatch(r"(\d{1,6})-(\d{1,6})", key):
        first, last = int(found[1]), int(found[2])
        if 0 < last - first <= _WIDEST_RANGE:
            return first, last
    return None


def leading_number(key: str) -> int | None:
    found = re.match(r"\d{1,6}", key)
    return int(found[0]) if found else None


def interpolated(first: str, last: str, rule: str) -> Iterator[tuple[str, float]]:
    """The numbers between two on an `addr:interpolation` line, and how far along each is."""
    keys = [number_key(split(number)) for number in (first, last)]
    ends = [end for key in keys if (end := re.fullmatch(r"(\d{1,6})([a-z]?)", key))]
    if len(ends) < 2:
        return
    lettered = rule == "alphabetic"
    if lettered:
        step = int(ends[0][1] == ends[1][1])
        start, stop = (ord(end[2]) if end[2] else ord("a") - 1 for end in ends)
    else:
        step = int(rule) if rule.isdecimal() else {"all": 1, "odd": 2, "even": 2}.get(rule, 0)
        start, stop = (int(end[1]) for end in ends)
    if step and (stop - start) % step == 0 and abs(stop - start) <= _MOST_INTERPOLATED:
        for value in range(min(start, stop) + step, max(start, stop), step):
            number = ends[0][1] + chr(value) if lettered else str(value)
            yield number, (value - start) / (stop - start)
