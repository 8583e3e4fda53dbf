"""A built-in example with changed settings, as a short address that a person can read.

`example=madrid&vehicles.Van.count=5&plan=…` uses the paths of a sweep. The plan comes last and
is packed, so that opening the address solves nothing.
"""

import json
import math
import zlib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import cast

from pydantic import TypeAdapter

from vrpcore.examples import EXAMPLES
from vrpcore.examples.traffic import COMMUTERS
from vrpcore.examples.traffic_presets import BY_DIRECTION, PRESETS
from vrpcore.io.links.content import NumberedRoute, named_routes, numbered_routes
from vrpcore.io.links.inline import sealed, unsealed
from vrpcore.messages import suggestion
from vrpcore.model import InputError, Plan, Scenario, Traffic, Units
from vrpcore.model.fields import described
from vrpcore.model.record import Record
from vrpcore.model.scenario import SETTINGS
from vrpcore.model.shift import shifts
from vrpcore.travel.speeds import traffic_of
from vrpcore.whatif.changes import (
    TRAVEL_FIELDS,
    WITHOUT,
    adds_records,
    changed,
    counts_from_plan,
    typed_value,
)
from vrpcore.whatif.notation import list_text
from vrpcore.whatif.paths import fields_of, table_of
from vrpcore.whatif.rules import RECORDS
from vrpcore.whatif.selection import name_of
from vrpcore.whatif.values import Value, percent_text, value_text

EXAMPLE, PLAN = "example", "plan"
MAX_CHANGES = 20
_TRANSFORMS = ("demand", "windows", "speed", "traffic", WITHOUT)
_TRAFFIC = ("none", *PRESETS, BY_DIRECTION)
_MOST_PLAN_BYTES = 200_000
_PACKED_PLAN = TypeAdapter(tuple[str, list[NumberedRoute]])


def is_change(name: str) -> bool:
    """Whether a parameter is meant for the scenario. Mail programs add others of their own."""
    name = _path(name).removesuffix("+")
    whole_day = name in (*SETTINGS, *_TRANSFORMS) or name.partition(".")[0] in ("travel", "units")
    return whole_day or bool(table_of(name))


def _path(name: str) -> str:
    """A plus sign that is typed into an address arrives as a space."""
    return name[:-1] + "+" if name.endswith(" ") else name


def demo_query(key: str, scenario: Scenario, plan: Plan | None = None) -> dict[str, str] | None:
    """The query for an example as it now is, or `None` if its changes are not that simple."""
    query = {EXAMPLE: key}
    with suppress(InputError):
        for path, value in _differences(EXAMPLES[key].scenario, scenario):
            query[path] = value_text(value)
            if len(query) > MAX_CHANGES + 1:
                return None
        if demo_scenario(query) == scenario:
            return query | ({PLAN: _packed(scenario, plan, _context(query))} if plan else {})
    return None


def demo_scenario(query: Mapping[str, str]) -> Scenario:
    key = query[EXAMPLE]
    if key not in EXAMPLES:
        raise InputError.of("unknown-example", name=key, hint=suggestion(key, EXAMPLES))
    scenario, paths = EXAMPLES[key].scenario, [name for name in query if is_change(name)]
    if len(paths) > MAX_CHANGES:
        raise InputError.of("too-many-changes", count=len(paths), most=MAX_CHANGES)
    for name in sorted(paths, key=_precedence):
        path, text = _path(name), query[name].strip()
        if path == "traffic":
            scenario = scenario.replace(traffic=_traffic(scenario, text))
        else:
            change = path, typed_value(path, text)
            plan = EXAMPLES[key].saved_plan() if counts_from_plan(scenario, [change]) else None
            scenario = changed(scenario, [change], plan)
    return scenario


def _precedence(name: str) -> tuple[bool, ...]:
    """A browser may reorder the parameters. New records come first, then wider changes."""
    new = adds_records(_path(name))
    return not new, name not in _TRANSFORMS, name != "traffic", "*" not in name, "[" not in name


def demo_plan(query: Mapping[str, str], scenario: Scenario) -> Plan | None:
    """The address's plan, not yet checked against the rules."""
    if PLAN not in query:
        return None
    packed = unsealed(query[PLAN], _context(query))
    try:
        text = zlib.decompressobj(wbits=-15).decompress(packed, _MOST_PLAN_BYTES)
        method, routes = _PACKED_PLAN.validate_json(text)
        return Plan(method=method[:100], routes=named_routes(scenario, routes))
    except (zlib.error, ValueError, IndexError):
        raise InputError.of("plan-of-other-example") from None


def _packed(scenario: Scenario, plan: Plan, context: str) -> str:
    opening = {name: shift.start for name, shift in shifts(scenario).items()}
    routes = [
        (vehicle, None if start == opening[scenario.vehicles[vehicle].id] else start, *rest)
        for vehicle, start, *rest in numbered_routes(scenario, plan)
    ]
    text = json.dumps([plan.method, routes], separators=(",", ":")).encode()
    return sealed(zlib.compress(text, 9, wbits=-15), context)


def _context(query: Mapping[str, str]) -> str:
    """Sealed in with the plan, so that it is not taken for the answer to other settings."""
    names = sorted(name for name in query if name == EXAMPLE or is_change(name))
    return "".join(f"&{name}={query[name].strip().lstrip('+')}" for name in names)


def _traffic(scenario: Scenario, name: str) -> Traffic | None:
    if name not in _TRAFFIC:
        raise InputError.of("unknown-traffic", name=name, hint=suggestion(name, _TRAFFIC))
    return traffic_of(scenario, COMMUTERS) if name == BY_DIRECTION else PRESETS.get(name)


def _differences(original: Scenario, scenario: Scenario) -> Iterator[tuple[str, Value]]:
    if scenario.traffic != original.traffic:
        yield (
            "traffic",
            next((n for n in _TRAFFIC if _traffic(original, n) == scenario.traffic), None),
        )
    if scenario.customers != original.customers:
        for path, value in _guessed_transforms(original, scenario):
            with suppress(InputError):
                tried = changed(original, {path: value})
                if _alike(tried, scenario, path):
                    original = tried
                    yield path, value
    for rule in SETTINGS:
        if getattr(scenario, rule) != getattr(original, rule):
            yield rule, getattr(scenario, rule)
    for field in TRAVEL_FIELDS:
        if getattr(scenario.travel, field) != getattr(original.travel, field):
            yield f"travel.{field}", getattr(scenario.travel, field)
    for field in described(Units):
        if (unit := getattr(scenario.units, field, "")) != getattr(original.units, field, ""):
            yield f"units.{field}", unit or None
    for table in RECORDS:
        yield from _table_differences(original, scenario, table)


def _table_differences(
    original: Scenario, scenario: Scenario, table: str
) -> Iterator[tuple[str, Value]]:
    pairs = list(zip(getattr(original, table), getattr(scenario, table), strict=False))
    if all(before == after for before, after in pairs):
        return
    measures = dict.fromkeys((*original.measures, *scenario.measures))
    for field in fields_of(table):
        by_measure = described(RECORDS[table])[field].of == "load"
        for measure in measures if by_measure else [""]:
            values = [[_as_value(record, field, measure) for record in pair] for pair in pairs]
            named = zip((name_of(before) for before, _ in pairs), values, strict=True)
            new = {name: after for name, (before, after) in named if after != before}
            if len(new) > 1 and len({after for _, after in values}) == 1:
                new = {"*": values[0][1]}
            ending = f"{field}.{measure}" if by_measure else field
            yield from ((f"{table}.{name}.{ending}", value) for name, value in new.items())


def _as_value(record: Record, field: str, measure: str) -> Value:
    value, about = getattr(record, field), described(type(record))[field]
    if measure:
        value = (value or {}).get(measure)
    return list_text(about, value) if isinstance(value, tuple) else cast(Value, value)


def _guessed_transforms(original: Scenario, scenario: Scenario) -> Iterator[tuple[str, Value]]:
    before, after = (
        math.fsum(c.delivery + c.pickup for c in s.customers) for s in (original, scenario)
    )
    if before and after != before:
        yield "demand", percent_text(round(100 * (after / before - 1), 6))
    for old, new in zip(original.customers, scenario.customers, strict=False):
        was, now = old.time_windows[-1][1], new.time_windows[-1][1]
        if was is not None and now is not None and was != now:
            yield "windows", round(now - was, 6)
            return


def _alike(one: Scenario, other: Scenario, transform: str) -> bool:
    fields = ("delivery", "pickup") if transform == "demand" else ("time_windows",)
    pairs = zip(one.customers, other.customers, strict=False)
    return all(getattr(a, field) == getattr(b, field) for a, b in pairs for field in fields)
