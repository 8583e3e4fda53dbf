"""Serving the roads of a map file on this machine alone."""

import socket
import subprocess
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from platformdirs import user_cache_path

from vrpcore.messages import Message
from vrpcore.model import InputError
from vrpcore.travel.map_file import check_map
from vrpcore.travel.roads import watchdog
from vrpcore.travel.roads.graph import Report, prepare
from vrpcore.travel.roads.programs import Programs, find_programs, install_programs
from vrpcore.travel.roads.server import RoadsError, RoadServer

HOST = "127.0.0.1"
_installing = threading.Lock()


def prepared(
    extract: Path, profile: str, report: Report, stop: threading.Event | None = None
) -> tuple[Programs, Path]:
    """OSRM's programs and the extract's graph, each made ready if it is not. Raises `NoOsrm`."""
    with _installing:
        if not (programs := find_programs()):
            report(0, Message("osrm-installing"))
            programs = install_programs()
    root = user_cache_path("vrpcore") / "maps"
    return programs, prepare(programs, extract, root, report, profile, stop)


@contextmanager
def map_server(
    extract: Path, profile: str, report: Report, stop: threading.Event | None = None
) -> Iterator[RoadServer]:
    """A server for the block alone. It starts in a moment, since it loads no graph."""
    programs, graph = prepared(check_map(extract).path, profile, report, stop)
    with socket.create_server((HOST, 0)) as probe:
        port = probe.getsockname()[1]
    with (
        serving(programs, graph, port),
        closing(RoadServer(f"http://{HOST}:{port}", stop, network=str(graph))) as server,
    ):
        yield server


@contextmanager
def serving(programs: Programs, graph: Path, port: int) -> Iterator[subprocess.Popen[bytes]]:
    """`osrm-routed` on loopback, from when it answers until the block or this process ends."""
    if not is_free(port):
        raise InputError.of("port-in-use", port=port)
    # At its usual level it would log every request, with the customers' coordinates.
    options = ["-i", HOST, "-p", str(port), "-l", "WARNING", "--mmap=1"]
    command = [programs["routed"], *options, str(graph)]
    with watchdog.running(command, programs.environment) as server:
        while not _listening(port):
            if server.poll() is not None:
                raise RoadsError.of("osrm-ended", status=server.returncode)
            time.sleep(0.02)
        yield server


def is_free(port: int) -> bool:
    """On macOS a port can be bound though AirPlay answers on it."""
    with suppress(OSError):
        socket.create_server((HOST, port)).close()
        return not _listening(port)
    return False


def _listening(port: int) -> bool:
    with suppress(OSError), socket.create_connection((HOST, port), timeout=1):
        return True
    return False
