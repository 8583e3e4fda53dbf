"""A drop-down list of a fixed width, as the lines of controls in this folder use it."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import streamlit as st

from vrpcore.ui.widgets.controls import bound


def menu(
    label: str,
    key: str,
    value: str | None,
    store: Callable[[Any], None],
    options: Iterable[str],
    width: int,
    titles: Mapping[str, str] | None = None,
) -> None:
    """The value is offered too, since a link or an earlier change may have made it."""
    offered, words = list(dict.fromkeys([*options, *filter(None, [value])])), titles or {}

    def title(option: str) -> str:
        return words.get(option, option)

    def chosen(option: str | None) -> None:
        if option != value:  # A choice resets what follows it, and the browser may repeat one.
            store(option)

    bound(st.selectbox, label, key, value, chosen, options=offered, format_func=title, width=width)
