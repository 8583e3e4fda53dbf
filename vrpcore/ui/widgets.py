"""Streamlit's widgets and tables as every page uses them."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

Item = TypeVar("Item")
_ROW_PIXELS = 35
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


def table(rows: Sequence[Mapping[str, Any]], decimals: int | None = 1, most: int = 20) -> None:
    """Rows of named values, which scroll beyond `most`.

    Without `decimals`, each column of fractions gets as many as its values need.
    """
    frame, styles = pd.DataFrame(rows), {}
    for name, column in frame.select_dtypes("float").items():
        known = column.dropna()
        needed = next((n for n in range(3) if known.round(n).equals(known)), 3)
        places = needed if decimals is None else decimals
        styles[name] = st.column_config.NumberColumn(format=f"%,.{places}f")
    st.dataframe(
        frame,
        hide_index=True,
        column_config=styles,
        # Half a row shows that there are more.
        height="content" if len(rows) <= most else round(_ROW_PIXELS * (most + 0.5)),
        placeholder="",
    )


def paged(items: Sequence[Item], most: int, key: str) -> Sequence[Item]:
    """The items to draw, with a row of page numbers when they are too many for one chart."""
    pages = -(-len(items) // most)
    page = st.pagination(pages, key=f"{key}-{pages}") if pages > 1 else 1
    return items[(page - 1) * most : page * most]
