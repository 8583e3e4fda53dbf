import threading

import pytest

from tests.support.town_map import BLOCK, EASTWARD, SOUTH, WEST, write_map
from vrpcore.travel import streets
from vrpcore.travel.map_file import check_map

WHOLE = SOUTH - BLOCK, WEST - BLOCK, SOUTH + 4 * BLOCK, WEST + 8 * BLOCK


@pytest.fixture
def town(tmp_path, monkeypatch):
    monkeypatch.setattr(streets, "user_cache_path", lambda _: tmp_path)
    return check_map(write_map(tmp_path / "town.osm.pbf"))


def test_a_box_gives_the_streets_that_cross_it(town):
    streets.prepare_streets(town, threading.Event())
    box = SOUTH - 0.001, WEST + 0.001, SOUTH + 0.001, WEST + 0.002
    (street,) = streets.streets_in(town, box, named=True)
    assert street == (2, EASTWARD["Ashby"][0], [[WEST, SOUTH], [round(WEST + 3 * BLOCK, 5), SOUTH]])
    assert streets.streets_in(town, (0, 0, 1, 1)) == ()


def test_small_streets_give_way_when_there_are_too_many(town, monkeypatch):
    streets.prepare_streets(town, threading.Event())
    assert {street.rank for street in streets.streets_in(town, WHOLE, named=True)} == {1, 2}
    monkeypatch.setattr(streets, "_MOST_POINTS", 10)
    assert {street.rank for street in streets.streets_in(town, WHOLE)} == {1}


def test_a_stop_keeps_nothing_and_a_broken_file_is_made_again(town, tmp_path):
    stop = threading.Event()
    stop.set()
    streets.prepare_streets(town, stop)
    assert not list(tmp_path.glob("streets/*"))
    streets.prepare_streets(town, threading.Event())
    next(tmp_path.glob("streets/*")).write_bytes(b"broken" * 100)
    assert streets.streets_in(town, WHOLE) == ()
    streets.prepare_streets(town, threading.Event())
    assert streets.streets_in(town, WHOLE)
