"""The routes that a list or an export describes, as a plan for a scenario. Nothing is mended."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from vrpcore.evaluation.evaluator import Evaluator
from vrpcore.evaluation.timing import retimed
from vrpcore.io.lists.vocabulary import squash
from vrpcore.io.reading import ListedRoute
from vrpcore.model import Plan, Route, Scenario, Stop, Vehicle

METHOD = "listed"
"""The `method` of such a plan."""
_NUMBERED = re.compile(r"(.+) #?([1-9]\d{0,3})")
_PART = re.compile(r"(.+) \(\d+ of \d+\)\**")
# Against a route's cost: each rule that it breaks, and a vehicle that the fleet does not have.
_FAULT, _NO_VEHICLE = 1e9, 1e12


def kind_and_number(name: str) -> tuple[str, int | None]:
    """Of a name such as "Van 2". Another name has neither."""
    found = _NUMBERED.fullmatch(name)
    return (found[1], int(found[2])) if found else ("", None)


def plan_of(scenario: Scenario, listed: Sequence[ListedRoute], *, known_only: bool = False) -> Plan:
    """Its figures are not worked out. Unless `known_only`, it may name unknown customers."""
    evaluator, find = Evaluator(scenario), Customers(scenario, known_only)
    options = [
        [_route(each, kind, find.stops(each.stops)) for kind in _kinds_for(scenario, each)]
        for each in listed
    ]
    routes = zip(_best_fitting(evaluator, options), listed, strict=True)
    timed = (_timed(evaluator, route, each) for route, each in routes)
    return Plan(method=METHOD, routes=tuple(timed))


class Customers:
    """Finds a customer whose order has been split, or whose id a spreadsheet took for a number."""

    def __init__(self, scenario: Scenario, known_only: bool = True) -> None:
        self._known_only = known_only
        self._ids = {customer.id for customer in scenario.customers}
        self._parts: dict[str, list[str]] = defaultdict(list)
        self._alike: dict[str, list[str]] = defaultdict(list)
        for customer in scenario.customers:
            self._alike[_loosely(customer.id)].append(customer.id)
            if part := _PART.fullmatch(customer.id):
                self._parts[part[1]].append(customer.id)

    def ids(self, name: str) -> list[str]:
        if name in self._ids:
            return [name]
        alike = self._alike.get(_loosely(name), [])
        return self._parts.get(name) or (alike if len(alike) == 1 else [])

    def stops(self, listed: Sequence[Stop]) -> tuple[Stop, ...]:
        stops: list[Stop] = []
        due = False
        for stop in listed:
            due = due or stop.reload
            for name in self.ids(stop.customer) or [stop.customer] * (not self._known_only):
                stops.append(Stop(customer=name, work=stop.work, reload=due and bool(stops)))
                due = False
        return tuple(stops)


def _loosely(name: str) -> str:
    return " ".join(name.casefold().split()).lstrip("0")


def _kinds_for(scenario: Scenario, listed: ListedRoute) -> list[Vehicle]:
    """Those that the file names for the route; failing that, those of its depot, or all."""
    names = {squash(name) for name in (*listed.kinds, listed.name)}
    kinds = [kind for kind in scenario.vehicles if squash(kind.id) in names]
    own = squash(kind_and_number(listed.name)[0])
    kinds = kinds or [kind for kind in scenario.vehicles if own and squash(kind.id) == own]
    kinds = kinds or list(scenario.vehicles)
    return [kind for kind in kinds if kind.depot == listed.depot] or kinds


def _route(listed: ListedRoute, kind: Vehicle, stops: tuple[Stop, ...]) -> Route:
    named, number = kind_and_number(listed.name)
    if squash(named) == squash(kind.id):
        return Route(vehicle=kind.id, number=number, stops=stops)
    return Route(vehicle=kind.id, name=listed.name, stops=stops)


def _best_fitting(evaluator: Evaluator, options: Sequence[Sequence[Route]]) -> list[Route]:
    """One of each route's options: within the fleet, with the fewest faults, at the least cost."""
    chosen = [own[0] for own in options]
    if not (open_rows := [row for row, own in enumerate(options) if own[1:]]):
        return chosen
    from scipy.optimize import linear_sum_assignment  # It is slow to load.

    size, taken = len(open_rows), Counter(own[0].vehicle for own in options if not own[1:])
    spare = [
        kind.id
        for kind in evaluator.scenario.vehicles
        for _ in range(size if kind.count is None else min(kind.count - taken[kind.id], size))
    ]
    costs = [{r.vehicle: _cost(evaluator, r) for r in options[row]} for row in open_rows]
    table = [
        [own.get(kind, 2 * _NO_VEHICLE) for kind in spare] + [_NO_VEHICLE] * size for own in costs
    ]
    for at, column in zip(*linear_sum_assignment(np.array(table)), strict=True):
        own, row = costs[at], open_rows[at]
        kind = spare[column] if column < len(spare) else min(own, key=own.__getitem__)
        chosen[row] = next(route for route in options[row] if route.vehicle == kind)
    return chosen


def _cost(evaluator: Evaluator, route: Route) -> float:
    if not (stops := tuple(s for s in route.stops if s.customer in evaluator.customers)):
        return 0
    trip = evaluator.drive(route.model_copy(update={"stops": stops}))
    # Its breaks are yet to be placed.
    faults = sum(fault.rule != "break" for fault in evaluator.faults(trip))
    return _FAULT * min(faults, 100) + min(trip.cost, _FAULT / 2)


def _timed(evaluator: Evaluator, route: Route, listed: ListedRoute) -> Route:
    """With the file's own start and breaks if it has any that suit, and else the best ones."""
    if listed.start is None:
        return retimed(evaluator, route, shorten=True)
    breaks = tuple(
        next((t for t in listed.breaks if rest.earliest - 1 < t < rest.latest + 1), None)
        for rest in evaluator.vehicles[route.vehicle].breaks or ()
    )
    own = route.model_copy(update={"start": listed.start, "breaks": breaks or None})
    return retimed(evaluator, own)
