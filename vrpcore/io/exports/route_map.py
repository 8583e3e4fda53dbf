"""One route as a small SVG drawing for its driver's sheet: black on white, north up."""

import math
from collections import defaultdict
from collections.abc import Sequence

from vrpcore.io.exports.handout import Handout
from vrpcore.model import Trip

_WIDTH, _HEIGHT, _MARGIN = 340, 210, 14
_RADIUS = 7.5
_MOST_NUMBERS = 40
_Point = tuple[float, float]


def route_map(handout: Handout, trip: Trip) -> str:
    """Empty if the places have no coordinates."""
    places, course = _flat(handout, trip)
    if len(set(course)) < 2:
        return ""
    (left, right), (low, high) = ((min(axis), max(axis)) for axis in zip(*course, strict=True))
    units = max((right - left) / (_WIDTH - 2 * _MARGIN), (high - low) / (_HEIGHT - 2 * _MARGIN))

    def at(point: _Point) -> _Point:
        across, up = point[0] - (left + right) / 2, point[1] - (low + high) / 2
        return round(_WIDTH / 2 + across / units, 1), round(_HEIGHT / 2 - up / units, 1)

    line = " ".join("{:g},{:g}".format(*at(point)) for point in course)
    shapes = [f'<polyline points="{line}"/>']
    depots = {at(places[place]) for place in {trip.place, trip.places[-1]} - _visited(trip)}
    shapes += [f'<rect x="{x - 5:g}" y="{y - 5:g}" width="10" height="10"/>' for x, y in depots]
    stops = defaultdict(list)
    for number, visit in enumerate(trip.visits, 1):
        stops[at(places[visit.place])].append(number)
    shapes += ['<circle class="dot" cx="{:g}" cy="{:g}" r="2"/>'.format(*spot) for spot in stops]
    taken = list(depots)
    for spot, (first, *others) in list(stops.items())[:: -(-len(stops) // _MOST_NUMBERS)]:
        x, y = free = _free_spot(spot, taken)
        taken.append(free)
        shapes.insert(1, f'<path d="M{spot[0]:g} {spot[1]:g}L{x:g} {y:g}"/>')
        shapes.append(
            f'<circle cx="{x:g}" cy="{y:g}" r="{_RADIUS}"/>'
            f'<text x="{x:g}" y="{y + 3:g}">{first}{"+" * bool(others)}</text>'
        )
    return (
        f'<svg viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" aria-label="Map of the route">'
        f"{''.join(shapes)}</svg>"
    )


def _visited(trip: Trip) -> set[int]:
    return {visit.place for visit in trip.visits}


def _flat(handout: Handout, trip: Trip) -> tuple[dict[int, _Point], list[_Point]]:
    """The trip's places and its whole course, in units that are the same across and up."""
    places = {number: handout.places[number] for number in trip.places}
    if not handout.on_globe:
        plane = {n: (p.x, p.y) for n, p in places.items() if p.x is not None and p.y is not None}
        return plane, [plane[n] for n in trip.places] if len(plane) == len(places) else []
    course = handout.course(trip)
    narrowing, meridian = math.cos(math.radians(course[0][0])), course[0][1]

    def flat(lat: float, lon: float) -> _Point:
        return ((lon - meridian + 180) % 360 - 180) * narrowing, lat

    spots = {n: flat(place.lat or 0, place.lon or 0) for n, place in places.items()}
    return spots, [flat(*point) for point in course]


def _free_spot(wanted: _Point, taken: Sequence[_Point]) -> _Point:
    """The nearest place for a number that hides no other."""
    for distance in (0, 9, 14, 20, 27, 35, 44):
        for turn in range(12):
            x = round(wanted[0] + distance * math.cos(turn * math.pi / 6), 1)
            y = round(wanted[1] + distance * math.sin(turn * math.pi / 6), 1)
            inside = _RADIUS < x < _WIDTH - _RADIUS and _RADIUS < y < _HEIGHT - _RADIUS
            if inside and all(math.dist((x, y), other) >= 2 * _RADIUS for other in taken):
                return x, y
    return wanted
