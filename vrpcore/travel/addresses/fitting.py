"""How well a point of the map fits the places that an address names."""

from enum import Enum
from typing import NamedTuple

from vrpcore.travel.addresses.index import AddressIndex, Spot
from vrpcore.travel.addresses.parsing import Mention
from vrpcore.travel.addresses.places import CITY_REACH_KM, Rank

_MISSPELT = 0.5


class Agreement(float, Enum):
    """Each with its cost, on the scale on which a house number that is not there costs 1."""

    SURE = 0.0
    LIKELY = 0.1
    SAME_STREET = 0.6
    """Another stretch of the street has that postcode or district."""
    NAMESAKE = 0.7
    """It lies in the province that is named after the town."""
    NEAR = 1.6
    CONFLICT = 3.0


class Fit(NamedTuple):
    cost: float
    conflicts: frozenset[range]
    """The words that name places elsewhere."""
    support: Rank
    """The narrowest place named that it lies in. COUNTRY where there is none."""
    possible: bool


def fit(index: AddressIndex, spot: Spot, mentions: tuple[Mention, ...]) -> Fit:
    cost, support, against, conflicts = 0.0, Rank.COUNTRY, [], []
    for mention in mentions:
        if mention.rank == Rank.COUNTRY:
            continue
        agreement = _agreement(index, spot, mention)
        if mention.parts:
            agreement = min(agreement, max(_agreement(index, spot, part) for part in mention.parts))
        cost += agreement + _MISSPELT * mention.misspelt
        if agreement in (Agreement.CONFLICT, Agreement.NAMESAKE):
            against.append(mention.rank)
            conflicts += [mention.span] * (agreement == Agreement.CONFLICT)
        else:
            support = max(support, mention.rank)
    possible = not against or support >= (Rank.TOWN if Rank.TOWN in against else Rank.REGION)
    return Fit(cost, frozenset(conflicts), support, possible)


def _agreement(index: AddressIndex, spot: Spot, mention: Mention) -> Agreement:
    locality, places = index.locality(spot.locality), mention.places
    sure = places & locality.sure
    if sure and (mention.rank != Rank.TOWN or any(index.place(p).rank > Rank.REGION for p in sure)):
        return Agreement.SURE
    if places & locality.likely:
        return Agreement.LIKELY
    if sure:
        # A city that has no boundary of its own is much the same as its region.
        near = any(place.reaches(spot.lat, spot.lon) for place in map(index.place, places))
        return Agreement.LIKELY if near else Agreement.NAMESAKE
    if any(index.place(place).rank > Rank.TOWN for place in places):
        for stretch in index.stretches(spot.street):
            other = index.locality(stretch.locality)
            if other.town == locality.town and (places & other.sure or places & other.likely):
                return Agreement.SAME_STREET
    for place in map(index.place, places):
        open_ = place.rank > Rank.TOWN or place.reach == CITY_REACH_KM or not locality.town_is_sure
        if open_ and place.reach and place.reaches(spot.lat, spot.lon):
            return Agreement.NEAR
    return Agreement.CONFLICT
