"""Streamlit's widgets and tables as every page uses them."""

from collections.abc import Callable, Collection, Mapping, Sequence
from inspect import signature
from typing import Any, TypeVar
from uuid import uuid4

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from streamlit.runtime.scriptrunner import get_script_run_ctx

from vrpcore.ui.answers.recording import recorded
from vrpcore.ui.state.interruptions import uninterrupted

Item = TypeVar("Item")
_ROW_PIXELS = 35
_LETTER_PIXELS = 6


def begin_run(new_page: bool) -> None:
    """Note which widgets the browser has spoken of. Call it before any is drawn."""
    context = get_script_run_ctx()
    sent = context.session_state.get_widget_states() if context else []
    st.session_state["reported"] = {widget.id.split("-", 2)[-1] for widget in sent}
    if new_page:
        st.session_state["bound"] = {}


def watched(
    widget: Callable[..., Any],
    *arguments: Any,
    key: str,
    on_change: Callable[[], None],
    **more: Any,
) -> Any:
    """Draw a widget whose `on_change` is called only for a value that was really entered.

    Streamlit forgets the value of a widget that is gone, but not its callback. A browser that is a
    page behind still sends that value, which would then count as new.
    """
    state, last = st.session_state, list[Any]()

    @uninterrupted()
    def changed() -> None:
        if last != [state[key]]:
            last[:] = [state[key]]
            on_change()

    value = widget(*arguments, key=key, on_change=changed, **more)
    last[:] = [state[key]]
    return value


def bound(
    widget: Callable[..., Any],
    label: str,
    key: str,
    value: Any,
    store: Callable[[Any], None],
    /,
    clearable: bool = False,
    **options: Any,
) -> None:
    """Draw a widget that always shows `value`, and hands what is entered to `store`.

    The browser sends every widget's value with every click, so a widget must never hold a value
    that nobody entered: neither a blank, because its script came late, nor an outdated one.
    """
    state = st.session_state
    drawn = state.setdefault("bound", {})
    if key not in drawn or drawn[key][1] != value:
        # Changed elsewhere. A click that is already on its way knows nothing of a new widget.
        drawn[key] = f"{key}-{uuid4().hex[:8]}", value
    own = drawn[key][0]

    def entered() -> None:
        drawn[key] = own, state[own]
        store(state[own])

    start = None if clearable else value
    if start is not None and isinstance(options.get("step"), float):
        start = float(start)  # A field's default may be an int, which Streamlit would refuse.
    if clearable and own not in state.get("reported", ()):
        # Only a widget without a default can be emptied. Once it is there, telling it its value
        # again would overwrite what is being typed.
        state[own] = value
    parameters = signature(widget).parameters
    if "index" in parameters:
        options["index"] = None if start is None else options["options"].index(start)
    else:
        options["default" if "default" in parameters else "value"] = start
    watched(widget, label, key=own, on_change=entered, **options)


def linked(name: str) -> dict[str, Any]:
    """The arguments with which a widget keeps its value in the page's address."""
    return {"key": f"page-{name}", "bind": "query-params"}


def choice(label: str, name: str, titles: Mapping[Item, str], hint: str | None = None) -> Item:
    """A linked drop-down list. The address holds the title, so titles must not change."""
    options, title = list(titles), titles.__getitem__
    chosen: Item = st.selectbox(label, options, format_func=title, help=hint, **linked(name))
    return chosen


def switch(label: str, options: Sequence[str], default: str, **more: Any) -> str:
    """A row of buttons, of which one is always on."""
    more |= {"required": True, "label_visibility": "collapsed"}
    return st.segmented_control(label, options, default=default, **more) or default


def inline(**options: Any) -> DeltaGenerator:
    """Room for things in one line, such as a notice and its button."""
    return st.container(horizontal=True, vertical_alignment="center", **options)


def download(label: str, content: Any, name: str, media_type: str, **options: Any) -> None:
    """A button for a file. If `content` is a function, it is only called on a click."""
    st.download_button(label, content, name, media_type, on_click="ignore", **options)


def pair() -> DeltaGenerator:
    """Room in the sidebar for controls that stand two abreast."""
    return st.grid(2, min_column_width=90, gap="xsmall", wrap=False)


def table(
    rows: Sequence[Mapping[str, Any]],
    decimals: int | None = 1,
    most: int = 20,
    whole: Collection[str] = (),
) -> None:
    """Rows of named values, which scroll beyond `most`.

    Without `decimals`, each column of fractions gets as many as its values need. The columns in
    `whole` fit their longest text, which Streamlit would cut if the others are much shorter.
    """
    recorded().tables.append(rows)
    frame, styles = pd.DataFrame(rows), {}
    for name in frame.select_dtypes("integer"):
        styles[name] = st.column_config.NumberColumn(format="%,d")
    for name, column in frame.select_dtypes("float").items():
        known = column.dropna()
        needed = next((n for n in range(3) if known.round(n).equals(known)), 3)
        places = needed if decimals is None else decimals
        styles[name] = st.column_config.NumberColumn(format=f"%,.{places}f")
    for name in (name for name in whole if name in frame):
        letters = max(len(name), *map(len, frame[name]))
        styles[name] = st.column_config.TextColumn(width=20 + _LETTER_PIXELS * min(letters, 50))
    st.dataframe(
        frame,
        hide_index=True,
        column_config=styles,
        # Half a row shows that there are more.
        height="content" if len(rows) <= most else round(_ROW_PIXELS * (most + 0.5)),
        placeholder="",
    )


def paged(items: Sequence[Item], most: int, key: str, what: str = "Vehicles") -> Sequence[Item]:
    """The items to draw, with a row of page numbers when they are too many for one chart."""
    pages = -(-len(items) // most)
    if pages <= 1:
        return items
    with inline():
        first = (st.pagination(pages, key=f"{key}-{pages}") - 1) * most
        last = min(first + most, len(items))
        st.caption(f"{what} {first + 1:,} to {last:,} of {len(items):,}", width="content")
    return items[first:last]
