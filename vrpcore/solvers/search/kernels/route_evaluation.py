"""Evaluating a route exactly, and storing at each node the summary that insertions read."""

import math

from vrpcore.solvers.compiling import inlined, subroutine
from vrpcore.solvers.search.kernels.cost import over, reprice
from vrpcore.solvers.search.kernels.departure import best_start
from vrpcore.solvers.search.kernels.legs import driving_time
from vrpcore.solvers.search.kernels.records import EPSILON, LATEST_ARRIVAL, MAX_NODES, StoredRoute
from vrpcore.solvers.search.kernels.rich import route_evaluation as rich
from vrpcore.solvers.search.kernels.state import State
from vrpcore.solvers.search.kernels.variants import unless_rich

_SCRATCH = MAX_NODES - 1


@subroutine
def forward_pass(s: State, r: int, head: int, since: int) -> None:
    """Work out route `r`'s figures from the node `since` on, given its kind, size and load.

    With `r` = 0 this is a trial: the figures go to the scratch route and no summary changes.
    """
    route, rules = s.route[r], s.rules
    kind, tail = s.kind[route.kind], head + 1
    moving_start = rules.flexible and rules.traffic
    start = best_start(s, head, route.kind, route.load) if moving_start else kind.open
    if since == head:
        first = s.at[head]
        first.leave, first.start_by = kind.open, math.inf
        first.warp_before = first.span_before = first.distance = 0.0
        first.delivered = first.picked_up = first.peak_before = 0.0
        first.position = 0
        if r:
            first.clock = start

    before = s.at[since]
    length, delivered, picked_up = before.distance, before.delivered, before.picked_up
    leave, warp, span = before.leave, before.warp_before, before.span_before
    peak_before, start_by = before.peak_before, before.start_by
    clock, clock_warp, position = start, 0.0, before.position
    origin, node = s.link[since].place, s.link[since].next
    while True:
        link, at = s.link[node], s.at[node if r else _SCRATCH]
        earliest, latest, service = 0.0, kind.close, 0.0
        length += link.leg
        at.position = position = position + 1
        if node != tail:
            job = s.job[node]
            delivered += job.delivery
            picked_up += job.pickup
            peak_before = max(peak_before, picked_up - delivered)
            earliest, latest = job.earliest, job.latest
            service = job.service + kind.reshuffle * (route.load - delivered) * job.pickup
        at.distance, at.delivered, at.picked_up, at.peak_before = (
            length,
            delivered,
            picked_up,
            peak_before,
        )
        if rules.timed:
            driving = driving_time(
                s, origin, link.place, link.leg, clock if moving_start else leave
            )
            gap = s.net.no_road_warp if link.leg >= s.net.no_road else 0.0
            start_by = min(start_by, latest - span - driving)
            span += driving + service
            begin = max(leave + driving, earliest)
            warp += max(begin - latest, 0.0) + gap
            leave = min(begin, latest) + service
            if moving_start:
                begin = max(clock + driving, earliest)
                clock_warp += max(begin - latest, 0.0) + gap
                clock = min(begin, latest) + service
            at.driving, at.service, at.clock = driving, service, clock if moving_start else leave
            at.leave, at.warp_before, at.span_before, at.start_by = leave, warp, span, start_by
        if node == tail:
            break
        origin, node = link.place, link.next

    route.distance, route.load, route.pickups = length, delivered, picked_up
    route.peak, route.start = delivered + peak_before, start
    if rules.timed and route.size:
        if moving_start:
            leave, warp = clock, clock_warp
        elif rules.flexible:
            route.start = max(start, min(start_by, leave - span))
        route.duration = route.value = leave + warp - route.start
        route.waiting = max(route.duration - span, 0.0)
        route.warp = (warp if warp > EPSILON else 0.0) + over(route.duration, kind.max_duration)
        if rules.objective == LATEST_ARRIVAL:
            homeward = at.driving + s.job[s.link[tail].previous].service
            route.value = leave + warp - homeward - rules.day_start
    reprice(s, route)


@inlined
def _backward_pass(s: State, r: int, since: int) -> None:
    head, node = s.route[r].head, since
    if node == head + 1:
        end = s.at[node]
        end.arrive_by = s.kind[s.route[r].kind].close
        end.warp_after = end.span_after = end.earliest_end = end.peak_after = 0.0
    while s.link[node].previous != head:
        after = s.at[node]
        node = s.link[node].previous
        at, job = s.at[node], s.job[node]
        if s.rules.pickups:
            ahead = s.route[r].load - at.delivered - (s.route[r].pickups - at.picked_up)
            at.peak_after = ahead + job.delivery - job.pickup
        if s.rules.timed:
            step = at.service + after.driving
            forced = max(job.earliest + step - after.arrive_by, 0.0)
            at.warp_after = after.warp_after + forced
            at.arrive_by = max(job.earliest, min(job.latest, after.arrive_by - step))
            at.span_after = step + after.span_after - forced
            at.earliest_end = max(after.earliest_end, job.earliest + at.span_after)
        at.peak_after = max(at.peak_after, after.peak_after) if s.rules.pickups else 0.0


@unless_rich(rich.evaluate_between)
@subroutine
def evaluate_between(s: State, r: int, before: int, after: int) -> None:
    """Bring a route up to date when all that changed lies between two of its nodes."""
    head = s.route[r].head
    if s.rules.approximate:
        before, after = head, head + 1
    forward_pass(s, r, head, before)
    if s.rules.summaries:
        _backward_pass(s, r, after)


@inlined
def evaluate(s: State, r: int) -> None:
    evaluate_between(s, r, s.route[r].head, s.route[r].head + 1)


@unless_rich(rich.store_times)
@inlined
def store_times(s: State, r: int, stored: StoredRoute) -> None:
    stored.start = s.route[r].start
