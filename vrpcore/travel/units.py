"""What a scenario's positions and distances are measured in."""

from vrpcore.messages.formatting import amount
from vrpcore.model import Scenario
from vrpcore.travel.addresses.match import from_openstreetmap
from vrpcore.travel.map_file import CREDIT

ROAD_LICENCE_URL = "https://www.openstreetmap.org/copyright"
MAP_CREDIT = f"Map data {CREDIT}, {ROAD_LICENCE_URL}"


def has_lat_lon(scenario: Scenario) -> bool:
    return all(place.lat is not None for place in scenario.places)


def is_on_globe(scenario: Scenario) -> bool:
    """Whether the distances are between latitudes and longitudes, by estimate or by table."""
    return scenario.travel.kind != "lp" and has_lat_lon(scenario)


def distance_unit(scenario: Scenario) -> str:
    """Kilometres on the globe, and minutes if there are only times. Else it has no name."""
    travel = scenario.travel
    if travel.distance is not None and travel.distance == travel.duration:
        return "min"
    return "km" if is_on_globe(scenario) else ""


def map_credit(*scenarios: Scenario) -> str:
    """The notice that OpenStreetMap's licence asks for, if these have its roads or addresses."""
    if any(map(from_openstreetmap, scenarios)):
        return MAP_CREDIT
    on_roads = any(scenario.travel.roads for scenario in scenarios)
    return f"Road data {CREDIT}, {ROAD_LICENCE_URL}" if on_roads else ""


def distance_text(length: float, unit: str) -> str:
    return f"{length:,.1f} {unit}" if unit else f"distance {amount(length)}"
