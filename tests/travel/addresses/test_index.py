import threading

import pytest

from tests.support.town_map import HOUSES, OsmFile, write_map
from vrpcore.model import InputError
from vrpcore.travel import map_file
from vrpcore.travel.addresses import Finder, index, open_index

ADDRESS = "Mill Road 3, 2000 Brook"


@pytest.fixture
def towns(tmp_path, monkeypatch):
    monkeypatch.setattr(index, "user_cache_path", lambda _: tmp_path)
    return write_map(tmp_path / "地図.osm.pbf")


def kept(towns):
    return list(towns.with_name("addresses").iterdir())


def test_a_map_is_indexed_once_piece_by_piece(towns, monkeypatch):
    monkeypatch.setattr(map_file, "_PIECE", 1)
    first, second = [], []
    assert Finder(open_index(towns, first.append)).find(ADDRESS).point == HOUSES[ADDRESS]
    assert Finder(open_index(towns, second.append)).find(ADDRESS).point == HOUSES[ADDRESS]
    assert (first, first[-1], second) == (sorted(first), 1, [])


@pytest.mark.parametrize("when", [0.1, 0.8, 1])
def test_an_interrupted_build_leaves_nothing(towns, when):
    def interrupt(done):
        if done >= when:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        open_index(towns, interrupt)
    assert kept(towns) == []


def test_a_build_can_be_stopped(towns):
    stop = threading.Event()
    with pytest.raises(InputError, match="Stopped"):
        open_index(towns, lambda done: done > 0.7 and stop.set(), stop)
    assert kept(towns) == []


@pytest.mark.parametrize("left", [0, 5000])
def test_a_damaged_index_is_built_again(towns, left):
    open_index(towns).close()
    (path,) = kept(towns)
    path.write_bytes(path.read_bytes()[:left])
    assert Finder(open_index(towns)).find(ADDRESS).level == "house"


def test_a_cache_that_cannot_be_written_is_named(towns):
    towns.with_name("addresses").touch()
    with pytest.raises(InputError, match="could not be written to"):
        open_index(towns)


def test_a_map_needs_a_street_but_no_town(towns):
    osm = OsmFile()
    osm.node((1, 2), place="town", name="Ashby")
    with pytest.raises(InputError, match="no named streets"):
        open_index(osm.write(towns))
    osm = OsmFile()
    osm.house((1, 2), "Mill Road", 3)
    assert Finder(open_index(osm.write(towns))).find("Mill Road 3, Ashby").point == (1, 2)
