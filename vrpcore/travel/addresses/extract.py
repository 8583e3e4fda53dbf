"""Reading the houses, named roads, places and boundaries of an OpenStreetMap file."""

import re
from array import array
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

import osmium
import shapely
from osmium.filter import IdFilter, KeyFilter, TagFilter
from osmium.osm import ALL, NODE, RELATION, WAY

from vrpcore.travel.addresses.house_numbers import interpolated
from vrpcore.travel.map_file import MapFile, pieces

XY = tuple[float, float]
"""Longitude and latitude, in Shapely's order."""
PLACE_KINDS = (
    *("city", "town", "village", "hamlet"),
    *("borough", "suburb", "quarter", "neighbourhood"),
)
_NAME_KEY = re.compile(
    r"(?:(?:alt|official|short|loc|int)_)?name(?::(?:[a-z]{2,3}\b.*|left|right))?"
)
_NUMBER_KEYS = "addr:housenumber", "addr:conscriptionnumber", "addr:streetnumber"
_STREETLESS_KEYS = "addr:place", "addr:neighbourhood", "addr:quarter", "addr:hamlet"
_DISTRICT_KEYS = (
    *("addr:suburb", "addr:district", "addr:subdistrict", "addr:hamlet", "addr:village"),
    *("addr:town", "addr:place", "addr:quarter", "addr:municipality"),
)
_REGION_KEYS = "addr:province", "addr:state", "addr:county"
_NO_STREETS = {"proposed", "platform", "bus_stop", "motorway", "motorway_link", "raceway"}
_POINT_SPACING = 0.002
"""Degrees between the points that stand for a road: about 200 m."""
_FIRST_PASS = 0.9


class Postal(NamedTuple):
    """What an object's own tags say about where it is."""

    town: str = ""
    postcode: str = ""
    districts: tuple[str, ...] = ()
    regions: tuple[str, ...] = ()


class Area(NamedTuple):
    names: tuple[str, ...]
    level: int
    """The `admin_level`, or 0 for the area of a postcode."""
    shape: Any


class Settlement(NamedTuple):
    names: tuple[str, ...]
    kind: str
    point: XY


@dataclass
class Extract:
    """Houses and points along roads share the first six lists. A road's point has no number."""

    lons: "array[float]" = field(default_factory=lambda: array("d"))
    lats: "array[float]" = field(default_factory=lambda: array("d"))
    streets: list[tuple[str, ...]] = field(default_factory=list)
    """The street's names, the usual one first. Empty if it is not known."""
    numbers: list[tuple[str, ...]] = field(default_factory=list)
    """The house number, and any others by which the house is known."""
    postals: list[Postal] = field(default_factory=list)
    sources: bytearray = field(default_factory=bytearray)
    areas: list[Area] = field(default_factory=list)
    settlements: list[Settlement] = field(default_factory=list)


HOUSE, TENANT, INTERPOLATED, ROAD = range(4)
"""The sources of a point, best first. A tenant is a shop or the like that has the address."""


def read_extract(file: MapFile, progress: Callable[[float], None]) -> Extract:
    return _Reader(file, progress).read()


class _Reader:
    def __init__(self, file: MapFile, progress: Callable[[float], None]) -> None:
        self.file, self.progress, self.extract = file, progress, Extract()
        self.table = osmium.index.create_map("flex_mem")
        self.locations = osmium.NodeLocationsForWays(self.table)
        self.locations.ignore_errors()
        self.wkb = osmium.geom.WKBFactory()
        self.houses: dict[str, dict[int, int]] = {"n": {}, "w": {}, "r": {}}
        """Where each object with a house number is in the extract's lists, by type and id."""
        self.shared: dict[Any, Any] = {}
        self.lines: list[tuple[dict[str, str], list[tuple[int, XY]]]] = []
        self.relations: list[tuple[int, dict[str, str], list[tuple[str, int, str]]]] = []

    def read(self) -> Extract:
        wanted: list[Any] = [
            KeyFilter(*_NUMBER_KEYS, "place"),
            KeyFilter(*_NUMBER_KEYS, "addr:interpolation", "name"),
            TagFilter(
                *(("type", t) for t in ("boundary", "multipolygon", "associatedStreet", "street"))
            ),
        ]
        for only, entity in zip(wanted, (NODE, WAY, RELATION), strict=True):
            only.enable_for(entity)
        take = {"n": self._node, "w": self._way, "r": self._relation}
        for item in self._objects(ALL, [self.locations, *wanted], 0, _FIRST_PASS):
            take[item.type_str()](item, dict(iter(item.tags)))
        members = {
            ref for *_, own in self.relations for kind, ref, _ in own if kind == "w" and ref > 0
        }
        ways, names = {}, {}
        if members:
            for way in self._objects(WAY, [IdFilter(members), self.locations], _FIRST_PASS, 1):
                ways[way.id], names[way.id] = self._course(way), way.tags.get("name", "")
        for id_, tags, own in self.relations:
            if tags["type"] in ("boundary", "multipolygon"):
                self._outline(id_, tags, [ways.get(ref, []) for kind, ref, _ in own if kind == "w"])
        for _, tags, own in self.relations:
            if tags["type"] in ("associatedStreet", "street"):
                roads = (names.get(ref) for k, ref, role in own if (k, role) == ("w", "street"))
                self._associate(tags, tags.get("name") or next(filter(None, roads), ""), own)
        for tags, nodes in self.lines:
            self._interpolate(tags, nodes)
        return self.extract

    def _objects(
        self, entities: Any, handlers: list[Any], low: float, high: float
    ) -> Iterator[Any]:
        threads = osmium.io.ThreadPool(2)
        for piece, done in pieces(self.file):
            with osmium.io.Reader(osmium.io.FileBuffer(piece, "pbf"), entities, threads) as reader:
                yield from osmium.OsmFileIterator(reader, *handlers)
            self.progress(low + (high - low) * done)

    def _node(self, node: Any, tags: dict[str, str]) -> None:
        if (location := node.location).valid():
            self._house("n", node.id, tags, (location.lon, location.lat))
            self._settlement(tags, (location.lon, location.lat))

    def _way(self, way: Any, tags: dict[str, str]) -> None:
        if "addr:interpolation" in tags:
            self.lines.append(
                (tags, [(n.ref, (n.lon, n.lat)) for n in way.nodes if n.location.valid()])
            )
        road = tags.get("highway", "proposed") not in _NO_STREETS or tags.get("place") == "square"
        house = any(key in tags for key in _NUMBER_KEYS)
        if not (road or house or "place" in tags or "boundary" in tags):
            return
        if not (course := self._course(way)):
            return
        if house:
            self._house("w", way.id, tags, _middle(course))
        if road and "name" in tags:
            postal = self._postal(tags)
            for point in _spaced(course):
                self._add(point, _names(tags), (), postal, ROAD)
        elif "place" in tags or "boundary" in tags:
            self._area(tags, [course])

    def _relation(self, relation: Any, tags: dict[str, str]) -> None:
        place = tags.get("place") in PLACE_KINDS or _level(tags) is not None
        if place or "addr:housenumber" in tags or tags["type"] in ("associatedStreet", "street"):
            members = [(member.type, member.ref, member.role) for member in relation.members]
            self.relations.append((relation.id, tags, members))

    def _course(self, way: Any) -> list[XY]:
        try:
            # Several times faster than asking each node. The coordinates follow 9 bytes of header.
            values = array("d", bytes.fromhex(self.wkb.create_linestring(way.nodes))[9:])
        except (osmium.InvalidLocationError, RuntimeError):
            return [(node.lon, node.lat) for node in way.nodes if node.location.valid()]
        return list(zip(values[::2], values[1::2], strict=True))

    def _outline(self, id_: int, tags: dict[str, str], courses: list[list[XY]]) -> None:
        if points := [point for course in courses for point in course]:
            self._house("r", id_, tags, _middle(points))
            self._area(tags, courses)

    def _area(self, tags: dict[str, str], courses: list[list[XY]]) -> None:
        level = _level(tags)
        if level is None and tags.get("place") not in PLACE_KINDS:
            return
        lines = [shapely.LineString(course) for course in courses if len(course) > 1]
        # A boundary that the extract cuts through gives no area.
        shape = shapely.build_area(shapely.union_all(lines))
        if shape.is_empty:
            return
        if level is None:
            self._settlement(tags, shape.point_on_surface().coords[0])
            return
        if level and "name" in tags:
            self.extract.areas.append(Area(_names(tags), level, shape))
        if not level and tags.get("postal_code"):
            self.extract.areas.append(Area((tags["postal_code"],), 0, shape))

    def _settlement(self, tags: dict[str, str], point: XY) -> None:
        if tags.get("place") in PLACE_KINDS and "name" in tags:
            self.extract.settlements.append(Settlement(_names(tags), tags["place"], point))

    def _house(self, kind: str, id_: int, tags: dict[str, str], point: XY) -> None:
        if not (numbers := [tags[key] for key in _NUMBER_KEYS if tags.get(key)]):
            return
        if block := tags.get("addr:block_number"):
            numbers[0] = f"{block}-{numbers[0]}"
        self.houses[kind][id_] = len(self.extract.lons)
        source = TENANT if "name" in tags and "building" not in tags else HOUSE
        self._add(point, _street(tags), tuple(numbers), self._postal(tags), source)

    def _postal(self, tags: dict[str, str]) -> Postal:
        return Postal(
            tags.get("addr:city", ""),
            tags.get("addr:postcode") or tags.get("postal_code", ""),
            tuple([tags[key] for key in _DISTRICT_KEYS if key in tags]),
            tuple([tags[key] for key in _REGION_KEYS if key in tags]),
        )

    def _add(
        self,
        point: XY,
        street: tuple[str, ...],
        numbers: tuple[str, ...],
        postal: Postal,
        source: int,
    ) -> None:
        extract, shared = self.extract, self.shared.setdefault  # Equal values are stored once.
        extract.lons.append(point[0])
        extract.lats.append(point[1])
        extract.streets.append(shared(street, street))
        extract.numbers.append(shared(numbers, numbers))
        extract.postals.append(shared(postal, postal))
        extract.sources.append(source)

    def _associate(
        self, tags: dict[str, str], name: str, members: list[tuple[str, int, str]]
    ) -> None:
        """A relation names the street of houses that do not name it themselves."""
        extract, postal, street = self.extract, self._postal(tags), (name,) if name else ()
        for kind, ref, _ in members:
            if (at := self.houses[kind].get(ref)) is not None:
                extract.streets[at] = extract.streets[at] or street
                extract.postals[at] = _completed(extract.postals[at], postal)

    def _interpolate(self, tags: dict[str, str], nodes: list[tuple[int, XY]]) -> None:
        extract, houses = self.extract, self.houses["n"]
        numbered = [(at, houses[ref]) for at, (ref, _) in enumerate(nodes) if ref in houses]
        for (start, first), (end, last) in pairwise(numbered):
            street = _street(tags) or extract.streets[first] or extract.streets[last]
            postal = _completed(self._postal(tags), extract.postals[first])
            for at in (first, last):
                extract.streets[at] = extract.streets[at] or street
            line = shapely.LineString([point for _, point in nodes[start : end + 1]])
            ends = extract.numbers[first][0], extract.numbers[last][0]
            for number, along in interpolated(*ends, tags["addr:interpolation"]):
                point = line.interpolate(along, normalized=True).coords[0]
                self._add(point, street, (number,), postal, INTERPOLATED)


def _completed(own: Postal, other: Postal) -> Postal:
    return own._replace(town=own.town or other.town, postcode=own.postcode or other.postcode)


def _names(tags: dict[str, str]) -> tuple[str, ...]:
    others = (value for key, value in tags.items() if _NAME_KEY.fullmatch(key))
    return tuple(dict.fromkeys((tags["name"], *others)))


def _street(tags: dict[str, str]) -> tuple[str, ...]:
    if name := tags.get("addr:street"):
        return name, *(value for key, value in tags.items() if key[:-2] == "addr:street:")
    return tuple([tags[key] for key in _STREETLESS_KEYS if tags.get(key)][:1])


def _level(tags: dict[str, str]) -> int | None:
    if tags.get("boundary") == "postal_code":
        return 0
    level = tags.get("admin_level", "")
    return int(level) if tags.get("boundary") == "administrative" and level.isdecimal() else None


def _middle(points: Sequence[XY]) -> XY:
    lons, lats = zip(*set(points), strict=True)
    return sum(lons) / len(lons), sum(lats) / len(lats)


def _spaced(course: Sequence[XY]) -> list[XY]:
    """The middles of even stretches of a road. Its ends may lie on the next town's boundary."""
    line = shapely.linestrings([course[0], *course])
    count = min(int(line.length / _POINT_SPACING) + 1, 200)
    along = [(stretch + 0.5) / count for stretch in range(count)]
    points = shapely.line_interpolate_point(line, along, normalized=True)
    return [(lon, lat) for lon, lat in shapely.get_coordinates(points).tolist()]
