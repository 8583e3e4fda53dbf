"""The examples of the Earliest finish page, each also under the paper's two other aims."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from random import Random

from vrpcore.examples.example import Example
from vrpcore.examples.generate import generate
from vrpcore.model import Customer, Depot, Scenario, Schedule, Travel, Vehicle
from vrpcore.travel import Network

# Clarke and Wright's twelve customers: each place's distance to those before it.
_BEFORE = (
    (),
    (9,),
    (14, 5),
    (21, 12, 7),
    (23, 22, 17, 10),
    (22, 21, 16, 21, 19),
    (25, 24, 23, 30, 28, 9),
    (32, 31, 26, 27, 25, 10, 7),
    (36, 35, 30, 37, 35, 16, 11, 10),
    (38, 37, 36, 43, 41, 22, 13, 16, 6),
    (42, 41, 36, 31, 29, 20, 17, 10, 6, 12),
    (50, 49, 44, 37, 31, 28, 25, 18, 14, 12, 8),
    (52, 51, 46, 39, 29, 30, 27, 20, 16, 20, 10, 10),
)
_DELIVERIES = (1200, 1700, 1500, 1400, 1700, 1400, 1200, 1900, 1800, 1600, 1700, 1100)

AIMS: dict[str, Callable[[Scenario], Scenario]] = {
    "": lambda day: day.replace(objective="latest_arrival"),
    "-one-way": lambda day: day.replace(objective="distance", open_routes=True),
    "-round-trip": lambda day: day.replace(objective="distance", open_routes=False),
}
"""The paper's three objectives, by what they add to an example's key."""


def paper_example() -> Scenario:
    places = range(len(_BEFORE))
    distance = [[_BEFORE[max(i, j)][min(i, j)] if i != j else 0 for j in places] for i in places]
    return Scenario(
        name="Earliest completion: Lee's 12-customer example",
        objective="latest_arrival",
        open_routes=True,
        travel=Travel(kind="matrix", distance=tuple(map(tuple, distance))),
        depots=(Depot(id="0"),),
        vehicles=(Vehicle(id="truck", depot="0", count=4, capacity=6000),),
        customers=tuple(Customer(id=str(n), delivery=q) for n, q in enumerate(_DELIVERIES, 1)),
    )


def scattered(seed: int, customers: int, vehicles: int, fill: float) -> Scenario:
    """Customers at random around a depot, whose orders take this share of the fleet's room."""
    random = Random(seed)
    orders = [5 + int(26 * random.random()) for _ in range(customers)]
    capacity = math.ceil(sum(orders) / vehicles / fill) if fill else None
    return Scenario(
        objective="latest_arrival",
        open_routes=True,
        travel=Travel(kind="lp"),
        depots=(Depot(id="Depot", x=50, y=50),),
        vehicles=(Vehicle(id="Van", depot="Depot", count=vehicles, capacity=capacity),),
        customers=tuple(
            Customer(id=str(n), x=100 * random.random(), y=100 * random.random(), delivery=order)
            for n, order in enumerate(orders)
        ),
    )


def travel(scenario: Scenario, schedule: Schedule) -> tuple[float, float]:
    """The distance without the legs back, and with them, whether or not the plan drives them."""
    network, trips = Network(scenario), schedule.trips
    one_way = sum(stop.distance for trip in trips for stop in trip.visits + trip.reloads)
    ends = ((t.visits[-1].place, t.place if t.end_place is None else t.end_place) for t in trips)
    return one_way, one_way + sum(network.distance(*leg) for leg in ends)


def in_a_hurry(day: Scenario) -> Scenario:
    """A made-up day with open routes, and a van for every ten customers or so."""
    count = len(day.customers) // (10 * len(day.vehicles)) + 1
    vehicles = [kind.replace(count=count) for kind in day.vehicles]
    return day.replace(objective="latest_arrival", open_routes=True, vehicles=vehicles)


def madrid() -> Scenario:
    return in_a_hurry(generate(55, seed=11)).replace(name="Fresh fish for Madrid's shops")


def examples() -> Iterator[Example]:
    for key, title, build, method in (
        ("completion-12", "The paper's 12 customers", paper_example, "exact"),
        ("completion-madrid", "Madrid, 55 shops", madrid, "search"),
    ):
        for ending, aim in AIMS.items():
            label = f"{title} {ending.replace('-', ' ').strip()}".strip()
            yield Example(key + ending, label, partial(_aimed, build, aim), method)


def _aimed(build: Callable[[], Scenario], aim: Callable[[Scenario], Scenario]) -> Scenario:
    return aim(build())
