"""`vrpcore roads` and `--roads` with OSRM's own programs, on a town that the test draws."""

import json
import signal
import socket
import subprocess
import sys
from contextlib import closing
from itertools import pairwise

import pytest
from click.testing import CliRunner

from tests.support.roads import (
    ISLAND,
    closed_port,
    corner,
    day_at,
    free_port,
    real_programs,
    town_xml,
)
from vrpcore import Plan, Scenario, evaluate
from vrpcore.cli import main
from vrpcore.travel.network import great_circle
from vrpcore.travel.roads import cache, local, table
from vrpcore.travel.roads.measure import on_roads
from vrpcore.travel.roads.server import RoadServer

HUB, EAST, FIELD = corner(0, 0.5), corner(0, 3.5), corner(5, 2.5)
DAY = day_at(HUB, EAST, corner(3, 1.5), ISLAND, FIELD)


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("town"), free_port()
    (folder / "town.osm").write_text(town_xml())
    own = {"PATH": str(real_programs().folder), "XDG_CACHE_HOME": str(folder), "HOME": str(folder)}
    command = [sys.executable, "-m", "vrpcore", "roads", folder / "town.osm", "--port", str(port)]
    with subprocess.Popen(command, env=own, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout.readline().strip() == f"http://127.0.0.1:{port}"
            yield f"http://127.0.0.1:{port}"
        finally:
            process.send_signal(signal.SIGTERM)
    assert process.returncode == 0
    socket.create_server(("127.0.0.1", port)).close()  # osrm-routed has gone with it.


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "user_cache_path", lambda _: tmp_path)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "day.json").write_text(DAY.to_json())


def run(*words):
    return CliRunner().invoke(main, words, catch_exceptions=False)


def test_a_one_way_street_makes_the_way_back_longer(url):
    travel = json.loads(run("convert", "day.json", "--roads", url).stdout)["travel"]
    there, back = travel["distance"][0][1], travel["distance"][1][0]
    block_north = great_circle(corner(0, 0), corner(1, 0))
    assert there == pytest.approx(great_circle(HUB, EAST), rel=0.01)
    assert back == pytest.approx(there * 5 / 3 + 2 * block_north, rel=0.01)
    assert 1 < travel["duration"][0][1] < travel["duration"][1][0] < 30


def test_the_island_is_left_out_the_field_is_named_and_routes_follow_the_streets(url, tmp_path):
    solved = run("solve", "day.json", "--roads", url, "--iterations", "200", "--json")
    assert "'C4' is 1.1 km from the nearest road" in solved.stderr
    plan = Plan.from_dict(json.loads(solved.stdout))
    assert [(u.customer, "no road" in u.reason) for u in plan.unserved] == [("C3", True)]
    converted = run("convert", "day.json", "--roads", url).stdout
    schedule = evaluate(Scenario.from_dict(json.loads(converted)), plan)
    assert not schedule.faults and schedule.objective == pytest.approx(plan.objective)

    (tmp_path / "roads.json").write_text(converted)
    (tmp_path / "plan.json").write_text(solved.stdout)
    export = "export", "roads.json", "plan.json", "--output", "-", "--to"
    features = json.loads(run(*export, "geojson").stdout)["features"]
    lines = [
        f["geometry"]["coordinates"] for f in features if f["geometry"]["type"] == "LineString"
    ]
    steps = [(a, b) for line in lines for a, b in pairwise(line) if list(FIELD[::-1]) not in (a, b)]
    assert all(min(abs(a[0] - b[0]), abs(a[1] - b[1])) < 1e-4 for a, b in steps)
    drawn = sum(great_circle(a[::-1], b[::-1]) for a, b in steps)
    assert drawn == pytest.approx(schedule.distance, rel=0.01)
    assert run(*export, "gpx").stdout.count("<trkpt") > 10


def test_tiles_give_the_same_legs_as_single_requests(url, monkeypatch):
    monkeypatch.setattr(table, "TILE_SIDE", 4)
    points = [corner(row, column + 0.4) for row in range(3) for column in range(3)]
    with closing(RoadServer(url)) as server:
        travel = on_roads(day_at(*points), server, cache.MemoryCache()).travel
        for i, origin in enumerate(points):
            for j, target in enumerate(points):
                route = server.ask("route", [origin, target], {"overview": "false"})["routes"][0]
                assert travel.duration[i][j] == pytest.approx(route["duration"] / 60, abs=0.01)
                assert travel.distance[i][j] == pytest.approx(route["distance"] / 1000, abs=0.01)


def test_a_file_whose_stop_was_moved_is_refused_until_it_is_fetched_again(url, tmp_path):
    content = json.loads(run("convert", "day.json", "--roads", url).stdout)
    content["customers"][0]["lon"] = corner(0, 1.5)[1]
    (tmp_path / "moved.json").write_text(json.dumps(content))
    refused = run("convert", "moved.json")
    assert refused.exit_code == 2 and "'C1' is not where it was" in refused.stderr
    again = json.loads(run("convert", "moved.json", "--roads", url).stdout)
    assert again["travel"]["distance"][0][1] == pytest.approx(
        content["travel"]["distance"][0][1] / 3, rel=0.01
    )


def test_a_server_that_is_down_never_gives_straight_lines(monkeypatch):
    monkeypatch.setattr(RoadServer, "_wait", lambda *_: None)
    with closed_port() as port:
        result = run("solve", "day.json", "--roads", f"http://127.0.0.1:{port}")
    assert (result.exit_code, result.stdout) == (2, "")
    assert f"127.0.0.1:{port}: The road server could not be reached" in result.stderr


def test_a_file_that_is_no_map_gets_a_message(tmp_path, monkeypatch):
    real_programs()
    monkeypatch.setattr(local, "user_cache_path", lambda _: tmp_path)
    for name in ("broken.osm.pbf", "broken.osm"):
        (tmp_path / name).write_bytes(b"not a map")
    for name, words in {
        "broken.osm.pbf": "not an OpenStreetMap extract",
        "broken.osm": "OSRM could not prepare broken.osm",
        "day.json": "not an OpenStreetMap extract",
        "missing.osm.pbf": "no such file",
    }.items():
        result = run("roads", name)
        assert result.exit_code == 2 and words in result.stderr
