"""Requests to an OSRM server, and checks of its answers."""

import json
import threading
from collections.abc import Mapping, Sequence
from typing import Any

from vrpcore.messages import Message
from vrpcore.model import InputError
from vrpcore.travel import web
from vrpcore.travel.network import Point


class RoadsError(InputError):
    """The road server failed. The message leaves out its address, which visitors do not see."""


class TooBig(RoadsError):
    """The server refused a request that may succeed in smaller parts."""


def bad_answer(code: str, /, **fields: object) -> RoadsError:
    return RoadsError.of("bad-answer", problem=Message(code, **fields))


class RoadServer(web.WebServer):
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
        url, host = checked_url(url)
        interval = 0 if network else request_interval(host)
        super().__init__(url, interval, stop, timeout=timeout, pauses=pauses)
        self.network = network or self.url
        """Names the roads that it serves, for caches. A port alone may serve others tomorrow."""

    def ask(self, service: str, points: Sequence[Point], options: Mapping[str, str]) -> Any:
        """The answer of one of OSRM's services for some (lat, lon) points."""
        places = ";".join(f"{lon:.6f},{lat:.6f}" for lat, lon in points)
        query = "&".join(f"{name}={value}" for name, value in options.items())
        try:
            answer = self.get(f"/{service}/v1/driving/{places}?{query}&generate_hints=false")
        except web.Transient as error:
            raise RoadsError.of("roads-failed", why=error.why, tries=len(self.pauses) + 1) from None
        except web.NoAnswer as error:
            raise RoadsError.of("roads-unusable", why=error.why) from None
        except web.Stopped:
            raise RoadsError.of("roads-stopped") from None
        return _parsed_answer(*answer)


def checked_url(url: str) -> tuple[str, str]:
    """The server's address without a last slash, and its host."""
    if parts := web.address_and_host(url):
        return parts
    raise InputError.of("bad-roads-address")


def request_interval(host: str) -> float:
    return web.interval_for(host, "VRPCORE_ROADS_RATE")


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
