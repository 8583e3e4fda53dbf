"""What stops a heuristic, and checks of its options."""

from collections.abc import Collection
from numbers import Integral, Real
from typing import Any

from vrpcore.model import InputError, Scenario


def refusal(method: str, *uncovered: str | None) -> str | None:
    """A sentence naming the first thing that the method does not cover, if there is one."""
    for what in filter(None, uncovered):
        return f"The method '{method}' does not cover {what}. Use the method 'search'."
    return None


def too_many(scenario: Scenario, most: int) -> str | None:
    size = len(scenario.customers)
    return f"more than {most:,} customers, and there are {size:,}" if size > most else None


def maximum_objective(scenario: Scenario) -> str | None:
    if scenario.objective in ("latest_arrival", "longest_route"):
        return f"the objective '{scenario.objective}': it minimises a total"
    return None


def flexible_start_in_traffic(scenario: Scenario) -> str | None:
    return (
        "a flexible start under traffic" if scenario.flexible_start and scenario.traffic else None
    )


def several_fleets(scenario: Scenario) -> str | None:
    """Anything but one kind of vehicle at one depot, with stock for every delivery."""
    fleet = [vehicle for vehicle in scenario.vehicles if vehicle.count != 0]
    homes = [depot for depot in scenario.depots if any(v.depot == depot.id for v in fleet)]
    if len(homes) > 1:
        return "several depots"
    if len(fleet) > 1:
        return "several kinds of vehicle"
    needed = sum(customer.delivery for customer in scenario.customers)
    if any(depot.stock is not None and depot.stock < needed for depot in homes):
        return "a depot whose stock is less than the deliveries"
    return None


def beyond_totals(method: str, scenario: Scenario, most_customers: int) -> str | None:
    """The obstacle of a method that keeps every limit and minimises any total."""
    return refusal(
        method,
        maximum_objective(scenario),
        flexible_start_in_traffic(scenario),
        too_many(scenario, most_customers),
    )


def beyond_one_fleet(method: str, scenario: Scenario, most_customers: int) -> str | None:
    """The same, for a method that knows one depot and one kind of vehicle."""
    beyond = beyond_totals(method, scenario, most_customers)
    return beyond or refusal(method, several_fleets(scenario))


def check_number(name: str, value: Any, least: float, most: float, whole: bool = False) -> None:
    fits = isinstance(value, Integral if whole else Real) and least <= float(value) <= most
    if isinstance(value, bool) or not fits:
        kind = "a whole number" if whole else "a number"
        raise InputError(f"{name} must be {kind} from {least:,} to {most:,}, but is {value!r}.")


def check_choice(name: str, value: Any, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, but is {value!r}.")
