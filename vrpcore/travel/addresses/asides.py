"""The words that do not help to find the house: a flat, a floor, a firm, a country."""

import re
from collections.abc import Collection, Iterator, Sequence

from vrpcore.travel.addresses.words import DATA, Word, is_ordinal_ending, listed, stem_and_kind

_LONGEST_COUNTRY = 4


def within_house(
    words: Sequence[Word], postcodes: Collection[int], street: Collection[int] = ()
) -> set[int]:
    """The positions of "Flat 3", "2nd floor" and "rear", but not of "Via della Scala 3"."""
    found: set[int] = set()
    for at, word in enumerate(words):
        if at in street:
            continue
        if word.text in listed("positions"):
            found.add(at)
        elif word.text in listed("units") or word.text in listed("closing_units"):
            found |= {at, *_value_of_unit(words, at, postcodes)}
    return found


def _value_of_unit(words: Sequence[Word], at: int, postcodes: Collection[int]) -> range:
    ordinal = is_ordinal_ending(words, at - 1)
    start = at - 1 - ordinal
    counted = start >= 0 and words[start].is_number and not words[at].after_comma
    # The house number follows its street's name, where a floor follows a number or a comma.
    apart = counted and (words[start].after_comma or _ends_number(words, start - 1))
    marked = len(words[at - 1].text) > 1 or apart if ordinal else words[at].gap in ("", ".", ". ")
    if counted and marked:
        return range(start, at)
    if words[at].text in listed("units"):
        if not words[at].after_comma and _names_floor(words[at - 1]):
            return range(at - 1, at)
        first = at + 1 + (at + 1 < len(words) and words[at + 1].text in listed("number_signs"))
        if first < len(words) and not words[first].after_comma and first not in postcodes:
            value = words[first]
            if len(value.text) <= (4 if value.is_number else 1):
                end = first + 1
                while end < len(words) and words[end].gap in ("", "-"):
                    end += 1
                return range(at + 1, end)
    return range(start, at) if apart else range(0)


def _names_floor(word: Word) -> bool:
    """ "Ground" or "second"."""
    ordinal = not word.is_number and stem_and_kind(word.text)[0].isdecimal()
    return ordinal or word.text in listed("floors")


def _ends_number(words: Sequence[Word], at: int) -> bool:
    return words[at].is_number or (at > 0 and len(words[at].text) == 1 and words[at - 1].is_number)


def countries(words: Sequence[Word]) -> set[int]:
    found: set[int] = set()
    for start in range(len(words)):
        for end in range(start + 1, min(start + _LONGEST_COUNTRY, len(words)) + 1):
            if "-".join(word.text for word in words[start:end]) in listed("countries"):
                found.update(range(start, end))
    return found


def postcode_shapes(words: Sequence[Word]) -> Iterator[range]:
    """What looks like a postcode with letters, or is a country's letters before one: "CH-8000"."""
    for at, word in enumerate(words):
        if len(word.text) > 2 or word.is_number or not word.gap:
            continue
        rest = " ".join(word.text for word in words[at : at + 6])
        for pattern in DATA["postcodes"]:
            if (found := re.match(pattern + r"\b", rest)) and not words[at + 1].gap:
                yield range(at, at + found[0].count(" ") + 1)
        if re.match(r"\w+ \d{4}", rest) and words[at + 1].gap == "-":
            yield range(at, at + 1)
