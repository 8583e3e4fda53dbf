"""The sidebar's controls for further measures of load: their names, and the room for each."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial
from itertools import chain, count

import streamlit as st

from vrpcore.display.columns import columns_of
from vrpcore.model import InputError, Scenario
from vrpcore.model.limits import MAX_MEASURES
from vrpcore.ui.editing import editors
from vrpcore.ui.sidebar.fields import for_all
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import change_day, change_scenario, visitor
from vrpcore.ui.widgets.controls import bound, pair
from vrpcore.whatif.measures import with_measure_renamed

_USUAL = ("m3", "pallets")
"""Spelt as the reader of lists spells them, so that a fleet's limits suit the next list."""
_NAME = "Its unit, such as m3, pallets or crates. Empty it to take the measure away."


def unused_name(taken: Collection[str]) -> str:
    names = chain(_USUAL, (f"measure {number}" for number in count(len(taken) + 2)))
    return next(name for name in names if name not in {n.replace("³", "3") for n in taken})


def draw(day: Day) -> None:
    held = bool(editors.waiting(day))
    for column in columns_of(day.scenario, "vehicles", day.in_view):
        if (name := column.entry) is not None:
            grid, key = pair(), f"measure-{day.in_view.measures.index(name)}-{day.key}"
            rename = partial(_rename, day, name)
            bound(grid.text_input, "Measure", key, name, rename, help=_NAME, disabled=held)
            for_all(day, grid, "vehicles", column, "Room for")
    if len(day.in_view.measures) < MAX_MEASURES:
        st.button("Another measure", on_click=_add, args=(day,), disabled=held)


def _add(day: Day) -> None:
    if now := visitor().workspace.current(day):
        names = now.in_view.measures
        added = replace(now.in_view, measures=(*names, unused_name(names)))
        change_day(day, "Add a measure", added=added)


def _rename(day: Day, old: str, typed: str) -> None:
    editors.take_edits(new_page=False)
    if not (now := visitor().workspace.current(day)):
        return
    new, names = typed.strip(), now.in_view.measures

    def edit(scenario: Scenario) -> Scenario:
        if new != old and new in names:
            raise InputError.of("same-measure", name=new)
        return with_measure_renamed(scenario, old, new)

    kept = tuple(filter(None, (new if name == old else name for name in names)))
    label = "Rename a measure" if new else f"Remove the measure {old}"
    change_scenario(day, label, edit, added=replace(now.in_view, measures=kept))
