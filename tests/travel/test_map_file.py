import random

import pytest

from tests.support.town_map import OsmFile, write_map
from vrpcore.model import InputError
from vrpcore.travel.map_file import check_map


@pytest.fixture
def whole(tmp_path):
    return write_map(tmp_path / "towns.osm.pbf")


def refusal(path, content=None):
    if content is not None:
        path.write_bytes(content)
    with pytest.raises(InputError) as raised:
        check_map(path)
    return raised.value.messages[0].code


def test_a_map_is_known_by_its_content(whole, tmp_path):
    copy = tmp_path / "download"
    copy.write_bytes(whole.read_bytes())
    assert check_map(copy).digest == check_map(whole).digest
    other = OsmFile()
    other.node((1, 2))
    assert check_map(other.write(whole)).digest != check_map(copy).digest


def test_a_truncated_or_damaged_map_is_refused(whole, tmp_path):
    content, chance = whole.read_bytes(), random.Random(1)
    for at in chance.sample(range(150, len(content) - 1), 20):
        assert refusal(tmp_path / f"cut{at}", content[:at]) == "map-truncated"
        damaged = content[:at] + bytes(b ^ 0x55 for b in content[at : at + 9]) + content[at + 9 :]
        assert refusal(tmp_path / f"bad{at}", damaged) in ("map-damaged", "map-truncated")


def test_what_is_no_map_is_refused(tmp_path):
    assert refusal(tmp_path / "page.osm.pbf", b"<html>Not found</html>") == "map-not-pbf"
    assert refusal(tmp_path / "empty.osm.pbf", b"") == "map-not-pbf"
    assert refusal(OsmFile().write(tmp_path / "blank.osm.pbf")) == "map-without-data"
    assert refusal(tmp_path / "missing.osm.pbf") == refusal(tmp_path) == "cannot-open"


def test_the_limit_can_be_changed(whole, monkeypatch):
    monkeypatch.setenv("VRPCORE_MAP_LIMIT_MB", "0.001")
    assert refusal(whole) == "map-too-large"
    monkeypatch.setenv("VRPCORE_MAP_LIMIT_MB", "many")
    assert refusal(whole) == "bad-map-limit"
