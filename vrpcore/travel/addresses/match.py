"""What the search for an address gives."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from vrpcore.messages import Message
from vrpcore.model import Scenario
from vrpcore.travel.network import Point

Level = Literal["house", "street", "town", "none"]
LEVELS: tuple[Level, ...] = ("house", "street", "town", "none")
"""Best first."""
MATCH_DETAIL, FOUND_DETAIL = "Address match", "Address found"
"""The details of a customer whose address was looked up."""


@dataclass(frozen=True)
class Candidate:
    lat: float
    lon: float
    found: str
    """The address as the map has it."""
    level: Level = "house"

    @property
    def point(self) -> Point:
        return self.lat, self.lon


@dataclass(frozen=True)
class Match:
    address: str
    """The text that was looked up."""
    level: Level = "none"
    point: Point | None = None
    found: str = ""
    candidates: tuple[Candidate, ...] = ()
    """What a doubtful address may be, best first."""
    why: Message | None = None
    """Why it is doubtful."""
    corrected: bool = False

    @classmethod
    def at(
        cls,
        address: str,
        place: Candidate,
        why: Message | None = None,
        others: Sequence[Candidate] = (),
    ) -> "Match":
        candidates = (place, *others) if why else ()
        return cls(address, place.level, place.point, place.found, candidates, why)

    @property
    def doubtful(self) -> bool:
        return self.level != "house"

    @property
    def best(self) -> Candidate | None:
        return Candidate(*self.point, self.found, self.level) if self.point else None


Locator = Callable[[Sequence[str]], Sequence[Match]]
"""Gives a match for each address, in order."""


def from_openstreetmap(scenario: Scenario) -> bool:
    """Whether some of its coordinates were found by address, and so need the map's credit."""
    return any(MATCH_DETAIL in (customer.details or ()) for customer in scenario.customers)
