"""A stand-in for a Nominatim server, on loopback."""

import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace
from urllib.parse import parse_qs, urlsplit


def place(lat, lon, rank=30, **address):
    return {"lat": str(lat), "lon": str(lon), "place_rank": rank, "address": address}


@contextmanager
def geocoder(answers):
    """Answers each address from `answers`, after the `failures`: a status, a body or "silence"."""
    state, over = SimpleNamespace(asked=[], failures=[]), threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            url = urlsplit(self.path)
            query = parse_qs(url.query)
            state.asked.append(query["q"][0])
            failure = state.failures.pop(0) if state.failures else None
            if failure == "silence":
                over.wait()
                return
            polite = "vrpcore" in self.headers["User-Agent"] and query["addressdetails"] == ["1"]
            usual = 200 if polite and url.path == "/search" else 403
            self.send_response(failure if isinstance(failure, int) else usual)
            self.end_headers()
            body = json.dumps(answers.get(query["q"][0], [])).encode()
            self.wfile.write(failure if isinstance(failure, bytes) else body)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        state.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield state
        finally:
            over.set()
            server.shutdown()
