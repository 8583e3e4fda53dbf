"""From addresses to coordinates."""

from vrpcore.travel.addresses.match import Candidate, Match

__all__ = ["Candidate", "Match"]
