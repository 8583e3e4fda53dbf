"""An address's match as plain data, which a workspace can write and read back."""

from dataclasses import dataclass
from typing import Any, Self

from vrpcore.messages import Message
from vrpcore.travel.addresses.match import Candidate, Level, Match
from vrpcore.travel.network import Point


@dataclass(frozen=True)
class Located:
    level: Level
    point: Point | None = None
    found: str = ""
    candidates: tuple[Candidate, ...] = ()
    why: tuple[str, dict[str, Any]] | None = None
    """A message's code and fields."""
    corrected: bool = False

    @classmethod
    def of(cls, match: Match) -> Self:
        why = (match.why.code, dict(match.why.fields)) if match.why else None
        return cls(match.level, match.point, match.found, match.candidates, why, match.corrected)

    def match(self, address: str) -> Match:
        why = Message(self.why[0], **self.why[1]) if self.why else None
        place = self.level, self.point, self.found
        return Match(address, *place, self.candidates, why, self.corrected)
