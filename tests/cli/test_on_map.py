"""`--map` from a list of addresses to a plan on roads, with the real OSRM."""

import json

import psutil
import pytest
from click.testing import CliRunner

from tests.support.roads import day_at, real_programs
from tests.support.town_map import BLOCK, HOUSES, SOUTH, WEST, OsmFile, write_map
from vrpcore import Plan, Scenario, evaluate
from vrpcore.cli import main
from vrpcore.travel.network import great_circle
from vrpcore.travel.roads import cache, local, measure, programs

DEPOT, *STOPS = list(HOUSES)[::13]
OPTIONS = "--map", "town.osm.pbf", "--depot", DEPOT


@pytest.fixture(scope="module")
def graphs(tmp_path_factory):
    return tmp_path_factory.mktemp("graphs")


@pytest.fixture(autouse=True)
def folder(tmp_path, graphs, monkeypatch):
    real_programs()
    monkeypatch.setattr(cache, "user_cache_path", lambda _: tmp_path)
    monkeypatch.setattr(local, "user_cache_path", lambda _: graphs)
    monkeypatch.chdir(tmp_path)
    write_map(tmp_path / "town.osm.pbf")
    rows = "".join(f'Shop {number},"{address}",5\n' for number, address in enumerate(STOPS))
    (tmp_path / "list.csv").write_text(f"Name,Address,Weight\n{rows}")


def run(*words):
    return CliRunner().invoke(main, words, catch_exceptions=False)


def scenario_of(*words):
    return Scenario.from_dict(json.loads(run("convert", *words).stdout))


def test_addresses_become_a_plan_on_roads_and_no_server_is_left():
    solved = run("solve", "list.csv", *OPTIONS, "--iterations", "100", "--json")
    plan, scenario = Plan.from_dict(json.loads(solved.stdout)), scenario_of("list.csv", *OPTIONS)
    points = [(place.lat, place.lon) for place in scenario.places]
    assert points == [pytest.approx(HOUSES[address], abs=1e-6) for address in (DEPOT, *STOPS)]
    schedule = evaluate(scenario, plan)
    assert not schedule.faults and not plan.unserved
    assert schedule.objective == pytest.approx(plan.objective)
    assert len(plan.details["roads"]) == len(STOPS) + len(plan.routes)
    # On a grid, the way to the north-east is as long as its two sides.
    (lat, lon), (north, east) = points[0], points[-1]
    sides = great_circle((lat, lon), (north, lon)) + great_circle((north, lon), (north, east))
    assert scenario.travel.distance[0][-1] == pytest.approx(sides, abs=0.06)
    assert not [p for p in psutil.Process().children(recursive=True) if "osrm" in p.name()]


def test_each_profile_keeps_to_its_own_roads(tmp_path):
    """From west to east there is a footway, a low road further north, and a high one beyond."""
    osm = OsmFile()
    ends = [
        [osm.node((SOUTH + row * BLOCK, WEST + n * BLOCK)) for n in range(4)] for row in range(3)
    ]
    osm.way(ends[0][1:3], highway="footway", bicycle="yes")
    osm.way(ends[1][1:3], highway="residential", maxheight=3)
    osm.way(ends[2][1:3], highway="residential")
    for side, outer in (1, 0), (2, 3):
        osm.way([ends[0][outer], *(row[side] for row in ends)], highway="residential")
    osm.write(tmp_path / "three.osm.pbf")
    west, east = (SOUTH, WEST + 0.5 * BLOCK), (SOUTH, WEST + 2.5 * BLOCK)
    (tmp_path / "day.json").write_text(day_at(west, east).to_json())
    straight, block = great_circle(west, east), great_circle((0, 0), (BLOCK, 0))
    minutes = {}
    for profile, blocks in {"foot": 0, "bicycle": 0, "van": 2, "truck": 4}.items():
        travel = scenario_of("day.json", "--map", "three.osm.pbf", "--profile", profile).travel
        assert travel.distance[0][1] == pytest.approx(straight + blocks * block, rel=0.01), profile
        minutes[profile] = travel.duration[0][1]
    assert minutes["foot"] > 2 * minutes["bicycle"]


def test_without_osrm_the_addresses_still_work_and_keep_their_credit(monkeypatch, tmp_path):
    monkeypatch.setattr(local, "find_programs", lambda: None)
    monkeypatch.setattr(programs, "_home", lambda: tmp_path / "osrm")
    monkeypatch.setattr(programs, "_installer", lambda: ["/no/such/installer"])
    monkeypatch.setenv("PATH", "")
    solved = run("solve", "list.csv", *OPTIONS, "--iterations", "100")
    assert solved.exit_code == 0 and solved.stderr.count("Roads need OSRM's programs") == 1
    assert "© OpenStreetMap contributors" in solved.stdout and "Shop 0" in solved.stdout


def test_too_many_places_for_roads_are_estimated_with_a_warning(monkeypatch):
    monkeypatch.setattr(measure, "MAX_PLACES", 3)
    result = run("convert", "list.csv", *OPTIONS)
    assert json.loads(result.stdout)["travel"]["kind"] == "sphere"
    assert "up to 3 places" in result.stderr


def test_what_cannot_give_roads_is_refused(tmp_path, graphs):
    (tmp_path / "day.json").write_text(day_at((10, 10), (10, 10.1)).to_json())
    (tmp_path / "cut.osm.pbf").write_bytes((tmp_path / "town.osm.pbf").read_bytes()[:-20])
    bare = OsmFile()
    bare.house((SOUTH, WEST), "Mill Road", 1)
    bare.write(tmp_path / "bare.osm.pbf")
    for options, words in {
        "--map cut.osm.pbf": "cut.osm.pbf is truncated",
        "--map bare.osm.pbf": "bare.osm.pbf has no roads",
        "--map none.osm.pbf": "no such file",
        "--map town.osm.pbf": "Does the map cover this area",
        "--profile truck": "--profile is for the roads of --map",
    }.items():
        result = run("convert", "day.json", *options.split())
        assert result.exit_code == 2 and words in result.stderr
    assert not list(graphs.glob("maps/tmp*"))
