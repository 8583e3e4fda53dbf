"""The compiled pricing loops. `into[j, i]` is the reduced cost of the leg from i to j."""

from typing import Any, NamedTuple

import numpy as np

from vrpcore.compiling import kernel

Array = Any


class Walks(NamedTuple):
    """The paper's H and H′ for each (load, customer), each with the customer before."""

    best: Array
    before: Array
    second: Array
    second_before: Array


class Labels(NamedTuple):
    """Paths in order of load. Those of load q are `first[q]` to `first[q + 1]`."""

    first: Array
    cost: Array
    last: Array
    memory: Array
    """A bit for each neighbour of `last` to which the path may not go next."""
    parent: Array


@kernel
def extend_walks(into: Array, weights: Array, walks: Walks, low: int, high: int) -> None:
    """The paper's pulling algorithm for the loads from `low` to `high`, without 2-cycles."""
    best, before, second, second_before = walks
    depot = len(weights)
    for load in range(low, high):
        for j in range(depot):
            rest = load - weights[j]
            one = other = np.inf
            one_from = other_from = depot
            if rest == 0:
                one = into[j, depot]
            for i in range(depot if rest > 0 else 0):
                cost = best[rest, i] + into[j, i]
                if cost < other:
                    if before[rest, i] == j:
                        cost = second[rest, i] + into[j, i]
                    if cost < one:
                        other, other_from = one, one_from
                        one, one_from = cost, i
                    elif cost < other:
                        other, other_from = cost, i
            best[load, j], before[load, j] = one, one_from
            second[load, j], second_before[load, j] = other, other_from


@kernel
def extend_labels(
    into: Array,
    weights: Array,
    neighbours: Array,
    bit: Array,
    least: Array,
    to_come: Array,
    labels: Labels,
    load: int,
    capacity: int,
    effort: int,
) -> int:
    """Extend ng-paths load by load. Returns the load to go on from, or -1 if the labels are full.

    `bit[j, i]` is i's bit in the memory of a path at j, or 0. `least[j, m]` is the cheapest path
    so far to j that remembers nothing outside m, which settles dominance in one look. With room
    for r from j on, the way home costs at least `to_come[r, j]`: a path that cannot end below 0
    is dropped.
    """
    first, costs, lasts, memories, parents = labels
    depot, masks = len(weights), least.shape[1]
    offers, offered_by = np.full(masks, np.inf), np.zeros(masks, dtype=np.int64)
    count = first[load]
    while load <= capacity and effort > 0:
        for j in range(depot):
            rest = load - weights[j]
            if rest < 0:
                continue
            if count + masks > len(costs):
                return -1
            effort -= 1 + first[rest + 1] - first[rest]
            ceiling, any_offer = min(least[j, 0], -to_come[capacity - rest, j]), False
            for parent in range(first[rest], first[rest + 1]):
                i = lasts[parent]
                cost = costs[parent] + into[j, i]
                if cost >= ceiling or memories[parent] & bit[i, j]:
                    continue
                memory = bit[j, i]
                for place in range(neighbours.shape[1]):
                    if memories[parent] >> place & 1:
                        memory |= bit[j, neighbours[i, place]]
                if cost < least[j, memory] and cost < offers[memory]:
                    offers[memory], offered_by[memory], any_offer = cost, parent, True
                    if memory == 0:
                        ceiling = cost
            for mask in range(masks if any_offer else 0):
                offer, offers[mask] = offers[mask], np.inf
                if offer < least[j, mask]:
                    costs[count], lasts[count] = offer, j
                    memories[count], parents[count] = mask, offered_by[mask]
                    count += 1
                    wider = mask
                    while wider < masks:
                        least[j, wider] = min(least[j, wider], offer)
                        wider = (wider + 1) | mask
        load += 1
        first[load] = count
    return load


@kernel
def cheapest_ends(into: Array, labels: Labels, capacity: int, totals: Array, ends: Array) -> float:
    """For each last customer, the cheapest way home. Returns the least cost for a unit of load."""
    depot, per_load = len(totals), 0.0
    for load in range(1, capacity + 1):
        for label in range(labels.first[load], labels.first[load + 1]):
            last = labels.last[label]
            total = labels.cost[label] + into[depot, last]
            per_load = min(per_load, total / load)
            if total < totals[last]:
                totals[last], ends[last] = total, label
    return per_load
