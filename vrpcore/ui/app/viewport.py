"""The visitor's window: its size and theme, and whether it has painted the first screen."""

import time
from pathlib import Path
from typing import Any
from uuid import uuid4

import streamlit as st

_PHONE, _LAPTOP, _HEIGHT = 390, 1440, 750
_SIDEBAR, _MARGINS = 300, 60
_ABOVE_THE_MAP = 230
_LONGEST_WAIT = 4
"""Seconds after which any run draws the whole page, whatever the browser has said."""
_SCRIPT = Path(__file__).with_suffix(".js").read_text("utf-8")


def measure(new_page: bool) -> None:
    """Call it before the page is drawn."""
    state = st.session_state
    # Only a browser will say when it has painted, and so ask for the rest.
    if new_page and st.context.headers.get("User-Agent", "").startswith("Mozilla"):
        state["first-screen"], state["first-screen-since"] = uuid4().hex[:8], time.monotonic()
    elif (
        _seen().get("firstScreen") == state.get("first-screen")
        or time.monotonic() - state.get("first-screen-since", 0) > _LONGEST_WAIT
    ):
        state["first-screen"] = ""
    data = {"width": _window(), "dark": dark(), "firstScreen": state.get("first-screen", "")}
    component = st.components.v2.component("screen", js=_SCRIPT)
    component(key="screen", data=data, on_seen_change=lambda: None)


def first_screen_only() -> bool:
    """Whether to leave out charts, tables and the real map, for the next run to draw.

    Streamlit shows none of a page's figures until the scripts of all its elements have loaded.
    """
    return bool(st.session_state.get("first-screen"))


def map_height() -> int:
    """The pixels that the first screen has left for a map."""
    told = _seen().get("height")
    return min(max((told if isinstance(told, int) else _HEIGHT) - _ABOVE_THE_MAP, 380), 620)


def dark() -> bool:
    return bool(_seen().get("dark", st.context.theme.type == "dark"))


def narrow() -> bool:
    """Whether this is a phone, on which columns stand below each other."""
    return _window() <= 640


def content_width() -> int:
    """About how many pixels wide the main area is."""
    window = _window()
    return min(window - (30 if window < 768 else _SIDEBAR + _MARGINS), 1540)


def _window() -> int:
    told = _seen().get("width")
    if isinstance(told, int) and told > 0:
        return told
    return _PHONE if "Mobi" in st.context.headers.get("User-Agent", "") else _LAPTOP


def _seen() -> dict[str, Any]:
    seen = (st.session_state.get("screen") or {}).get("seen")
    return seen if isinstance(seen, dict) else {}
