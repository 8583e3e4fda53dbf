"""The streets of a map file as lines to draw, kept in the user's cache folder."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from platformdirs import user_cache_path

from vrpcore.model import InputError
from vrpcore.travel.map_file import MapFile

Box = tuple[float, float, float, float]
"""South, west, north and east."""

_RANKS = (
    ("motorway", "trunk", "primary"),
    ("secondary", "tertiary", "motorway_link", "trunk_link", "primary_link"),
    ("residential", "unclassified", "living_street", "pedestrian", "road", "secondary_link"),
    ("service", "track", "tertiary_link"),
)
_RANK_OF = {kind: rank for rank, kinds in enumerate(_RANKS) for kind in kinds}
_TABLES = """
PRAGMA journal_mode = OFF;
CREATE TABLE ways (name TEXT, shape BLOB);
CREATE VIRTUAL TABLE boxes USING rtree(id, south, north, west, east, rank, same_rank);
"""
_IN_BOX = """
SELECT name, shape FROM boxes JOIN ways ON ways.rowid = boxes.id
WHERE north >= ? AND east >= ? AND south <= ? AND west <= ? AND rank <= ?5 AND same_rank >= ?5
LIMIT ?6
"""
_MOST_WAYS, _MOST_POINTS = 30_000, 20_000
_STEPS_ACROSS = 6000


class Street(NamedTuple):
    rank: int
    """0 for a main road, up to 3 for a driveway or track."""
    name: str
    points: list[list[float]]
    """Longitude first."""


def prepare_streets(source: MapFile, stop: threading.Event) -> None:
    """Read them, unless that has been done. After `stop`, nothing is kept."""
    target = _file(source)
    if target.exists():
        return
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        # A database without a name is a file that the system removes, even after a kill.
        with closing(sqlite3.connect("")) as database:
            database.executescript(_TABLES)
            for number, (rank, name, shape, sides) in enumerate(_ways(source.path), 1):
                if stop.is_set():
                    return
                database.execute("INSERT INTO ways VALUES (?, ?)", (name, shape))
                row = number, *sides, rank, rank
                database.execute("INSERT INTO boxes VALUES (?, ?, ?, ?, ?, ?, ?)", row)
            database.commit()
            draft = target.with_suffix(".part")
            draft.unlink(missing_ok=True)
            with closing(sqlite3.connect(draft)) as copy:
                database.backup(copy)
        draft.replace(target)
    except (OSError, RuntimeError, sqlite3.Error) as error:
        raise InputError.of("extract-unprepared", extract=source.path.name, cause=error) from None


def streets_in(source: MapFile, box: Box, named: bool = False) -> tuple[Street, ...]:
    """The main roads in the box, and as many ranks of smaller ones as a browser draws quickly.

    There are none until they are prepared.
    """
    if not _file(source).exists():
        return ()
    try:
        return _streets_in(_file(source), box, named)
    except sqlite3.DatabaseError:
        _file(source).unlink(missing_ok=True)
        return ()


@lru_cache(maxsize=8)
def _streets_in(file: Path, box: Box, named: bool) -> tuple[Street, ...]:
    step = max(box[2] - box[0], box[3] - box[1]) / _STEPS_ACROSS
    found: list[Street] = []
    with closing(sqlite3.connect(file)) as database:
        for rank in range(len(_RANKS)):
            ways = database.execute(_IN_BOX, (*box, rank, _MOST_WAYS)).fetchall()
            if found and len(ways) == _MOST_WAYS:
                break
            more = [Street(rank, *line) for line in _joined(ways, step, named)]
            if found and sum(len(street.points) for street in found + more) > _MOST_POINTS:
                break
            found += more
    return tuple(found)


def _joined(
    ways: list[tuple[str, bytes]], step: float, named: bool
) -> Iterator[tuple[str, list[list[float]]]]:
    """A street comes in many short ways. Joined and simplified, it has far fewer points."""
    import shapely

    groups: dict[str, list[bytes]] = {}
    for name, shape in ways:
        groups.setdefault(name if named else "", []).append(shape)
    for name, shapes in groups.items():
        merged = shapely.line_merge(shapely.multilinestrings(shapely.from_wkb(shapes)))
        for line in shapely.simplify(shapely.get_parts(merged), step, preserve_topology=False):
            if len(points := shapely.get_coordinates(line).round(5).tolist()) > 1:
                yield name, points


def _ways(path: Path) -> Iterator[tuple[int, str, bytes, tuple[float, ...]]]:
    """Each one's rank, name, shape as WKB, and its south, north, west and east."""
    import osmium

    factory = osmium.geom.WKBFactory()
    reader = osmium.FileProcessor(
        osmium.io.File(str(path), "pbf"), osmium.osm.NODE | osmium.osm.WAY
    )
    reader.with_locations().with_filter(osmium.filter.EntityFilter(osmium.osm.WAY))
    reader.with_filter(osmium.filter.TagFilter(*(("highway", kind) for kind in _RANK_OF)))
    way: Any
    for way in reader:
        try:
            shape = bytes.fromhex(factory.create_linestring(way))
        except (osmium.InvalidLocationError, RuntimeError):
            continue  # Cut off at the extract's edge, or only one point.
        degrees = memoryview(shape[9:]).cast("d")
        lons, lats = degrees[::2], degrees[1::2]
        sides = min(lats), max(lats), min(lons), max(lons)
        yield _RANK_OF[way.tags["highway"]], way.tags.get("name", ""), shape, sides


def _file(source: MapFile) -> Path:
    return user_cache_path("vrpcore") / "streets" / f"{source.digest}-1.sqlite"
