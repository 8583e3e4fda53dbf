"""Widgets that show a value kept elsewhere."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

Item = TypeVar("Item")
PAGE_DRAWN = "page drawn"
"""Whether the page has been drawn to its end since the visitor came to it."""


def bound(
    widget: Callable[..., Any],
    label: str,
    key: str,
    value: Any,
    store: Callable[[Any], None],
    /,
    **options: Any,
) -> None:
    """Draw a widget that always shows `value`, and hands what is entered to `store`."""
    state = st.session_state
    # On another page the browser makes the widget anew, and has to be told its value again.
    # Telling it every time would overwrite what is being typed.
    if not state.get(PAGE_DRAWN) or key not in state or state[key] != value:
        state[key] = value
    widget(label, key=key, on_change=lambda: store(st.session_state[key]), **options)


def pair() -> DeltaGenerator:
    """Room in the sidebar for controls that stand two abreast."""
    return st.grid(2, min_column_width=90, gap="xsmall", wrap=False)


def paged(items: Sequence[Item], most: int, key: str) -> Sequence[Item]:
    """The items to draw, with a row of page numbers when they are too many for one chart."""
    pages = -(-len(items) // most)
    page = st.pagination(pages, key=f"{key}-{pages}") if pages > 1 else 1
    return items[(page - 1) * most : page * most]
