"""The address index of a map: an SQLite file that is built once, and kept in the user's cache."""

import hashlib
import json
import os
import sqlite3
import threading
import time
import weakref
from collections.abc import Callable, Collection, Iterable
from contextlib import closing, suppress
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple
from uuid import uuid4

from platformdirs import user_cache_path
from rapidfuzz import process
from rapidfuzz.distance import OSA

from vrpcore.model import InputError
from vrpcore.travel.addresses import words
from vrpcore.travel.addresses.names import Form, signatures
from vrpcore.travel.addresses.places import Locality, Place, Rank
from vrpcore.travel.map_file import MapFile, check_map

_VERSION = 3
"""Raise it when the tables or their keys change. A change of the words is noticed by itself."""
_READING = 0.7
"""The part of a build's time that reading the file takes."""
_UNUSED_DAYS, _ABANDONED_HOURS = 60, 2
_MOST_VALUES = 900


class Spot(NamedTuple):
    """A house, or without a number a point on a street."""

    street: int
    locality: int
    lat: float
    lon: float
    number: str = ""
    key: str = ""
    whole: bool = True
    """False where the key is only one of the house's numbers."""
    source: int = 0


class AddressIndex:
    """Threads may share one."""

    def __init__(self, path: Path) -> None:
        self._path, self._lock = path, threading.Lock()
        self._db = sqlite3.connect(path, check_same_thread=False)
        self.close = weakref.finalize(self, self._db.close)
        self.bounds: tuple[float, float, float, float] = self._rows("select * from bounds")[0]
        """South, west, north and east."""
        self.place = lru_cache(1 << 16)(self._place)
        self.locality = lru_cache(1 << 16)(self._locality)
        self.stretches = lru_cache(1 << 15)(self._stretches)
        self._street_keys: list[str] | None = None

    def streets_named(self, keys: Collection[str]) -> list[tuple[str, Form, int, str]]:
        """Each key with its form, its street, and the name that it comes from."""
        return self._among("select * from street_keys where key in ({})", keys)

    def places_named(self, keys: Collection[str]) -> list[tuple[str, Form, int]]:
        return self._among("select * from place_keys where key in ({})", keys)

    def one_letter_from(self, key: str) -> list[str]:
        """The keys of streets and places with a letter more, less, changed or swapped."""
        lengths = range(max(len(key) - 1, 3), len(key) + 2)
        wanted = {signature for length in lengths for signature in signatures(key, length)}
        rows = self._among("select key from signatures where signature in ({})", wanted)
        return sorted({other for (other,) in rows if OSA.distance(key, other, score_cutoff=1) == 1})

    def resembling(self, key: str) -> list[str]:
        """The streets' keys that differ from this one in at most a quarter of their letters."""
        if self._street_keys is None:
            rows = self._rows("select distinct key from street_keys where form <= ?", Form.SHORT)
            self._street_keys = [key for (key,) in rows]
        most = min(len(key) // 4, 3)
        found = process.extract(key, self._street_keys, scorer=OSA.distance, score_cutoff=most)
        return [other for other, _, _ in found]

    def houses(self, streets: Collection[int], key: str) -> list[Spot]:
        query = f"select {', '.join(Spot._fields)} from houses where key = ? and street in ({{}})"
        return [Spot(*row) for row in self._among(query, streets, key)]

    def houses_around(self, street: int, value: int) -> list[Spot]:
        """Those with the nearest numbers, counting the other side of the street as farther."""
        query = (
            f"select {', '.join(Spot._fields)} from houses where street = ?1 and value is not null "
            "order by abs(value - ?2) + 5 * abs((value - ?2) % 2), length(key), source limit 100"
        )
        return [Spot(*row) for row in self._rows(query, street, value)]

    def has_houses(self, street: int) -> bool:
        return bool(self._rows("select 1 from houses where street = ? limit 1", street))

    def label(self, spot: Spot) -> str:
        parts = (
            f"{self.name(spot.street)} {spot.number}".strip(),
            self.locality(spot.locality).label,
        )
        return ", ".join(filter(None, parts))

    def name(self, street: int) -> str:
        return str(self._rows("select name from streets where id = ?", street)[0][0])

    def _place(self, id_: int) -> Place:
        ((_, name, rank, *rest),) = self._rows("select * from places where id = ?", id_)
        return Place(name, Rank(rank), *rest)

    def _locality(self, id_: int) -> Locality:
        ((_, sure, likely, *rest),) = self._rows("select * from localities where id = ?", id_)
        return Locality(frozenset(json.loads(sure)), frozenset(json.loads(likely)), *rest)

    def _stretches(self, street: int) -> list[Spot]:
        return [
            Spot(*row) for row in self._rows("select * from stretches where street = ?", street)
        ]

    def _among(self, query: str, values: Iterable[object], *first: object) -> list[Any]:
        values, rows = list(values), []
        for start in range(0, len(values), _MOST_VALUES):
            some = values[start : start + _MOST_VALUES]
            rows += self._rows(query.format(",".join("?" * len(some))), *first, *some)
        return rows

    def _rows(self, query: str, *values: object) -> list[Any]:
        try:
            with self._lock:
                return self._db.execute(query, values).fetchall()
        except sqlite3.DatabaseError:
            self.close()
            with suppress(OSError):
                self._path.unlink()
            raise InputError.of("index-damaged") from None


def open_index(
    path: str | os.PathLike[str],
    progress: Callable[[float], None] | None = None,
    stop: threading.Event | None = None,
) -> AddressIndex:
    """The index of an .osm.pbf file, built if it is not there yet. Raises `InputError`."""

    def report(done: float) -> None:
        if stop and stop.is_set():
            raise InputError.of("index-stopped")
        if progress:
            progress(done)

    file = check_map(path)
    maker = hashlib.sha256(f"{_VERSION}{words.SOURCE}".encode()).hexdigest()[:8]
    target = user_cache_path("vrpcore") / "addresses" / f"{file.digest}-{maker}.sqlite3"
    if target.is_file():
        with suppress(OSError):
            target.touch()
        with suppress(InputError, sqlite3.Error):
            return AddressIndex(target)
    try:
        _build(file, target, report)
    except (OSError, sqlite3.Error) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError.of("index-unwritten", folder=target.parent, cause=cause) from None
    except MemoryError:
        raise InputError.of("index-out-of-memory", name=file.path.name) from None
    return AddressIndex(target)


def _build(file: MapFile, target: Path, report: Callable[[float], None]) -> None:
    """The index gets its name only when it is whole."""
    # These are slow to import, and needed once for each map.
    from vrpcore.travel.addresses.extract import read_extract
    from vrpcore.travel.addresses.indexing import write_index

    target.parent.mkdir(parents=True, exist_ok=True)
    _tidy(target.parent)
    try:
        extract = read_extract(file, lambda done: report(_READING * done))
    except (RuntimeError, ValueError):
        raise InputError.of("map-damaged", name=file.path.name) from None
    if not any(extract.streets):
        raise InputError.of("map-without-streets", name=file.path.name)
    draft = target.with_name(f"{uuid4().hex}.part")
    try:
        # A database without a name is a temporary file, which even a kill does not leave behind.
        with closing(sqlite3.connect("")) as db:
            db.execute("pragma journal_mode = off")
            write_index(extract, db, lambda done: report(_READING + (1 - _READING) * done))
            db.commit()
            with closing(sqlite3.connect(draft)) as copy:
                copy.execute("pragma journal_mode = off")
                db.backup(copy)
        report(1)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _tidy(folder: Path) -> None:
    """Remove the drafts of builds that were killed, and the indexes of maps no longer used."""
    for path in folder.iterdir():
        hours = _ABANDONED_HOURS if path.suffix == ".part" else 24 * _UNUSED_DAYS
        with suppress(OSError):
            if time.time() - path.stat().st_mtime > 3600 * hours:
                path.unlink()
