"""Keeping a scenario's leg-by-leg tables true while its places change."""

from collections.abc import Sequence

import numpy as np

from vrpcore.model import Place, Scenario, Traffic, Travel
from vrpcore.travel.subsets import traffic_among, travel_among

Origins = Sequence[int | None]
"""For each place, its number in an earlier scenario; `None` if it is new or has moved."""


def spot(place: Place) -> tuple[float | None, ...]:
    return place.lat, place.lon, place.x, place.y


def origins_by_name(earlier: Scenario, later: Scenario) -> Origins:
    known = {(type(p), p.id, spot(p)): number for number, p in enumerate(earlier.places)}
    return [known.get((type(p), p.id, spot(p))) for p in later.places]


def carried_travel(earlier: Scenario, origins: Origins) -> Travel | None:
    """The earlier travel for these places, or `None` if its table lacks one of them."""
    travel = earlier.travel
    if travel.distance is None or _unchanged(earlier, origins):
        return travel
    kept = [origin for origin in origins if origin is not None]
    return travel_among(travel, kept) if len(kept) == len(origins) else None


def carried_traffic(earlier: Scenario, origins: Origins, places: Sequence[Place]) -> Traffic | None:
    """The earlier traffic for these places. A new or moved one gets that of its nearest."""
    traffic = earlier.traffic
    if traffic is None or traffic.legs is None or _unchanged(earlier, origins):
        return traffic
    spots = np.array([spot(place) for place in earlier.places], dtype=np.float64)

    def nearest(place: Place) -> int:
        offsets = spots - np.array(spot(place), dtype=np.float64)
        offsets[:, 1] *= np.cos(np.radians(place.lat or 0))
        return int(np.nansum(offsets**2, axis=1).argmin())

    kept = [nearest(p) if o is None else o for p, o in zip(places, origins, strict=True)]
    return traffic_among(traffic, kept)


def _unchanged(earlier: Scenario, origins: Origins) -> bool:
    return list(origins) == list(range(len(earlier.places)))
