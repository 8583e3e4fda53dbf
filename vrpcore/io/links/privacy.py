"""Leaving out of a link what its reader need not see."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from vrpcore.io.links.content import Entry, packed_entry, unpacked_entry
from vrpcore.io.lists.revenue import revenue_columns
from vrpcore.model import Customer


def revenue_details(entries: Sequence[Entry]) -> set[str]:
    """The list's own columns that tell the revenue."""
    return set().union(*(revenue_columns(entry.scenario.customers) for entry in entries))


def has_revenue(entries: Sequence[Entry]) -> bool:
    customers = (customer for entry in entries for customer in entry.scenario.customers)
    return any(c.revenue is not None for c in customers) or bool(revenue_details(entries))


def without_revenue(entries: Sequence[Entry]) -> list[Entry]:
    told = revenue_details(entries)

    def edit(customer: Customer) -> Customer:
        details = {n: text for n, text in (customer.details or {}).items() if n not in told}
        return customer.model_copy(update={"revenue": None, "details": details or None})

    def asked(entry: Entry) -> tuple[str, ...]:
        return tuple(change for change in entry.question if "revenue" not in change.lower())

    kept = (_not_about(entry, {"revenue", *told}) for entry in entries)
    return [replace(_edited(entry, edit), question=asked(entry)) for entry in kept]


def without_details(entries: Sequence[Entry]) -> list[Entry]:
    names = {name for e in entries for c in e.scenario.customers for name in c.details or ()}
    kept = (_not_about(entry, names) for entry in entries)
    return [_edited(entry, lambda c: c.model_copy(update={"details": None})) for entry in kept]


def _not_about(entry: Entry, columns: set[str]) -> Entry:
    """Without the answers that group or sweep by these columns, and could not be read again."""

    def needs_one(data: dict[str, Any]) -> bool:
        paths = [axis["path"].casefold() for axis in data.get("axes", ())]
        own = (path.removeprefix("customers") for path in paths if path.startswith("customers"))
        swept = any(name.casefold() in path for path in own for name in columns)
        return swept or data.get("by") in columns

    return replace(entry, answers={n: d for n, d in entry.answers.items() if not needs_one(d)})


def _edited(entry: Entry, edit: Callable[[Customer], Customer]) -> Entry:
    """An answer may hold scenarios of its own, such as the days behind a fleet's size."""

    def within(data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        if {"scenario", "tables"} <= data.keys():
            return packed_entry(_edited(unpacked_entry(data), edit))
        return {name: within(value) for name, value in data.items()}

    scenario = entry.scenario.replace(customers=list(map(edit, entry.scenario.customers)))
    return replace(entry, scenario=scenario, answers=within(dict(entry.answers)))
