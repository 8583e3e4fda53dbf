"""What differs between the inputs of several runs, as the rows of a table."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import reduce
from operator import attrgetter
from typing import Any

from vrpcore.display.columns import Column, columns_of, is_blank
from vrpcore.display.in_view import InView
from vrpcore.display.wording import CHOICES, money, travel_fields
from vrpcore.io.exports.totals import revenue_is_given
from vrpcore.messages.formatting import amount, counted
from vrpcore.model import Customer, Scenario, Units
from vrpcore.model.fields import described
from vrpcore.model.scenario import SETTINGS
from vrpcore.model.units import load_text

Facts = Iterator[tuple[str, str]]
ADDED, REMOVED = "Customers added", "Customers removed"
_CUSTOMER_FACTS = {
    "load": "Customers with other loads",
    "clock": "Customers with other windows",
    "duration": "Customers with other times at the stop",
    "position": "Customers who moved",
}
_BY_THEMSELVES = ("ready", "parking")
_MOST_NAMED = 3
_ABSENT = "–"


def differences(scenarios: Sequence[Scenario]) -> dict[str, list[str]]:
    """For each input that is not the same in all, its value in each. Others go by the first."""
    in_view = reduce(InView.with_those_of, scenarios, InView())
    facts = [dict(_facts(scenario, scenarios, in_view)) for scenario in scenarios]
    labels = dict.fromkeys(label for each in facts for label in each)
    rows = {label: [each.get(label, _ABSENT) for each in facts] for label in labels}
    return {label: cells for label, cells in rows.items() if len(set(cells)) > 1}


def _facts(scenario: Scenario, scenarios: Sequence[Scenario], in_view: InView) -> Facts:
    for name, about in SETTINGS.items():
        yield about.label, _text(name, getattr(scenario, name))
    yield from _travel(scenario, scenarios[0])
    for table in ("depots", "vehicles"):
        yield from _records(scenario, scenarios, table, columns_of(scenario, table, in_view))
    yield from _customers(scenario, scenarios[0])
    yield from _shipments(scenario, scenarios[0])
    for name, about in described(Units).items():
        yield about.label, getattr(scenario.units, name, "") or _ABSENT


def _text(path: str, value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return f"{value:,.10g}"
    return CHOICES[path][value] if path in CHOICES else value or "no limit"


def _travel(scenario: Scenario, first: Scenario) -> Facts:
    travel = scenario.travel
    kinds = {"lp": "On a plane", "sphere": "Straight lines", "matrix": "From a table"}
    kind = "Roads" if travel.roads else kinds[travel.kind]
    same_places = [p.id for p in scenario.places] == [p.id for p in first.places]
    tables, earlier = ((each.distance, each.duration) for each in (travel, first.travel))
    other = same_places and travel.kind == first.travel.kind and tables != earlier
    yield "Distances", kind + ", with other values" * other
    for name, label in travel_fields(scenario).items():
        yield label, _text(f"travel.{name}", getattr(travel, name))
    yield "Traffic", _traffic(scenario, first, same_places)


def _traffic(scenario: Scenario, first: Scenario, same_places: bool) -> str:
    def described(of: Scenario) -> str:
        if of.traffic is None:
            return "None"
        factors = [factor for profile in of.traffic.profiles for factor in profile]
        ends = dict.fromkeys(f"{factor:.0%}" for factor in (min(factors), max(factors)))
        return f"{' to '.join(ends)} of the usual speed"

    looks_alike = same_places and described(scenario) == described(first)
    differs = scenario.traffic != first.traffic
    return described(scenario) + ", otherwise spread" * (looks_alike and differs)


def _records(
    scenario: Scenario, scenarios: Sequence[Scenario], table: str, columns: Sequence[Column]
) -> Facts:
    """A field that has one value in all records, in every scenario, takes one row."""
    shared = set.intersection(*({record.id for record in getattr(s, table)} for s in scenarios))
    for record in getattr(scenario, table):
        if record.id not in shared:
            yield f"{table[:-1].title()} {record.id}", "in use" if table == "depots" else "on hand"
    for column in columns[1:]:
        label = column.about.label if column.entry is None else column.title
        label = label if label[:2].isupper() else label[0].lower() + label[1:]
        cells = [
            {r.id: _cell(column, r) for r in getattr(s, table) if r.id in shared}
            for s in (scenario, *scenarios)
        ]
        if len(shared) > 1 and all(len(set(each.values())) == 1 for each in cells):
            yield f"Every {table[:-1]}: {label}", next(iter(cells[0].values()))
        else:
            yield from ((f"{name}: {label}", text) for name, text in cells[0].items())


def _cell(column: Column, record: Any) -> str:
    cell = column.cell(record)
    if is_blank(cell):
        return "no limit" if column.about.limit else "none"
    text = _text("", cell)
    return f"{text} {column.unit}" if column.unit and column.entry is None else text


def _customers(scenario: Scenario, first: Scenario) -> Facts:
    before, after = ({c.id: c for c in s.customers} for s in (first, scenario))
    yield "Customers", f"{len(after):,}"
    yield ADDED, _named([name for name in after if name not in before])
    yield REMOVED, _named([name for name in before if name not in after])
    yield "Deliveries in all", _total(scenario, scenario.customers, "delivery")
    yield "Pick-ups in all", _total(scenario, scenario.customers, "pickup")
    if revenue_is_given(scenario):
        yield "Revenue in all", money(scenario, math.fsum(c.revenue or 0 for c in after.values()))
    windows = (window for customer in after.values() for window in customer.time_windows)
    widths = [last - begin for begin, last in windows if last is not None and begin]
    if widths:
        yield "Mean width of a window (min)", amount(math.fsum(widths) / len(widths))
    groups: dict[str, list[str]] = defaultdict(list)
    for field, about in described(Customer).items():
        kind = {"measures": "load", "several_windows": "clock"}.get(about.rule or "", about.kind)
        known = None if field in _BY_THEMSELVES else _CUSTOMER_FACTS.get(kind)
        label = known or f"Customers with another “{about.label}”"
        groups[label].append(field)
    pairs = [(before[name], customer) for name, customer in after.items() if name in before]
    for label, fields in groups.items():
        values = attrgetter(*fields)
        yield label, _named([new.id for old, new in pairs if values(old) != values(new)])


def _shipments(scenario: Scenario, first: Scenario) -> Facts:
    if scenario.shipments:
        yield "Shipments", f"{len(scenario.shipments):,}"
        yield "Shipped in all", _total(scenario, scenario.shipments, "load")
    before = {shipment.sender: shipment for shipment in first.shipments}
    other = [s.sender for s in scenario.shipments if before.get(s.sender) != s]
    yield "Customers who send another shipment", _named(other)


def _total(scenario: Scenario, records: Sequence[Any], field: str) -> str:
    loads = [getattr(record, f"extra_{field}") or {} for record in records]
    further = {name: math.fsum(each.get(name, 0) for each in loads) for name in scenario.measures}
    return load_text(scenario, math.fsum(getattr(record, field) for record in records), further)


def _named(names: Sequence[str]) -> str:
    if len(names) > _MOST_NAMED:
        return counted(len(names), "customer")
    return ", ".join(names) or _ABSENT
