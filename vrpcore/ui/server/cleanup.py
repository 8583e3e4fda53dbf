"""Freeing what a visitor leaves behind: their work soon, and their data later.

Streamlit keeps a closed tab's session, in case the connection only dropped. But it lets go of an
expired one only when a later tab closes, which on a quiet server may be never. So its own expiry is
set far off, in .streamlit/config.toml, and sessions are closed from here.
"""

import asyncio
import ctypes
import gc
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from vrpcore.ui.server.settings import settings

# How long work goes on without its tab, which may only be reloading.
_RELOAD_SECONDS, _WHILE_OTHERS_WAIT = 60, 15

_away: dict[str, "asyncio.Task[None]"] = {}
"""The watch on each session that has lost its connection."""
_tidying: list[asyncio.TimerHandle] = []


class _Leaving(NamedTuple):
    session: str
    stop: Callable[[], bool]
    others_wait: Callable[[], bool]
    empty: Callable[[], None]


def on_closing(stop: Callable[[], bool], others_wait: Callable[[], bool]) -> None:
    """Call `stop` soon after this visitor's tab closes, and free their session unless they return.

    `stop` says whether all of their work has ended.
    """
    if context := get_script_run_ctx():
        empty = partial(_empty, context.session_state, context.fragment_storage)
        _until_closing(partial(_closed, _Leaving(context.session_id, stop, others_wait, empty)))


def return_memory() -> None:
    """Hand freed memory back to the system. Linux's C library keeps it unless it is asked."""
    if sys.platform == "linux":
        with suppress(OSError, AttributeError):
            ctypes.CDLL("libc.so.6").malloc_trim(0)


@st.cache_resource(scope="session", on_release=lambda closed: closed(), show_spinner=False)
def _until_closing(_closed: Callable[[], None]) -> Callable[[], None]:
    return _closed


def _closed(leaving: _Leaving) -> None:
    try:
        loop = asyncio.get_running_loop()
    except RuntimeError:  # Only the server's event loop may close a session, and a test has none.
        leaving.stop()
        return
    if leaving.session not in _away:
        _away[leaving.session] = loop.create_task(_watch(leaving))


async def _watch(leaving: _Leaving) -> None:
    server, absent = runtime.get_instance(), 0
    # A visitor may return and leave again without the page being drawn, so keep looking.
    while absent < settings().grace_seconds:
        await asyncio.sleep(1)
        absent = 0 if server.is_active_session(leaving.session) else absent + 1
        if absent >= (_WHILE_OTHERS_WAIT if leaving.others_wait() else _RELOAD_SECONDS):
            leaving.stop()
    server.close_session(leaving.session)
    while not leaving.stop():  # Work that is still ending holds on to its data.
        await asyncio.sleep(1)
    leaving.empty()
    del _away[leaving.session]
    if not _tidying:
        _tidying.append(asyncio.get_running_loop().call_later(2, _tidy))


def _empty(state: Any, fragments: Any) -> None:
    """Streamlit holds on to the last session that it has answered, even once that is closed."""
    fragments.clear()
    # It has no public way to drop the widgets' callbacks, which refer to the visitor's data.
    with suppress(AttributeError):
        state._state.clear()
        state._state._new_widget_state.widget_metadata.clear()


def _tidy() -> None:
    _tidying.clear()
    gc.collect()
    return_memory()
