"""The figures of a plan that only some scenarios have."""

import math
from collections import Counter

from vrpcore.model import Scenario, Schedule, Trip


def cost_parts(schedule: Schedule) -> dict[str, float]:
    """What the cost is made of, if that is more than the vehicles' own."""
    others = {"depots": schedule.depot_cost, "skipped customers": schedule.skip_cost}
    others = {name: cost for name, cost in others.items() if cost}
    return others and {"vehicles": math.fsum(trip.cost for trip in schedule.trips)} | others


def co2(trip: Trip) -> float | None:
    """In kilograms."""
    return None if trip.vehicle.co2 is None else trip.vehicle.co2 * trip.distance


def total_co2(schedule: Schedule) -> float | None:
    known = [kilograms for kilograms in map(co2, schedule.trips) if kilograms is not None]
    return math.fsum(known) if known else None


def revenue_is_given(scenario: Scenario) -> bool:
    return any(customer.revenue is not None for customer in scenario.customers)


def revenue(scenario: Scenario, schedule: Schedule) -> float | None:
    """What the customers who are served bring, if any customer says."""
    known = {c.id: c.revenue for c in scenario.customers if c.revenue is not None}
    left_out = {customer.id for customer in schedule.unserved}
    return math.fsum(v for name, v in known.items() if name not in left_out) if known else None


def margin(scenario: Scenario, schedule: Schedule) -> float | None:
    """The revenue less the plan's cost."""
    brought = revenue(scenario, schedule)
    return None if brought is None else brought - schedule.cost


def trip_revenues(schedule: Schedule) -> list[float]:
    """What each trip brings. Two visits to one customer bring half each."""
    visits = Counter(visit.customer.id for trip in schedule.trips for visit in trip.visits)
    return [
        math.fsum((v.customer.revenue or 0) / visits[v.customer.id] for v in trip.visits)
        for trip in schedule.trips
    ]
