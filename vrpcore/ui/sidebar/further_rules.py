"""The sidebar's "Add a rule", and a panel for each further rule that is in view."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from vrpcore.display.columns import Column, columns_of
from vrpcore.display.escaping import in_markdown
from vrpcore.messages.formatting import listed
from vrpcore.model import Scenario, Units
from vrpcore.model.fields import described
from vrpcore.ui.app.views import open_view
from vrpcore.ui.editing import editors
from vrpcore.ui.sidebar import breaks, measures
from vrpcore.ui.sidebar.fields import control, for_all, in_every_row
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import change_scenario, visitor
from vrpcore.ui.widgets.controls import pair
from vrpcore.whatif.changes import with_value
from vrpcore.whatif.rules import FIELDS, FURTHER_RULES, RECORDS, rule_title, without_rule

_MOST_WANTED = ("breaks", "reloads", "measures", "shifts", "several_windows", "skills", "shipments")
RELOAD_MINUTES = 15
_FIRST_VALUES: dict[str, dict[str, Any]] = {
    "breaks": {"breaks": [breaks.LUNCH]},
    "reloads": {"max_reloads": 1, "reload_time": RELOAD_MINUTES},
}
"""What every kind of vehicle gets when the rule is added. Other rules begin empty."""
_ALIKE_FOR_PLACES = ("clock", "duration", "money")
"""The kinds of field of which all customers or depots may well have one value."""
_SHORT = 12
"""The longest label that fits half of a panel's width."""
_UNIT_EXAMPLES = {"load": "kg", "money": "€"}


def draw(day: Day) -> None:
    offered = [
        r for r in dict.fromkeys((*_MOST_WANTED, *FURTHER_RULES)) if r not in day.in_view.rules
    ]
    st.menu_button(
        "Add a rule",
        offered or [""],
        key="add-rule",
        format_func=lambda rule: rule and rule_title(rule),
        on_click=lambda: _add(day, st.session_state["add-rule"]),
        icon=":material/add:",
        width="stretch",
        disabled=not offered or bool(editors.waiting(day)),
    )
    with st.container(gap="xsmall"):
        for rule in day.in_view.rules:
            is_new = visitor().added_rule == (day.key, rule)
            with st.expander(rule_title(rule), is_new, key=f"rule-{rule}-{day.key}-{is_new}"):
                _PANELS.get(rule, partial(_fields, rule=rule))(day)
                _where(day, rule)
                st.button(
                    "Remove this rule",
                    key=f"remove-{rule}",
                    type="tertiary",
                    icon=":material/delete:",
                    on_click=_remove,
                    args=(day, rule),
                    disabled=bool(editors.waiting(day)),
                )


def _add(day: Day, rule: str) -> None:
    editors.take_edits(new_page=False)
    guest = visitor()
    if not (now := guest.workspace.current(day)) or rule in now.in_view.rules:
        return
    named = (measures.unused_name(()),) if rule == "measures" else now.in_view.measures
    in_view = replace(now.in_view, rules=(rule, *now.in_view.rules), measures=named)
    first = partial(in_every_row, table="vehicles", changes=lambda _: _FIRST_VALUES.get(rule, {}))
    change_scenario(day, "Add a rule", first, added=in_view)
    guest.added_rule = day.key, rule
    if (table := _tables(rule)[-1:]) and rule not in _FIRST_VALUES:
        open_view(guest.page, table[0].title())


def _remove(day: Day, rule: str) -> None:
    editors.take_edits(new_page=False)
    if now := visitor().workspace.current(day):
        label, edit = f"Remove: {rule_title(rule)}", partial(without_rule, rule=rule)
        change_scenario(day, label, edit, added=now.in_view.without(rule))


def _tables(rule: str) -> list[str]:
    """Those in which the rule has a column. A shipment's measures come with the shipments."""
    return [rule] if rule in RECORDS else [t for t in FIELDS[rule] if t and t != "shipments"]


def _columns(day: Day, rule: str, table: str) -> list[Column]:
    own = FIELDS[rule].get(table, ())
    return [c for c in columns_of(day.scenario, table, day.in_view) if c.field in own]


def _fields(day: Day, rule: str) -> None:
    """A control for each field that has one value in all rows."""
    for table in _tables(rule):
        columns = [
            column
            for column in _columns(day, rule, table)
            if table == "vehicles" or column.about.kind in _ALIKE_FOR_PLACES
        ]
        place = (
            pair()
            if len(columns) > 1 and max(len(c.title) for c in columns) <= _SHORT
            else st.container()
        )
        for column in columns:
            for_all(day, place, table, column)


def _where(day: Day, rule: str) -> None:
    """Says where the rule's columns are."""
    if rule == "shipments":
        st.caption("Pair a sender with a receiver under **Data › Shipments**, below the map.")
        return
    if rule == "end_depot":
        st.caption("Add the place, such as a driver's home, as a row under **Data › Depots**.")
    lines = []
    for table in _tables(rule):
        columns = _columns(day, rule, table)
        set_above = all(c.about.kind != "list" and not c.is_yes_or_no for c in columns)
        if (
            table == "vehicles"
            and len(day.scenario.vehicles) == 1
            and (set_above or rule in _PANELS)
        ):
            continue
        if columns:
            titles = listed([f"“{column.title}”" for column in columns], quote="")
            hint = columns[0].about.help if len(columns) == 1 and rule not in _PANELS else ""
            text = in_markdown(". ".join(filter(None, [titles, hint])))
            lines.append(f"Under **Data › {table.title()}**: {text}.")
    if lines:
        st.caption("  \n".join([*lines, "The Data tab is below the map."]))


def _units(day: Day) -> None:
    def edit(name: str, scenario: Scenario, typed: str) -> Scenario:
        return with_value(scenario, f"units.{name}", typed)

    grid = pair()
    for name, about in described(Units).items():
        shown, hint = getattr(day.scenario.units, name, ""), _UNIT_EXAMPLES.get(name)
        control(day, grid.text_input, about.label, shown, partial(edit, name), placeholder=hint)


_PANELS: dict[str, Callable[[Day], None]] = {
    "breaks": breaks.draw,
    "measures": measures.draw,
    "units": _units,
}
