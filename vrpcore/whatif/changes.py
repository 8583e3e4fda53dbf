"""Changing a scenario by the path of a field: `vehicles.Van.count`, `travel.p`, `demand`.

The page's questions, sweeps, the command line, links and the Python API all come through here.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from vrpcore.messages import Message, suggestion
from vrpcore.model import InputError, Plan, Scenario, Travel, Units
from vrpcore.model.fields import described
from vrpcore.model.scenario import SETTINGS
from vrpcore.whatif import transforms
from vrpcore.whatif.additions import Measure, records_in, with_added
from vrpcore.whatif.field_changes import with_field, with_fields, with_records
from vrpcore.whatif.paths import DEMAND, MERGE, REMOVE, Path, about_of, fields_of, nearest, table_of
from vrpcore.whatif.rules import FIELDS, RECORDS, without_rule
from vrpcore.whatif.selection import name_of
from vrpcore.whatif.values import (
    Value,
    factor_of,
    is_signed,
    percent_of,
    read_value,
    value_text,
)

Changes = Mapping[str, Value]

TRAVEL_FIELDS = tuple(described(Travel))
WITHOUT = "without"
_BY_PERCENT: dict[str, Callable[[Scenario, float], Scenario]] = {
    "demand": transforms.with_demand,
    "speed": transforms.with_speed,
}


class Change(NamedTuple):
    path: str
    """With a plus sign at its end, the value is added."""
    value: Any
    """A `Value`; or for `customers+`, `vehicles+` and `depots+`, records."""

    @classmethod
    def read(cls, text: str) -> "Change":
        """From `PATH=VALUE` or `PATH+=VALUE`."""
        path, value = split_change(text)
        is_text = adds_records(path) and value != value_text(None)
        return cls(path, value if is_text else typed_value(path, value))


def split_change(text: str) -> tuple[str, str]:
    """The path and the rest. A name in the path may hold an equals sign of its own."""
    path, sign, values = text.partition("=")
    if not adds_records(path.strip()):
        path, sign, values = text.rpartition("=")
    if not sign or not path.strip() or ("[" in path and "]" in values and "]" not in path):
        raise InputError.of("not-an-axis", text=text)
    if path.endswith(" +"):
        path = path[:-1].rstrip() + "+"
    return path.strip(), values.strip()


def adds_records(path: str) -> bool:
    return path.endswith("+") and path[:-1].rstrip() in RECORDS


def typed_value(path: str, text: str) -> Value:
    """A name stays as it is written, though it may look like a number."""
    about = about_of(path.removesuffix("+"))
    widens = about and about.of == "window" and path.endswith("+")
    is_name = path.startswith("units.") or path.endswith(f".{MERGE}")
    if (is_name or (about and about.kind in ("reference", "list"))) and not widens:
        return text if text != value_text(None) or path.endswith(".depot") else None
    return read_value(text)


def doubt_about(path: str, values: str) -> Message | None:
    """ "+5" sets 5, though whoever typed it may have meant to add 5."""
    signed = [part.strip() for part in values.split(",") if is_signed(part)]
    if not signed or path.endswith("+") or path in ("windows", *_BY_PERCENT):
        return None
    return Message("plus-sets", path=path, typed=signed[0], value=signed[0].replace("+", ""))


def counts_from_plan(scenario: Scenario, changes: Iterable[tuple[str, Any]]) -> bool:
    """Whether one of them may count from the vehicles in use."""
    return any(kind.count is None for kind in scenario.vehicles) and any(
        path.endswith(".count+") or (path.endswith(".count") and percent_of(value) is not None)
        for path, value in changes
    )


def changed(
    scenario: Scenario,
    changes: Mapping[str, Any] | Iterable[tuple[str, Any]],
    plan: Plan | None = None,
    measure: Measure | None = None,
) -> Scenario:
    """The scenario after each change in turn. Raises `InputError` that names the path at fault.

    `plan` says how many vehicles are in use, and `measure` gives the roads to new places.
    """
    for path, value in changes.items() if isinstance(changes, Mapping) else changes:
        change = _resolve(scenario, path, plan, measure)
        try:
            scenario = change(value)
        except InputError as error:
            shown = "…" if adds_records(path) else value_text(value)
            message = Message("in-change", path=path, value=shown, problems=error.messages)
            raise InputError(message) from None
    return scenario


def with_value(
    scenario: Scenario,
    path: str,
    value: Any,
    plan: Plan | None = None,
    measure: Measure | None = None,
) -> Scenario:
    """One change, for a control. Its error does not name the path."""
    return _resolve(scenario, path, plan, measure)(value)


def _resolve(
    scenario: Scenario, text: str, plan: Plan | None, measure: Measure | None
) -> Callable[[Any], Scenario]:
    path = Path.read(scenario, text)
    name, (head, _, rest) = path.field, path.field.partition(".")
    if adds_records(text):
        return lambda value: with_added(scenario, path.table, records_in(value), measure)
    if path.table and (text.count(".") > 1 or "[" in text):
        return partial(_in_table, scenario, path, path.records(scenario), plan)
    if not table_of(text):
        if name in SETTINGS:
            return lambda value: with_field(scenario, name, value, path.adds)
        if name in _BY_PERCENT:
            return lambda value: _BY_PERCENT[name](scenario, factor_of(value))
        if name == "windows":
            return lambda value: transforms.with_wider_windows(scenario, _minutes(value))
        if text == WITHOUT:
            return partial(_without, scenario)
        if head == "travel" and rest in TRAVEL_FIELDS:
            return partial(_with_travel, scenario, rest, path.adds)
        if head == "units" and rest in described(Units) and not path.adds:
            return lambda value: _with_unit(scenario, rest, value)
    hint = nearest(text.removesuffix("+"), _some_paths(scenario))
    raise InputError.of("no-such-path", path=text, hint=hint)


def _in_table(
    scenario: Scenario, path: Path, chosen: Sequence[Any], plan: Plan | None, value: Value
) -> Scenario:
    names = list(map(name_of, chosen))
    if path.field == REMOVE:
        return transforms.without_records(scenario, path.table, names[: _how_many(value, names)])
    if path.field == MERGE:
        return scenario if value is None else _merged(scenario, names, value_text(value))
    if path.field == DEMAND:
        senders = set(names)
        sent = [shipment for shipment in scenario.shipments if shipment.sender in senders]
        for table, records in (("customers", chosen), ("shipments", sent)):
            scaled = [transforms.with_loads_scaled(each, factor_of(value)) for each in records]
            scenario = with_records(scenario, table, scaled)
        return scenario
    return with_fields(scenario, path, chosen, value, plan)


def _how_many(value: Value, names: Sequence[str]) -> int:
    if value is True or value == "all":
        return len(names)
    if value is not None and not (isinstance(value, int) and value >= 0):
        raise InputError.of("not-how-many")
    return value or 0


def _merged(scenario: Scenario, names: Sequence[str], heir: str) -> Scenario:
    others = [depot.id for depot in scenario.depots if depot.id not in names]
    if heir not in others:
        raise InputError.of("no-depot-to-merge", name=heir, hint=nearest(heir, others))
    for name in names:
        scenario = transforms.without_depot(scenario, name, heir, heir)
    return scenario


def _without(scenario: Scenario, rule: Value) -> Scenario:
    if rule is not None and rule not in FIELDS:
        raise InputError.of("no-such-rule", hint=suggestion(value_text(rule), FIELDS))
    return without_rule(scenario, str(rule)) if rule else scenario


def _with_unit(scenario: Scenario, name: str, value: Value) -> Scenario:
    label = None if value is None else value_text(value).strip()
    units = (scenario.units or Units()).replace(**{name: label})
    return scenario.replace(units=None if units == Units() else units)


def _with_travel(scenario: Scenario, field: str, adds: bool, value: Value) -> Scenario:
    if field == "speed" and scenario.travel.duration is not None:
        raise InputError.of("speed-in-table")
    return scenario.replace(travel=with_field(scenario.travel, field, value, adds))


def _minutes(value: Value) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise InputError.of("not-minutes")
    return value


def _some_paths(scenario: Scenario) -> list[str]:
    return [
        *(*SETTINGS, *_BY_PERCENT, "windows", WITHOUT),
        *(f"travel.{field}" for field in TRAVEL_FIELDS),
        *(
            f"{table}.{name_of(record)}.{field}"
            for table in RECORDS
            for record in getattr(scenario, table)[:1]
            for field in fields_of(table)
        ),
    ]
