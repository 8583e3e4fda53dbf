"""The signs for reloads, end places and shipments."""

from collections.abc import Iterator, Mapping, Sequence

import pydeck as pdk

from vrpcore.display.map.legs import Leg, along
from vrpcore.display.map.projection import Frame, Projection
from vrpcore.display.map.signs import ends_elsewhere
from vrpcore.io.exports.lines import day_lines
from vrpcore.messages.formatting import clock
from vrpcore.model import Scenario, Trip
from vrpcore.ui.map import shapes
from vrpcore.ui.widgets.colours import NEUTRAL, background, ink

_PIXELS_FROM_DEPOT = 34
_MOST_JOINED = 15


def reloads(
    scenario: Scenario, projection: Projection, frame: Frame, legs: Sequence[Leg], colour: str
) -> Iterator[shapes.Mark]:
    """Those of one trip, on the legs back: on the depot, all would cover each other."""
    trip = legs[0].trip
    lines = [line for line in day_lines(trip) if line.kind == "reload"] if trip.reloads else []
    for count, (reload, line) in enumerate(zip(trip.reloads, lines, strict=True)):
        path = legs[reload.before + count].path
        pixels = along(projection, path, 1)[2] * frame.scale
        point = along(projection, path, max(1 - _PIXELS_FROM_DEPOT / (pixels or 1), 0.5))[0]
        when = f"{trip.name} reloads at {line.name}, {clock(reload.begin)}–{clock(reload.leave)}"
        yield point, colour, "\n".join(filter(None, (when, line.task(scenario), line.note)))


def end_places(
    projection: Projection, trips: Sequence[Trip], colours: Mapping[str, str]
) -> pdk.Layer:
    """A flag in the vehicle's colour, unless several end there."""
    ending: dict[int, list[Trip]] = {}
    for trip in filter(ends_elsewhere, trips):
        ending.setdefault(trip.places[-1], []).append(trip)
    flags = [
        (
            projection.points[place],
            ink() if there[1:] else colours[there[0].name],
            "\n".join(f"{trip.name} ends here at {clock(trip.end)}" for trip in there[:6]),
            0.0,
        )
        for place, there in ending.items()
    ]
    return shapes.symbols("end-places", "flag", flags, 18, beside=True)


def shipments(
    scenario: Scenario, projection: Projection, trips: Sequence[Trip] | None, radius: float | None
) -> tuple[pdk.Layer, ...]:
    """The ends of those that these trips carry, or of all. A few are also joined by a line.

    The signs are inside dots of this `radius`; without one they stand beside the stops' numbers.
    """
    visited = {visit.customer.id for trip in trips or () for visit in trip.visits}
    shown = [each for each in scenario.shipments if trips is None or each.sender in visited]
    points = projection.points[len(scenario.depots) :]
    at = dict(zip((customer.id for customer in scenario.customers), points, strict=True))
    pairs = [(at[s.sender], at[s.receiver], f"From {s.sender} to {s.receiver}") for s in shown]
    joins = [([a, b], NEUTRAL, tip) for a, b, tip in pairs] * (len(pairs) <= _MOST_JOINED)
    colour, size = (background(), 1.3 * radius) if radius else (ink(), 11)
    return (
        shapes.lines("shipments", joins, 1, 0.6),
        shapes.symbols(
            "senders", "up", ((a, colour, "", 0) for a, _, _ in pairs), size, not radius
        ),
        shapes.symbols(
            "receivers", "down", ((b, colour, "", 0) for _, b, _ in pairs), size, not radius
        ),
    )
