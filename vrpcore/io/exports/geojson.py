"""A plan for GIS programs: a line for each route, and a point for each place and reload.

They are told apart by the property `kind`. A route that crosses longitude 180° is cut there into a
`MultiLineString` (RFC 7946, 3.1.9).
"""

import math
from collections.abc import Sequence
from typing import Any

from vrpcore.io.exports import totals
from vrpcore.io.exports.handout import Handout
from vrpcore.io.exports.lines import Goods, Line
from vrpcore.messages.formatting import clock
from vrpcore.model import Place, Trip
from vrpcore.model.record import json_text
from vrpcore.model.units import load_unit, money_unit
from vrpcore.travel.network import Point


def as_geojson(handout: Handout) -> bytes:
    features = [_route_feature(handout, trip, day) for trip, day in handout.days]
    features += [
        _feature("Point", [depot.lon, depot.lat], kind="depot", name=depot.id)
        for depot in handout.scenario.depots
    ]
    features += [
        _stop_feature(handout, line, line.place)
        for line in handout.lines
        if line.place and line.kind in ("stop", "reload", "unserved")
    ]
    collection: dict[str, Any] = {
        "type": "FeatureCollection",
        "name": handout.name,
        "features": features,
    }
    if handout.faults:
        collection["broken_rules"] = handout.faults
    if handout.credit:
        collection["attribution"] = handout.credit
    units = {"load": load_unit(handout.scenario), "money": money_unit(handout.scenario)}
    if any(units.values()):
        collection["units"] = {name: unit for name, unit in units.items() if unit}
    return json_text(collection).encode(errors="replace") + b"\n"


def _route_feature(handout: Handout, trip: Trip, day: Sequence[Line]) -> dict[str, Any]:
    breaks = [_times(line) | {"where": line.note} for line in day if line.kind == "break"]
    rounds = [
        _times(line) | {"load": line.aboard.load} | _further(extra_load=line.aboard)
        for line in day
        if line.aboard is not None and line.kind in ("start", "reload")
    ]
    co2, end = totals.co2(trip), trip.end_depot
    return _feature(
        *_line_geometry(handout.course(trip)),
        kind="route",
        vehicle=trip.name,
        depot=trip.depot.id,
        stops=len(trip.visits),
        start=clock(trip.start),
        end=clock(trip.end),
        distance=round(trip.distance, 3),
        minutes=round(trip.duration, 1),
        cost=round(trip.cost, 2),
        end_depot=end.id if end and end != trip.depot else None,
        rounds=rounds if handout.has_rounds or trip.departure > trip.start else None,
        breaks=breaks or None,
        co2=co2 and round(co2, 2),
        broken_rules=[text for line in day for text in line.faults] or None,
    )


def _line_geometry(points: list[Point]) -> tuple[str, Any]:
    """A line, cut in parts where it crosses the antimeridian (RFC 7946, 3.1.9)."""
    parts = [[[points[0][1], points[0][0]]]]
    for lat, lon in points[1:]:
        last_lon, last_lat = parts[-1][-1]
        if abs(lon - last_lon) > 180:
            edge = math.copysign(180, last_lon)
            before, after = abs(edge - last_lon), abs(edge + lon)
            crossing = last_lat + (lat - last_lat) * before / (before + after or 1)
            parts[-1].append([edge, crossing])
            parts.append([[-edge, crossing]])
        parts[-1].append([lon, lat])
    return ("LineString", parts[0]) if len(parts) == 1 else ("MultiLineString", parts)


def _stop_feature(handout: Handout, line: Line, place: Place) -> dict[str, Any]:
    window = {"earliest": line.window[0] or None, "latest": line.window[1]}
    customer, shipment = line.customer, line.shipment
    windows = customer.time_windows if customer else ()
    loaded = line.aboard if line.kind == "reload" else line.collected
    unloaded = line.handed_in if line.kind == "reload" else line.handed_over
    return _feature(
        "Point",
        [place.lon, place.lat],
        kind=line.kind,
        name=place.id,
        vehicle=line.vehicle,
        stop=line.number,
        **_times(line, "arrive", "leave"),
        **{name: clock(time) for name, time in window.items() if time is not None},
        delivery=_load(line.delivery),
        pickup=_load(line.pickup),
        reason=line.reason,
        details=dict(line.details) or None,
        round=line.round if handout.has_rounds else None,
        windows=[[clock(a), clock(b or 0)] for a, b in windows] if windows[1:] else None,
        load=_load(loaded),
        unload=_load(unloaded),
        **_further(extra_delivery=line.delivery, extra_pickup=line.pickup),
        **_further(extra_load=loaded, extra_unload=unloaded),
        shipment=shipment and {"from": shipment.sender, "to": shipment.receiver},
        skills=customer and customer.skills,
        priority=customer.priority if customer and customer.priority != 1 else None,
        revenue=customer and customer.revenue,
        skipped_at=line.skipped_at,
        broken_rules=line.faults or None,
    )


def _times(line: Line, *names: str) -> dict[str, Any]:
    times = {name: getattr(line, name) for name in names or ("begin", "leave")}
    return {name: clock(time) for name, time in times.items() if time is not None}


def _load(goods: Goods | None) -> float | None:
    return None if goods is None else goods.load


def _further(**named: Goods | None) -> dict[str, Any]:
    return {name: dict(goods.further) for name, goods in named.items() if goods and goods.further}


def _feature(shape: str, coordinates: Any, **properties: Any) -> dict[str, Any]:
    return {
        "type": "Feature",
        "geometry": {"type": shape, "coordinates": coordinates},
        "properties": {name: value for name, value in properties.items() if value is not None},
    }
