"""Text as words that can be compared. What the words mean is in `words.toml`."""

import re
import tomllib
import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any, NamedTuple

from anyascii import anyascii

SOURCE = files(__package__).joinpath("words.toml").read_text("utf-8")
DATA: dict[str, Any] = tomllib.loads(SOURCE)
_FIRST_SYLLABIC = "\u3040"
_WORD = re.compile(r"([\W_]*)(\d+|[^\W\d_\u3040-\ud7ff]+|[^\W\d_]+)")


class _PlainLetters(dict[int, str]):
    """For `str.translate`: no accents, and ASCII for Latin letters, digits and punctuation."""

    def __missing__(self, code: int) -> str:
        letter = chr(code)
        category = unicodedata.category(letter)
        if category[0] == "M" or category == "Cf":
            plain = ""
        elif category[0] in "PZ" or category == "Nd" or letter in "⁄−":
            plain = anyascii(letter)
        elif unicodedata.name(letter, "").startswith(("LATIN", "MODIFIER")):
            plain = anyascii(letter).lower()
        else:
            plain = letter if letter >= _FIRST_SYLLABIC else unicodedata.normalize("NFD", letter)[0]
        self[code] = plain
        return plain


_PLAIN = _PlainLetters()


class Word(NamedTuple):
    text: str
    """Letters or digits, never both."""
    gap: str
    """What parts it from the word before. Empty where they are written as one, as in "12b"."""
    is_number: bool
    after_comma: bool
    """Also after a bracket or the like, and at the start."""


def fold(text: str) -> str:
    if text.isascii():
        return text.lower()
    return unicodedata.normalize("NFKC", text.replace("½", " ½")).casefold().translate(_PLAIN)


def is_syllabic(text: str) -> bool:
    """Whether it begins in Korean, Chinese or Japanese script."""
    return text >= _FIRST_SYLLABIC


def split(text: str) -> list[Word]:
    # Those scripts may have no space between a town and its street.
    spaced = text if text.isascii() else _after_place().sub(r"\g<0> ", text)
    return [
        Word(word, gap, word.isdecimal(), bool(gap.strip(" .-/#'°")))
        for gap, word in _WORD.findall("," + fold(spaced))
    ]


@cache
def _after_place() -> re.Pattern[str]:
    return re.compile(rf"(?<=\w)(?:{'|'.join(DATA['place_endings'].split())})(?=[^\W\d]{{2}})")


@cache
def listed(name: str) -> frozenset[str]:
    """The words of one of the lists."""
    entry = DATA[name]
    return frozenset(fold(entry if isinstance(entry, str) else " ".join(entry)).split())


@cache
def shortest(*names: str) -> dict[str, str]:
    """The first word of its group, for each word in these lists of groups."""
    groups = [fold(group).split() for name in names for group in DATA[name]]
    return {word: group[0] for group in groups for word in group}


@lru_cache(maxsize=1 << 16)
def stem_and_kind(word: str) -> tuple[str, str]:
    """ "hauptstrasse" is ("haupt", "st"), "road" is ("", "rd") and "north" is ("n", "")."""
    kinds = shortest("kinds")
    if word in kinds:
        return "", kinds[word]
    if endings := [ending for ending in listed("endings") if word.endswith(ending)]:
        ending = max(endings, key=len)
        return word.removesuffix(ending), kinds[ending]
    return shortest("compass", "abbreviations").get(word, word), ""


def is_ordinal_ending(words: Sequence[Word], at: int) -> bool:
    after_number = 0 < at < len(words) and words[at - 1].is_number and words[at].gap in ("", "-")
    return after_number and words[at].text in listed("ordinals")


def joined(texts: Sequence[str]) -> str:
    """Without spaces, which people put differently, except between two numbers."""
    key = ""
    for text in texts:
        key += " " + text if key[-1:].isdecimal() and text[:1].isdecimal() else text
    return key
