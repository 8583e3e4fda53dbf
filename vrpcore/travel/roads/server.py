"""Requests to an OSRM server, with a rate limit, retries and checks of its answers."""

import json
import math
import os
import threading
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from ipaddress import ip_address
from typing import Any
from urllib.parse import urlsplit

from vrpcore.messages import Message
from vrpcore.model import InputError
from vrpcore.travel.network import Point

_BUSY = (429, 500, 502, 503, 504)
_LONGEST_PAUSE = 30
_LARGEST_ANSWER = 30_000_000
_next_request: dict[str, float] = {}
_rate_lock = threading.Lock()


class RoadsError(InputError):
    """The road server failed. The message leaves out its address, which visitors do not see."""


class TooBig(RoadsError):
    """The server refused a request that may succeed in smaller parts."""


class _TransientError(Exception):
    def __init__(self, problem: Message, pause: float = 0) -> None:
        self.problem, self.pause = problem, pause


def bad_answer(code: str, /, **fields: object) -> RoadsError:
    return RoadsError.of("bad-answer", problem=Message(code, **fields))


class RoadServer:
    """One request at a time. A server on another machine gets one a second by default."""

    def __init__(
        self,
        url: str,
        stop: threading.Event | None = None,
        *,
        timeout: float = 20,
        pauses: Sequence[float] = (0.5, 1, 2),
        network: str = "",
    ) -> None:
        import requests  # Slow to import, and most commands never ask a server.

        self.url, host = checked_url(url)
        self.network = network or self.url
        """Names the roads that it serves, for caches. A port alone may serve others tomorrow."""
        self.stop = stop or threading.Event()
        self.timeout, self.pauses = timeout, pauses
        self.interval = 0 if network else request_interval(host)
        self._session = requests.Session()
        self._session.trust_env = not is_loopback(host)  # Keep coordinates away from proxies.
        self._session.headers["User-Agent"] = "vrpcore (Route Lab)"

    def close(self) -> None:
        self._session.close()

    def ask(self, service: str, points: Sequence[Point], options: Mapping[str, str]) -> Any:
        """The answer of one of OSRM's services for some (lat, lon) points."""
        places = ";".join(f"{lon:.6f},{lat:.6f}" for lat, lon in points)
        query = "&".join(f"{name}={value}" for name, value in options.items())
        url = f"{self.url}/{service}/v1/driving/{places}?{query}&generate_hints=false"
        pauses = list(self.pauses)
        while True:
            self._wait(self._rate_limit_delay())
            try:
                return _parsed_answer(*self._get(url))
            except _TransientError as error:
                if not pauses:
                    why, tries = error.problem, len(self.pauses) + 1
                    raise RoadsError.of("roads-failed", why=why, tries=tries) from None
                self._wait(min(max(pauses.pop(0), error.pause), _LONGEST_PAUSE))

    def _get(self, url: str) -> tuple[int, bytes]:
        import requests
        from urllib3.exceptions import HTTPError
        from urllib3.exceptions import TimeoutError as TooSlow

        deadline, body = time.monotonic() + self.timeout, bytearray()
        slow = _TransientError(Message("server-slow", seconds=self.timeout))
        limits = min(self.timeout, 5), self.timeout
        try:
            with self._session.get(
                url, timeout=limits, stream=True, allow_redirects=False
            ) as reply:
                if reply.status_code in _BUSY:
                    after = reply.headers.get("Retry-After", "")
                    pause = float(after) if after.isdecimal() else 0
                    raise _TransientError(Message("server-busy", status=reply.status_code), pause)
                # read1 returns what has come, so an answer that trickles cannot outlast the limit.
                while chunk := reply.raw.read1(1 << 20, decode_content=True):
                    body += chunk
                    if time.monotonic() > deadline:
                        raise slow
                    if len(body) > _LARGEST_ANSWER:
                        raise bad_answer("answer-too-long")
                return reply.status_code, bytes(body)
        except (requests.ReadTimeout, TooSlow):
            raise slow from None
        except requests.exceptions.SSLError:
            raise RoadsError.of("roads-insecure") from None
        except (requests.RequestException, HTTPError, OSError):
            raise _TransientError(Message("server-unreachable")) from None

    def _rate_limit_delay(self) -> float:
        """The rate holds for everyone in this process together."""
        with _rate_lock:
            now = time.monotonic()
            turn = max(now, _next_request.get(self.url, now))
            _next_request[self.url] = turn + self.interval
        return turn - now

    def _wait(self, seconds: float) -> None:
        if self.stop.wait(seconds):
            raise RoadsError.of("roads-stopped")


def checked_url(url: str) -> tuple[str, str]:
    """The server's address without a last slash, and its host."""
    with suppress(ValueError):
        parts = urlsplit(url.strip())
        plain = not (parts.query or parts.fragment) and parts.port != 0
        if parts.scheme in ("http", "https") and parts.hostname and plain:
            return parts.geturl().rstrip("/"), parts.hostname
    raise InputError.of("bad-roads-address")


def request_interval(host: str) -> float:
    text = os.environ.get("VRPCORE_ROADS_RATE", "").strip()
    if not text:
        return 0 if is_loopback(host) else 1
    with suppress(ValueError):
        if 0 < float(text) < math.inf:
            return 1 / float(text)
    raise InputError.of("bad-roads-rate", text=text)


def is_loopback(host: str) -> bool:
    with suppress(ValueError):
        return ip_address(host).is_loopback
    return host == "localhost"


def _parsed_answer(status: int, body: bytes) -> Any:
    if status in (413, 414):
        raise TooBig.of("roads-refused", code="TooBig", text="The request is too long.")
    try:
        answer = json.loads(body)
    except (ValueError, RecursionError):
        answer = None
    if not isinstance(answer, dict) or not isinstance(answer.get("code"), str):
        raise bad_answer("answer-not-json" if status == 200 else "answer-status", status=status)
    if answer["code"] != "Ok":
        message = Message("roads-refused", code=answer["code"], text=str(answer.get("message", "")))
        raise TooBig(message) if answer["code"] == "TooBig" else RoadsError(message)
    return answer
