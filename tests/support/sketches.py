"""Small scenarios on a plane, written out place by place."""

from vrpcore import Scenario


def sketch(customers, depots=((0, 0),), capacity=None, **fields):
    """A place is (x, y), with a customer's delivery or a depot's stock as a third number."""
    return Scenario.from_dict(
        {
            "objective": "distance",
            "travel": {"kind": "lp"},
            "depots": [
                {"id": f"D{n}", "x": x, "y": y, "stock": stock[0] if stock else None}
                for n, (x, y, *stock) in enumerate(depots)
            ],
            "vehicles": [
                {"id": f"V{n}", "depot": f"D{n}", "capacity": capacity} for n in range(len(depots))
            ],
            "customers": [
                {"id": f"C{n}", "x": x, "y": y, "delivery": delivery[0] if delivery else 1}
                for n, (x, y, *delivery) in enumerate(customers)
            ],
        }
        | fields
    )
