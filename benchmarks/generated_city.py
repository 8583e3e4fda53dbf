"""A made-up city as an OpenStreetMap file, with what makes a real one hard for a geocoder.

Its suburbs share street names, many names differ by a letter, and a third of its houses have
postal towns that are not the boundary's name.
"""

import math
import random
from itertools import count, product
from pathlib import Path

import osmium
from osmium.osm import mutable

_STREETS, _HOUSES = 50, 40
"""Of a suburb, and of a street."""
_SOUTH, _WEST, _SIDE = 50.0, 8.0, 0.03
_SYLLABLES = "ber lin ha sen mü kir al dor ro wal ei ta no stei ler ma ös gar fel bu".split()  # noqa: SIM905
_NAMES = (
    *("{}straße", "{}straße", "{}weg", "{} Road", "{} Street", "North {} Street"),
    *("South {} Street", "Avenue de {}", "Calle {}", "Rue du {number} Mai", "Old {} Road"),
)
_NUMBERS = (*["{}"] * 15, "{}a", "{} B", "{}/3", "{} bis")


def _word(chance: random.Random, syllables: int) -> str:
    return "".join(chance.choices(_SYLLABLES, k=syllables)).title()


def _street_name(chance: random.Random) -> str:
    word = _word(chance, chance.choice((2, 3, 3, 4)))
    return chance.choice(_NAMES).format(word, number=chance.randint(1, 31))


def write_city(path: Path, houses: int) -> Path:
    chance, ids = random.Random(0), count(1)
    side = math.ceil(math.sqrt(houses / _STREETS / _HOUSES))
    common = [_street_name(chance) for _ in range(30)]
    ways, relations = [], []
    with osmium.SimpleWriter(path, overwrite=True) as writer:

        def node(lat: float, lon: float, tags: dict[str, str] | None = None) -> int:
            writer.add_node(mutable.Node(id=(id_ := next(ids)), location=(lon, lat), tags=tags))
            return id_

        def box(lat: float, lon: float, size: float, tags: dict[str, str]) -> int:
            corners = [
                node(lat + size * a, lon + size * b) for a, b in ((0, 0), (0, 1), (1, 1), (1, 0))
            ]
            ways.append((next(ids), [*corners, corners[0]], tags))
            return ways[-1][0]

        def boundary(lat: float, lon: float, size: float, name: str, level: int) -> None:
            tags = {"type": "boundary", "boundary": "administrative", "admin_level": str(level)}
            members = [("w", box(lat, lon, size, {}), "outer")]
            relations.append(
                mutable.Relation(id=next(ids), members=members, tags=tags | {"name": name})
            )

        boundary(_SOUTH, _WEST, side * _SIDE, "Großstadt", 6)
        for number, (row, column) in enumerate(product(range(side), repeat=2)):
            south, west, suburb = _SOUTH + row * _SIDE, _WEST + column * _SIDE, _word(chance, 4)
            boundary(south, west, _SIDE, suburb, 9)
            town = chance.choice(("Großstadt", "Großstadt", suburb))
            names = [
                *chance.sample(common, 10),
                *(_street_name(chance) for _ in range(_STREETS - 10)),
            ]
            for line, name in enumerate(dict.fromkeys(names)):
                lat = south + _SIDE * (line + 0.5) / _STREETS
                ends = [node(lat, west + _SIDE * part) for part in (0.05, 0.95)]
                ways.append((next(ids), ends, {"highway": "residential", "name": name}))
                for house in range(1, _HOUSES + 1):
                    tags = {
                        "addr:street": name,
                        "addr:housenumber": chance.choice(_NUMBERS).format(house),
                    }
                    if chance.random() < 0.7:
                        tags |= {"addr:postcode": str(60000 + number), "addr:city": town}
                    lon = west + _SIDE * (0.05 + 0.9 * house / _HOUSES)
                    if house % 3:
                        box(lat + 0.0001, lon, 0.0001, tags | {"building": "yes"})
                    else:
                        node(lat + 0.0001, lon, tags)
        for id_, nodes, tags in ways:
            writer.add_way(mutable.Way(id=id_, nodes=nodes, tags=tags))
        for relation in relations:
            writer.add_relation(relation)
    return path
