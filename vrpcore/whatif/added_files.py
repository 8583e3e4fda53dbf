"""A file of further customers, vehicles or depots, fitted to the scenario that they join."""

import csv
import io
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from vrpcore.io import Reading, ReadOptions, read_bytes
from vrpcore.io.lists.measures import conversion
from vrpcore.messages import Message
from vrpcore.model import Customer, InputError, Plan, Scenario
from vrpcore.model.record import Record
from vrpcore.model.scaling import scaled
from vrpcore.model.units import load_unit, titled
from vrpcore.travel.units import has_lat_lon
from vrpcore.whatif.additions import Measure, free_name
from vrpcore.whatif.changes import Change, adds_records, changed

_ANY_LOAD = 1e12
_LOADS = {"delivery": "extra_delivery", "pickup": "extra_pickup", "load": "extra_load"}
_AT_A_STOP = ("service", "unload_time", "load_time", "parking")


@dataclass(frozen=True)
class Addition:
    changes: tuple[Change, ...]
    remarks: tuple[str, ...] = ()
    """What may be a mistake in the file, and what was done to make it fit."""


def read_addition(
    scenario: Scenario, table: str, data: bytes, name: str, options: ReadOptions | None = None
) -> Addition:
    """Raises `InputError`."""
    options = options or ReadOptions()
    if table == "customers":
        reading = read_bytes(data, name, _for_customers(scenario, options))
    else:
        # A fleet or a table of depots is only read beside a list.
        beside = _stand_in_list(scenario, with_depots=table == "vehicles")
        reading = read_bytes(beside, "list", replace(options, tables=((name, data),)))
        if {"vehicles": "fleet", "depots": "depot"}[table] in reading.proposed:
            raise InputError.of("nothing-to-add", name=name, table=table)
    found = addition_from(scenario, table, reading.scenario)
    return replace(found, remarks=(*_doubts(reading, table), *found.remarks))


def changed_with_files(
    scenario: Scenario,
    changes: Mapping[str, Any] | Iterable[tuple[str, Any]],
    plan: Plan | None,
    read: Callable[[Scenario, str, Any], Addition],
    measure: Measure | None = None,
) -> tuple[Scenario, list[Change]]:
    """As `changed`, where what is added may be a file, which `read` gets with its table.

    Also gives the changes with the files' records in them. A link never comes this way.
    """
    made: list[Change] = []
    for path, value in changes.items() if isinstance(changes, Mapping) else changes:
        own: Sequence[Change] = [Change(path, value)]
        if adds_records(path) and _is_file(value):
            own = read(scenario, path[:-1], value).changes
        scenario = changed(scenario, own, plan, measure)
        made += own
    return scenario, made


def _is_file(value: Any) -> bool:
    if isinstance(value, str):
        return not value.lstrip().startswith(("{", "["))
    return isinstance(value, Scenario) or not isinstance(value, Mapping | Record | Sequence | None)


def addition_from(scenario: Scenario, table: str, other: Scenario) -> Addition:
    """Another scenario's records. One whose name is taken gets a number."""
    records, remarks = list(getattr(other, table)), list[str]()
    if not records:
        raise InputError.of("nothing-to-add", name=other.name, table=table)
    own = {record.id for record in getattr(scenario, table)}
    taken = own | {record.id for record in records}
    names = {r.id: free_name(r.id, taken) if r.id in own else r.id for r in records}
    if renamed := [old for old, new in names.items() if old != new]:
        remarks.append(Message("added-names-taken", names=renamed, example=names[renamed[0]]))
    records = [record.replace(id=names[record.id]) for record in records]
    if table != "customers":
        return Addition((Change(f"{table}+", tuple(records)),), tuple(remarks))
    units = _units(scenario, other, remarks)
    customers = _like_the_rest(scenario, [_in_units(c, units) for c in records], remarks)
    shipments = tuple(
        _in_units(each, units).replace(sender=names[each.sender], receiver=names[each.receiver])
        for each in other.shipments
    )
    changes = Change("customers+", tuple(customers)), Change("shipments+", shipments)
    return Addition(changes[: 1 + bool(shipments)], tuple(remarks))


def _for_customers(scenario: Scenario, options: ReadOptions) -> ReadOptions:
    """With a depot and room enough, so that the reader need propose neither."""
    depot = _position(scenario, scenario.depots[0])
    return replace(options, depot=None if None in depot else depot, capacity=_ANY_LOAD)


def _position(scenario: Scenario, place: Any) -> Any:
    return (place.lat, place.lon) if has_lat_lon(scenario) else (place.x, place.y)


def _stand_in_list(scenario: Scenario, with_depots: bool) -> bytes:
    """One customer, whose loads have the scenario's units."""
    loads = [titled("Delivery", unit) for unit in (load_unit(scenario), *scenario.measures)]
    axes = ["Latitude", "Longitude"] if has_lat_lon(scenario) else ["x", "y"]
    spots = [[value or 0 for value in _position(scenario, depot)] for depot in scenario.depots]
    rows: list[list[Any]] = [["Name", "Type", *axes, *loads]]
    if with_depots:
        rows += [[d.id, "depot", *spot] for d, spot in zip(scenario.depots, spots, strict=True)]
    text = io.StringIO()
    csv.writer(text).writerows([*rows, ["A stop", "", *spots[0], *["0.0001"] * len(loads)]])
    return text.getvalue().encode()


def _doubts(reading: Reading, table: str) -> list[str]:
    """Those about the file's own rows, not about the day that it would be by itself."""
    if table != "customers":
        return [doubt for doubt in reading.doubts if doubt.code == "in-table"]
    return [doubt for doubt in reading.doubts if "option" not in doubt.fields]


def _units(scenario: Scenario, other: Scenario, remarks: list[str]) -> dict[str, tuple[str, float]]:
    """For each measure of the other, its name here and a factor. The first one's name is empty."""
    ours = {"": load_unit(scenario)} | {name: name for name in scenario.measures}
    theirs = {"": load_unit(other)} | {name: name for name in other.measures}
    found = {}
    for name, unit in theirs.items():
        factors = ((own, conversion(unit, label)) for own, label in ours.items() if unit and label)
        if fitting := [(own, factor) for own, factor in factors if factor]:
            found[name] = fitting[0]
        elif not name and unit and ours[""]:
            found[name] = unit, 1
            remarks.append(Message("added-in-other-unit", unit=unit, own=ours[""]))
        else:
            found[name] = name, 1
    return found


def _in_units(record: Any, units: dict[str, tuple[str, float]]) -> Any:
    changes: dict[str, Any] = {}
    for first, further in _LOADS.items():
        if hasattr(record, first):
            loads = {"": getattr(record, first), **(getattr(record, further) or {})}
            new = {units[name][0]: scaled(v, units[name][1]) for name, v in loads.items() if v}
            changes |= {first: new.pop("", 0), further: new}
    return record.replace(**changes)


def _like_the_rest(
    scenario: Scenario, customers: Sequence[Customer], remarks: list[str]
) -> list[Customer]:
    """With the scenario's spelling of columns, its kinds of vehicle, and its time at a stop."""
    spelt = {name.casefold(): name for c in scenario.customers for name in c.details or ()}
    kinds = {kind.id for kind in scenario.vehicles}
    if untied := [c.id for c in customers if c.vehicles and not kinds & {*c.vehicles}]:
        remarks.append(Message("added-without-ties", names=untied))
    usual = {}
    if scenario.customers and not any(getattr(c, n) for c in customers for n in _AT_A_STOP):
        middle = len(scenario.customers) // 2
        usual = {n: sorted(getattr(c, n) for c in scenario.customers)[middle] for n in _AT_A_STOP}
        if minutes := sum(usual.values()):
            remarks.append(Message("added-with-usual-time", minutes=minutes))
    return [
        c.replace(
            details={spelt.get(n.casefold(), n): text for n, text in (c.details or {}).items()},
            vehicles=[name for name in c.vehicles or () if name in kinds] or None,
            **usual,
        )
        for c in customers
    ]
