"""A plan for navigators: waypoints, a route for each vehicle, and a track if it is on roads."""

import re
from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np

from vrpcore.io.exports.handout import Handout
from vrpcore.io.exports.lines import Line
from vrpcore.messages.formatting import clock
from vrpcore.model.units import money_text
from vrpcore.travel.units import ROAD_LICENCE_URL

_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def as_gpx(handout: Handout) -> bytes:
    """GPX 1.1, whose schema fixes the order: waypoints, then routes, then tracks."""
    gpx = Element("gpx", version="1.1", creator="Route Lab")
    gpx.set("xmlns", "http://www.topografix.com/GPX/1/1")
    metadata = _texts(SubElement(gpx, "metadata"), name=handout.name)
    if remarks := [text for text in (handout.warning, handout.credit) if text]:
        _texts(metadata, desc=" ".join(remarks))
    if handout.credit:
        holder = SubElement(metadata, "copyright", author="OpenStreetMap contributors")
        _texts(holder, license=ROAD_LICENCE_URL)
    for depot in handout.scenario.depots:
        _texts(_point(gpx, "wpt", depot.lat, depot.lon), name=depot.id, type="depot")
    for _, day in handout.days:
        for line, breaks in _with_breaks(day):
            if line.kind == "stop":
                _stop_point(handout, gpx, "wpt", line, breaks)
    for line in handout.unserved:
        _stop_point(handout, gpx, "wpt", line)
    for trip, day in handout.days:
        route = _texts(SubElement(gpx, "rte"), name=trip.name)
        if faults := [text for line in day for text in line.faults]:
            _texts(route, desc="\n".join(faults))
        for line, breaks in _with_breaks(day):
            _stop_point(handout, route, "rtept", line, breaks)
    for trip, _ in handout.days:
        if len(course := handout.course(trip)) > len(trip.places):
            segment = SubElement(_texts(SubElement(gpx, "trk"), name=trip.name), "trkseg")
            for lat, lon in course:
                _point(segment, "trkpt", lat, lon)
    indent(gpx)
    return bytes(tostring(gpx, encoding="utf-8", xml_declaration=True)) + b"\n"


def _with_breaks(day: Sequence[Line]) -> Iterator[tuple[Line, list[Line]]]:
    """A break has no position, so it goes with the place that follows it."""
    breaks: list[Line] = []
    for line in day:
        if line.kind == "break":
            breaks.append(line)
        else:
            yield line, breaks
            breaks = []


def _stop_point(
    handout: Handout, parent: Element, tag: str, line: Line, breaks: Sequence[Line] = ()
) -> None:
    assert line.place
    time = line.leave if line.arrive is None else line.arrive
    if line.skipped_at is not None:
        said = [f"Skipped for {money_text(handout.scenario, line.skipped_at)}: {line.reason}"]
    elif time is None:
        said = [f"Not served: {line.reason}"]
    else:
        said = [f"{line.vehicle}, {line.kind} {line.number or ''}".rstrip() + f", {clock(time)}"]
    said += line.faults
    said += [f"Break {clock(b.begin or 0)}–{clock(b.leave or 0)}. {b.note}" for b in breaks]
    said += [line.windows and f"Window: {line.windows}", line.task(handout.scenario), line.note]
    said += [f"{name}: {text}" for name, text in line.details.items()]
    point = _point(parent, tag, line.place.lat, line.place.lon)
    _texts(point, name=line.name, desc="\n".join(filter(None, said)), type=line.kind)


def _point(parent: Element, tag: str, lat: float | None, lon: float | None) -> Element:
    return SubElement(parent, tag, lat=degrees(lat), lon=degrees(-180 if lon == 180 else lon))


def degrees(value: float | None) -> str:
    """Without an exponent, which neither GPX nor a map link accepts."""
    return np.format_float_positional(float(value or 0), trim="0")


def _texts(parent: Element, **texts: str) -> Element:
    for tag, text in texts.items():
        SubElement(parent, tag).text = _NOT_XML.sub(" ", text)
    return parent
