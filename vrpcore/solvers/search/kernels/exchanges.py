"""Annealing by single exchanges of edges: 2-opt, 2-opt*, Or-opt and cross-exchange.

Most are turned down by their distance alone, so a hundred cost as much as one ruin and recreate.
Long routes need that many small steps to change their shape. Limits are always soft here, and the
plan's totals are not kept: load the plan again afterwards.
"""

import math

from vrpcore.solvers.compiling import inlined, subroutine
from vrpcore.solvers.search.kernels.journal import begin
from vrpcore.solvers.search.kernels.legs import between
from vrpcore.solvers.search.kernels.pointers import index_at
from vrpcore.solvers.search.kernels.random_numbers import below, uniform
from vrpcore.solvers.search.kernels.records import TIME, Route, Splice
from vrpcore.solvers.search.kernels.route_edits import open_route
from vrpcore.solvers.search.kernels.route_evaluation import evaluate
from vrpcore.solvers.search.kernels.splices import carry_out, full_cost, measure, overload_penalty
from vrpcore.solvers.search.kernels.state import State
from vrpcore.solvers.search.kernels.variants import unless_rich

_CUSTOMERS_PER_ITERATION, _TRIES = 16, 6
_EMPTY_ROUTES = 8


@inlined
def _penalty(s: State, route: Route) -> float:
    return overload_penalty(s, route.excess) + s.penalty[TIME] * route.warp


@inlined
def _room(s: State, route: Route) -> float:
    """Finite, so that it can be added and taken away."""
    return min(s.kind[route.kind].capacity, 1e30)


@inlined
def _set(s: State, splice: Splice, before: int, replaced: int, lead: int, last: int) -> None:
    """Put one segment in the place of the visits after `before`, up to `replaced`."""
    splice.before, splice.after = before, s.link[replaced].next
    splice.lead[0], splice.last[0], splice.segments = lead, last, int(lead != last)
    splice.to_the_end = False


@subroutine
def _cross(s: State, a: int, a_last: int, b: int, b_last: int, backwards: bool) -> bool:
    """Exchange the segments after `a` and `b`, of two routes, if annealing accepts that."""
    one, other = s.splice[0], s.splice[1]
    _set(s, one, a, a_last, b, b_last)
    _set(s, other, b, b_last, a, a_last)
    one.backwards = other.backwards = backwards
    first, second = s.route[s.link[a].route], s.route[s.link[b].route]
    limit = s.threshold + first.price + second.price + _penalty(s, first) + _penalty(s, second)
    cost, other_cost = measure(s, one), measure(s, other)
    if cost + other_cost >= limit:
        return False
    room = s.spare_room + _room(s, first) * (int(one.size > 0) - int(first.size > 0))
    room += _room(s, second) * (int(other.size > 0) - int(second.size > 0))
    if room < min(s.spare_room, 0.0):
        return False
    if first.kind == second.kind and min(one.after, other.after) >= s.first_head and not backwards:
        one.to_the_end, other.to_the_end = b != b_last, a != a_last
    cost = full_cost(s, one, cost, limit - other_cost)
    if cost + other_cost >= limit or cost + full_cost(s, other, other_cost, limit - cost) >= limit:
        return False
    s.spare_room = room
    carry_out(s, 2)
    return True


@subroutine
def _reorder(s: State, before: int, middle: int, last: int) -> bool:
    """Within a route, let the segments up to `middle` and up to `last` change places. If the first
    is empty, reverse the second."""
    splice, route = s.splice[0], s.route[s.link[before].route]
    _set(s, splice, before, last, middle, last)
    splice.backwards = before == middle
    splice.lead[1], splice.last[1], splice.segments = before, middle, 2 - splice.backwards
    limit = s.threshold + route.price + _penalty(s, route)
    if full_cost(s, splice, measure(s, splice), limit) >= limit:
        return False
    carry_out(s, 1)
    return True


@subroutine
def _walk(s: State, node: int, steps: int, end: int) -> int:
    """The visit so many steps on, or back if negative. It stops short of `end` and the depot."""
    for _ in range(abs(steps)):
        further = s.link[node].next if steps > 0 else s.link[node].previous
        if further >= s.first_head or further == end:
            break
        node = further
    return node


@inlined
def _partner(s: State, customer: int, successor: bool) -> int:
    """One of those who could well follow the customer, or precede it. Mostly one of the best."""
    rank = int(s.partners * uniform(s) ** 2)
    return index_at(s.partners_at, (2 * customer + successor) * s.partners + rank)


@inlined
def _between_routes(s: State, u: int, v: int, added: float, allowance: float) -> None:
    """`added` is the new edge from u to v, less the edges after u and before v."""
    link, longest = s.link, s.params.exchanged
    after_u, before_v = link[u].next, link[v].previous
    tail_u, tail_v = s.route[link[u].route].head + 1, s.route[link[v].route].head + 1
    last_u, last_v = link[tail_u].previous, link[tail_v].previous
    rejoined = added + between(s, before_v, after_u)
    if rejoined < allowance and _cross(s, u, last_u, before_v, last_v, False):
        return
    if not s.rules.windows and max(u, v) < s.first_head:
        # Join the two routes' beginnings, and their ends.
        a, b = (u, v) if uniform(s) < 0.5 else (link[u].previous, before_v)
        after_a, after_b = link[a].next, link[b].next
        turned = between(s, a, b) + between(s, after_a, after_b)
        turned -= link[after_a].leg + link[after_b].leg
        if turned < allowance and _cross(s, a, last_u, tail_v - 1, b, True):
            return
    moved, returned = below(s, longest), max(below(s, 2 * longest) - longest + 1, 0)
    if uniform(s) < 0.5:
        if v == tail_v:
            return
        a, a_last, b, b_last = u, _walk(s, u, returned, v), before_v, _walk(s, v, moved, u)
    else:
        if u == tail_u - 1:
            return
        a, a_last = link[_walk(s, v, -returned, u)].previous, before_v
        b, b_last = link[_walk(s, u, -moved, v)].previous, u
    # The segment after b, which has v or u, goes after a. The other may be empty.
    after_a, after_b = link[a_last].next, link[b_last].next
    change = between(s, a, link[b].next) + between(s, b_last, after_a)
    change -= link[after_a].leg + link[after_b].leg + link[link[b].next].leg
    if a == a_last:
        change += between(s, b, after_b)
    else:
        change += between(s, b, link[a].next) + between(s, a_last, after_b) - link[link[a].next].leg
    if change < allowance:
        _cross(s, a, a_last, b, b_last, False)


@inlined
def _within_route(s: State, u: int, v: int, allowance: float) -> None:
    link, forwards = s.link, s.at[u].position < s.at[v].position
    if max(u, v) < s.first_head:
        a, b = (u, v) if forwards else (v, u)
        if uniform(s) < 0.5:
            a, b = link[a].previous, link[b].previous
        after_a, after_b = link[a].next, link[b].next
        change = between(s, a, b) + between(s, after_a, after_b)
        change -= link[after_a].leg + link[after_b].leg
        if after_a != b and change < allowance and _reorder(s, a, a, b):
            return
    # Or-opt. The edges after u and before v are cut, and a third, after `cut`.
    draw, steps, after_u = uniform(s), below(s, s.params.exchanged), link[u].next
    if draw < 0.5 and v < s.first_head:
        cut = _walk(s, v, steps, u)
        if draw < 0.25 and after_u < s.first_head:
            far = _partner(s, after_u, False)
            behind = link[far].route == link[v].route and s.at[far].position >= s.at[v].position
            if behind and (forwards or s.at[far].position < s.at[u].position):
                cut = far
        a, b, c = (u, link[v].previous, cut) if forwards else (link[v].previous, cut, u)
    elif u < s.first_head:
        cut = link[_walk(s, u, -steps, v)].previous
        a, b, c = (cut, u, link[v].previous) if forwards else (link[v].previous, cut, u)
    else:
        return
    after_a, after_b, after_c = link[a].next, link[b].next, link[c].next
    change = between(s, a, after_b) + between(s, c, after_a) + between(s, b, after_c)
    if change - link[after_a].leg - link[after_b].leg - link[after_c].leg < allowance:
        _reorder(s, a, b, c)


@inlined
def _try_edge(s: State, customer: int) -> None:
    """Draw an edge from or to the customer, and try to bring it into the plan."""
    outward, params = uniform(s) < 0.5, s.params
    other, draw = _partner(s, customer, outward), uniform(s)
    r = s.link[other].route
    if r == 0:
        return
    if draw < params.to_depot:
        r = r if draw < params.to_depot / 2 else s.kinds + 1 + below(s, s.routes - s.kinds - 1)
        other = s.route[r].head + outward
    u, v = (customer, other) if outward else (other, customer)
    within = r == s.link[customer].route
    if s.link[u].next == v or (within and uniform(s) > params.within_route):
        return
    route = s.route[r]
    gain = s.penalty[TIME] * route.warp
    if not within:
        gain = _penalty(s, route) + _penalty(s, s.route[s.link[customer].route])
    allowance = (s.threshold + gain) * s.distance_per_price
    edge, cut_after, cut_before = between(s, u, v), s.link[s.link[u].next].leg, s.link[v].leg
    # A good exchange has a new edge that is not much longer than one that it replaces.
    if edge - max(cut_after, cut_before) > allowance + s.longer_edge and draw < 0.9:
        return
    if within:
        _within_route(s, u, v, allowance)
    else:
        _between_routes(s, u, v, edge - cut_after - cut_before, allowance)


@inlined
def _not_in_rich(s: State, iterations: int) -> None:
    """Exchanges know nothing of rich routes."""


@unless_rich(_not_in_rich)
@subroutine
def anneal_by_exchanges(s: State, iterations: int) -> None:
    """The plan must have just been loaded."""
    s.spare_room = 0.0
    for r in range(s.kinds + 1, s.routes):
        evaluate(s, r)
        s.spare_room += _room(s, s.route[r]) - s.route[r].load * s.params.least_room
    begin(s)
    for _ in range(_EMPTY_ROUTES):
        k = below(s, s.kinds)
        if s.kind[k].spare > 0:
            open_route(s, k)
            s.kind[k].spare -= 1
    for _ in range(iterations * _CUSTOMERS_PER_ITERATION if s.active_count else 0):
        s.sweep = s.sweep + 1 if s.sweep + 1 < s.active_count else 0
        s.threshold = -s.temperature * math.log(1 - uniform(s))
        if s.link[s.active[s.sweep]].route:
            for _ in range(_TRIES):
                _try_edge(s, s.active[s.sweep])
