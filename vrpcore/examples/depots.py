"""Hwang's example, and made-up days with four depots and with six candidate sites."""

from vrpcore.examples.generate import generate
from vrpcore.model import Customer, Depot, Scenario, Travel, Units, Vehicle

# x, y and stock.
_CENTRES = ((45, 21, 1000), (84, 77, 900), (41, 78, 900))
# Number, x, y and demand. Number 3 is missing from the paper's table.
_TABLE_5 = (
    (1, 44, 18, 20), (2, 59, 11, 90), (4, 39, 21, 70), (5, 45, 24, 65), (6, 42, 26, 80),
    (7, 48, 28, 60), (8, 50, 27, 50), (9, 49, 30, 95), (10, 46, 35, 85), (11, 49, 37, 40),
    (12, 46, 38, 75), (13, 42, 38, 80), (14, 39, 46, 55), (15, 47, 47, 50), (16, 56, 40, 35),
    (17, 72, 38, 20), (18, 64, 31, 80), (19, 61, 27, 75), (20, 74, 46, 65), (21, 89, 56, 20),
    (22, 86, 61, 45), (23, 89, 67, 40), (24, 78, 59, 30), (25, 73, 58, 85), (26, 70, 56, 90),
    (27, 54, 51, 85), (28, 76, 61, 50), (29, 75, 74, 70), (30, 82, 75, 30), (31, 51, 52, 60),
    (32, 48, 58, 90), (33, 49, 61, 85), (34, 41, 59, 60), (35, 44, 62, 50), (36, 73, 76, 95),
    (37, 64, 77, 40), (38, 58, 81, 45), (39, 40, 80, 35), (40, 36, 88, 85), (41, 50, 82, 20),
    (42, 46, 87, 40), (43, 75, 24, 70), (44, 84, 32, 50), (45, 53, 70, 75), (46, 63, 59, 80),
    (47, 61, 66, 30),
)  # fmt: skip
# Name, latitude, longitude, rent and stock.
_SITES = (
    ("Méndez Álvaro", 40.3945, -3.6800, 90, 4000),
    ("Fuencarral", 40.4790, -3.6880, 45, 2000),
    ("Suanzes", 40.4370, -3.6270, 55, 2000),
    ("Oporto", 40.3885, -3.7310, 50, 2000),
    ("Cuatro Caminos", 40.4470, -3.7040, 80, 1500),
    ("Vallecas", 40.3800, -3.6400, 40, 4000),
)
PRINTED_SECTORS = (
    (1, 5, 6, 4, 8, 7, 9, 10, 11, 19, 2, 12, 13, 18, 16),
    (30, 29, 36, 23, 22, 28, 24, 37, 21, 25, 26, 46, 20, 17, 44, 43),
    (39, 41, 42, 40, 45, 35, 38, 33, 34, 32, 47, 31, 27, 15, 14),
)
"""Each centre's customers, in the order of Table 5."""
PRINTED_GROUPS = (
    ((15, 12, 9, 8, 13), (14, 10, 7, 5, 6), (11, 2, 3, 4, 1)),
    ((16, 15, 14, 13, 11, 12), (10, 7, 6, 2, 3, 8), (9, 4, 5, 1)),
    ((15, 14, 13, 12, 10), (11, 8, 9, 6, 5, 2, 3), (7, 4, 1)),
)
"""Table 6: each centre's routes, whose stops are positions in its sector, from 1."""
PRINTED_ROUTES = (
    ((15, 9, 12, 13, 8), (6, 7, 14, 10, 5), (2, 3, 4, 1, 11)),
    ((15, 16, 14, 13, 11, 12), (7, 6, 10, 8, 3, 2), (1, 5, 9, 4)),
    ((15, 14, 12, 13, 10), (3, 2, 5, 8, 11, 9, 6), (7, 4, 1)),
)
"""Table 7: the same routes after stage 3."""


def paper_example() -> Scenario:
    return Scenario(
        name="Three supply centres: Hwang's national case",
        objective="distance",
        travel=Travel(kind="lp"),
        depots=tuple(
            Depot(id=f"Centre {number}", x=x, y=y, stock=stock)
            for number, (x, y, stock) in enumerate(_CENTRES, 1)
        ),
        vehicles=tuple(
            Vehicle(id=f"truck {number}", depot=f"Centre {number}", count=5, capacity=400)
            for number in (1, 2, 3)
        ),
        customers=tuple(
            Customer(id=str(number), x=x, y=y, delivery=demand) for number, x, y, demand in _TABLE_5
        ),
    )


def madrid() -> Scenario:
    day = generate(120, seed=2, depots=4)
    stocks = zip(day.depots, (1500, 900, 800, 700), strict=True)
    return day.replace(
        name="Four depots with limited stock in Madrid",
        objective="distance",
        depots=[depot.replace(stock=stock) for depot, stock in stocks],
    )


def candidate_sites() -> Scenario:
    day = generate(120, seed=2)
    van, hours = day.vehicles[0].replace(capacity=200), day.depots[0]
    return day.replace(
        name="Six candidate sites in Madrid",
        units=Units(load="kg", money="€"),
        depots=[
            hours.replace(id=name, lat=lat, lon=lon, fixed_cost=rent, stock=stock)
            for name, lat, lon, rent, stock in _SITES
        ],
        vehicles=[van.replace(id=f"{name} van", depot=name) for name, *_ in _SITES],
    )
