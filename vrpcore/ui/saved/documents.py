"""A day or a set-up as it is stored: a short text of JSON, and the parts that this names."""

import json
import zlib
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from vrpcore.model import InputError
from vrpcore.ui.saved import layout
from vrpcore.ui.saved.codecs import Codec, Known, Parts
from vrpcore.ui.saved.layout import VERSION, SavedDay
from vrpcore.ui.state.day import Setup

_DAY, _SETUP = "vrpcore-day", "vrpcore-setup"
_DAMAGE = ValueError, LookupError, TypeError, AttributeError, RecursionError, zlib.error


@dataclass(frozen=True)
class Document:
    text: str
    parts: Mapping[str, bytes]
    """Compressed, by their names. Without those that were said to be stored already."""
    needed: Collection[str]
    """The names of all its parts."""


def write_day(saved: SavedDay, stored: Known | None = None) -> tuple[Document, Known]:
    """`stored` is what the last writing or reading of this day gave."""
    run = saved.day.run
    summary = {
        "customers": len(saved.day.scenario.customers),
        "routes": run and sum(bool(route.stops) for route in run.plan.routes),
        "runs": len(saved.runs),
    }
    return _write(_DAY, layout.DAY, saved, stored or {}, summary=summary)


def read_day(document: Document) -> tuple[SavedDay, Known]:
    """Raises `InputError`."""
    saved, known = _read(_DAY, layout.DAY, document)
    with suppress(InputError):
        if saved.day.upload is None or saved.day.upload.reading:
            return saved, known
    # This release reads the list differently. The day is whole without it.
    return replace(saved, day=replace(saved.day, upload=None, earlier_setup=None)), known


def write_setup(setup: Setup) -> Document:
    return _write(_SETUP, layout.SETUP, setup, {})[0]


def read_setup(document: Document) -> Setup:
    """Raises `InputError`."""
    setup: Setup = _read(_SETUP, layout.SETUP, document)[0]
    return setup


def _write(
    kind: str, codec: Codec, value: Any, stored: Known, **more: Any
) -> tuple[Document, Known]:
    parts = Parts(earlier=stored)
    content = {"format": kind, "version": VERSION} | more | codec.write(value, parts)
    # A part that was not looked into still holds those that it refers to.
    unseen = parts.needed - {known.name for known in parts.known.values()}
    inner = {key: old for key, old in stored.items() if old.name in unseen}
    return Document(json.dumps(content), parts.new, parts.needed), inner | parts.known


def _read(kind: str, codec: Codec, document: Document) -> tuple[Any, Known]:
    try:
        content, parts = json.loads(document.text), Parts(document.parts)
        if content["format"] == kind and content["version"] > VERSION:
            raise InputError.of("saved-newer")
        if content["format"] == kind:
            return codec.read(content, parts), parts.known
    except InputError:
        raise
    except _DAMAGE:
        pass
    raise InputError.of("saved-damaged")
