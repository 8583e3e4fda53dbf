"""Scenarios with a choice of depots."""

from random import Random

from vrpcore import Customer, Depot, Scenario, Travel, Units, Vehicle


def on_a_line(west=30, middle=100, east=25):
    """Sites at 0, 50 and 100 with these rents. A van takes one order, so each is a round trip.

    Driving from West alone is 450, Middle 230, East 350; from West and Middle 170, West and East
    170, Middle and East 150; from all three 90.
    """
    sites = {"West": (0, west), "Middle": (50, middle), "East": (100, east)}
    return Scenario(
        travel=Travel(kind="lp"),
        units=Units(money="€"),
        depots=[Depot(id=name, x=x, y=0, fixed_cost=rent) for name, (x, rent) in sites.items()],
        vehicles=[Vehicle(id=f"{name} van", depot=name, capacity=1) for name in sites],
        customers=[Customer(id=f"At {x}", x=x, y=0, delivery=1) for x in (10, 45, 80, 90)],
    )


def scattered(seed, sites, customers, rent=60, stock=None):
    random = Random(seed)

    def point():
        return {"x": round(100 * random.random()), "y": round(100 * random.random())}

    return Scenario(
        travel=Travel(kind="lp"),
        depots=[
            Depot(
                id=f"D{n}", fixed_cost=round(rent * (0.5 + random.random())), stock=stock, **point()
            )
            for n in range(sites)
        ],
        vehicles=[Vehicle(id=f"V{n}", depot=f"D{n}", capacity=6) for n in range(sites)],
        customers=[
            Customer(id=f"C{n}", delivery=1 + int(4 * random.random()), **point())
            for n in range(customers)
        ],
    )


def only_from(scenario, names):
    return scenario.replace(vehicles=[kind for kind in scenario.vehicles if kind.depot in names])
