"""Undo and Redo, for a day's data and its plan alike."""

import streamlit as st

from vrpcore.display.escaping import in_markdown, shortened
from vrpcore.ui.editing import editors
from vrpcore.ui.state import solving
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import visitor


def buttons(day: Day) -> None:
    """They take no room until there is something to undo."""
    history = visitor().history
    both = {"Undo": history.done[day.source], "Redo": history.undone[day.source]}
    for name, steps in both.items() if any(both.values()) else ():
        st.button(
            name,
            key=name.lower(),
            type="tertiary",
            icon=f":material/{name.lower()}:",
            help=in_markdown(shortened(steps[-1].label, 90)) if steps else None,
            disabled=not steps,
            on_click=_announce,
            args=(day, name == "Undo"),
        )


def step(day: Day, back: bool) -> str:
    """Undo or redo, and say what. A solve that is under way ends, since its start is gone."""
    editors.take_edits(new_page=False)
    guest = visitor()
    label = guest.history.undo(day.source) if back else guest.history.redo(day.source)
    if label is None:
        return f"There is nothing to {'undo' if back else 'redo'}."
    solving.abandon(day)
    guest.refusals.pop(day.key, None)
    return f"{'Undone' if back else 'Redone'}: {label}"


def _announce(day: Day, back: bool) -> None:
    st.toast(in_markdown(step(day, back)), duration="short")
