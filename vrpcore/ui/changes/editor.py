"""The controls of one change: what is done, to whom, to which field, and by how much."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

import streamlit as st

from vrpcore.display.change_wording import about_field, field_text
from vrpcore.display.wording import CHOICES, travel_fields
from vrpcore.model import Scenario
from vrpcore.model.fields import described
from vrpcore.model.scenario import SETTINGS, TABLES
from vrpcore.ui.changes import filters, lasso, new_records
from vrpcore.ui.changes.menu import menu
from vrpcore.ui.changes.new_records import Store
from vrpcore.ui.changes.row import Row, only_scales
from vrpcore.ui.widgets.controls import bound
from vrpcore.whatif.changes import WITHOUT
from vrpcore.whatif.paths import DEMAND, MERGE, REMOVE, Path
from vrpcore.whatif.rules import RECORDS, rule_title, rules_to_price
from vrpcore.whatif.selection import Filter

_CHANGE, _REMOVE, _ADD, _DAY = "Change", "Remove", "Add", "Change the whole day"
_SET, _PLUS, _SCALE, _WIDEN = "Set to", "Add", "Change by %", "Widen each end by"
_FIRST_FIELDS = {"customers": DEMAND, "vehicles": "count", "depots": "open", "": "speed"}
_NUMBERS = ("count", "number", "duration", "load", "money", "mapping")
_EXAMPLES = {"window": "8-12 / 14-18", "break": "30 min 11:30-13:00", "clock": "08:30"}


def begun(table: str = "customers") -> Row:
    path = Path(table, field=_FIRST_FIELDS[table])
    return Row(path, scales=only_scales(path))


def draw(
    scenario: Scenario, row: Row, store: Store, last: Callable[[], None], sweep: bool = False
) -> None:
    """`last` ends the line of controls. A `sweep` has its own values in place of an amount."""
    path = row.path

    def filtered(edit: Callable[[tuple[Filter, ...]], tuple[Filter, ...]]) -> None:
        store(lambda now: now.with_path(filters=edit(now.path.filters)))

    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        _action(scenario, row, store, sweep)
        if path.table and path.field:
            filters.draw(scenario, path, row.key, filtered, not sweep or path.field != REMOVE)
        if path.field not in ("", REMOVE):
            _field(scenario, row, store)
            _how(scenario, row, store, sweep)
        if path.field not in ("", REMOVE) and not sweep:
            _amount(scenario, row, store)
        last()
    if not path.field:
        new_records.draw(scenario, row, store)
    elif filters.on_map(path, row.key):

        def take(names: tuple[str, ...]) -> None:
            filtered(lambda now: (Filter("id", "=", names), *now[1:]))

        lasso.draw(scenario, path.filters[0].values, row.key, take)


def _action(scenario: Scenario, row: Row, store: Store, sweep: bool) -> None:
    verbs = (_CHANGE, _REMOVE) if sweep else (_CHANGE, _REMOVE, _ADD)
    verb = {"": _ADD, REMOVE: _REMOVE}.get(row.path.field, _CHANGE)
    shown = f"{verb} {row.path.table}" if row.path.table else _DAY
    options = [*(f"{verb} {table}" for table in TABLES for verb in verbs), _DAY]

    def chosen(action: str, now: Row) -> Row:
        verb, _, table = action.partition(" ")
        if verb == _ADD:
            return replace(new_records.begun(scenario, table), key=now.key)
        new = Row(Path(table, field=REMOVE)) if verb == _REMOVE else begun(table * (action != _DAY))
        kept = now.path.filters if now.path.table == table else ()
        if verb == _REMOVE and not kept:
            kept = (Filter("id"),)
        return replace(new.with_path(filters=kept), key=now.key)

    def take(action: str) -> None:
        store(partial(chosen, action))

    menu("What", f"{row.key}-what", shown, take, options, 200)


def _fields(scenario: Scenario, table: str) -> list[Path]:
    if not table:
        travel = (f"travel.{name}" for name in travel_fields(scenario))
        rules = [WITHOUT] * any(rules_to_price(scenario))
        return [Path("", field=name) for name in ("speed", *SETTINGS, *travel, *rules)]
    found = [Path(table, field=DEMAND)] * (table == "customers")
    for name, about in described(RECORDS[table]).items():
        if about.of == "load":
            found += [Path(table, (), name, measure) for measure in scenario.measures]
        elif about.kind not in ("text", "position"):
            found.append(Path(table, field=name))
    return found + [Path(table, field=MERGE)] * (table == "depots" and len(scenario.depots) > 1)


def _field(scenario: Scenario, row: Row, store: Store) -> None:
    now = replace(row.path, filters=(), adds=False)
    fields = {str(path): path for path in (*_fields(scenario, now.table), now)}

    def chosen(name: str) -> None:
        new = fields[name]
        parts = {"field": new.field, "part": new.part, "adds": new.field == "windows"}
        store(lambda old: replace(old.with_path(**parts), amount="", scales=only_scales(new)))

    labels = {name: field_text(path) for name, path in fields.items()}
    menu("Field", f"{row.key}-field", str(now), chosen, fields, 190, labels)


def _how(scenario: Scenario, row: Row, store: Store, sweep: bool) -> None:
    about, plus = about_field(row.path), _WIDEN if row.path.field == "windows" else _PLUS
    if not about or only_scales(row.path) or _choices(scenario, row.path):
        return
    ways = [_SET, plus, *[_SCALE] * (about.kind in _NUMBERS and not sweep)]

    def chosen(way: str) -> None:
        store(lambda now: replace(now.with_path(adds=way == plus), scales=way == _SCALE))

    way = _SCALE if row.scales and not sweep else plus if row.path.adds else _SET
    menu("How", f"{row.key}-how", way, chosen, ways, 180 if plus == _WIDEN else 140)


def _choices(scenario: Scenario, path: Path) -> Mapping[str, str]:
    """The words for each value, if the field has only a few."""
    about = about_field(path)
    if path.field == WITHOUT:
        return {rule: rule_title(rule) for rule in rules_to_price(scenario)}
    if path.field == MERGE or (about and about.kind == "reference"):
        return {depot.id: depot.id for depot in scenario.depots}
    if about and about.kind == "flag":
        return {"true": "Yes", "false": "No"}
    return CHOICES.get(path.field, {})


def _amount(scenario: Scenario, row: Row, store: Store) -> None:
    about, key = about_field(row.path), f"{row.key}-amount-{row.path.field}"

    def entered(text: str | None) -> None:
        store(partial(replace, amount=text or ""))

    if choices := _choices(scenario, row.path):
        value = row.amount if row.amount in choices else None
        menu("Value", key, value, entered, choices, 200, choices)
        return
    label, example = "Amount", None
    if row.scales:
        label, example = "Per cent", "20 or -20"
    elif about and row.path.adds and (about.kind == "clock" or about.of == "window"):
        label, example = "Minutes", "30 or -30"
    elif about:
        example = _EXAMPLES.get(about.of or about.kind, "no limit" * about.limit) or None
    bound(st.text_input, label, key, row.amount, entered, placeholder=example, width=130)
