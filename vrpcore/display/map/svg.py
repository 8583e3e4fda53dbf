"""A plan as a small SVG drawing, for a page that has no scripts."""

from collections.abc import Mapping, Sequence
from html import escape
from pathlib import Path

from vrpcore.display.colours import ALERT
from vrpcore.display.map.legs import along, legs_of
from vrpcore.display.map.projection import Point, projection_of
from vrpcore.display.map.signs import ends_elsewhere
from vrpcore.display.map.streets import WIDTHS, streets_under
from vrpcore.io.contacts import name_of
from vrpcore.messages.formatting import clock
from vrpcore.model import Visit
from vrpcore.travel.map_file import CREDIT
from vrpcore.travel.roads.measure import on_the_map
from vrpcore.whatif.runs import Run

_WIDTH, _HEIGHT = 520, 420
_R = '<text y="3.5" font-size="10" font-weight="700" text-anchor="middle">R</text>'
_FLAG = '<path d="M4-6v-14h12l-3 4 3 4H5.5v6z"/>'


def svg_map(run: Run, colours: Mapping[str, str], files: Sequence[Path] = ()) -> str:
    """With the streets of one of the map `files` beneath, if they have any there."""
    scenario, projection = run.scenario, projection_of(run.scenario)
    frame = projection.fitted(_WIDTH, _HEIGHT, on_the_map(scenario))
    radius = 4 if len(scenario.customers) <= 200 else 1.5

    def at(point: Point) -> str:
        across, up = frame.pixel(projection.flat(point))
        return f"{_WIDTH / 2 + across:.1f},{_HEIGHT / 2 - up:.1f}"

    def mark(point: Point, name: str, shape: str) -> str:
        return f'<g transform="translate({at(point)})"><title>{escape(name)}</title>{shape}</g>'

    legs, lines, marks, signs = legs_of(run, projection), [], [], []
    streets = streets_under(projection, frame, files)
    for rank, width in enumerate(WIDTHS):
        if path := "".join(f"M{' '.join(map(at, s.points))}" for s in streets if s.rank == rank):
            lines.append(f'<path d="{path}" fill="none" stroke="#c9ced6" stroke-width="{width}"/>')
    if streets:
        corner = f'x="{_WIDTH - 6}" y="{_HEIGHT - 6}" text-anchor="end"'
        signs.append(f'<text {corner} font-size="10" fill="#525c6b">{CREDIT}</text>')
    for trip in run.schedule.trips:
        path = " ".join(at(point) for leg in legs[trip.name] for point in leg.path)
        lines.append(f'<polyline points="{path}" fill="none" stroke="{colours[trip.name]}"/>')
        for visit in trip.visits:
            shape = f'<{_outline(visit, radius)} fill="{colours[trip.name]}"/>'
            marks.append(mark(projection.points[visit.place], name_of(visit.customer), shape))
        for count, reload in enumerate(trip.reloads):
            point = along(projection, legs[trip.name][reload.before + count].path, 0.8)[0]
            sign = f'<circle r="7" fill="#fff" stroke="{colours[trip.name]}"/>{_R}'
            signs.append(mark(point, f"{trip.name} reloads at {clock(reload.begin)}", sign))
        if ends_elsewhere(trip):
            ends = f"{trip.name} ends here at {clock(trip.end)}"
            signs.append(mark(projection.points[trip.places[-1]], ends, _FLAG))
    points = projection.points[len(scenario.depots) :]
    where = dict(zip((customer.id for customer in scenario.customers), points, strict=True))
    ring = f'<circle r="{radius}" fill="#fff" stroke="#000"/>'
    marks += [mark(where[c.id], f"{name_of(c)}: skipped", ring) for c in run.schedule.skipped]
    cross = f'<path d="M-4-4L4 4M-4 4L4-4" stroke="{ALERT}" stroke-width="2.5"/>'
    marks += [mark(where[c.id], f"{name_of(c)}: not served", cross) for c in run.schedule.missed]
    marks += signs
    for point, depot in zip(projection.points, scenario.depots, strict=False):
        marks.append(mark(point, depot.id, '<rect x="-6" y="-6" width="12" height="12" rx="2"/>'))
    return (
        f'<svg viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" aria-label="Map of the routes" '
        f'stroke-width="1.6">{"".join(lines + marks)}</svg>'
    )


def _outline(visit: Visit, radius: float) -> str:
    """A dot; or a triangle that points up where a shipment is collected, and down at its end."""
    if visit.shipment is None:
        return f'circle r="{radius}"'
    tip = 1.5 * radius * (-1 if visit.shipment.sender == visit.customer.id else 1)
    return f'path d="M0 {tip}L{tip} {-tip / 1.5}H{-tip}z"'
