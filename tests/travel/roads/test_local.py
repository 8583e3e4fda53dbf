"""Preparing a map, with scripts in place of OSRM's programs."""

import os
import socket
import sys

from vrpcore.travel.roads import graph, local, programs
from vrpcore.travel.roads.programs import Programs


def installed(folder, version):
    for name in ("extract", "contract", "routed"):
        (folder / f"osrm-{name}").write_text(f"#!/bin/sh\necho {version}\n")
        (folder / f"osrm-{name}").chmod(0o755)
    (folder / "car.lua").touch()
    return Programs(folder, folder / "car.lua")


def test_another_version_in_the_same_place_gets_its_own_graph(tmp_path):
    extract, maps = tmp_path / "town.osm", tmp_path / "maps"
    extract.touch()
    (maps / "tmp-of-a-killed-run").mkdir(parents=True)
    os.utime(maps / "tmp-of-a-killed-run", (0, 0))
    first, again, upgraded = (
        graph.prepare(installed(tmp_path, version), extract, maps, print) for version in (5, 5, 6)
    )
    assert first == again != upgraded
    assert set(maps.iterdir()) == {first.parent, upgraded.parent}


def test_a_port_on_which_something_answers_is_not_free():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert not local.is_free(port)
    assert local.is_free(port)


def test_the_wheels_libraries_are_put_on_the_path(tmp_path):
    (tmp_path / "osrm_bindings.libs").mkdir()
    path = Programs(tmp_path / "osrm" / "bin", tmp_path / "car.lua").environment["PATH"]
    assert path.split(os.pathsep)[0] == str(tmp_path / "osrm_bindings.libs")


def test_without_pip_uv_installs_the_programs(monkeypatch):
    monkeypatch.setattr(programs, "find_spec", lambda name: None)
    monkeypatch.setattr(programs.shutil, "which", lambda name: "/somewhere/uv")
    assert programs._installer() == ["/somewhere/uv", "pip", "install", "--python", sys.executable]
