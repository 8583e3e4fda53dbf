"""The examples of the Fleet mix page. The city is real; customers and prices are made up."""

import datetime
from functools import cache

from vrpcore.examples.generate import generate
from vrpcore.model import Scenario, Vehicle

# Name, capacity, cost of a day with the driver, and cost of a kilometre.
_KINDS = (
    ("Cargo bike", 70, 22, 0.3),
    ("Small van", 140, 40, 0.7),
    ("Van", 240, 66, 0.95),
    ("Truck", 400, 112, 1.4),
)


def with_four_kinds(day: Scenario) -> Scenario:
    """A made-up day on which every depot has the four kinds on offer."""
    several = len(day.depots) > 1
    vehicles = [
        Vehicle(
            id=f"{depot.id} {name.lower()}" if several else name,
            depot=depot.id,
            capacity=capacity,
            fixed_cost=fixed,
            distance_cost=running,
        )
        for depot in day.depots
        for name, capacity, fixed, running in _KINDS
    ]
    return day.replace(vehicles=vehicles)


def _in_crates(day: Scenario) -> Scenario:
    customers = [c.replace(delivery=5 * round(c.delivery / 5)) for c in day.customers]
    return day.replace(customers=customers)


def madrid() -> Scenario:
    day = _in_crates(with_four_kinds(generate(45, seed=8)))
    bikes, *others = day.vehicles
    return day.replace(
        name="Bikes, vans or trucks for Madrid?",
        depots=[day.depots[0].replace(close=None)],
        vehicles=[bikes.replace(count=3), *others],
    )


def two_depots() -> Scenario:
    day = _in_crates(with_four_kinds(generate(60, seed=2, depots=2, windows=True)))
    return day.replace(name="Two depots in Madrid, with time windows")


@cache
def two_weeks() -> dict[datetime.date, Scenario]:
    """Ten working days, on each of which some of the same shops order."""
    whole, days = generate(90, seed=11, windows=True), {}
    for number, orders in enumerate((58, 36, 47, 50, 74, 61, 33, 44, 57, 86)):
        date = datetime.date(2026, 3, 2) + datetime.timedelta(number + number // 5 * 2)
        shops = (whole.customers * 2)[17 * number % 90 :][:orders]
        days[date] = whole.replace(name="Two weeks of orders in Madrid", customers=shops)
    return days


def first_of_two_weeks() -> Scenario:
    return next(iter(two_weeks().values()))
