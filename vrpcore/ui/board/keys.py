"""The texts by which the board's script names vehicles, stops and reloads."""

from vrpcore.edits.rows import StopId, VehicleId
from vrpcore.model import Route, Work

UNSERVED = "unserved"
"""In place of a vehicle."""
_WORKS: dict[str, Work] = {"b": "both", "d": "delivery", "p": "pickup"}


def of_vehicle(vehicle: VehicleId) -> str:
    return f"{vehicle.number}:{vehicle.kind}"


def of_stop(customer: str, work: Work = "both") -> str:
    return f"{work[0]}:{customer}"


def of_reload(stop: str) -> str:
    """The one before this stop."""
    return f"reload {stop}"


def of_rows(route: Route) -> list[str]:
    keys: list[str] = []
    for stop in route.stops:
        key = of_stop(stop.customer, stop.work)
        keys += [of_reload(key), key] if stop.reload and keys else [key]
    return keys


def vehicle(key: str) -> VehicleId:
    number, _, kind = key.partition(":")
    return VehicleId(kind, int(number))


def stop(key: str) -> StopId:
    return StopId(key[2:], _WORKS[key[0]])
