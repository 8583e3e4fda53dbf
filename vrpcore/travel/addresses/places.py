"""The places that an address can name, and the sets of them that houses lie in."""

import math
from enum import IntEnum
from typing import NamedTuple

from vrpcore.travel.earth import EARTH_RADIUS_KM

KM_PER_DEGREE = math.radians(EARTH_RADIUS_KM)
CITY_REACH_KM = 20.0


class Rank(IntEnum):
    COUNTRY = 0
    REGION = 1
    TOWN = 2
    DISTRICT = 3
    POSTCODE = 4


class Place(NamedTuple):
    name: str
    rank: Rank
    lat: float
    lon: float
    south: float
    west: float
    north: float
    east: float
    reach: float
    """How many kilometres beyond that box its name may still be used. With 0, only its members."""

    def reaches(self, lat: float, lon: float) -> bool:
        up = max(self.south - lat, lat - self.north, 0)
        across = max(self.west - lon, lon - self.east, 0) * math.cos(math.radians(lat))
        return math.hypot(up, across) * KM_PER_DEGREE < self.reach


class Locality(NamedTuple):
    """What the houses of a neighbourhood have in common."""

    sure: frozenset[int]
    """The places that their tags name, or whose boundaries enclose them."""
    likely: frozenset[int]
    town: str
    town_is_sure: bool
    district: str
    postcode: str

    @property
    def label(self) -> str:
        if self.postcode or self.district in ("", self.town):
            return f"{self.postcode} {self.town}".strip()
        return ", ".join(filter(None, (self.district, self.town)))
