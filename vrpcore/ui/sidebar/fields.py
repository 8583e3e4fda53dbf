"""Controls that show a part of the scenario and change it."""

from collections.abc import Callable, Mapping
from typing import Any

from streamlit.delta_generator import DeltaGenerator

from vrpcore.display.columns import Column
from vrpcore.display.escaping import in_markdown
from vrpcore.model import Scenario
from vrpcore.model.record import LARGEST
from vrpcore.ui.editing.editors import take_edits, waiting
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import change_scenario
from vrpcore.ui.widgets.controls import bound

AMOUNT: dict[str, Any] = {"min_value": 0.0, "max_value": LARGEST, "step": 1.0, "format": "%g"}


def change_after_edits(day: Day, label: str, edit: Callable[[Scenario], Scenario]) -> None:
    # A cell that came with the same click would be dropped if its table changed first.
    take_edits(new_page=False)
    change_scenario(day, label, edit)


def control(
    day: Day,
    widget: Callable[..., Any],
    label: str,
    value: Any,
    edit: Callable[[Scenario, Any], Scenario],
    /,
    name: str = "",
    **options: Any,
) -> None:
    """`name` tells apart controls with the same label."""

    def store(new: Any) -> None:
        change_after_edits(day, label, lambda scenario: edit(scenario, new))

    bound(widget, label, f"{name}{label}-{day.key}", value, store, **options)


def in_every_row(
    scenario: Scenario, table: str, changes: Callable[[Any], Mapping[str, Any]]
) -> Scenario:
    return scenario.replace(**{table: [r.replace(**changes(r)) for r in getattr(scenario, table)]})


def for_all(day: Day, place: DeltaGenerator, table: str, column: Column, label: str = "") -> None:
    """One control for a column. Where the rows differ it is empty and off: they keep their own."""
    about, records = column.about, getattr(day.scenario, table)
    if about.kind == "list" or column.is_yes_or_no or not records:
        return
    cells = {column.cell(record) for record in records}
    alike = len(cells) == 1
    shown = cells.pop() if alike else None
    empty = ("No limit" if about.limit else "None") if alike else "Varies"
    widget: Callable[..., Any] = place.number_input
    options = AMOUNT | {"placeholder": empty, "clearable": about.default is None or not alike}
    if about.kind == "count":
        options |= {"min_value": 0, "max_value": None, "step": 1, "format": None}
    elif about.kind == "clock":
        widget, shown = place.text_input, shown or ""
        options = {"placeholder": "Any time" if alike else empty}
    elif about.kind == "flag":
        widget, shown, options = place.toggle, bool(shown), {}
    elif about.kind == "reference":
        names = [record.id for record in getattr(day.scenario, about.refers_to)]
        widget, shown = place.selectbox, shown or ""
        unset = "As usual" if alike else empty
        options = {"options": ["", *names], "format_func": lambda name: name or unset}

    def edit(scenario: Scenario, typed: Any) -> Scenario:
        return in_every_row(scenario, table, lambda record: column.changes(dict(record), typed))

    whom = {"vehicles": "kind of vehicle"}.get(table, table[:-1])
    hint = ". ".join(filter(None, [about.help, f"Here for every {whom}."]))
    options |= {"help": hint, "disabled": not alike or table in waiting(day)}
    title = label or in_markdown(column.title)
    control(day, widget, title, shown, edit, name=f"{table}-{column.key}-", **options)
