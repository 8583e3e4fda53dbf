"""Freeing what a visitor leaves behind: their work at once, their data when they cannot return.

Streamlit keeps a closed tab's state for a while, in case the connection only dropped. But it lets
go of that state only when a later tab closes, which on a quiet server may be never.
"""

import ctypes
import gc
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

_ROUND_SECONDS = 2


@dataclass
class _Stay:
    forget: Callable[[], None]
    last_seen: float = field(default_factory=time.monotonic)


_stays: dict[str, _Stay] = {}
_lock = threading.Lock()


def watch(stop: Callable[[], None], forget: Callable[[], None]) -> None:
    """Call `stop` when this visitor's tab closes, and `forget` once it can no longer reconnect."""
    _until_closing(stop)
    if context := get_script_run_ctx():
        with _lock:
            if not _stays:
                threading.Thread(target=_patrol, name="leaving", daemon=True).start()
            _stays[context.session_id] = _Stay(forget)


def return_memory() -> None:
    """Hand freed memory back to the system. Linux's C library keeps it unless it is asked."""
    if sys.platform == "linux":
        with suppress(OSError, AttributeError):
            ctypes.CDLL("libc.so.6").malloc_trim(0)


@st.cache_resource(scope="session", on_release=lambda stop: stop(), show_spinner=False)
def _until_closing(_stop: Callable[[], None]) -> Callable[[], None]:
    return _stop


def _patrol() -> None:
    """Runs for as long as there is a visitor to watch."""
    watching = True
    while watching:
        time.sleep(_ROUND_SECONDS)
        with _lock:
            gone = _forget_the_gone()
            watching = bool(_stays)
        if gone:
            gc.collect()
            return_memory()


def _forget_the_gone() -> bool:
    if not runtime.exists():
        _stays.clear()
        return False
    server, now, before = runtime.get_instance(), time.monotonic(), len(_stays)
    grace = st.get_option("server.disconnectedSessionTTL") + _ROUND_SECONDS
    for session, stay in list(_stays.items()):
        if server.is_active_session(session):
            stay.last_seen = now
        elif now - stay.last_seen > grace:
            _stays.pop(session).forget()
            server.uploaded_file_mgr.remove_session_files(session)
    return len(_stays) < before
