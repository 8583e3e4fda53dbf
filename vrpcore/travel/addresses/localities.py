"""Which towns, districts and postcodes each point of an extract belongs to.

Its tags and the boundaries around it are sure. The nearest place's node and the tags of the nearest
house are only likely.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from itertools import takewhile
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.spatial import KDTree

from vrpcore.travel.addresses.extract import Area, Extract, Postal, Settlement
from vrpcore.travel.addresses.names import short_place
from vrpcore.travel.addresses.places import CITY_REACH_KM, KM_PER_DEGREE, Locality, Place, Rank
from vrpcore.travel.addresses.words import split

Ids = NDArray[np.intp]
_REACH_KM = {"city": CITY_REACH_KM, "town": 7.0, "village": 4.0, "hamlet": 1.5}
_REACH_KM |= {"borough": 5.0, "suburb": 3.0, "quarter": 2.0, "neighbourhood": 1.5}
_RIVALS = (
    *(("city",), ("city", "town"), ("city", "town", "village")),
    *(("city", "town", "village", "hamlet"), ("borough",), ("suburb",)),
    ("suburb", "quarter", "neighbourhood"),
)
"""A point belongs to the nearest node of each of these groups of kinds."""
_NEIGHBOUR_KM = 1.0
_LAST_REGION_LEVEL, _LAST_TOWN_LEVEL = 6, 8
_POSTCODE_DISTRICT = re.compile(r"(\d{4,}|[A-Za-z]+\d\w?)[ -]\w+")
"""The first half of "CB1 2AB" or "62701-1234" is a postcode too."""
_APART = 1e5
"""A third coordinate in these steps keeps a search for neighbours within one municipality."""


def kilometres(lons: Any, lats: Any) -> NDArray[np.float64]:
    """Plane coordinates, good for distances of a few kilometres."""
    lons, lats = np.asarray(lons), np.asarray(lats)
    east = KM_PER_DEGREE * np.cos(np.radians(lats.mean()))
    return np.column_stack([lons * east, lats * KM_PER_DEGREE])


class Localities:
    """`of_points` has each point's position in `localities`, whose ids are those of `places`."""

    def __init__(self, extract: Extract) -> None:
        self.places: list[Place] = []
        self.names: list[tuple[str, ...]] = []
        self._tagged: dict[tuple[str, Rank], int] = {}
        count, nodes = len(extract.lons), extract.settlements
        # The places' nodes are located too, after the points.
        self._lons = np.append(extract.lons, [node.point[0] for node in nodes])
        self._lats = np.append(extract.lats, [node.point[1] for node in nodes])
        areas = sorted(extract.areas, key=lambda area: area.level)
        zones, self._zones = self._enclose(areas)
        towns = {_key(node.names[0]) for node in nodes if node.kind in ("city", "town")}
        towns |= {_key(town) for town in {postal.town for postal in extract.postals}}
        for area in areas:
            self._add_area(area, areas, towns)
        # A zone's municipality is its smallest area that is no district.
        municipalities = [
            max((i for i in zone if 2 < areas[i].level <= _LAST_TOWN_LEVEL), default=-1)
            for zone in self._zones
        ]
        plane = kilometres(self._lons, self._lats)
        space = np.column_stack([plane, np.array(municipalities)[zones] * _APART])
        node_ids = [self._add_node(n, int(z)) for n, z in zip(nodes, zones[count:], strict=True)]
        postals = {postal: at for at, postal in enumerate(dict.fromkeys(extract.postals))}
        own = np.array([postals[postal] for postal in extract.postals])
        self._postals = list(postals)
        self._add_tagged(own)
        columns = [zones[:count], own]
        for name in ("town", "postcode"):
            has = np.array([bool(getattr(postal, name)) for postal in postals])[own]
            near = _nearest(space[:count][has], own[has], space[:count][~has], _NEIGHBOUR_KM)
            columns.append(np.full(count, -1))
            columns[-1][~has] = near
        reach = np.array([*(place.reach for place in self.places), 0])
        for kinds in _RIVALS:
            among = [at for at, node in enumerate(nodes) if node.kind in kinds]
            # A city's name is used beyond the boundaries of its boroughs.
            where = plane if kinds == ("city",) else space
            ids = np.array([node_ids[at] for at in among], int)
            columns.append(_nearest(where[count:][among], ids, where[:count], reach[ids]))
        rows, self.of_points = distinct(columns)
        self.localities = [self._locality(*row) for row in rows]

    def _enclose(self, areas: Sequence[Area]) -> tuple[Ids, list[tuple[int, ...]]]:
        """Each point's zone, and the areas that each zone lies in."""
        order = np.argsort(self._lons)
        lons, lats = self._lons[order], self._lats[order]
        zones: Ids = np.zeros(len(order), np.intp)
        areas_of: list[tuple[int, ...]] = [()]
        for id_, area in enumerate(areas):
            west, south, east, north = area.shape.bounds
            near = np.arange(*np.searchsorted(lons, [west, east]))
            near = near[(south <= lats[near]) & (lats[near] <= north)]
            shapely.prepare(area.shape)
            inside = order[near[shapely.contains_xy(area.shape, lons[near], lats[near])]]
            before, which = np.unique(zones[inside], return_inverse=True)
            zones[inside] = len(areas_of) + which
            areas_of += [(*areas_of[zone], id_) for zone in before]
        return zones, areas_of

    def _add(self, names: tuple[str, ...], place: Place) -> int:
        self.places.append(place)
        self.names.append(names)
        return len(self.places) - 1

    def _add_area(self, area: Area, areas: Sequence[Area], towns: set[str]) -> None:
        rank = _rank(area, areas, towns)
        lon, lat = area.shape.point_on_surface().coords[0]
        west, south, east, north = area.shape.bounds
        reach = _NEIGHBOUR_KM if rank in (Rank.DISTRICT, Rank.POSTCODE) else 0
        self._add(area.names, Place(area.names[0], rank, lat, lon, south, west, north, east, reach))

    def _add_node(self, node: Settlement, zone: int) -> int:
        """Its place's id, or -1 where it only marks the centre of a boundary."""
        (lon, lat), name = node.point, node.names[0]
        for id_ in reversed(self._zones[zone]):
            if self.places[id_].rank > Rank.REGION and _key(self.places[id_].name) == _key(name):
                self.places[id_] = self.places[id_]._replace(lat=lat, lon=lon)
                self.names[id_] += node.names
                return -1
        within = any(self.places[id_].rank == Rank.TOWN for id_ in self._zones[zone])
        own = node.kind == "city" or (node.kind in ("town", "village") and not within)
        rank = Rank.TOWN if own else Rank.DISTRICT
        reach = _REACH_KM[node.kind]
        return self._add(node.names, Place(name, rank, lat, lon, lat, lon, lat, lon, reach))

    def _add_tagged(self, postal_of_points: Ids) -> None:
        order = np.argsort(postal_of_points, kind="stable")
        groups = np.split(order, np.flatnonzero(np.diff(postal_of_points[order])) + 1)
        points = defaultdict(list)
        for postal, group in zip(self._postals, groups, strict=True):
            for name_and_rank in _named_in(postal):
                points[name_and_rank].append(group)
        known = {self.places[id_].name: names for id_, names in enumerate(self.names)}
        for (name, rank), parts in points.items():
            members = np.concatenate(parts)
            lats, lons = np.sort(self._lats[members]), np.sort(self._lons[members])
            stray = len(members) // 20  # A few mistagged houses must not stretch the box.
            centre = lats[len(lats) // 2], lons[len(lons) // 2]
            box = lats[stray], lons[stray], lats[-1 - stray], lons[-1 - stray]
            reach = _NEIGHBOUR_KM if rank in (Rank.DISTRICT, Rank.POSTCODE) else 0
            place = Place(name, rank, *map(float, (*centre, *box, reach)))
            self._tagged[name, rank] = self._add(known.get(name, (name,)), place)

    def _locality(
        self, zone: int, own: int, by_town: int, by_postcode: int, *nodes: int
    ) -> Locality:
        tags = [self._tagged[name] for name in _named_in(self._postals[own])]
        sure = [*tags, *reversed(self._zones[zone])]
        likely = []
        for neighbour, rank in ((by_town, Rank.TOWN), (by_postcode, Rank.POSTCODE)):
            names = _named_in(self._postals[neighbour]) if neighbour >= 0 else []
            likely += [self._tagged[name] for name in names if name[1] == rank]
        # The nearest village says nothing about a house that names its town.
        likely += [
            id_
            for id_ in reversed(nodes)
            if id_ >= 0 and not (self._postals[own].town and self.places[id_].rank == Rank.TOWN)
        ]

        def first(rank: Rank, ids: Sequence[int]) -> str:
            return next((self.places[id_].name for id_ in ids if self.places[id_].rank == rank), "")

        town = first(Rank.TOWN, sure + likely) or first(Rank.REGION, sure)
        # A city's boroughs may have the level that regions have elsewhere.
        inner = list(
            takewhile(lambda id_: self.places[id_].name != town, reversed(self._zones[zone]))
        )
        borough = first(Rank.REGION, inner) if len(inner) < len(self._zones[zone]) else ""
        return Locality(
            frozenset(sure),
            frozenset(likely),
            town,
            bool(first(Rank.TOWN, sure)),
            borough or first(Rank.DISTRICT, sure + likely),
            first(Rank.POSTCODE, sure),
        )


def distinct(columns: Sequence[Any]) -> tuple[list[list[int]], Ids]:
    """The distinct rows of these columns of integers, and each row's position among them."""
    which: Ids = np.zeros(len(columns[0]), np.intp)
    for column in columns:
        values = column - column.min()
        _, first, which = np.unique(
            which * (values.max() + 1) + values, return_index=True, return_inverse=True
        )
    return np.column_stack([column[first] for column in columns]).tolist(), which


def _nearest(sources: Any, values: Ids, targets: Any, reach: Any) -> Ids:
    """The value of each target's nearest source, or -1 if that source does not reach it."""
    if not len(sources) or not len(targets):
        return np.full(len(targets), -1)
    reach = np.append(np.broadcast_to(reach, len(sources)), 0)
    away, which = KDTree(sources).query(targets, distance_upper_bound=reach.max())
    return np.where(away <= reach[which], np.append(values, -1)[which], -1)


def _rank(area: Area, areas: Sequence[Area], towns: set[str]) -> Rank:
    if area.level > _LAST_REGION_LEVEL:
        return Rank.TOWN if area.level <= _LAST_TOWN_LEVEL else Rank.DISTRICT
    if area.level <= 2:
        return Rank.COUNTRY if area.level else Rank.POSTCODE
    # A city may be a state of its own, but a province may also be named after its capital.
    key = _key(area.names[0])
    capital = (
        other
        for other in areas
        if area.level < other.level <= _LAST_TOWN_LEVEL and _key(other.names[0]) == key
    )
    return Rank.TOWN if key in towns and not any(capital) else Rank.REGION


@lru_cache(maxsize=1 << 16)
def _key(name: str) -> str:
    return short_place(split(name))


def _named_in(postal: Postal) -> list[tuple[str, Rank]]:
    named = [(postal.town, Rank.TOWN)]
    codes = [code.strip() for code in postal.postcode.split(";")]
    codes += [found[1] for code in codes if (found := _POSTCODE_DISTRICT.fullmatch(code))]
    named += [(code, Rank.POSTCODE) for code in codes]
    named += [(name, Rank.DISTRICT) for name in postal.districts]
    named += [(name, Rank.REGION) for name in postal.regions]
    return [(name, rank) for name, rank in named if name]
