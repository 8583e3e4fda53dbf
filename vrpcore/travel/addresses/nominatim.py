"""Asking a Nominatim server that the user names, within its usage policy."""

import hashlib
import json
import time
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from platformdirs import user_cache_path

from vrpcore.messages import Message
from vrpcore.model import InputError
from vrpcore.travel.addresses.house_numbers import house_keys, number_key
from vrpcore.travel.addresses.match import LEVELS, Candidate, Level, Match
from vrpcore.travel.addresses.typed_numbers import numbers_in
from vrpcore.travel.addresses.words import is_syllabic, split
from vrpcore.travel.network import great_circle
from vrpcore.travel.web import NoAnswer, WebServer, address_and_host, interval_for

_KEPT_SECONDS = 30 * 24 * 3600
_MOST_FAILURES = 3
"""After so many addresses in a row without an answer, the server is left alone."""
_PUBLIC_HOST, _PUBLIC_INTERVAL = "nominatim.openstreetmap.org", 15
"""Its policy allows a script that is run regularly four requests a minute."""
_TOWNS = ("city", "town", "village", "municipality", "hamlet", "suburb")
_APART_KM: dict[Level, float] = {"house": 0.3, "street": 2, "town": 15}
_FIRST_TOWN_RANK = 12


class Nominatim:
    """Unless `keep`, no answer is stored on disk. `patience` is the `timeout` and `pauses`."""

    def __init__(self, url: str, *, keep: bool = True, **patience: Any) -> None:
        if not (parts := address_and_host(url)):
            raise InputError.of("bad-geocoder-address")
        url, host = parts
        self._server = WebServer(url.removesuffix("/search"), request_interval(host), **patience)
        folder = user_cache_path("vrpcore") / "geocoder" / _digest(self._server.url)
        self._folder = folder if keep else None
        self._failures: list[Message] = []
        for path in folder.glob("*") if keep else ():
            with suppress(OSError):
                if time.time() - path.stat().st_mtime > _KEPT_SECONDS:
                    path.unlink()

    def close(self) -> None:
        self._server.close()

    def find(self, address: str) -> Match:
        """A failure is a match too, of the level `none`, so that the other addresses go on."""
        path = self._folder / _digest(address) if self._folder else None
        with suppress(OSError, NoAnswer):
            if path:
                return _match(address, _places(address, path.read_bytes()))
        if len(self._failures) < _MOST_FAILURES:
            try:
                body = self._ask(address)
                places = _places(address, body)
            except NoAnswer as error:
                self._failures.append(error.why)
            else:
                self._failures.clear()
                _keep(path, body)
                return _match(address, places)
        return Match(address, why=Message("geocoder-failed", why=self._failures[-1]))

    def _ask(self, address: str) -> bytes:
        query = {"q": address, "format": "jsonv2", "addressdetails": 1, "limit": 5}
        status, body = self._server.get(f"/search?{urlencode(query, errors='replace')}")
        if status != 200:
            raise NoAnswer(Message("geocoder-status", status=status))
        return body


def request_interval(host: str) -> float:
    interval = interval_for(host, "VRPCORE_GEOCODER_RATE")
    return max(interval, _PUBLIC_INTERVAL) if host == _PUBLIC_HOST else interval


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:24]


def _keep(path: Path | None, body: bytes) -> None:
    """A file that is cut short is no JSON, and counts as none."""
    with suppress(OSError):
        if path:
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            path.write_bytes(body)


def _places(address: str, body: bytes) -> list[Candidate]:
    with suppress(ValueError, LookupError, TypeError, AttributeError, RecursionError):
        if isinstance(answers := json.loads(body), list):
            places = [_place(address, answer) for answer in answers]
            if all(abs(place.lat) <= 90 and abs(place.lon) <= 180 for place in places):
                return [place for place in places if place.level != "none"]
    raise NoAnswer(Message("geocoder-answer"))


def _place(address: str, answer: dict[str, Any]) -> Candidate:
    """Nominatim answers a number that it lacks with the street, so the parts set the level."""
    parts = answer.get("address") or {}
    number, road = str(parts.get("house_number", "")), parts.get("road", "")
    town = next((parts[kind] for kind in _TOWNS if kind in parts), "")
    level: Level = "none"
    if number and _has_number(address, number):
        level = "house"
    elif road or number:
        level = "street"
    elif (town or "postcode" in parts) and answer.get("place_rank", 16) >= _FIRST_TOWN_RANK:
        level = "town"
    lines = f"{road} {number}".strip(), f"{parts.get('postcode', '')} {town}".strip()
    found = ", ".join(filter(None, lines)) or str(answer.get("display_name", ""))
    return Candidate(float(answer["lat"]), float(answer["lon"]), found, level)


def _has_number(address: str, number: str) -> bool:
    """Whether the address has this very number: "12 B" does not have 12."""
    words = split(address)
    keys = house_keys(number, not any(is_syllabic(word.text) for word in words))
    return any(number_key(words[span.start : span.stop]) in keys for span in numbers_in(words))


def _match(address: str, places: list[Candidate]) -> Match:
    if not places:
        return Match(address, why=Message("geocoder-found-nothing"))
    best, *others = sorted(places, key=lambda place: LEVELS.index(place.level))
    rivals = [
        other
        for other in others
        if other.level == best.level
        and great_circle(best.point, other.point) > _APART_KM[best.level]
    ]
    # Nominatim also offers the same street in neighbouring towns, and a long street in parts.
    said = {word.text for word in split(address)}

    def shared(place: Candidate) -> int:
        return len(said & {word.text for word in split(place.found)})

    most = max(map(shared, (best, *rivals)))
    best, *rivals = (place for place in (best, *rivals) if shared(place) == most)
    if any(best.level != "street" or rival.found != best.found for rival in rivals):
        why = Message("address-ambiguous", places=[place.found for place in (best, *rivals)])
        return Match(address, candidates=(best, *rivals), why=why)
    if best.level == "house":
        return Match.at(address, best)
    code = "house-not-found" if best.level == "street" else "street-not-found"
    return Match.at(address, best, Message(code), [place for place in places if place != best])
