"""The tables that the report's page and its workbook share."""

from collections.abc import Mapping, Sequence
from typing import Any

from vrpcore.display.differences import ADDED, REMOVED, differences
from vrpcore.display.figures import kind_rows
from vrpcore.display.report.section import Rows
from vrpcore.display.wording import distance_unit
from vrpcore.io.contacts import name_of
from vrpcore.model import Customer, Scenario, Vehicle
from vrpcore.model.units import load_unit, money_unit, titled
from vrpcore.whatif.runs import Run


def rate_rows(scenarios: Sequence[Scenario]) -> Rows:
    """The first scenario's, and those of the kinds that only others have."""
    scenario, kinds = scenarios[0], dict[str, Vehicle]()
    for kind in (kind for each in scenarios for kind in each.vehicles):
        kinds.setdefault(kind.id, kind)
    money, unit = money_unit(scenario), distance_unit(scenario).removesuffix("s")
    rows: list[dict[str, Any]] = [
        {
            "Kind": kind.id,
            titled("A day", money): kind.fixed_cost,
            titled(f"Per {unit}", money): kind.distance_cost,
            titled("Per hour", money): kind.time_cost,
            f"CO₂ per {unit} (kg)": kind.co2,
        }
        for kind in kinds.values()
    ]
    rents = (
        {"Kind": f"Depot {depot.id}", titled("A day", money): depot.fixed_cost}
        for depot in scenario.depots
        if depot.fixed_cost
    )
    return [*rows, *rents]


def change_rows(runs: Mapping[str, Run]) -> Rows:
    """Each input that differs from the first run's. `added_and_removed` names the customers."""
    (first, base), *others = runs.items()
    return [
        {"Run": name, "Input": label, f"In “{first}”": before, "In this run": after}
        for name, run in others
        for label, (before, after) in differences([base.scenario, run.scenario]).items()
        if label not in (ADDED, REMOVED)
    ]


def added_and_removed(runs: Mapping[str, Run]) -> list[tuple[str, str, list[Customer]]]:
    """A run's name, "added" or "removed", and who is, against the first run."""
    (_, base), *others = runs.items()
    found = []
    for name, run in others:
        for fate, one, other in (("added", run, base), ("removed", base, run)):
            known = {customer.id for customer in other.scenario.customers}
            if customers := [c for c in one.scenario.customers if c.id not in known]:
                found.append((name, fate, customers))
    return found


def customer_rows(runs: Mapping[str, Run]) -> Rows:
    return [
        {
            "Run": name,
            "Change": fate,
            "Customer": customer.id,
            "Name": name_of(customer),
            titled("Delivery", load_unit(runs[name].scenario)): customer.delivery,
            titled("Revenue", money_unit(runs[name].scenario)): customer.revenue,
        }
        for name, fate, customers in added_and_removed(runs)
        for customer in customers
    ]


def kinds_of_runs(runs: Mapping[str, Run]) -> Rows:
    named = len(runs) > 1
    return [
        {"Run": name} | row if named else row
        for name, run in runs.items()
        for row in kind_rows(run)
    ]


def columns_of(rows: Rows) -> dict[str, Sequence[Any]]:
    """The cells under each heading, without the columns that are empty."""
    heads = dict.fromkeys(head for row in rows for head in row)
    columns = {head: [row.get(head) for row in rows] for head in heads}
    return {h: cells for h, cells in columns.items() if any(c not in (None, "") for c in cells)}
