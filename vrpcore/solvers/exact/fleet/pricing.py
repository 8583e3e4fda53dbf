"""Finds the routes of least reduced cost for one kind of vehicle."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from vrpcore.solvers.arrays import Floats, Integers
from vrpcore.solvers.exact.fleet import kernels

_EFFORT_AT_A_TIME = 5_000_000
_MOST_LABELS = 4_000_000


class TooManyPaths(Exception):
    """The pricing would need more memory than it is allowed."""


@dataclass(frozen=True)
class Priced:
    totals: Floats
    """For each last customer, the least reduced cost of a route. Above 0 it may be too high."""
    per_load: float
    """No route's reduced cost is less than this times its weight. It is never above 0."""
    nodes: Callable[[int], tuple[int, ...]]
    """The route to a last customer. It holds until the next pricing."""


Pricing = Callable[[Floats, int, Callable[[], None]], Priced]
"""Takes the legs' reduced costs, a capacity, and a function to call every few milliseconds."""


class WithoutTwoCycles:
    """The paper's SP³: a route may come back to a customer, but not at once."""

    def __init__(self, weights: Integers, capacity: int) -> None:
        self._weights, shape = weights, (capacity + 1, len(weights))
        self._paths = kernels.QPaths(
            best=np.full(shape, np.inf),
            before=np.zeros(shape, dtype=np.int32),
            second=np.full(shape, np.inf),
            second_before=np.zeros(shape, dtype=np.int32),
        )

    def cheapest(self, legs: Floats, capacity: int, checkpoint: Callable[[], None]) -> Floats:
        """The paper's H: the least cost from the depot to each (load, customer)."""
        legs, step = np.array(legs, order="C"), _EFFORT_AT_A_TIME // legs.size + 1
        for low in range(0, capacity, step):
            checkpoint()
            high = min(low + step, capacity)
            kernels.extend_q_paths(legs, self._weights, self._paths, low, high, capacity)
        return np.asarray(self._paths.best[: capacity + 1])

    def __call__(self, legs: Floats, capacity: int, checkpoint: Callable[[], None]) -> Priced:
        totals = self.cheapest(legs, capacity, checkpoint) + legs[:-1, -1]  # (4)
        loads = totals.argmin(axis=0)
        per_load = (totals[1:].min(axis=1) / np.arange(1, capacity + 1)).min(initial=0)
        return Priced(totals.min(axis=0), per_load, lambda last: self.path(last, loads[last]))

    def path(self, node: int, load: int) -> tuple[int, ...]:
        """The cheapest way to a customer with this load, in the last call of `cheapest`."""
        nodes, following = [], -1
        while load:
            nodes.append(node)
            before = self._paths.before.item(load, node)
            if before == following:
                before = self._paths.second_before.item(load, node)
            load, following, node = load - self._weights.item(node), node, before
        return tuple(reversed(nodes))


class NgRoutes:
    """Baldacci, Mingozzi and Roberti: no revisit unless the route has left the neighbourhood."""

    def __init__(self, weights: Integers, capacity: int, neighbours: Integers) -> None:
        size, places = neighbours.shape
        self._weights, self._neighbours = weights, neighbours
        self._bit = np.zeros((size + 1, size + 1), dtype=np.int64)
        self._bit[np.arange(size)[:, None], neighbours] = 1 << np.arange(places)
        self._backwards = WithoutTwoCycles(weights, capacity)
        self._least = np.empty((size, 1 << places))
        room = min(self._least.size * (capacity + 1) + 1, _MOST_LABELS)
        self._labels = labels = kernels.Labels(
            first=np.zeros(capacity + 2, dtype=np.int64),
            cost=np.zeros(room),
            last=np.zeros(room, dtype=np.uint16),
            memory=np.zeros(room, dtype=np.uint16),
            parent=np.zeros(room, dtype=np.int32),
        )
        labels.first[1], labels.last[0] = 1, size

    def __call__(self, legs: Floats, capacity: int, checkpoint: Callable[[], None]) -> Priced:
        into, load = np.ascontiguousarray(legs.T), 1
        self._least.fill(np.inf)
        backwards = self._backwards.cheapest(legs.T, capacity, checkpoint)
        completion = np.minimum.accumulate(backwards, axis=0)
        tables = self._weights, self._neighbours, self._bit, self._least, completion, self._labels
        while load <= capacity:
            checkpoint()
            load = kernels.extend_labels(into, *tables, load, capacity, _EFFORT_AT_A_TIME)
            if load < 0:
                raise TooManyPaths
        totals, ends = np.full(len(self._weights), np.inf), np.zeros_like(self._weights)
        per_load = kernels.cheapest_ends(into, self._labels, capacity, totals, ends)
        return Priced(totals, per_load, lambda last: self._back(ends.item(last)))

    def _back(self, label: int) -> tuple[int, ...]:
        nodes = []
        while label:
            nodes.append(self._labels.last.item(label))
            label = self._labels.parent.item(label)
        return tuple(reversed(nodes))
