"""The keys under which a name is stored and looked up, and when two differ by a slip."""

import re
import unicodedata
import zlib
from collections.abc import Iterator, Sequence
from enum import IntEnum
from functools import cache, lru_cache

from anyascii import anyascii
from rapidfuzz.distance import OSA

from vrpcore.travel.addresses.words import (
    DATA,
    Word,
    is_ordinal_ending,
    is_syllabic,
    joined,
    listed,
    shortest,
    split,
    stem_and_kind,
)

_ALTERNATIVES = re.compile(r";| [-–/] |/(?=\D)")


class Form(IntEnum):
    """How a key differs from its name."""

    WRITTEN = 0
    SHORT = 1
    """Abbreviated: "N Main St"."""
    BARE = 2
    """Without its kind or its compass point, or with initials: "Main", "Via G. Verdi"."""
    MISSPELT = 3
    PARTIAL = 4
    """Its last word alone, as in "Via Verdi"."""
    DISTANT = 5
    """Several letters differ."""


def written(words: Sequence[Word]) -> str:
    return joined([word.text for word in words])


def _parts(words: Sequence[Word]) -> tuple[list[str], list[str]]:
    """The abbreviated words that tell a street from others, and its kinds."""
    fillers = listed("fillers")
    parts = [
        # Amid a name a letter is an initial, not the "G." of "Gasse".
        (word.text, "")
        if _is_initial(word) and 0 < at < len(words) - 1
        else stem_and_kind(word.text)
        for at, word in enumerate(words)
        if not (word.text in fillers and at + 1 < len(words)) and not is_ordinal_ending(words, at)
    ]
    return [stem for stem, _ in parts if stem], [kind for _, kind in parts if kind]


def _is_initial(word: Word) -> bool:
    return len(word.text) == 1 and not is_syllabic(word.text)


def short(words: Sequence[Word]) -> str:
    """Abbreviated, and with the kind of street last."""
    stems, kinds = _parts(words)
    return joined(stems + kinds)


def abbreviated(name: str) -> str:
    """The same for "Hauptstr." and "Hauptstraße", but not for "Park Grove" and "Grove Park"."""
    words = (word.text for word in split(name) if word.text not in listed("fillers"))
    return joined(["".join(stem_and_kind(word)) for word in words]) or name


@lru_cache(maxsize=4096)
def has_kind(name: str) -> bool:
    return bool(_parts(split(name))[1])


def _spellings(name: str) -> Iterator[list[Word]]:
    """Also each language of "Rue Haute - Hoogstraat", and a name without its brackets."""
    name = unicodedata.normalize("NFC", name).lower()
    texts = {name, *_ALTERNATIVES.split(name), name.partition("(")[0]}
    if not name.isascii():
        texts |= {text.translate(table) for text in texts for table in _respellings()}
        texts |= {anyascii(text).replace("'", "") for text in texts if not is_syllabic(text)}
    return filter(None, map(split, texts))


@cache
def _respellings() -> list[dict[int, str]]:
    return [str.maketrans(table) for table in DATA["spellings"]]


def street_keys(name: str) -> dict[str, Form]:
    keys: list[tuple[Form, str]] = []
    for words in _spellings(name):
        stems, kinds = _parts(words)
        keys += [(Form.WRITTEN, written(words)), (Form.SHORT, joined(stems + kinds))]
        core = [stem for stem in stems if stem not in listed("compass")]
        if not core or is_syllabic(name):
            continue
        points = [stem for stem in stems if stem in listed("compass")]
        bare = [core + kinds, points + core + kinds, core + points + kinds]
        apart = any(word.text in listed("kinds") for word in words)
        if apart and not all(map(str.isdecimal, stems)):
            bare.append(stems)
        if len(core) > 1 and all(map(str.isalpha, core)):
            bare.append([stem[0] for stem in core[:-1]] + core[-1:] + kinds)
            if not kinds or words[0].text in listed("kinds"):
                keys.append((Form.PARTIAL, joined(core[-1:] + kinds)))
        keys += [(Form.BARE, joined(texts)) for texts in bare]
    return {key: form for form, key in sorted(keys, reverse=True) if key}


def short_place(words: Sequence[Word]) -> str:
    """ "City of St. Albans" and "Saint Albans" give the same."""
    kept = [word for word in words if word.text not in listed("place_words")]
    return _place_ending().sub("", short(kept))


@cache
def _place_ending() -> re.Pattern[str]:
    return re.compile(rf"(?<=..)(?:{'|'.join(DATA['place_endings'].split())})$")


def place_keys(name: str) -> dict[str, Form]:
    keys: list[tuple[Form, str]] = []
    for words in _spellings(name):
        keys += [(Form.WRITTEN, written(words)), (Form.SHORT, short_place(words))]
        joints = (at for at, word in enumerate(words) if at and word.text in listed("place_joints"))
        keys += [(Form.SHORT, written(words[:at])) for at in joints]
    return {key: form for form, key in sorted(keys, reverse=True) if key}


def postcode_key(words: Sequence[Word]) -> str:
    return "".join(word.text for word in words)


def signatures(key: str, length: int) -> list[int]:
    """A key of this length that is one slip from `key` shares one of these with it.

    Each leaves out a third, and a letter more for two letters swapped across its end.
    """
    cuts = 0, length // 3, 2 * length // 3, length
    tails = [max(length - cut - 1, 0) for cut in cuts[1:]]
    ends = zip(cuts, tails, strict=False)
    return [zlib.crc32(f"{length} {key[:a]} {key[len(key) - b :]}".encode()) for a, b in ends]


def is_slip(words: Sequence[Word], typed: str, key: str, name: str) -> bool:
    """Whether words, typed one letter away from a name's key, can mean that name.

    "E 42 St" does not mean "W 42 St", "E 43 St" or "E 42 Ct".
    """
    if re.findall(r"\d+", typed) != re.findall(r"\d+", key):
        return False
    if len(typed) < len(key) and typed == written(words) and key in _written_keys(name):
        return True
    # In a short name of syllables, another syllable is another name.
    if len(key) < 4 and OSA.distance(*(unicodedata.normalize("NFD", k) for k in (typed, key))) > 1:
        return False
    return any(_marks(words) <= _marks(spelling) for spelling in _spellings(name))


def _written_keys(name: str) -> set[str]:
    return set(map(written, _spellings(name)))


def _marks(words: Sequence[Word]) -> set[str]:
    """The parts of a name in which one letter makes another name."""
    stems, kinds = _parts(words)
    points = shortest("compass")
    return {*kinds, *(s for s in stems if s in points or (len(s) == 1 and not is_syllabic(s)))}
