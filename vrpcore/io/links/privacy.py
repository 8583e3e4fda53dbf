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

    return [replace(_edited(entry, edit), question=asked(entry)) for entry in entries]


def without_details(entries: Sequence[Entry]) -> list[Entry]:
    return [_edited(e, lambda c: c.model_copy(update={"details": None})) for e in entries]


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
