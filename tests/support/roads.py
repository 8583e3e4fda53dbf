"""Road servers for tests, on loopback: the real OSRM on a toy town, and a stand-in for failures."""

import json
import os
import socket
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import pairwise, product
from urllib.parse import parse_qs, unquote, urlsplit

import pytest

from vrpcore import Scenario
from vrpcore.travel.network import great_circle
from vrpcore.travel.roads.programs import find_programs
from vrpcore.travel.roads.shapes import encode

BLOCK = 0.01
SIDE = 5


def corner(row, column):
    """The (lat, lon) of a crossing of the town's grid. Fractions lie along its streets."""
    return round(47 + row * BLOCK, 6), round(9 + column * BLOCK, 6)


ISLAND = corner(1, 8.5)


def town_xml():
    """A grid of streets whose southernmost is one-way to the east, and an island with one road."""
    nodes = {cell: number for number, cell in enumerate(product(range(SIDE), range(10)), 1)}
    streets = [[(row, column) for column in range(SIDE)] for row in range(SIDE)]
    streets += [[(row, column) for row in range(SIDE)] for column in range(SIDE)]
    streets.append([(1, 8), (1, 9)])
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">']
    for cell, number in nodes.items():
        lat, lon = corner(*cell)
        lines.append(f'<node id="{number}" version="1" lat="{lat}" lon="{lon}"/>')
    for number, street in enumerate(streets, 1):
        tags = {"highway": "residential", "oneway": "yes" if number == 1 else "no"}
        lines += [f'<way id="{number}" version="1">', *(f'<nd ref="{nodes[c]}"/>' for c in street)]
        lines += [*(f'<tag k="{k}" v="{v}"/>' for k, v in tags.items()), "</way>"]
    return "\n".join([*lines, "</osm>"])


def real_programs():
    if programs := find_programs():
        return programs
    advice = "OSRM is not installed: python -m vrpcore.travel.roads.programs"
    return pytest.fail(advice) if os.environ.get("CI") else pytest.skip(advice)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def closed_port():
    """A port of our own on which nobody listens."""
    with socket.socket() as holder:
        holder.bind(("127.0.0.1", 0))
        yield holder.getsockname()[1]


def day_at(depot, *stops, **fields):
    return Scenario.from_dict(
        {
            "travel": {"kind": "sphere", "speed": 30, "detour": 1.2},
            "depots": [{"id": "Hub", "lat": depot[0], "lon": depot[1], "open": 480}],
            "vehicles": [{"id": "Van", "depot": "Hub"}],
            "customers": [
                {"id": f"C{number}", "lat": lat, "lon": lon}
                for number, (lat, lon) in enumerate(stops, 1)
            ],
        }
        | fields
    )


def stand_in_metres(origin, target):
    """Longer northwards than southwards, so that a transposed tile shows."""
    return round(great_circle(origin, target) * (1500 if target > origin else 1200), 1)


class StandIn(ThreadingHTTPServer):
    """Speaks OSRM's protocol. Each function in `faults` answers one request in its place."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.paths, self.faults, self.cells = [], [], 0
        self.most_cells, self.most_points = 10_000, 500
        self.off_road = {}

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def handle_error(self, request, client_address):
        pass  # A client that has given up is what several tests are about.


class _Handler(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def reply(self, body, status=200, **headers):
        data = body if isinstance(body, bytes) else json.dumps(body).encode()
        self.send_response(status)
        for name, value in ({"Content_Length": len(data)} | headers).items():
            self.send_header(name.replace("_", "-"), str(value))
        self.end_headers()
        self.wfile.write(data)

    def do_GET(self):
        self.server.paths.append(self.path)
        if self.server.faults:
            return self.server.faults.pop(0)(self)
        answer = self.answer()
        return self.reply(answer, 200 if answer["code"] == "Ok" else 400)

    def answer(self):
        address, server = urlsplit(self.path), self.server
        *_, service, _, _, places = unquote(address.path).split("/")
        points = [tuple(map(float, place.split(",")))[::-1] for place in places.split(";")]
        if service == "route":
            if len(points) > server.most_points:
                return {"code": "TooBig"}
            corners = [[a, (a[0], b[1]), b] for a, b in pairwise(points)]
            legs = [{"steps": [{"geometry": encode(shape)}]} for shape in corners]
            return {"code": "Ok", "routes": [{"legs": legs}]}
        query = parse_qs(address.query)
        rows, columns = (
            [points[int(number)] for number in query[name][0].split(";")]
            for name in ("sources", "destinations")
        )
        if len(rows) * len(columns) > server.most_cells:
            return {"code": "TooBig", "message": "Too many table coordinates"}
        server.cells += len(rows) * len(columns)
        metres = [[stand_in_metres(a, b) for b in columns] for a in rows]
        return {
            "code": "Ok",
            "distances": metres,
            "durations": [[length / 10 for length in row] for row in metres],
            "sources": [{"distance": server.off_road.get(point, 3.0)} for point in rows],
        }
