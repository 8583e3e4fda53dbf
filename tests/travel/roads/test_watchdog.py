"""OSRM ends with the process that started it, however that ends."""

import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

from tests.support.roads import real_programs
from tests.support.town_map import write_map

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
SERVING = """
import sys, time
from pathlib import Path
from vrpcore.travel.roads import graph, local, programs
found = programs.find_programs()
town, root = map(Path, sys.argv[1:])
local.prepared = lambda *_: (found, graph.prepare(found, town, root, lambda *_: None))
with local.map_server(town, "van", print):
    print("ready", flush=True)
    time.sleep(600)
"""
BUILDING = """
import sys
from pathlib import Path
from vrpcore.travel.roads import graph, programs
town, folder = map(Path, sys.argv[1:])
graph.prepare(programs.Programs(folder, folder / "car.lua"), town, folder / "maps", print)
"""


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    return write_map(tmp_path_factory.mktemp("watchdog") / "town.osm.pbf")


def started(script, *arguments):
    command = [sys.executable, "-c", script, *arguments]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    return subprocess.Popen(command, start_new_session=True, **pipes)


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize("how", ["interrupt", "kill", "kill the group", "kill the watchdog too"])
def test_the_server_ends_with_its_parent(town, how):
    real_programs()
    if how == "kill the watchdog too" and sys.platform != "linux":
        pytest.skip("only Linux can tie a process to its parent")
    with started(SERVING, town, town.parent / "maps") as parent:
        try:
            assert parent.stdout.readline() == b"ready\n"
            watchdog, server = psutil.Process(parent.pid).children(recursive=True)
            assert server.name() == "osrm-routed"
            assert {each.laddr.ip for each in server.net_connections()} == {"127.0.0.1"}
            if how == "interrupt":
                parent.send_signal(signal.SIGINT)
                parent.wait(60)
            elif how == "kill the group":
                os.killpg(parent.pid, signal.SIGKILL)
            elif how == "kill the watchdog too":
                watchdog.kill()
        finally:
            parent.kill()
    eventually(lambda: ended(server) and ended(watchdog))


def test_a_build_that_is_killed_leaves_no_process_and_no_file(town, tmp_path):
    scripts = {"routed": "echo 1", "extract": 'touch "$3.half"; exec sleep 600'}
    for name, script in scripts.items():
        (tmp_path / f"osrm-{name}").write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / f"osrm-{name}").chmod(0o755)
    (tmp_path / "car.lua").touch()
    with started(BUILDING, town, tmp_path) as parent:
        try:
            eventually(lambda: list(tmp_path.glob("maps/*/*/*.half")))
            children = psutil.Process(parent.pid).children(recursive=True)
        finally:
            parent.kill()
    eventually(lambda: all(map(ended, children)))
    assert len(children) == 2 and not list((tmp_path / "maps").iterdir())
