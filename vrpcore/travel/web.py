"""Requests to a server that the user names, with a rate limit, a time limit and retries."""

import math
import os
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from ipaddress import ip_address
from urllib.parse import urlsplit

from vrpcore.messages import Message
from vrpcore.model import InputError

_BUSY = (429, 500, 502, 503, 504)
_LONGEST_PAUSE = 30
_LARGEST_ANSWER = 30_000_000
_next_request: dict[str, float] = {}
_rate_lock = threading.Lock()


class NoAnswer(Exception):
    """`why` completes the sentence "The server …"."""

    def __init__(self, why: Message, pause: float = 0) -> None:
        self.why, self.pause = why, pause


class Transient(NoAnswer):
    """A later try may succeed."""


class Stopped(Exception):
    """The user did not wait."""


class WebServer:
    """One request at a time, at least `interval` seconds after the last."""

    def __init__(
        self,
        url: str,
        interval: float,
        stop: threading.Event | None = None,
        *,
        timeout: float = 20,
        pauses: Sequence[float] = (0.5, 1, 2),
    ) -> None:
        import requests  # Slow to import, and most commands never ask a server.

        self.url, self.interval, self.stop = url, interval, stop or threading.Event()
        self.timeout, self.pauses = timeout, pauses
        self._session = requests.Session()
        # Keep customers' data away from proxies.
        self._session.trust_env = not is_loopback(urlsplit(url).hostname or "")
        self._session.headers["User-Agent"] = "vrpcore (Route Lab)"

    def close(self) -> None:
        self._session.close()

    def get(self, path: str) -> tuple[int, bytes]:
        """The status and the body. Raises `NoAnswer` or `Stopped`."""
        pauses = list(self.pauses)
        while True:
            self._wait(self._rate_limit_delay())
            try:
                return self._get(self.url + path)
            except Transient as error:
                if not pauses:
                    raise
                self._wait(min(max(pauses.pop(0), error.pause), _LONGEST_PAUSE))

    def _get(self, url: str) -> tuple[int, bytes]:
        import requests
        from urllib3.exceptions import HTTPError
        from urllib3.exceptions import TimeoutError as TooSlow

        deadline, body = time.monotonic() + self.timeout, bytearray()
        slow = Transient(Message("server-slow", seconds=self.timeout))
        limits = min(self.timeout, 5), self.timeout
        try:
            with self._session.get(
                url, timeout=limits, stream=True, allow_redirects=False
            ) as reply:
                if reply.status_code in _BUSY:
                    after = reply.headers.get("Retry-After", "")
                    pause = float(after) if after.isdecimal() else 0
                    raise Transient(Message("server-busy", status=reply.status_code), pause)
                # read1 returns what has come, so an answer that trickles cannot outlast the limit.
                while chunk := reply.raw.read1(1 << 20, decode_content=True):
                    body += chunk
                    if time.monotonic() > deadline:
                        raise slow
                    if len(body) > _LARGEST_ANSWER:
                        raise NoAnswer(Message("server-long-winded"))
                return reply.status_code, bytes(body)
        except (requests.ReadTimeout, TooSlow):
            raise slow from None
        except requests.exceptions.SSLError:
            raise NoAnswer(Message("server-insecure")) from None
        except (requests.RequestException, HTTPError, OSError):
            raise Transient(Message("server-unreachable")) from None

    def _rate_limit_delay(self) -> float:
        """The rate holds for everyone in this process together."""
        with _rate_lock:
            now = time.monotonic()
            turn = max(now, _next_request.get(self.url, now))
            _next_request[self.url] = turn + self.interval
        return turn - now

    def _wait(self, seconds: float) -> None:
        if self.stop.wait(seconds):
            raise Stopped


def address_and_host(url: str) -> tuple[str, str] | None:
    """A server's address without a last slash, and its host, if it is well formed."""
    with suppress(ValueError):
        parts = urlsplit(url.strip())
        plain = not (parts.query or parts.fragment) and parts.port != 0
        if parts.scheme in ("http", "https") and parts.hostname and plain:
            return parts.geturl().rstrip("/"), parts.hostname
    return None


def interval_for(host: str, variable: str) -> float:
    """Another machine gets one request a second, unless that environment variable gives a rate."""
    text = os.environ.get(variable, "").strip()
    if not text:
        return 0 if is_loopback(host) else 1
    with suppress(ValueError):
        if 0 < float(text) < math.inf:
            return 1 / float(text)
    raise InputError.of("bad-rate", variable=variable, text=text)


def is_loopback(host: str) -> bool:
    with suppress(ValueError):
        return ip_address(host).is_loopback
    return host == "localhost"
