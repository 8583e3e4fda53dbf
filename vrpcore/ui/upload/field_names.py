"""What the fields that a column can be read as are called on the page."""

import re

_LIST = {
    "id": "Id",
    "name": "Name",
    "type": "Marks the depots",
    "lat": "Latitude",
    "lon": "Longitude",
    "coordinates": "Both in one cell",
    "x": "x",
    "y": "y",
    "address": "Address",
    "street": "Street",
    "house_number": "House number",
    "district": "District",
    "postcode": "Postcode",
    "town": "Town",
    "delivery": "Delivery",
    "pickup": "Pick-up",
    "earliest": "Earliest",
    "latest": "Latest",
    "window": "Window in one cell",
    "service": "Service time",
    "unload_time": "Unloading time",
    "load_time": "Loading time",
    "date": "Date",
    "route": "Today's driver or route",
    "sequence": "Today's order of stops",
    "volume": "Volume",
    "pallets": "Pallets",
    "pickup_volume": "Pick-up volume",
    "pickup_pallets": "Pick-up pallets",
    "priority": "Priority",
    "skills": "Needs",
    "vehicles": "Own driver or vehicle",
    "own_depot": "Own depot",
    "ready": "Goods ready",
    "parking": "Parking time",
    "skip_cost": "Cost if skipped",
    "revenue": "Revenue",
    "depot_cost": "A depot's cost",
    "closed_from": "Closed from",
    "closed_to": "Closed until",
    "closed": "Closed hours in one cell",
}
_FLEET = {
    "id": "Vehicle's name",
    "count": "How many",
    "capacity": "Capacity",
    "max_volume": "Most volume",
    "max_pallets": "Most pallets",
    "fixed_cost": "Cost if used",
    "distance_cost": "Cost by distance",
    "time_cost": "Cost per hour",
    "co2": "CO₂ by distance",
    "skills": "Equipment and skills",
    "shift_start": "Shift starts",
    "shift_end": "Shift ends",
    "shift": "Shift in one cell",
    "max_duration": "Longest shift",
    "max_stops": "Most stops",
    "max_distance": "Range",
    "speed": "Speed",
    "speed_factor": "Speed factor",
    "max_reloads": "Reloads",
    "max_trips": "Most rounds",
    "reload_time": "Reloading time",
    "break": "Break in one cell",
    "break_start": "Break from",
    "break_end": "Break until",
    "break_duration": "Break lasts",
    "depot": "Starts at depot",
    "end_depot": "Ends at depot",
    "returns": "Drives back",
    "open_route": "Ends at its last stop",
}
_IN_PLACE = {"lat": "latitude", "lon": "longitude", "coordinates": "position in one cell"}


def field_name(name: str, *, fleet: bool = False) -> str:
    """Numbered fields, and those of a second place, are named after the plain ones."""
    if known := (_FLEET if fleet else _LIST).get(name):
        return known
    if numbered := re.fullmatch(r"(.+)_(\d+)", name):
        plain = field_name(numbered[1], fleet=fleet)
        return name if plain == numbered[1] else f"{plain} ({numbered[2]})"
    own = name.removeprefix("from_").removeprefix("end_")
    if own not in _LIST or (own == name and not fleet):
        return name
    where = "Sender's" if not fleet else "Start" if own == name else "End"
    return f"{where} {_IN_PLACE.get(own) or _LIST[own].lower()}"
