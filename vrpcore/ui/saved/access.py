"""Which saved work a visitor reaches.

On one's own computer there is one store, for every tab. On a hosted server each browser keeps a
random secret, whose hash owns that visitor's work. It is in no address, link or file.
"""

import hashlib
import logging
import re
import threading
import time
from dataclasses import replace
from functools import cache

import streamlit as st

from vrpcore.io.limits import MEGABYTE
from vrpcore.model import InputError
from vrpcore.ui.saved.store import Store
from vrpcore.ui.server import maps
from vrpcore.ui.server.settings import settings
from vrpcore.ui.state.visitor import visitor

_KEY = "saved-work-owner"
_DAY_SECONDS, _HOUR_SECONDS = 86_400, 3_600
_SCRIPT = """
export default function ({ data, setStateValue }) {
  const name = "route-lab-saved-work";
  try {
    const own = localStorage.getItem(name);
    if (!/^[\\w-]{43}$/.test(own ?? "")) localStorage.setItem(name, data);
    else if (own !== data) setStateValue("secret", own);
  } catch {}  // A browser may refuse storage. Saved work is then found only in this tab.
}
"""


def store() -> Store | None:
    """`None` if the operator has turned saving off."""
    if not settings().keep_days:
        return None
    if maps.personal():
        return Store(settings().data / "days.sqlite3")
    return replace(_of_visitors(), owner=hashlib.sha256(visitor().secret.encode()).hexdigest())


def recognise_browser() -> None:
    """Draw this on every page."""
    if settings().keep_days and not maps.personal():
        _expire_hourly(_of_visitors())
        component = st.components.v2.component(_KEY, js=_SCRIPT)
        component(key=_KEY, data=visitor().secret, on_secret_change=_receive)


def _of_visitors() -> Store:
    """A file of its own, so that no time limit ever reaches the days of the computer's user."""
    limits = settings()
    file = limits.data / "visitors-days.sqlite3"
    return Store(file, "", limits.saved_mb * MEGABYTE, limits.keep_days * _DAY_SECONDS)


def _receive() -> None:
    secret = st.session_state[_KEY].get("secret")
    if isinstance(secret, str) and re.fullmatch(r"[\w-]{43}", secret, re.ASCII):
        visitor().secret = secret


@cache
def _expire_hourly(shared: Store) -> None:
    """Every use deletes what has expired. This does it on a server that nobody uses."""

    def repeat() -> None:
        while True:
            try:
                shared.expire()
            except InputError as error:
                logging.getLogger(__name__).warning("%s", error)
            time.sleep(_HOUR_SECONDS)

    threading.Thread(target=repeat, name="expire", daemon=True).start()
