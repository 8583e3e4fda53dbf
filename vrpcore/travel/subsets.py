"""Travel and traffic among some of a scenario's places, given by their numbers."""

from collections.abc import Sequence
from typing import Any

from vrpcore.model import Traffic, Travel


def travel_among(travel: Travel, kept: Sequence[int]) -> Travel:
    tables = {name: _among(getattr(travel, name), kept) for name in ("distance", "duration")}
    roads = travel.roads and tuple(travel.roads[place] for place in kept)
    return travel.model_copy(update=tables | {"roads": roads})


def traffic_among(traffic: Traffic, kept: Sequence[int]) -> Traffic:
    return traffic.model_copy(update={"legs": _among(traffic.legs, kept)})


def _among(matrix: Sequence[Sequence[Any]] | None, kept: Sequence[int]) -> Any:
    return matrix and tuple(tuple(matrix[i][j] for j in kept) for i in kept)
