"""A study's result as JSON: any nesting of runs, scenarios and plain values, by its type.

A scenario is written as what differs from the one that was studied. The names of a result's fields
are in links and saved days, so they must not change.
"""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from types import UnionType
from typing import Any, get_args, get_origin, get_type_hints

from pydantic import JsonValue, TypeAdapter

from vrpcore.io.links.content import NumberedRoute, named_routes, numbered_routes
from vrpcore.model import Plan, Scenario
from vrpcore.model.record import Amount
from vrpcore.whatif.runs import Run, opened_run

_MOST_RUNS = 200
_NAMED = ("depots", "vehicles", "customers")
_RUN = TypeAdapter(tuple[dict[str, Any], list[NumberedRoute], str, Amount, dict[str, JsonValue]])
_ITEMS, _PAIRS = TypeAdapter(list[Any]), TypeAdapter(list[tuple[Any, Any]])
_FIELDS = TypeAdapter(dict[str, Any])


def pack(base: Scenario, result: Any) -> dict[str, Any]:
    whole = base.to_dict()

    def packed(value: Any) -> Any:
        if isinstance(value, Scenario):
            return _difference(whole, value.to_dict()) if value != base else {}
        if isinstance(value, Run):
            plan, details = value.plan, value.plan.to_dict().get("details", {})
            routes = numbered_routes(value.scenario, plan)
            return [packed(value.scenario), routes, plan.method, plan.seconds, details]
        if names := _field_names(type(value)):
            return {name: packed(getattr(value, name)) for name in names}
        if isinstance(value, Mapping):
            return [[packed(key), packed(each)] for key, each in value.items()]
        return list(map(packed, value)) if isinstance(value, list | tuple) else value

    return {"result": packed(result)}


def unpack(kind: Any, base: Scenario, data: Mapping[str, Any]) -> Any:
    """Raises `ValueError`, `LookupError` or `InputError` for data that is not of this `kind`."""
    whole, room = base.to_dict(), iter(range(_MOST_RUNS))

    def unpacked(kind: Any, value: Any) -> Any:
        origin, parts = get_origin(kind), get_args(kind)
        if kind is Scenario:
            if next(room, None) is None:
                raise ValueError("more scenarios than any study has")
            changes = _FIELDS.validate_python(value)
            return Scenario.from_dict(_changed(whole, changes)) if changes else base
        if kind is Run:
            changes, routes, method, seconds, details = _RUN.validate_python(value)
            scenario = unpacked(Scenario, changes)
            plan = Plan(routes=named_routes(scenario, routes), method=method, seconds=seconds)
            return Run(scenario, opened_run(scenario, plan).plan.replace(details=details), "opened")
        if origin is UnionType:
            plain = isinstance(value, parts[1])
            return value if plain else unpacked(parts[0], value)
        if names := _field_names(kind):
            hints, given = get_type_hints(kind), _FIELDS.validate_python(value)
            return kind(**{name: unpacked(hints[name], given[name]) for name in names})
        if origin in (dict, Mapping):
            pairs = _PAIRS.validate_python(value)
            return {unpacked(parts[0], key): unpacked(parts[1], each) for key, each in pairs}
        if origin is list:
            return [unpacked(parts[0], each) for each in _ITEMS.validate_python(value)]
        return TypeAdapter(kind).validate_python(value)

    return unpacked(kind, data["result"])


def _field_names(kind: Any) -> tuple[str, ...]:
    """Those of a dataclass or a named tuple."""
    if is_dataclass(kind):
        return tuple(each.name for each in fields(kind))
    return getattr(kind, "_fields", ())


def _difference(base: Mapping[str, Any], other: Mapping[str, Any]) -> dict[str, Any]:
    """A field that is gone is `None`, which stands for its default."""

    def fields_of(old: Mapping[str, Any], new: Mapping[str, Any]) -> dict[str, Any]:
        return {name: new.get(name) for name in {**old, **new} if old.get(name) != new.get(name)}

    found = fields_of(base, other)
    for table in found.keys() & _NAMED:
        known = {record["id"]: record for record in base[table]}
        found[table] = [
            {"id": r["id"]} | fields_of(known.get(r["id"], {}), r) for r in other[table]
        ]
    return found


def _changed(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    found = {**base, **changes}
    for table in changes.keys() & _NAMED:
        known = {record["id"]: record for record in base[table]}
        records = map(_FIELDS.validate_python, _ITEMS.validate_python(changes[table]))
        found[table] = [known.get(str(record["id"]), {}) | record for record in records]
    return found
