"""Distances, driving times and neighbours. The place after the last is "nowhere": open routes end
there, and it is no distance from anywhere."""

import math

from vrpcore.solvers.compiling import inlined, subroutine
from vrpcore.solvers.search.kernels.pointers import index_at, real_at
from vrpcore.solvers.search.kernels.records import GLOBE, TABLE
from vrpcore.solvers.search.kernels.state import State
from vrpcore.travel.earth import EARTH_RADIUS_KM


@subroutine
def _computed(s: State, origin: int, target: int) -> float:
    """For scenarios so large that a matrix would take longer to build than to use."""
    net = s.net
    if target == net.places - 1:
        return 0.0
    dx = abs(real_at(net.points_at, 3 * origin) - real_at(net.points_at, 3 * target))
    dy = abs(real_at(net.points_at, 3 * origin + 1) - real_at(net.points_at, 3 * target + 1))
    if net.geometry == GLOBE:
        dz = real_at(net.points_at, 3 * origin + 2) - real_at(net.points_at, 3 * target + 2)
        half_chord = min(1.0, math.sqrt(dx * dx + dy * dy + dz * dz) / 2)
        return 2 * EARTH_RADIUS_KM * math.asin(half_chord) * net.detour
    if net.p == 2:
        length = math.sqrt(dx * dx + dy * dy)
    elif net.p == 1 or min(dx, dy) == 0:
        length = dx + dy
    else:
        length = max(dx, dy) * (1 + (min(dx, dy) / max(dx, dy)) ** net.p) ** (1 / net.p)
    if net.rounding == 1:
        return float(math.floor(length + 0.5))
    if net.rounding > 0:
        return math.floor(length * 10 + 1e-9) / 10
    return length


@inlined
def distance(s: State, origin: int, target: int) -> float:
    if s.net.geometry == TABLE:
        return real_at(s.net.distance_at, origin * s.net.places + target)
    return _computed(s, origin, target)


@inlined
def between(s: State, first: int, second: int) -> float:
    """The distance from one node to another."""
    return distance(s, s.link[first].place, s.link[second].place)


@inlined
def inbound(s: State, origin: int, target: int) -> float:
    """The same as `distance`, but quick for many origins and one target."""
    if s.net.geometry == TABLE:
        return real_at(s.net.inbound_at, target * s.net.places + origin)
    return _computed(s, origin, target)


@inlined
def neighbour(s: State, customer: int, rank: int) -> int:
    """The customer's nearest neighbours, beginning with itself."""
    return index_at(s.net.neighbours_at, customer * s.net.neighbours + rank)


@inlined
def free_minutes(s: State, origin: int, target: int, length: float) -> float:
    if s.net.minutes_at:
        return real_at(s.net.minutes_at, origin * s.net.places + target)
    return length * s.net.minutes_per_distance


@inlined
def profile(s: State, origin: int, target: int) -> int:
    """Where the leg's speed factors begin."""
    if s.net.profile_at:
        return int(index_at(s.net.profile_at, origin * s.net.places + target) * s.net.periods)
    return 0


@inlined
def period_of(s: State, time: float) -> int:
    period, width = 0, s.net.periods
    while width > 1:
        half = width >> 1
        period += half * (real_at(s.net.starts_at, period + half) <= time)
        width -= half
    return period


@subroutine
def in_traffic(s: State, factors: int, minutes: float, departure: float) -> float:
    """How long `minutes` of free-flow driving take. The table of starts ends with infinity."""
    now, period = departure, period_of(s, departure)
    while True:
        factor = real_at(s.net.factors_at, factors + period)
        period += 1
        period_end = real_at(s.net.starts_at, period)
        if (period_end - now) * factor >= minutes:
            return now - departure + minutes / factor
        minutes -= (period_end - now) * factor
        now = period_end


@inlined
def driving_time(s: State, origin: int, target: int, length: float, departure: float) -> float:
    minutes = free_minutes(s, origin, target, length)
    if s.rules.traffic:
        return in_traffic(s, profile(s, origin, target), minutes, departure)
    return minutes


@inlined
def visit_of(s: State, customer: int) -> int:
    """The customer's node in the plan; one of its halves if it is split."""
    if s.rules.splits and s.link[customer].route == 0 and s.job[customer].halves:
        return int(s.job[customer].halves + (s.stamp & 1))
    return customer
