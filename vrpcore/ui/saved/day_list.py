"""The saved days on Start: open, rename, copy, download and delete."""

from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from functools import partial
from typing import Any

import streamlit as st

from vrpcore.display.escaping import file_stem, in_markdown, shortened
from vrpcore.display.messages import worded
from vrpcore.messages.formatting import counted
from vrpcore.model import InputError
from vrpcore.ui.saved import autosave, day_file
from vrpcore.ui.saved.store import LONGEST_NAME, Listed, Store
from vrpcore.ui.server import maps
from vrpcore.ui.server.settings import settings
from vrpcore.ui.state.interruptions import uninterrupted
from vrpcore.ui.widgets.controls import download, inline, paged

_ON_A_PAGE = 6
_PROBLEM, _DELETED, _OPENED = "saved-days-problem", "saved-days-deleted", "saved-days-opened"


def days_of(store: Store) -> list[Listed]:
    """With what there is to say of the last action."""
    days, state = [], st.session_state
    try:
        days = store.days()
    except InputError as error:
        state[_PROBLEM] = worded(*error.messages)
    if problem := state.pop(_PROBLEM, None):
        st.error(in_markdown(problem), icon=":material/error:")
    if deleted := state.get(_DELETED):
        with inline():
            st.info(f"“{in_markdown(deleted[0])}” is deleted.", icon=":material/delete:")
            st.button("Undo", "undo-delete", on_click=_tried, args=(_restore, store))
    return days


def draw(store: Store, days: list[Listed]) -> bool:
    """Says whether one has been opened."""
    st.header("Your days", anchor=False)
    rows = st.container(gap="xsmall", key="saved-days")
    for day in paged(days, _ON_A_PAGE, "saved-days-page", "Days"):
        with rows, inline(border=True, wrap=False, gap="xsmall"):
            with st.container(gap=None, key=f"saved-day-{day.id}"):
                name, opening = in_markdown(shortened(day.name, 60)), (_open, store, day)
                st.button(name, f"open-{day.id}", type="tertiary", on_click=_tried, args=opening)
                st.caption(_description(day))
            _menu(store, day)
    st.caption(where_kept())
    return bool(st.session_state.pop(_OPENED, False))


def where_kept() -> str:
    if maps.personal():
        return "Your days are saved on this computer as you work."
    days = settings().keep_days
    return (
        "Your days are saved on this server, for this browser alone, and deleted "
        f"{days:g} day{'s' * (days != 1)} after you last used them."
    )


def _description(day: Listed) -> str:
    summary = day.summary
    routes, runs = summary.get("routes"), summary.get("runs") or 0
    parts = [
        _when(day.changed),
        counted(summary.get("customers") or 0, "customer"),
        "no plan yet" if routes is None else counted(routes, "route"),
        *[counted(runs, "run")] * (runs > 1),
    ]
    return " · ".join(parts)


def _when(seconds: float) -> str:
    """By the browser's clock."""
    behind = timedelta(minutes=st.context.timezone_offset or 0)
    then, now = datetime.fromtimestamp(seconds, UTC) - behind, datetime.now(UTC) - behind
    date = f"{then:%a} {then.day} {then:%b %Y}"
    day = {0: "Today", 1: "Yesterday"}.get((now.date() - then.date()).days, date)
    return f"{day}, {then:%H:%M}"


def _menu(store: Store, day: Listed) -> None:
    # It closes after an action, since that changes its key.
    key = f"{day.id}-{st.session_state.get('saved-days-actions', 0)}"
    with st.popover("More", type="tertiary", key=f"more-{key}"), st.container(width=260):
        with st.form(f"rename-{key}", border=False), inline(wrap=False, gap="xsmall"):
            field = f"name-{key}"
            st.text_input("Name", day.name, LONGEST_NAME, field, label_visibility="collapsed")
            st.form_submit_button("Rename", on_click=_tried, args=(_rename, store, day, field))
        with st.container(gap="xsmall"):
            button = partial(st.button, width="stretch", on_click=_tried)
            button("Copy", f"copy-{key}", args=(_copy, store, day))
            download(
                "Download as one file",
                lambda: day_file.packed(day.name, store.get(day.id)[1]),
                file_stem(day.name) + day_file.ENDING,
                "application/zip",
                key=f"download-{key}",
                width="stretch",
                help="To open it on another computer, upload it there.",
            )
            button("Delete", f"delete-{key}", args=(_delete, store, day))


@uninterrupted()
def _tried(action: Callable[..., None], *arguments: Any) -> None:
    state = st.session_state
    state["saved-days-actions"] = state.get("saved-days-actions", 0) + 1
    try:
        action(*arguments)
    except InputError as error:
        state[_PROBLEM] = worded(*error.messages)


def _open(store: Store, day: Listed) -> None:
    autosave.open_day(store, day.id)
    st.session_state[_OPENED] = True
    st.session_state.pop(_DELETED, None)


def _rename(store: Store, day: Listed, field: str) -> None:
    if name := st.session_state[field].strip():
        autosave.renamed(day.id, store.rename(day.id, name))


def _copy(store: Store, day: Listed) -> None:
    store.add(day.name, store.get(day.id)[1])


def _delete(store: Store, day: Listed) -> None:
    document = store.get(day.id)[1]
    store.delete(day.id)
    autosave.close(day.id)
    st.session_state[_DELETED] = day.name, document


def _restore(store: Store) -> None:
    if deleted := st.session_state.get(_DELETED):
        store.add(*deleted)
        del st.session_state[_DELETED]
