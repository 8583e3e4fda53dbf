"""The means by which values become JSON and come back. `layout.py` puts them together.

Large values are written apart, as parts that are named by their content. So the runs of a day
share one table of distances, and an edit writes only the parts that it has changed.
"""

import hashlib
import json
import zlib
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

from pydantic import TypeAdapter


class _Known(NamedTuple):
    value: object
    """Held, so that its `id` is not given to another."""
    name: str
    needs: frozenset[str]
    """Its own name, and those of the parts that it refers to."""


Known = dict[int, _Known]
"""The values that are stored as parts, by their `id`."""


@dataclass
class Parts:
    """The parts of one document, while that is written or read. All are compressed."""

    stored: Mapping[str, bytes] = field(default_factory=dict)
    """What is read."""
    earlier: Known = field(default_factory=dict)
    """What need not be written again."""
    new: dict[str, bytes] = field(default_factory=dict)
    known: Known = field(default_factory=dict)
    needed: set[str] = field(default_factory=set)
    read: dict[tuple[int, str], _Known] = field(default_factory=dict)


class Codec(NamedTuple):
    write: Callable[[Any, Parts], Any]
    read: Callable[[Any, Parts], Any]


class Entry(NamedTuple):
    name: str
    """As it is stored. It must never change, whatever the attribute is called."""
    attribute: str
    codec: Codec


class Shape(NamedTuple):
    entries: Sequence[Entry]
    unsaved: Collection[str]


SHAPES: dict[type, Shape] = {}
"""Each class that is stored, so that a test can find a field that was forgotten."""


def record(kind: type, *entries: Entry, unsaved: Collection[str] = (), **made: Any) -> Codec:
    """A dataclass as an object. An unknown name is passed over, and a missing one has its default.

    `made` has a function for each attribute that is made anew when it is read.
    """
    SHAPES[kind] = Shape(entries, (*unsaved, *made))

    def write(value: Any, parts: Parts) -> dict[str, Any]:
        given = ((entry, getattr(value, entry.attribute)) for entry in entries)
        return {e.name: None if own is None else e.codec.write(own, parts) for e, own in given}

    def read(data: Any, parts: Parts) -> Any:
        given = (entry for entry in entries if data.get(entry.name) is not None)
        values = {e.attribute: e.codec.read(data[e.name], parts) for e in given}
        return kind(**values, **{name: make() for name, make in made.items()})

    return Codec(write, read)


def plain(kind: Any) -> Codec:
    """Text, numbers, records of the scenario file, and collections of those."""
    adapter = cache(lambda: TypeAdapter(kind))
    return Codec(
        lambda value, _: adapter().dump_python(
            value, mode="json", by_alias=True, exclude_defaults=True
        ),
        lambda data, _: adapter().validate_python(data),
    )


def each(codec: Codec) -> Codec:
    return Codec(
        lambda values, parts: [codec.write(value, parts) for value in values],
        lambda data, parts: tuple(codec.read(item, parts) for item in data),
    )


def by_name(codec: Codec) -> Codec:
    return Codec(
        lambda values, parts: {name: codec.write(v, parts) for name, v in values.items()},
        lambda data, parts: {name: codec.read(item, parts) for name, item in data.items()},
    )


def apart(codec: Codec) -> Codec:
    """As a part of JSON, in whose place its name stands."""
    return _part(
        lambda value, parts: json.dumps(codec.write(value, parts), separators=(",", ":")).encode(),
        lambda content, parts: codec.read(json.loads(content), parts),
    )


def name_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]


def _part(encode: Callable[[Any, Parts], bytes], decode: Callable[[bytes, Parts], Any]) -> Codec:
    def write(value: Any, parts: Parts) -> str:
        known = parts.known.get(id(value)) or parts.earlier.get(id(value))
        if known is None:
            outer, parts.needed = parts.needed, set()
            content = encode(value, parts)
            name = name_of(content)
            if name not in parts.new:
                parts.new[name] = zlib.compress(content, 1)
            known, parts.needed = _Known(value, name, frozenset({name, *parts.needed})), outer
        return _noted(known, parts).name

    def read(name: str, parts: Parts) -> Any:
        known = parts.read.get((id(decode), name))
        if known is None:
            outer, parts.needed = parts.needed, set()
            value = decode(zlib.decompress(parts.stored[name]), parts)
            known, parts.needed = _Known(value, name, frozenset({name, *parts.needed})), outer
            parts.read[id(decode), name] = known
        return _noted(known, parts).value

    return Codec(write, read)


def _noted(known: _Known, parts: Parts) -> _Known:
    parts.known[id(known.value)] = known
    parts.needed |= known.needs
    return known


FILE = _part(lambda content, _: content, lambda content, _: content)
"""Bytes, as a part."""
