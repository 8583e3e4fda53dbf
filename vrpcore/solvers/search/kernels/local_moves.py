"""2-opt, 2-opt* and Or-opt. They move long segments whole, which string removal cannot do."""

from vrpcore.solvers.compiling import inlined, subroutine
from vrpcore.solvers.search.kernels.legs import between, neighbour, visit_of
from vrpcore.solvers.search.kernels.random_numbers import below, uniform
from vrpcore.solvers.search.kernels.records import EPSILON
from vrpcore.solvers.search.kernels.route_edits import attach, detach, update_touched
from vrpcore.solvers.search.kernels.state import State
from vrpcore.solvers.search.kernels.variants import unless_rich

# What came of a move: none was short enough, one was made, or one would break a hard window.
NONE, MOVED, LATE = range(3)
_NEAR = 10


@subroutine
def cut(s: State, before: int, last: int, end: int) -> int:
    """Move the visits after `before`, up to `last`, to `sequence[end:]`; return its new end."""
    done = before == last
    while not done:
        node = s.link[before].next
        done = node == last
        s.sequence[end] = node
        end += 1
        detach(s, node)
    return end


@subroutine
def paste(s: State, after: int, start: int, end: int, backwards: bool) -> None:
    for i in range(start, end):
        attach(s, s.sequence[i], after)
        if not backwards:
            after = s.sequence[i]


@inlined
def _rich_times(s: State, first: int, second: int) -> tuple[float, float]:
    return s.timing[first].earliest, s.timing[second].latest


@unless_rich(_rich_times)
@inlined
def _times(s: State, first: int, second: int) -> tuple[float, float]:
    """The earliest time to leave one node, and the latest to reach another, as they are now."""
    return s.at[first].leave, s.at[second].arrive_by


@subroutine
def _too_late(s: State, first: int, second: int) -> bool:
    """Whether going on from one node to the rest of another's route would be late."""
    if s.soft or not s.rules.windows:
        return False
    leave, arrive_by = _times(s, first, second)
    return leave + s.net.least_pace * between(s, first, second) > arrive_by + EPSILON


@inlined
def _out_of_order(s: State, first: int, second: int) -> bool:
    """Whether their windows forbid one visit to come before another."""
    if s.soft or not s.rules.windows or max(first, second) >= s.first_reload:
        return False
    return s.job[first].earliest + s.job[first].service > s.job[second].latest


@inlined
def _comes_first(s: State, one: int, other: int) -> bool:
    tail, a, b = s.route[s.link[one].route].head + 1, one, other
    while a != other and b != tail:
        if a == tail or b == one:
            return False
        a, b = s.link[a].next, s.link[b].next
    return True


@inlined
def _two_opt(s: State, u: int, v: int, allowance: float) -> int:
    """Link u to v and their successors to each other: 2-opt, within a route or across two."""
    after_u, after_v = s.link[u].next, s.link[v].next
    gain = s.link[after_u].leg + s.link[after_v].leg
    if after_u == v or after_v == u:
        return NONE
    if between(s, u, v) + between(s, after_u, after_v) - gain >= allowance:
        return NONE
    r, other = s.link[u].route, s.link[v].route
    if r == other:
        if not _comes_first(s, u, v):
            u, v = v, u
        if _out_of_order(s, v, s.link[u].next):
            return LATE
        paste(s, u, 0, cut(s, u, v, 0), True)
    else:
        if _out_of_order(s, u, s.link[s.route[other].head].next) or _out_of_order(
            s, last_visit(s, r), after_v
        ):
            return LATE
        middle = cut(s, u, last_visit(s, r), 0)
        end = cut(s, s.route[other].head, v, middle)
        paste(s, u, middle, end, True)
        paste(s, s.route[other].head, 0, middle, True)
    return MOVED


@inlined
def _two_opt_star(s: State, u: int, v: int, allowance: float) -> int:
    """Go on from u to v in another route, and from v's predecessor to u's successor."""
    after_u, before_v = s.link[u].next, s.link[v].previous
    gain = s.link[after_u].leg + s.link[v].leg
    if between(s, u, v) + between(s, before_v, after_u) - gain >= allowance:
        return NONE
    if _too_late(s, u, v) or _too_late(s, before_v, after_u):
        return LATE
    middle = cut(s, u, last_visit(s, s.link[u].route), 0)
    end = cut(s, before_v, last_visit(s, s.link[v].route), middle)
    paste(s, u, middle, end, False)
    paste(s, before_v, 0, middle, False)
    return MOVED


@inlined
def _or_opt(s: State, u: int, v: int, allowance: float) -> int:
    """Or-opt: move the best segment that begins at v, of any length, to just after u."""
    after_u, before_v = s.link[u].next, s.link[v].previous
    opened = between(s, u, v) - s.link[after_u].leg - s.link[v].leg
    if after_u == v or opened >= allowance:
        return NONE
    best, last, tail = -1, v, s.route[s.link[v].route].head + 1
    for _ in range(100):
        following = s.link[last].next
        closed = between(s, last, after_u) + between(s, before_v, following)
        if opened + closed - s.link[following].leg < allowance:
            best, allowance = last, opened + closed - s.link[following].leg
        last = following
        if last in (tail, u):
            break
    if best < 0:
        return NONE
    if _out_of_order(s, u, v) or _out_of_order(s, best, after_u):
        return LATE
    paste(s, u, 0, cut(s, before_v, best, 0), False)
    return MOVED


@subroutine
def local_move(s: State, seed: int, allowance: float) -> int:
    """Join the seed to a neighbour in a way that adds less than `allowance` to the distance."""
    u = visit_of(s, seed)
    r = s.link[u].route
    if r == 0:
        return NONE
    done = NONE
    if not s.rules.symmetric and uniform(s) < 0.05:
        head, done = s.route[r].head, MOVED
        paste(s, head, 0, cut(s, head, last_visit(s, r), 0), True)
    for _ in range(0 if done else _NEAR):
        v = visit_of(s, neighbour(s, seed, below(s, min(_NEAR, s.net.neighbours))))
        if u == v or s.link[v].route == 0:
            continue
        draw = uniform(s)
        if draw < (0.4 if s.rules.symmetric else 0.15):
            done = _two_opt(s, u, v, allowance)
        elif s.link[v].route != r and draw < 0.8:
            done = _two_opt_star(s, u, v, allowance)
        else:
            done = _or_opt(s, u, v, allowance)
        if done:
            break
    if done == MOVED:
        update_touched(s)
    return done


@inlined
def last_visit(s: State, r: int) -> int:
    return int(s.link[s.route[r].head + 1].previous)
