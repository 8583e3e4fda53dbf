"""Made-up rounds in Moon and Park's setting. The paper does not publish its stops or speeds."""

from random import Random

from vrpcore.model import Customer, Depot, Scenario, Travel, Vehicle
from vrpcore.travel.speeds import SpeedTable, traffic_of

DEPOT_POSITIONS = ((17.2, 3.5), (3.5, 17.2), (20.1, 17.2), (17.2, 20.1))
SIDE = 20
_USUAL = 30
# The hour, then the speed towards the centre and away from it.
_SPEEDS = (
    (6, 28, 30), (7, 17, 26), (8, 11, 22), (9, 15, 24), (10, 21, 27), (11, 24, 27),
    (12, 20, 22), (13, 21, 21), (14, 26, 26), (15, 27, 25), (16, 25, 19), (17, 21, 12),
    (18, 19, 10), (19, 24, 18), (20, 28, 26), (21, 30, 30),
)  # fmt: skip
COMMUTERS = SpeedTable(
    starts=tuple(60 * hour for hour, _, _ in _SPEEDS),
    towards=tuple(round(speed / _USUAL, 9) for _, speed, _ in _SPEEDS),
    away=tuple(round(speed / _USUAL, 9) for _, _, speed in _SPEEDS),
)
"""Slow into town in the morning, and out of it in the evening."""


def round_of(
    stops: int = 40, seed: int = 0, depot: tuple[float, float] = DEPOT_POSITIONS[0]
) -> Scenario:
    """One van that leaves at 10:00, in a town of 20 by 20."""
    random = Random(seed)
    x, y = depot
    calm = Scenario(
        name=f"Rush hour, {stops} stops",
        objective="duration",
        travel=Travel(kind="lp", speed=_USUAL),
        depots=(Depot(id="Depot", x=x, y=y, open=600),),
        vehicles=(Vehicle(id="Van", depot="Depot", count=1),),
        customers=tuple(
            Customer(
                id=str(number),
                x=round(SIDE * random.random(), 1),
                y=round(SIDE * random.random(), 1),
                delivery=1,
                service=6,
            )
            for number in range(1, stops + 1)
        ),
    )
    return calm.replace(traffic=traffic_of(calm, COMMUTERS))


def with_windows() -> Scenario:
    """Three vans, and a window of two hours for every third stop."""
    day = round_of(90, seed=1)
    customers = list(day.customers)
    for turn, customer in enumerate(day.customers[::3]):
        opens = 600 + 60 * (turn % 7)
        customers[3 * turn] = customer.replace(earliest=opens, latest=opens + 120)
    return day.replace(
        name="Rush hour, 90 stops with windows",
        vehicles=[day.vehicles[0].replace(count=3, capacity=35)],
        customers=customers,
    )
