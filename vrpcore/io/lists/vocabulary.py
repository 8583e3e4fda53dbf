"""From a header's words to the field that it names. The words are in vocabulary.toml."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any, Literal, NamedTuple

Kind = Literal["places", "fleet", "legs"]
UNKNOWN, DIGITS = "?", "0"
MASSES = {"kg": 1.0, "tonnes": 1000.0, "grams": 0.001, "pounds": 0.45359237}
MINUTES = {"minutes": 1.0, "hours": 60.0, "seconds": 1 / 60}
KILOMETRES = {"km": 1.0, "m": 0.001, "miles": 1.609344}
_HARMLESS = {"filler", "party", "litres", DIGITS, *MASSES, *MINUTES, *KILOMETRES}
_LONGEST_HEADER = 80
_SHORT_PARTS = {"id", "x", "y", "tw", "to", "no", "nr", "kg", "is", "of"}
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_TOKEN = re.compile(r"[a-z]+|\d+|#|[^\W\da-z_]+")
_REWRITES = (
    (re.compile(r"(?<![a-z])m\^?3\b"), " cbm"),
    (re.compile(r"# ?(?=\d)|^# ?(?=\w)"), ""),
    (re.compile(r"^min(?=[ _.]+[a-z])"), "minimum"),
    (re.compile(r"(?<=\w\w)([명名])$"), r" \1"),
)
_PLAIN_LETTERS = {ord("đ"): "d", ord("ı"): "i", ord("ł"): "l"} | dict.fromkeys(range(0x300, 0x370))


class Match(NamedTuple):
    """How well a header names a field. Lower sorts first."""

    tier: int
    """0: surely; 1: surely, but with more words; 2: likely."""
    entry: int
    extra_words: int


@cache
def _data() -> dict[str, Any]:
    return tomllib.loads(files(__package__).joinpath("vocabulary.toml").read_text("utf-8"))


def fold(text: str) -> str:
    """Text without case, accents or full-width forms."""
    if text.isascii():
        return text.lower()
    plain = unicodedata.normalize("NFKD", text).casefold().translate(_PLAIN_LETTERS)
    return unicodedata.normalize("NFC", plain)


def squash(text: str) -> str:
    return re.sub(r"[\s_.-]+", "", fold(text))


@cache
def cell_words(group: str) -> frozenset[str]:
    return frozenset(squash(word) for word in _data()["cells"][group].split())


@cache
def _meanings() -> dict[str, str]:
    groups = {"qualifier": _data()["cells"]["qualifier"]} | _data()["words"]
    return {squash(word): name for name, words in groups.items() for word in words.split()}


@cache
def pattern_of(*names: str) -> re.Pattern[str]:
    """Finds, in squashed text, any word with one of these meanings: a quick first sieve."""
    return re.compile("|".join(re.escape(w) for w, name in _meanings().items() if name in names))


@cache
def _long_words() -> re.Pattern[str]:
    words = [w for w in _meanings() if len(w) >= (2 if w[0] >= "\u3000" else 7)]
    return re.compile(f"({'|'.join(sorted(words, key=len, reverse=True))})")


def _meaning(word: str) -> str | None:
    known = _meanings()
    if word in known or len(word) < 3 or word[-1] != "s":
        return known.get(word)
    return known.get(word[:-1]) or (known.get(word[:-2]) if word[-2] == "e" and word[5:] else None)


@lru_cache(maxsize=4096)
def _parts(word: str) -> tuple[str, ...] | None:
    """The meanings in a compound that is made of known words alone."""
    for cut in range(min(len(word), 20), 0, -1):
        part = word[:cut]
        if cut > 2 or part in _SHORT_PARTS or part[0] >= "\u3000":
            meaning = _meaning(part)
            rest = _parts(word[cut:]) if meaning and word[cut:] else ()
            if meaning and rest is not None:
                return meaning, *rest
    return None


def _read(tokens: list[str]) -> Iterator[str]:
    while tokens:
        for length in range(min(len(tokens), 4), 0, -1):
            look_up = _meanings().get if len(tokens[length - 1]) < 3 else _meaning
            if meaning := look_up("".join(tokens[:length])):
                yield meaning
                break
        else:
            word = tokens[0]
            if word.isdecimal():
                yield DIGITS
            else:
                pieces = filter(None, _long_words().split(word))
                yield from _parts(word) or (_meanings().get(p, UNKNOWN) for p in pieces)
        tokens = tokens[length:]


@lru_cache(maxsize=4096)
def meanings(text: str) -> tuple[str, ...]:
    """What each word means, in order: "readyTime (min)" is earliest, time, minutes."""
    plain = fold(_CAMEL.sub(" ", text[:_LONGEST_HEADER]))
    for pattern, plainer in _REWRITES:
        plain = pattern.sub(plainer, plain)
    return tuple(_read(_TOKEN.findall(plain)))


def unit_in(text: str, units: Mapping[str, float]) -> str | None:
    return next((word for word in reversed(meanings(text)) if word in units), None)


@lru_cache(maxsize=4096)
def matches(header: str, kind: Kind) -> dict[str, Match]:
    """The fields that this header could name, in that kind of table."""
    words = meanings(header)
    whole, found = squash(header), {}
    for field, rule in _data()[kind].items():
        # A capital letter alone is more often the name of a place.
        if (whole if len(whole) > 1 else header) in rule.get("whole", "").split():
            found[field] = Match(2, 99, 0)
        elif (len(whole) > 1 or whole in "xy#n" or not whole.isascii()) and (
            match := _match(words, rule, kind)
        ):
            found[field] = match
    ends = [end for end in ("earliest", "latest") if end in found and found[end].tier < 2]
    if ends and kind == "places":
        found.pop("window", None)
    return found


def fields_of(kind: Kind) -> list[str]:
    return list(_data()[kind])


def _match(words: tuple[str, ...], rule: Mapping[str, Any], kind: Kind) -> Match | None:
    present = set(words)
    if any(present.issuperset(veto.split("+")) for veto in rule.get("never", "").split()):
        return None
    harmless = _HARMLESS | set(rule.get("with", "").split())
    harmless |= {"vehicle"} if kind == "fleet" else set()
    found = []
    for sure, entries in ((True, rule.get("sure", ())), (False, rule.get("likely", ()))):
        for number, entry in enumerate(entries):
            needed = set(entry.split())
            if needed <= present:
                extra = [word for word in words if word not in needed | harmless]
                if "goods" in needed:
                    extra = [word for word in extra if word != "serial" or word != words[0]]
                if sure:
                    found.append(Match(int(bool(extra)), number, len(extra)))
                elif set(extra) <= {"total"}:
                    found.append(Match(2, number, len(extra)))
    return min(found, default=None)
