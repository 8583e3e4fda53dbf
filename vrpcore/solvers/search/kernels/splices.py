"""Replacing a stretch of a route by up to two segments: what the route would cost, and doing it.

A segment is named by its last visit and the node before its first, its `lead`. It is empty if the
two are the same. Nothing here goes through the journal, or keeps the plan's totals.
"""

import math

from vrpcore.solvers.compiling import inlined, subroutine
from vrpcore.solvers.search.kernels.cost import over
from vrpcore.solvers.search.kernels.legs import between, distance, free_minutes
from vrpcore.solvers.search.kernels.records import LOAD, TIME, Kind, Splice
from vrpcore.solvers.search.kernels.route_evaluation import evaluate_between
from vrpcore.solvers.search.kernels.state import State


@inlined
def overload_penalty(s: State, excess: float) -> float:
    """It is convex, so that an overload spreads from route to route until it finds room."""
    return s.penalty[LOAD] * excess * (1 + s.convexity * excess)


@inlined
def _in_time(s: State, splice: Splice, kind: Kind, cost: float, limit: float) -> float:
    """`cost`, with that of time and of driving a segment the other way."""
    before, after, segments = s.at[splice.before], splice.after, splice.segments
    leave, warp, span, start_by = (
        before.leave,
        before.warp_before,
        before.span_before,
        before.start_by,
    )
    if splice.to_the_end:
        after, segments = s.link[splice.lead[0]].next, 0
    rest, origin = s.at[after], s.link[splice.before].place
    warp += rest.warp_after
    for i in range(segments):
        node, last = s.link[splice.lead[i]].next, splice.last[i]
        if splice.backwards:
            node, last = last, node
        leg = distance(s, origin, s.link[node].place)
        while True:
            link, job = s.link[node], s.job[node]
            driving = free_minutes(s, origin, link.place, leg)
            start_by = min(start_by, job.latest - span - driving)
            span += driving + job.service
            begin = max(leave + driving, job.earliest)
            warp += max(begin - job.latest, 0.0)
            leave, origin = min(begin, job.latest) + job.service, link.place
            if cost + s.penalty[TIME] * warp >= limit:
                return math.inf
            if node == last:
                break
            if splice.backwards:
                node = link.previous
                leg = link.leg if s.rules.symmetric else distance(s, origin, s.link[node].place)
                cost += kind.per_distance * (leg - link.leg)
            else:
                node = link.next
                leg = s.link[node].leg
    place = s.link[after].place
    driving = free_minutes(s, origin, place, distance(s, origin, place))
    warp += max(leave + driving - rest.arrive_by, 0.0)
    end = max(min(leave + driving, rest.arrive_by) + rest.span_after, rest.earliest_end)
    start = kind.open
    if s.rules.flexible:
        unhurried = min(rest.arrive_by, end - rest.span_after - rest.warp_after)
        start = max(start, min(start_by, unhurried - span - driving))
    duration = end + warp - start
    warp += over(duration, kind.max_duration)
    return cost + kind.per_minute * duration + s.penalty[TIME] * warp


@subroutine
def measure(s: State, splice: Splice) -> float:
    """The route's cost as far as constant time tells, which is without time. Notes its size."""
    route = s.route[s.link[splice.before].route]
    kind, before, after = s.kind[route.kind], s.at[splice.before], s.at[splice.after]
    replaced = s.at[s.link[splice.after].previous]
    length = before.distance + s.at[route.head + 1].distance - after.distance
    load = before.delivered + route.load - replaced.delivered
    splice.size, previous = before.position + route.size - replaced.position, splice.before
    for i in range(splice.segments):
        lead, first, last = splice.lead[i], s.link[splice.lead[i]].next, splice.last[i]
        load += s.at[last].delivered - s.at[lead].delivered
        splice.size += s.at[last].position - s.at[lead].position
        length += s.at[last].distance - s.at[first].distance
        length += between(s, previous, last if splice.backwards else first)
        previous = first if splice.backwards else last
    if splice.size == 0:
        return 0.0
    length += between(s, previous, splice.after)
    overload = overload_penalty(s, over(load, kind.capacity))
    return kind.fixed + kind.per_distance * length + overload


@subroutine
def full_cost(s: State, splice: Splice, measured: float, limit: float) -> float:
    """The route's cost with penalties, given what `measure` said; infinite if far over `limit`."""
    if splice.size and (s.rules.timed or (splice.backwards and not s.rules.symmetric)):
        kind = s.kind[s.route[s.link[splice.before].route].kind]
        return _in_time(s, splice, kind, measured, limit)
    return measured


@subroutine
def carry_out(s: State, count: int) -> None:
    """The first `count` splices, which have been measured."""
    end = 0
    for i in range(count):
        splice = s.splice[i]
        for j in range(splice.segments):
            lead, last = splice.lead[j], splice.last[j]
            node = last if splice.backwards else s.link[lead].next
            for _ in range(s.at[last].position - s.at[lead].position):
                s.sequence[end] = node
                node = s.link[node].previous if splice.backwards else s.link[node].next
                end += 1
        s.sequence[end] = splice.after
        end += 1
    end = 0
    for i in range(count):
        splice = s.splice[i]
        previous, r = splice.before, s.link[splice.before].route
        while previous != splice.after:
            node = s.sequence[end]
            link = s.link[node]
            if link.previous != previous:
                link.previous, link.leg = previous, between(s, previous, node)
            link.route, s.link[previous].next = r, node
            previous, end = node, end + 1
        s.route[r].size = splice.size
        evaluate_between(s, r, splice.before, splice.after)
