import csv
import io
import json

import pytest
from click.testing import CliRunner

from tests.support.geocoder import geocoder, place
from tests.support.town_map import HOUSES, write_map
from vrpcore.cli import main
from vrpcore.travel.addresses import Candidate, Corrections

LIST = """name;address;Breite;Länge
A;MILL RD 3 BROOK;;
=B;Mill Road 99, Ashby;;
C;Nowhere Lane 1, Ashby;;
D;Mill Road 3;;
E;;;
F;Mill Road 4, Ashby;-48,25;11,5
"""


@pytest.fixture
def towns(tmp_path, monkeypatch):
    monkeypatch.setenv("VRPCORE_DATA", str(tmp_path))
    return "--map", str(write_map(tmp_path / "towns.osm.pbf"))


def run(command, content, *options):
    words = [command, "-", *options]
    return CliRunner().invoke(main, words, input=content, catch_exceptions=False)


def rows_of(result):
    assert result.exit_code == 0, result.stderr
    return list(csv.DictReader(io.StringIO(result.stdout)))


def test_the_list_comes_back_row_for_row(towns):
    result = run("geocode", LIST, *towns)
    a, b, c, d, e, f = rows = rows_of(result)
    assert list(a) == ["name", "address", "Breite", "Länge", "lat", "lon", "match", "found"]
    assert [row["match"] for row in rows] == ["house", "street", "town", "none", "none", "house"]
    assert (
        (float(a["lat"]), float(a["lon"]))
        == HOUSES[a["found"]]
        == HOUSES["Mill Road 3, 2000 Brook"]
    )
    assert (b["name"], c["found"], d["lat"], e["lat"]) == ("'=B", "Ashby", "", "")
    assert d["found"] == "Mill Road 3, 1000 Ashby or Mill Road 3, 2000 Brook?"
    assert (f["Breite"], f["lat"], f["lon"]) == ("-48,25", "-48.25", "11.5")
    assert "1 house, 1 street, 1 town, 1 none. Addresses © OpenStreetMap" in result.stderr


def test_its_own_output_stays_as_it_is(towns):
    content = "\n".join(line.rsplit(";", 2)[0] for line in LIST.replace("=", "").splitlines())
    once = run("geocode", content, *towns)
    twice = run("geocode", once.stdout, *towns)
    for first, second in zip(rows_of(once), rows_of(twice), strict=True):
        assert first == second


def test_a_correction_is_used(towns):
    Corrections.of_user().remember("Mill Road 3", Candidate(48.21, 11.41, "The yard"))
    row = rows_of(run("geocode", LIST, *towns))[3]
    assert (float(row["lat"]), row["match"], row["found"]) == (48.21, "house", "The yard")


def test_a_geocoder_serves_in_place_of_a_map():
    answers = {
        "Zeil 1, Frankfurt": [place(50.1, 8.7, road="Zeil", house_number="1", city="Frankfurt")]
    }
    content = "id;address\nA;Zeil 1, Frankfurt\nB;Xyzzy"
    with geocoder(answers) as server:
        rows = rows_of(run("geocode", content, "--geocoder", server.url))
        converted = run("convert", content, "--geocoder", server.url)
    assert [row["match"] for row in rows] == ["house", "none"]
    assert [customer["lat"] for customer in json.loads(converted.stdout)["customers"]] == [50.1]
    assert "Row 3, 'Xyzzy'" in converted.stderr


def test_what_is_missing_is_named(towns):
    for result, cause in (
        (run("geocode", LIST), "Which map?"),
        (run("solve", "name;address\nA;Mill Road 3"), "--map X.osm.pbf"),
        (run("geocode", "name;kg\nA;3", *towns), '--column "address=HEADER"'),
        (run("geocode", LIST, "--map", __file__), "not an OpenStreetMap extract"),
    ):
        assert (result.exit_code, result.stdout) == (2, "")
        assert cause in result.stderr
