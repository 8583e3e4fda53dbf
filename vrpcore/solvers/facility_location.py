"""Capacitated facility location: an estimate of what a set of depots costs, without routes.

A customer pays for its share of a vehicle and of the trip there and back (the radial distance).
The driving between customers is left out, since it is much the same for every set.
"""

import math
from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np

from vrpcore.model import TOLERANCE, Scenario
from vrpcore.solvers.arrays import Floats
from vrpcore.solvers.properties import fleet, limit, may_serve, shift
from vrpcore.travel.matrices import distance_matrix, minutes_matrix
from vrpcore.travel.subsets import travel_among

Sites = frozenset[int]
"""The numbers of the depots that are open."""

_MOST_CUSTOMERS = 500
_PRICING_SWEEPS = 4
# Of a set's neighbours: the depots that may close, and the sets that get a full estimate.
_MOST_CLOSED, _MOST_ESTIMATED = 12, 8


def sample_of(scenario: Scenario) -> tuple[list[int], Floats, Floats]:
    """The numbers of some customers, and the distances and minutes among the depots and those."""
    depots, count = len(scenario.depots), len(scenario.customers)
    sample = sorted(np.random.default_rng(0).permutation(count)[:_MOST_CUSTOMERS].tolist())
    if len(sample) < count:
        travel = travel_among(scenario.travel, [*range(depots), *(depots + c for c in sample)])
        customers = tuple(scenario.customers[c] for c in sample)
        scenario = scenario.model_copy(update={"customers": customers, "travel": travel})
    distance = distance_matrix(scenario)
    return sample, distance, minutes_matrix(scenario, distance)


class FacilityLocation:
    """`routes` is the number of routes in any fair plan. It tells how full a vehicle gets."""

    def __init__(
        self, scenario: Scenario, routes: int, stopped: Callable[[], bool] = lambda: False
    ) -> None:
        self._stopped = stopped
        self.sites: Sites = frozenset(home for _, home in fleet(scenario))
        self._rent = np.array([depot.fixed_cost for depot in scenario.depots])
        sample, distance, minutes = sample_of(scenario)
        customers = [scenario.customers[c] for c in sample]
        weight = len(scenario.customers) / len(sample)
        cost = weight * _serving_costs(scenario, routes, sample, distance, minutes)
        # Leaving a customer out costs its price, or more than any depot could save.
        self._missed = 10 * (self._rent.sum() + cost.max(initial=1, where=np.isfinite(cost)))
        skips = np.array([limit(c.skip_cost) for c in customers])
        self._left_out = np.minimum(weight * skips, self._missed)
        self._cost = np.minimum(cost, self._left_out)
        loads = np.array([c.delivery for c in scenario.customers])
        self._load = loads[sample] * loads.sum() / (loads[sample].sum() or 1)
        self._needed = sum(c.delivery for c in scenario.customers if c.skip_cost is None)
        self._typical = float(loads.mean()) or 1.0
        carried = np.zeros(len(self._rent))
        for kind, home in fleet(scenario):
            if kind.capacity != 0:
                carried[home] += limit(kind.capacity) * limit(kind.count) * (1 + kind.max_reloads)
        self._room = np.minimum(carried, [limit(depot.stock) for depot in scenario.depots])
        self._estimates: dict[Sites, float] = {}

    def estimate(self, sites: Sites) -> float:
        if sites not in self._estimates:
            rows = sorted(sites)
            fixed = self._rent[rows].sum() + self._shortage(self._room[rows].sum())
            self._estimates[sites] = float(fixed + self._assignment_cost(rows))
        return self._estimates[sites]

    def has_room(self, sites: Sites) -> bool:
        """Whether their stock and vehicles could be enough for all who must be served."""
        return not self._shortage(self._room[sorted(sites)].sum())

    def best_near(self, start: Sites, wanted: int, suits: Callable[[Sites], bool]) -> list[Sites]:
        """The best sets that suit, by a best-first search that opens, closes or swaps a depot."""
        found = {sites for sites in (start, *self._estimates) if suits(sites)}
        expanded: set[Sites] = set()
        current: Sites | None = start
        while current is not None and not self._stopped():
            expanded.add(current)
            found.update(islice(filter(suits, self._neighbours(current)), _MOST_ESTIMATED))
            leaders = self._ranked(found)[: wanted + 1]
            current = next((sites for sites in leaders if sites not in expanded), None)
        return self._ranked(found)[:wanted]

    def by_count(self, start: Sites, wanted: int, beyond: int) -> dict[int, list[Sites]]:
        """The best sets of each size, from that of `start` to `beyond` past the best size."""

        def of_size(size: int, near: Sites) -> list[Sites]:
            return self.best_near(near, wanted, lambda sites: len(sites) == size)

        found = {len(start): of_size(len(start), start)}
        for step in (-1, 1):
            size = len(start)
            while 1 <= size + step <= len(self.sites):
                best = min(found, key=lambda count: self.estimate(found[count][0]))
                if (size - best) * step >= beyond:
                    break
                if not (sets := of_size(size + step, found[size][0])):
                    break
                size += step
                found[size] = sets
        return dict(sorted(found.items()))

    def _ranked(self, sets: set[Sites]) -> list[Sites]:
        return sorted(sets, key=lambda sites: (self.estimate(sites), sorted(sites)))

    def _shortage(self, room: Floats) -> Floats:
        short = np.maximum(self._needed - room - TOLERANCE, 0)
        return np.asarray(self._missed * ((short > 0) + short / self._typical))

    def _assignment_cost(self, rows: list[int]) -> float:
        """A Lagrangian bound: each depot's goods get dearer until its stock lasts."""
        cost, load, room = self._cost[rows], self._load, self._room[rows]
        loaded, scarce = np.flatnonzero(load), np.flatnonzero(room < load.sum())
        prices = np.zeros(len(rows))
        per_unit = np.vstack([cost, self._left_out])[:, loaded] / load[loaded]
        priced = per_unit.copy()
        for _ in range(_PRICING_SWEEPS if room.sum() >= self._needed - TOLERANCE else 0):
            for depot in scarce:
                priced[depot] = math.inf
                advantage = priced.min(axis=0) - per_unit[depot]
                order = np.argsort(-advantage)
                last = np.searchsorted(load[loaded][order].cumsum(), room[depot] + TOLERANCE)
                prices[depot] = max(advantage[order[last]], 0) if last < len(order) else 0
                priced[depot] = per_unit[depot] + prices[depot]
        paid = np.minimum((cost + np.outer(prices, load)).min(axis=0), self._left_out)
        return float(paid.sum() - prices[scarce] @ room[scarce])

    def _neighbours(self, sites: Sites) -> Iterator[Sites]:
        """The most promising first, as if any depot could hand out the stock of all."""
        shut = sorted(self.sites - sites)
        rests = [sites - {depot} for depot in sorted(sites)]
        if len(rests) > _MOST_CLOSED:
            rests = sorted(rests, key=lambda rest: self._bounds(rest, [])[-1])[:_MOST_CLOSED]
        rests.append(sites)
        bounds = np.array([self._bounds(rest, shut) for rest in rests])
        for position in np.argsort(bounds, axis=None, kind="stable").tolist():
            rest, added = divmod(position, len(shut) + 1)
            if (other := rests[rest].union(shut[added : added + 1])) and other != sites:
                yield other

    def _bounds(self, sites: Sites, more: list[int]) -> Floats:
        """With each one of `more` added, and lastly with none."""
        rows = sorted(sites)
        cheapest = self._cost[rows].min(axis=0) if rows else self._left_out
        serving = np.append(np.minimum(cheapest, self._cost[more]).sum(axis=1), cheapest.sum())
        rent = self._rent[rows].sum() + np.append(self._rent[more], 0)
        room = self._room[rows].sum() + np.append(self._room[more], 0)
        return np.asarray(serving + rent + self._shortage(room))


def _serving_costs(
    scenario: Scenario, routes: int, sample: list[int], distance: Floats, minutes: Floats
) -> Floats:
    """For each depot and customer of the sample; infinite if none of its vehicles can go."""
    depots, customers = len(scenario.depots), [scenario.customers[c] for c in sample]
    load = np.array([max(c.delivery, c.pickup) for c in customers])
    latest = np.array([limit(c.time_windows[-1][1]) for c in customers])
    choosy = [(n, c) for n, c in enumerate(customers) if c.skills or c.vehicles is not None]
    largest = max(limit(kind.capacity) for kind, _ in fleet(scenario)) or math.inf
    # Where time or the number of stops fills a route before its load does.
    spare = max(routes / len(scenario.customers) - load.mean() / largest, 0)
    costs = np.full((depots, len(sample)), math.inf)
    for kind, home in fleet(scenario):
        depot, outward = scenario.depots[home], minutes[home, depots:] / kind.speed_factor
        is_open = scenario.open_routes if kind.open_route is None else kind.open_route
        length, time = distance[home, depots:], outward
        if not is_open and kind.end_depot in (None, kind.depot):
            length = length + distance[depots:, home]
            time = time + minutes[depots:, home] / kind.speed_factor
        able = np.isfinite(length) & (length <= limit(kind.max_distance) + TOLERANCE)
        able &= (load <= limit(kind.capacity) + TOLERANCE) & (depot.open + outward <= latest)
        able &= time <= shift(kind, depot) + TOLERANCE
        for number, customer in choosy:
            able[number] &= may_serve(kind, customer)
        trip = kind.distance_cost * length[able] + kind.time_cost * time[able] / 60
        share = load[able] / (limit(kind.capacity) or math.inf) + spare
        costs[home, able] = np.minimum(costs[home, able], share * (kind.fixed_cost + trip))
    return costs
