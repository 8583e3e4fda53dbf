"""A route as the planner sees it: a list of stops and reloads."""

from collections.abc import Iterable
from typing import NamedTuple, Self

from vrpcore.model import Route, Stop, Work

RELOAD = None
Row = Stop | None


class VehicleId(NamedTuple):
    kind: str
    number: int

    @classmethod
    def of(cls, route: Route) -> Self:
        return cls(route.vehicle, route.number or 1)


class StopId(NamedTuple):
    customer: str
    work: Work = "both"

    @classmethod
    def of(cls, stop: Stop) -> Self:
        return cls(stop.customer, stop.work)


def rows_of(route: Route) -> list[Row]:
    rows: list[Row] = []
    for stop in route.stops:
        rows += [RELOAD, stop] if stop.reload and rows else [stop]
    return rows


def with_rows(route: Route, rows: Iterable[Row]) -> Route:
    """A reload is dropped unless it stands between two stops."""
    stops: list[Stop] = []
    reload = False
    for row in rows:
        if row is not RELOAD:
            stops.append(row if row.reload == reload else row.model_copy(update={"reload": reload}))
        reload = row is RELOAD and bool(stops)
    return route.model_copy(update={"stops": tuple(stops)})
