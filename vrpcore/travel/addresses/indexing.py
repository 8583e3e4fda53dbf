"""Writing the address index of an extract."""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from vrpcore.travel.addresses import names
from vrpcore.travel.addresses.extract import ROAD, Extract
from vrpcore.travel.addresses.house_numbers import house_keys, leading_number
from vrpcore.travel.addresses.localities import Ids, Localities, distinct, kilometres
from vrpcore.travel.addresses.names import Form
from vrpcore.travel.addresses.places import Rank
from vrpcore.travel.addresses.words import is_syllabic, split

_TABLES = """
create table bounds (south, west, north, east);
create table places (id integer primary key, name, rank, lat, lon, south, west, north, east, reach);
create table localities (
    id integer primary key, sure, likely, town, town_is_sure, district, postcode);
create table streets (id integer primary key, name);
-- A point of a street in each locality that it passes through.
create table stretches (street, locality, lat, lon);
-- A row for each key of a house's number.
create table houses (street, key, whole, value, number, locality, lat, lon, source);
create table street_keys (key, form, street, name);
create table place_keys (key, form, place);
create table signatures (signature, key, primary key (signature, key)) without rowid;
"""
_INDEXES = """
create index stretches_by_street on stretches (street);
create index houses_by_key on houses (street, key);
create index streets_by_key on street_keys (key);
create index places_by_key on place_keys (key);
"""
_CELL_KM, _GAP_CELLS = 0.25, 2.9
"""Points of one name are one street while there is no gap of about 700 m between them."""


def write_index(
    extract: Extract, db: sqlite3.Connection, progress: Callable[[float], None]
) -> None:
    def insert(table: str, width: int, rows: Iterator[tuple[object, ...]]) -> None:
        db.executemany(f"insert into {table} values ({','.join('?' * width)})", rows)

    db.executescript(_TABLES)
    bounds = min(extract.lats), min(extract.lons), max(extract.lats), max(extract.lons)
    insert("bounds", 4, iter([bounds]))
    where = Localities(extract)
    insert("places", 10, ((id_, *place) for id_, place in enumerate(where.places)))
    insert("place_keys", 3, _place_keys(where))
    rows = (
        (id_, json.dumps(list(sure)), json.dumps(list(likely)), *rest)
        for id_, (sure, likely, *rest) in enumerate(where.localities)
    )
    insert("localities", 7, rows)
    progress(0.3)
    streets = _streets(extract)
    named: dict[int, dict[str, Form]] = defaultdict(dict)
    # A road's own name comes before those that its houses give it.
    for at in np.argsort(np.array(extract.sources) != ROAD, kind="stable").tolist():
        for further, name in enumerate(extract.streets[at]):
            # A street's usual name comes before another street's further one.
            if not further or name not in named[streets[at]]:
                named[streets[at]][name] = Form.SHORT if further else Form.WRITTEN
    insert("streets", 2, ((street, next(iter(own))) for street, own in named.items()))
    insert("street_keys", 4, _street_keys(named))
    progress(0.5)
    insert("stretches", 4, _stretches(extract, streets, where.of_points))
    insert("houses", 9, _houses(extract, streets, where.of_points.tolist(), progress))
    spelt = db.execute(
        "select key from street_keys where form <= ?1 union select key from place_keys join places "
        "on place = id where form <= ?1 and rank < ?2",
        (Form.SHORT, Rank.POSTCODE),
    ).fetchall()
    keys = (key for (key,) in spelt if len(key) > 2)
    insert("signatures", 2, ((s, k) for k in keys for s in set(names.signatures(k, len(k)))))
    progress(0.9)
    db.executescript(_INDEXES)


def _streets(extract: Extract) -> list[int]:
    """Each point's street: the points that share a name and hang together."""
    key = cache(names.abbreviated)
    points = zip(extract.streets, extract.sources, strict=True)
    roads = dict.fromkeys(street for street, source in points if source == ROAD)
    # A house may name its road in another language than the road's usual one.
    usual = {key(name): key(road[0]) for road in roads for name in road[1:]}
    usual |= {key(road[0]): key(road[0]) for road in roads}
    ids: dict[str, int] = {}
    groups = {
        street: ids.setdefault(
            usual.get(key(street[0]), key(street[0])) if street else "", len(ids)
        )
        for street in dict.fromkeys(extract.streets)
    }
    x, y = (kilometres(extract.lons, extract.lats) // _CELL_KM).astype(int).T
    cells, cell_of = distinct([np.array([groups[s] for s in extract.streets]) * 10, x, y])
    pairs = KDTree(cells).query_pairs(_GAP_CELLS, output_type="ndarray")
    links = coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(len(cells), len(cells)))
    streets: list[int] = connected_components(links, directed=False)[1][cell_of].tolist()
    return streets


def _street_keys(named: dict[int, dict[str, Form]]) -> Iterator[tuple[object, ...]]:
    keys_of = cache(names.street_keys)
    for street, own in named.items():
        best: dict[str, tuple[Form, str]] = {}
        for name, least in own.items():
            for key, form in keys_of(name).items():
                entry = max(form, least), name
                best[key] = min(best.get(key, entry), entry)
        yield from ((key, form, street, name) for key, (form, name) in best.items())


def _place_keys(where: Localities) -> Iterator[tuple[object, ...]]:
    for id_, (place, own) in enumerate(zip(where.places, where.names, strict=True)):
        if place.rank == Rank.POSTCODE:
            # A spreadsheet drops a leading zero.
            code = names.postcode_key(split(place.name))
            keys = {(code, Form.WRITTEN), (code.removeprefix("0"), Form.WRITTEN)}
            if code.isdecimal() and len(code) < 3:  # A house number in the wrong tag.
                continue
        else:
            keys = {entry for name in own for entry in names.place_keys(name).items()}
        yield from ((key, form, id_) for key, form in keys)


def _stretches(
    extract: Extract, streets: list[int], localities: Ids
) -> Iterator[tuple[object, ...]]:
    """The point nearest to the middle of each stretch, on the road itself if it has one there."""
    stretches, which = distinct([np.array(streets), localities])
    lats, lons, sizes = np.array(extract.lats), np.array(extract.lons), np.bincount(which)
    away = np.hypot(*(axis - (np.bincount(which, axis) / sizes)[which] for axis in (lats, lons)))
    order = np.lexsort((away, np.array(extract.sources) != ROAD, which))
    for stretch, at in zip(stretches, order[np.cumsum(sizes) - sizes].tolist(), strict=True):
        if extract.streets[at]:
            yield *stretch, round(extract.lats[at], 7), round(extract.lons[at], 7)


def _houses(
    extract: Extract, streets: list[int], localities: list[int], progress: Callable[[float], None]
) -> Iterator[tuple[object, ...]]:
    value = cache(leading_number)
    # In the order of their streets, so that a street's houses are read from few pages.
    for count, at in enumerate(np.argsort(streets, kind="stable").tolist()):
        if count % 50_000 == 0:
            progress(0.5 + 0.3 * count / len(streets))
        if not (street := extract.streets[at]) or not (numbers := extract.numbers[at]):
            continue
        # In Korea and Japan "12-14" is the fourteenth house at number 12, not a range.
        keys = house_keys(numbers[0], not is_syllabic(street[0]))
        for other in numbers[1:]:
            keys = dict.fromkeys(house_keys(other, False), False) | keys
        rest = localities[at], round(extract.lats[at], 7), round(extract.lons[at], 7)
        for key, whole in keys.items():
            yield streets[at], key, whole, value(key), numbers[0], *rest, extract.sources[at]
