"""Which vehicle of an earlier plan each route of a new plan is."""

import numpy as np

from vrpcore.model import Plan, Route
from vrpcore.model.plan import vehicle_numbers


def named_like(first: Plan | None, second: Plan) -> Plan:
    """The second plan, each route with the number and name of one of its kind in the first.

    They are paired so that as many customers as possible keep their vehicle, and come in the
    first plan's order. Otherwise vehicles are numbered by chance, and everyone seems to have moved.
    """
    if first is None:
        return second
    numbers, names = vehicle_numbers(first.routes), {route.name for route in first.routes}
    earlier = {
        new: old
        for kind in {route.vehicle for route in second.routes}
        for new, old in _pairs(first, second, kind)
    }

    def named(position: int) -> Route:
        route, old = second.routes[position], earlier.get(position)
        if old is None:
            own = None if route.name in names else route.name
            return route.model_copy(update={"number": None, "name": own})
        return route.model_copy(update={"number": numbers[old], "name": first.routes[old].name})

    order = sorted(range(len(second.routes)), key=lambda new: earlier.get(new, len(numbers)))
    return second.model_copy(update={"routes": tuple(map(named, order))})


def _pairs(first: Plan, second: Plan, kind: str) -> list[tuple[int, int]]:
    """The positions of a route in the second plan and of its counterpart in the first."""
    from scipy.optimize import linear_sum_assignment  # It is slow to load.

    old, new = ([n for n, r in enumerate(p.routes) if r.vehicle == kind] for p in (first, second))
    owners = {s.customer: column for column, n in enumerate(old) for s in first.routes[n].stops}
    shared = np.zeros((len(new), len(old)))
    for row, position in enumerate(new):
        for stop in second.routes[position].stops:
            if stop.customer in owners:
                shared[row, owners[stop.customer]] += 1
    rows, columns = linear_sum_assignment(shared, maximize=True)
    return [(new[row], old[column]) for row, column in zip(rows, columns, strict=True)]
