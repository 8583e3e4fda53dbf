"""What a sweep varies: something on offer, or whatever a question can change.

The page's address holds the choice, so that a link opens on the same sweep.
"""

from collections.abc import Callable, Mapping
from contextlib import suppress

import streamlit as st

from vrpcore.display.escaping import in_markdown
from vrpcore.display.sweep_offers import Offer, offers, own_offer
from vrpcore.model import InputError, Scenario, Schedule
from vrpcore.model.scenario import TABLES
from vrpcore.ui.changes import editor
from vrpcore.ui.changes.row import Row
from vrpcore.ui.widgets.controls import choice, linked
from vrpcore.whatif.changes import doubt_about
from vrpcore.whatif.paths import Path

_NOTHING, _OWN = "nothing", "own"
_USUAL_PATH = str(editor.begun().path)
_VALUES = "Values with commas between them, or FROM..TO/STEP. A percentage is a change from now."
_PATH = "The same choice as the command line and Python write it."


def draw(scenario: Scenario, schedule: Schedule | None) -> list[tuple[Offer, str]]:
    """Each axis with its values as they are typed. Raises `InputError` for a bad path."""
    known = offers(scenario, schedule)
    titles = {path: offer.title for path, offer in known.items()} | {_OWN: "Something else…"}
    grid, below = st.grid(4, min_column_width=170, gap="xsmall"), st.container()
    chosen: list[tuple[Offer, str]] = []
    for name, label in (("vary", "Vary"), ("also", "And also")):
        with grid:
            path = choice(label, name, titles)
        if path == _OWN:
            with below:
                _own_controls(scenario, name)
        if path != _NOTHING:
            offer = own_offer(scenario, _own_path(name)) if path == _OWN else known[path]
            # One's own values outlive another choice of customers.
            key = f"{_OWN}-{offer.path.rpartition('.')[2]}-{offer.values}" if path == _OWN else path
            label, link = "Its values" if chosen else "Values", linked(f"{name}-{key}")
            text = grid.text_input(label, offer.values, max_chars=500, help=_VALUES, **link)
            chosen.append((offer, text))
        titles = _others(titles, path)
    for offer, text in chosen:
        if (parts := Path.read(scenario, offer.path)).table and parts.field:
            parts.records(scenario)
        if doubt := doubt_about(offer.path, text):
            typed, value = (in_markdown(doubt.fields[name]) for name in ("typed", "value"))
            advice = "To add to the present value, vary “Something else…” and choose Add."
            st.warning(f"{typed} sets the value to {value}. {advice}")
    return chosen


def _others(titles: Mapping[str, str], taken: str) -> dict[str, str]:
    rest = {path: title for path, title in titles.items() if path != taken or path == _OWN}
    return {_NOTHING: "Nothing else"} | rest


def _own_path(name: str) -> str:
    key = linked(f"{name}-path")["key"]
    return str(st.session_state.get(key) or st.query_params.get(key) or _USUAL_PATH).strip()


def _own_controls(scenario: Scenario, name: str) -> None:
    link = linked(f"{name}-path")

    def row() -> Row:
        return Row(Path.read(scenario, _own_path(name)), key=f"own-{name}")

    def store(edit: Callable[[Row], Row]) -> None:
        st.session_state[link["key"]] = str(edit(row()).path)

    with st.container(border=True, key=f"own-{name}", gap="xsmall"):
        with suppress(InputError):  # It is reported below the controls.
            if (now := row()).path.field and now.path.table in ("", *TABLES):
                editor.draw(scenario, now, store, lambda: None, sweep=True)
        st.text_input("As a path", _USUAL_PATH, help=_PATH, **link)
