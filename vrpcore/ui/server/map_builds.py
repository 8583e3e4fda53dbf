"""Preparing a map's addresses and roads.

That can take minutes and serves every visitor, so it is no visitor's job: it has no time limit, and
goes on when their list changes or their tab closes.
"""

import threading
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path

import streamlit as st

from vrpcore.display.escaping import in_markdown
from vrpcore.display.messages import worded
from vrpcore.messages import Message
from vrpcore.travel.addresses import AddressIndex, open_index
from vrpcore.travel.map_file import MapFile, check_map
from vrpcore.travel.roads import local
from vrpcore.travel.roads.programs import NoOsrm
from vrpcore.travel.streets import prepare_streets
from vrpcore.ui.server import jobs, maps
from vrpcore.ui.server.jobs import POLL_SECONDS, Job
from vrpcore.ui.widgets import progress

Build = Job[str]
"""Its result, once it has succeeded, is what had to be done without, or else empty."""
_builds: dict[tuple[object, ...], Build] = {}
# A build takes much memory, so there is one of each kind at a time.
_indexing, _routing, _reading_streets = threading.Lock(), threading.Lock(), threading.Lock()
_MOMENT = 0.1


def addresses(path: Path) -> Build:
    def work(build: Build) -> str:
        text = Message("map-indexing", name=path.name)
        build.report(0, text)
        with _indexing:
            open_index(path, lambda part: build.report(0.9 * part, text), build.stop)
        _streets(path, build)
        return ""

    return _started(path, "addresses", work)


@lru_cache(maxsize=4)
def index_of(source: MapFile) -> AddressIndex:
    """Of a map whose addresses are prepared. All visitors share it."""
    return open_index(source.path)


def roads(path: Path, profile: str) -> Build:
    def work(build: Build) -> str:
        build.report(0, Message("osrm-reading", name=path.name))
        _streets(path, build)
        try:
            with _routing:
                local.prepared(path, profile, build.report, build.stop)
        except NoOsrm as error:
            return worded(Message("roads-estimated", errors=error.messages))
        return ""

    return _started(path, profile, work)


def succeeded(build: Build) -> bool:
    return not build.running and build.result is not None


def forget(build: Build) -> None:
    """So that it is tried again."""
    for key in [key for key, known in list(_builds.items()) if known is build]:
        _builds.pop(key, None)


def follow(build: Build, key: str) -> None:
    """Its progress. One visitor may not stop what others are waiting for."""
    if maps.personal():
        progress.follow(build, key)
        return

    @st.fragment(run_every=POLL_SECONDS)
    def refresh() -> None:
        if not build.running:
            st.rerun()
        st.progress(build.fraction, in_markdown(build.text))

    refresh()


def _streets(path: Path, build: Build) -> None:
    with _reading_streets:
        prepare_streets(check_map(path), build.stop)
    if build.stop.is_set():
        raise jobs.Stopped


def _started(path: Path, what: str, work: Callable[[Build], str]) -> Build:
    status, new = path.stat(), Build()
    build = _builds.setdefault((path, status.st_size, status.st_mtime_ns, what), new)
    if build is new:
        threading.Thread(target=jobs.carry_out, args=(build, work), daemon=True).start()
        build.done.wait(_MOMENT)  # What is prepared already needs no progress bar.
    return build
