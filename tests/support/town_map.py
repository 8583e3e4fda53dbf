"""Small made-up OpenStreetMap files. `write_map` gives two towns with roads and houses."""

from itertools import count

import osmium
from osmium.osm import mutable

SOUTH, WEST, BLOCK = 48.2, 11.4, 0.004
TOWNS = {"Ashby": "1000", "Brook": "2000"}
# Each town's roads from west to east, which join the other's, and its roads from south to north.
EASTWARD = {
    "Ashby": ("Mill Road", "Church Street", "Orchard Avenue", "Harbour Way"),
    "Brook": ("Station Road", "Meadow Lane", "Mill Road", "Church Street"),
}
NORTHWARD = {
    "Ashby": ("West Gate", "Tanners Row", "Market Hill", "Abbey Walk"),
    "Brook": ("Ferry Lane", "Kiln Row", "Quarry Hill", "East Gate"),
}
ONE_WAY = "Tanners Row"


def _houses():
    for side, town in enumerate(TOWNS):
        for row, street in enumerate(EASTWARD[town]):
            for number in range(1, 11):
                lat = SOUTH + row * BLOCK + (0.0002 if number % 2 else -0.0002)
                lon = WEST + (4 * side + 0.27 * number) * BLOCK
                yield street, number, town, (round(lat, 7), round(lon, 7))


HOUSES = {f"{street} {n}, {TOWNS[town]} {town}": point for street, n, town, point in _houses()}


class OsmFile:
    """Tags are keywords, in which `__` stands for a colon. Points are (lat, lon)."""

    def __init__(self):
        self.nodes, self.ways, self.relations, self._ids = [], [], [], count(1)

    def node(self, point, **tags):
        node = mutable.Node(id=next(self._ids), location=point[::-1], tags=_tags(tags))
        self.nodes.append(node)
        return node.id

    def way(self, nodes, **tags):
        """Through nodes' ids or points."""
        ids = [node if isinstance(node, int) else self.node(node) for node in nodes]
        self.ways.append(mutable.Way(id=next(self._ids), nodes=ids, tags=_tags(tags)))
        return self.ways[-1].id

    def box(self, south, west, north, east, **tags):
        corners = (south, west), (south, east), (north, east), (north, west)
        ids = [self.node(corner) for corner in corners]
        return self.way([*ids, ids[0]], **tags)

    def relation(self, members, **tags):
        """Members are like ("w", id, "outer")."""
        relation = mutable.Relation(id=next(self._ids), members=members, tags=_tags(tags))
        self.relations.append(relation)
        return relation.id

    def boundary(self, name, level, *sides, **tags):
        tags |= {"type": "boundary", "boundary": "administrative", "admin_level": level}
        return self.relation([("w", self.box(*sides), "outer")], name=name, **tags)

    def house(self, point, street, number, **tags):
        return self.node(point, addr__street=street, addr__housenumber=number, **tags)

    def write(self, path):
        with osmium.SimpleWriter(path, overwrite=True) as writer:
            for add, objects in (
                (writer.add_node, self.nodes),
                (writer.add_way, self.ways),
                (writer.add_relation, self.relations),
            ):
                for one in objects:
                    add(one)
        return path


def _tags(tags):
    return {key.replace("__", ":"): str(value) for key, value in tags.items()}


def write_map(path):
    osm = OsmFile()
    grid = [[osm.node((SOUTH + r * BLOCK, WEST + c * BLOCK)) for c in range(8)] for r in range(4)]
    for side, town in enumerate(TOWNS):
        first = 4 * side
        for row, name in enumerate(EASTWARD[town]):
            osm.way(grid[row][first : first + 4], highway="residential", name=name)
        for column, name in enumerate(NORTHWARD[town], first):
            oneway = "yes" if name == ONE_WAY else "no"
            osm.way([row[column] for row in grid], highway="residential", name=name, oneway=oneway)
        west = WEST + (first - 0.5) * BLOCK
        osm.boundary(town, 8, SOUTH - BLOCK, west, SOUTH + 4 * BLOCK, west + 4 * BLOCK)
        osm.node((SOUTH + 1.5 * BLOCK, west + 2 * BLOCK), place="town", name=town)
    for row in grid:
        osm.way(row[3:5], highway="tertiary")
    for street, number, town, point in _houses():
        osm.house(point, street, number, addr__postcode=TOWNS[town])
    return osm.write(path)
