"""An edited export together with the scenario that it was made for."""

import math
from collections.abc import Iterator
from typing import Any

from vrpcore.io.reading import Fields, Remarks
from vrpcore.io.reimport.rows import Entry, Export
from vrpcore.io.reimport.scenario import OrderReader, position
from vrpcore.io.routes import Customers
from vrpcore.messages import Message
from vrpcore.model import Customer, Scenario

_LOADS = ("delivery", "pickup")


def is_for(export: Export, scenario: Scenario) -> bool:
    """Whether most of its customers are the scenario's, in the same places."""
    find, known = Customers(scenario), {c.id: c for c in scenario.customers}
    rows = export.customers
    same = sum(_is_at(entry, known[name]) for entry in rows for name in find.ids(entry["Id"])[:1])
    return same > len(rows) / 2


def _is_at(entry: Entry, customer: Customer) -> bool:
    own = ((getattr(customer, axis), value) for axis, value in position(entry).items())
    return all(one is not None and math.isclose(one, other, abs_tol=1e-4) for one, other in own)


def with_edits(scenario: Scenario, export: Export, remarks: Remarks) -> Scenario:
    """With the export's new rows as customers, and with the loads and windows that it changes."""
    find, customers = Customers(scenario), {c.id: c for c in scenario.customers}
    rows, seen = {entry["Id"]: entry for entry in export.customers}, set()
    added, unknown, edited = {}, [], []
    for name, fields in OrderReader(export).customers().items():
        seen.update(ids := find.ids(name))
        if len(ids) == 1 and (changes := dict(_changes(customers[ids[0]], fields, rows[name]))):
            customers[ids[0]] = customers[ids[0]].replace(**changes)
            edited.append(name)
        elif not ids and _can_be_placed(scenario, fields):
            added[name] = fields
        elif not ids:
            unknown.append(name)
    said = {
        "export-new-customers": list(added),
        "export-unknown-customers": unknown,
        "export-orders-changed": edited,
        "export-rows-gone": [name for name in customers if name not in seen],
    }
    remarks.doubts += [Message(code, names=names) for code, names in said.items() if names]
    if not (added or edited):
        return scenario
    return scenario.replace(customers=[*customers.values(), *added.values()])


def _changes(customer: Customer, fields: Fields, row: Entry) -> Iterator[tuple[str, Any]]:
    """Times are exported in whole minutes, and a spreadsheet may save fewer decimals.

    A column that has been deleted changes nothing.
    """
    for name in _LOADS:
        load = fields[name]
        if load is not None and not math.isclose(getattr(customer, name), load, rel_tol=1e-6):
            yield name, load
    if customer.windows or "windows" in fields:
        return
    if "Earliest" in row.cells and abs(customer.earliest - (fields["earliest"] or 0)) > 0.5:
        yield "earliest", fields["earliest"]
    own, latest = customer.latest, fields["latest"]
    same = own == latest or (None not in (own, latest) and abs(own - latest) <= 0.5)
    if "Latest" in row.cells and not same:
        yield "latest", latest


def _can_be_placed(scenario: Scenario, fields: Fields) -> bool:
    """A table of distances or of traffic has no row for a new place."""
    axis = {"sphere": "lat", "lp": "x"}.get(scenario.travel.kind)
    return axis in fields and not (scenario.traffic and scenario.traffic.legs)
