"""Finding addresses by the planner's corrections first, then on a map, and then on a server."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, field, replace
from os import PathLike

from vrpcore.travel.addresses import matching
from vrpcore.travel.addresses.corrections import Corrections
from vrpcore.travel.addresses.index import AddressIndex, open_index
from vrpcore.travel.addresses.match import LEVELS, Candidate, Match
from vrpcore.travel.addresses.nominatim import Nominatim

_BEYOND_MAP = 0.5
"""Degrees. A correction farther from the map was made for a street of that name elsewhere."""


@dataclass(eq=False)
class Finder:
    index: AddressIndex | None = None
    geocoder: Nominatim | None = None
    corrections: Corrections | None = None
    progress: Callable[[float], None] | None = None
    _known: dict[str, Match] = field(default_factory=dict, repr=False)

    def __call__(self, addresses: Sequence[str]) -> list[Match]:
        matches = []
        for done, address in enumerate(addresses, 1):
            matches.append(self.find(address))
            if self.progress:
                self.progress(done / len(addresses))
        return matches

    def find(self, address: str) -> Match:
        place = self.corrections.get(address) if self.corrections else None
        if place and self._is_on_map(place):
            return replace(Match.at(address, place), corrected=True)
        if address not in self._known:
            self._known[address] = self._look_up(address)
        return self._known[address]

    def _is_on_map(self, place: Candidate) -> bool:
        south, west, north, east = self.index.bounds if self.index else (-90, -180, 90, 180)
        beyond = south - place.lat, place.lat - north, west - place.lon, place.lon - east
        return max(beyond) < _BEYOND_MAP

    def _look_up(self, address: str) -> Match:
        if not self.index:
            return self.geocoder.find(address) if self.geocoder else Match(address)
        own = matching.find(self.index, address)
        # Where two towns fit, a server's favourite would be a guess.
        if not (self.geocoder and own.doubtful) or (
            own.why and own.why.code == "address-ambiguous"
        ):
            return own
        theirs = self.geocoder.find(address)
        if LEVELS.index(theirs.level) < LEVELS.index(own.level):
            return theirs
        failed = theirs.why and theirs.why.code == "geocoder-failed"
        candidates = tuple(dict.fromkeys(own.candidates + theirs.candidates))
        return replace(own, candidates=candidates, why=theirs.why if failed else own.why)


@contextmanager
def open_finder(path: str | PathLike[str] | None, url: str | None) -> Iterator[Finder | None]:
    """On a map file, a Nominatim server or both, with the user's corrections."""
    with ExitStack() as stack:
        geocoder = None if url is None else stack.enter_context(closing(Nominatim(url)))
        index = None if path is None else stack.enter_context(closing(open_index(path)))
        yield Finder(index, geocoder, Corrections.of_user()) if index or geocoder else None
