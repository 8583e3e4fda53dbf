from pathlib import Path

import pytest

from tests.support.town_map import write_map
from vrpcore.model import InputError
from vrpcore.travel.addresses import Candidate, Corrections, Finder, open_index

FROZEN = (Path(__file__).parents[2] / "frozen" / "address-corrections-1.json").read_text("utf-8")
HERE = Candidate(48.21, 11.41, "")


def test_version_1_opens_whole():
    corrections = Corrections.from_json(FROZEN)
    assert corrections.get("MILL ROAD, 3") == Candidate(
        48.2002, 11.40324, "Mill Road 3, 1000 Ashby"
    )
    assert corrections.get("backerei am tor 서울") == HERE
    assert corrections.to_json() == FROZEN


def test_two_windows_keep_each_others_corrections(tmp_path):
    path = tmp_path / "new" / "corrections.json"
    one, other = Corrections(path), Corrections(path)
    one.remember("Yard 1-3", HERE)
    other.remember("Gate 2", HERE)
    other.remember("Gate 4", HERE)
    one.forget("gate 4")
    found = map(Corrections(path).get, ("Yard 1-3", "Gate 2", "Gate 4", "Yard 1/3", "Yard 13"))
    assert list(found) == [HERE, HERE, None, None, None]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"version": 1', '"version": 2', "later version"),
        ("48.21", "NaN", "damaged"),
        ("]", "", "damaged"),
    ],
)
def test_a_file_that_cannot_be_read_is_not_overwritten(tmp_path, old, new, cause):
    corrections = Corrections(path := tmp_path / "corrections.json")
    path.write_text(FROZEN.replace(old, new), "utf-8")
    with pytest.raises(InputError, match=cause):
        corrections.remember("Gate 2", HERE)
    assert path.read_text("utf-8") == FROZEN.replace(old, new)


def test_a_correction_comes_before_its_own_map_alone(tmp_path):
    finder = Finder(open_index(write_map(tmp_path / "x.osm.pbf")), corrections=Corrections())
    assert finder.find("Mill Road 3").level == "none"
    finder.corrections.remember("Mill Road 3", HERE)
    match = finder.find("Mill Road 3")
    assert (match.level, match.point, match.corrected) == ("house", HERE.point, True)
    finder.corrections.remember("Mill Road 3", Candidate(51.5, 0, "Mill Road 3, London"))
    assert finder.find("Mill Road 3").level == "none"
