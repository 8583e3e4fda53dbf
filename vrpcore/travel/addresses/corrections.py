"""Where a planner has said that addresses are, remembered for the next list."""

import json
import os
import threading
from contextlib import suppress
from pathlib import Path
from typing import Self
from uuid import uuid4

from platformdirs import user_data_path

from vrpcore.model import InputError
from vrpcore.travel.addresses.match import Candidate
from vrpcore.travel.addresses.words import split

_FORMAT, _VERSION = "vrpcore-address-corrections", 1
_Entries = dict[str, tuple[str, Candidate]]
_writing = threading.Lock()


class Corrections:
    """Kept in a JSON file, or without a path in memory alone. Raises `InputError`.

    An address is the same whatever its case, accents, commas and spaces.
    """

    def __init__(self, path: Path | None = None) -> None:
        self._path = path
        self._entries: _Entries = {}
        self._load()

    @classmethod
    def of_user(cls) -> Self:
        folder = os.environ.get("VRPCORE_DATA", "").strip() or user_data_path("vrpcore")
        return cls(Path(folder) / "address-corrections.json")

    @classmethod
    def from_json(cls, text: str | bytes) -> Self:
        corrections = cls()
        corrections._entries = _parsed(text, "The file")
        return corrections

    def to_json(self) -> str:
        return _written(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def get(self, address: str) -> Candidate | None:
        entry = self._entries.get(_key(address)) if self._entries else None
        return entry[1] if entry else None

    def remember(self, address: str, place: Candidate) -> None:
        if not _is_on_globe(place):
            raise InputError.of("correction-off-globe", lat=place.lat, lon=place.lon)
        self._change(address, Candidate(place.lat, place.lon, place.found))

    def forget(self, address: str) -> None:
        self._change(address, None)

    def _change(self, address: str, place: Candidate | None) -> None:
        with _writing:
            self._load()  # Another window may have added some.
            entries = dict(self._entries)
            entries.pop(_key(address), None)
            entries |= {_key(address): (address, place)} if place else {}
            if self._path:
                _save(self._path, _written(entries))
            self._entries = entries

    def _load(self) -> None:
        try:
            if self._path and self._path.exists():
                self._entries = _parsed(self._path.read_bytes(), str(self._path))
        except OSError as error:
            raise InputError.of("cannot-open", path=self._path, cause=error.strerror) from None


def _key(address: str) -> str:
    # "1-3" and "1/3" are two houses.
    words = split(address)
    return " ".join(w.gap + w.text if w.is_number and w.gap in "-/" else w.text for w in words)


def _is_on_globe(place: Candidate) -> bool:
    return abs(place.lat) <= 90 and abs(place.lon) <= 180


def _written(entries: _Entries) -> str:
    rows = [
        {"address": address, "lat": place.lat, "lon": place.lon, "found": place.found}
        for address, place in entries.values()
    ]
    content = {"format": _FORMAT, "version": _VERSION, "corrections": rows}
    return json.dumps(content, ensure_ascii=False, indent=1) + "\n"


def _parsed(text: str | bytes, name: str) -> _Entries:
    with suppress(ValueError, LookupError, TypeError, OverflowError, RecursionError):
        content = json.loads(text)
        if content["format"] == _FORMAT:
            if content["version"] > _VERSION:
                raise InputError.of("corrections-newer", name=name)
            rows = [
                (
                    str(row["address"]),
                    Candidate(float(row["lat"]), float(row["lon"]), str(row["found"])),
                )
                for row in content["corrections"]
            ]
            if all(_is_on_globe(place) for _, place in rows):
                return {_key(address): (address, place) for address, place in rows}
    raise InputError.of("corrections-damaged", name=name)


def _save(path: Path, text: str) -> None:
    draft = path.with_name(f".{uuid4().hex}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("w", encoding="utf-8", errors="replace") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise InputError.of("cannot-write", path=path, cause=error.strerror) from None
    finally:
        with suppress(OSError):
            draft.unlink()
