"""What Python can ask of the compiled search.

Each variant has one entry point, because Numba compiles everything below each entry point anew.
"""

import math
from typing import Any

from vrpcore.solvers.compiling import expanded, inlined, kernel, subroutine
from vrpcore.solvers.search.kernels.anneal import anneal
from vrpcore.solvers.search.kernels.constraints import is_feasible
from vrpcore.solvers.search.kernels.cost import over, reprice
from vrpcore.solvers.search.kernels.exchanges import anneal_by_exchanges
from vrpcore.solvers.search.kernels.incumbent import plan_price, update_incumbent
from vrpcore.solvers.search.kernels.journal import begin, commit, delta, undo
from vrpcore.solvers.search.kernels.legs import neighbour, visit_of
from vrpcore.solvers.search.kernels.local_moves import last_visit
from vrpcore.solvers.search.kernels.records import AFTER_RELOAD
from vrpcore.solvers.search.kernels.recreate import insert_customer, price_limit
from vrpcore.solvers.search.kernels.route_edits import (
    add_reload,
    attach,
    open_route,
    update_touched,
)
from vrpcore.solvers.search.kernels.route_evaluation import evaluate, store_times
from vrpcore.solvers.search.kernels.route_pool import pool_route
from vrpcore.solvers.search.kernels.ruin import remove_misplaced, remove_worst
from vrpcore.solvers.search.kernels.selection import leave_out
from vrpcore.solvers.search.kernels.state import State
from vrpcore.solvers.search.kernels.variants import is_reload, is_rich

LOAD_TOURS, REPAIR, CONSTRUCT, ANNEAL, REPRICE, EXPORT_BEST, EXPORT_CURRENT, POOL, ALONE = range(9)
EXCHANGE = 9
# From this size on, construction scans all routes only for a customer who fits no route nearby.
_MANY_CUSTOMERS = 2_000


@expanded
def _load_tours(s: State) -> None:
    """Make `tours` the plan, and forget the incumbent. Active customers not in it are left out."""
    for node in range(s.first_head):
        s.link[node].route = 0
    for customer in range(s.customers):
        s.unassigned_slot[customer] = 0
    for r in range(s.routes):
        s.incumbent[r].size, s.incumbent[r].dirty = 0, False
    for k in range(s.kinds):
        s.kind[k].spare = s.kind[k].count
    for d in range(s.depots):
        s.depot[d].routes = 0
    s.routes, s.best_missed = 1, math.inf
    s.total = s.missed = s.skip_cost = 0.0
    s.used_routes = s.free_count = s.dirty_count = s.unassigned_count = s.missed_count = 0
    for c in range(s.rules.constraints):
        s.violations[c] = 0
    # Each kind's empty route is never committed, so that it is never freed.
    for k in range(s.kinds):
        begin(s)
        open_route(s, k)

    begin(s)
    position = 0
    for i in range(s.tour_count):
        r = open_route(s, s.tours[i].kind)
        for _ in range(s.tours[i].size):
            if s.tour_nodes[position] >= AFTER_RELOAD:
                add_reload(s, last_visit(s, r))
            attach(s, s.tour_nodes[position] % AFTER_RELOAD, last_visit(s, r))
            position += 1
        if not s.rules.reloads:
            evaluate(s, r)
    if s.rules.reloads:
        update_touched(s)
    remove_misplaced(s)
    for i in range(s.active_count):
        if s.link[visit_of(s, s.active[i])].route == 0:
            leave_out(s, s.active[i])
    commit(s)


@expanded
def _repair(s: State) -> None:
    """Drop customers until no rule is broken."""
    while sum(s.violations):
        for r in range(s.kinds + 1, s.routes):
            route = s.route[r]
            depot = s.depot[s.kind[route.kind].depot]
            overdrawn = s.rules.limited_stock and over(depot.used, depot.stock) > 0
            if route.size and (overdrawn or not is_feasible(s, route)):
                begin(s)
                remove_worst(s, r)
                leave_out(s, s.removed[0])
                commit(s)


@inlined
def _has_served_neighbour(s: State, customer: int) -> bool:
    found = False
    for rank in range(s.net.neighbours):
        found |= s.link[neighbour(s, customer, rank)].route > 0
    return found


@expanded
def _construct(s: State, first: int, end: int) -> None:
    """Insert those of `active[first:end]` who are unassigned."""
    s.blink, near = 0.0, s.params.near
    s.params.near = s.net.neighbours
    for i in range(first, end):
        customer = s.active[i]
        s.scan_all = s.customers < _MANY_CUSTOMERS or not _has_served_neighbour(s, customer)
        limit = min(price_limit(s, customer), s.unassigned_price)
        while s.unassigned_slot[customer]:
            begin(s)
            if insert_customer(s, customer, limit):
                s.retried[0], s.retried_count = customer, 1
            if is_rich(s) and delta(s) > 2 * s.unassigned_price:
                undo(s)  # The test in constant time was wrong by a rounding error.
            else:
                commit(s)
            if s.scan_all:
                break
            s.scan_all = True
    s.params.near = near


@expanded
def _serve_alone(s: State) -> None:
    """Note in `sort_key` the value of a route to each customer alone; -1 if there is none."""
    s.scan_all, s.blink = True, 0.0
    for i in range(s.active_count):
        customer = s.active[i]
        begin(s)
        served = insert_customer(s, customer, s.unassigned_price)
        s.sort_key[customer] = max(s.route[s.touched[0]].value, 0.0) if served else -1.0
        undo(s)


@subroutine
def _export(s: State, best: bool) -> None:
    position = s.tour_count = 0
    for r in range(s.kinds + 1, s.routes):
        s.tours[s.tour_count] = s.incumbent[r]
        tour, route = s.tours[s.tour_count], s.route[r]
        if not best:
            tour.kind, tour.size = route.kind, route.size
            store_times(s, r, tour)
        s.tour_count += tour.size > 0
        node, mark = tour.first if best else s.link[route.head].next, 0
        for _ in range(tour.size):
            s.tour_nodes[position] = node + mark
            mark = AFTER_RELOAD * is_reload(s, node)
            position += mark == 0
            tour.size -= mark > 0
            node = s.incumbent_next[node] if best else s.link[node].next


@expanded
def _execute(s: State, command: int, first: int, end: int) -> None:
    if command == EXCHANGE:
        anneal_by_exchanges(s, end - first)
        _export(s, False)
    if command == ANNEAL:
        anneal(s, end - first)
    elif command in (LOAD_TOURS, EXCHANGE):
        _load_tours(s)
    elif command == REPAIR:
        _repair(s)
    elif command == CONSTRUCT:
        _construct(s, first, end)
    elif command == ALONE:
        _serve_alone(s)
    elif command == REPRICE:
        s.total = 0.0
        for r in range(s.kinds + 1, s.routes):
            reprice(s, s.route[r])
            s.total += s.route[r].price
    elif command == POOL:
        for r in range(s.kinds + 1, s.routes):
            pool_route(s, r, plan_price(s) + s.offset)
    else:
        _export(s, command == EXPORT_BEST)
    update_incumbent(s)


@kernel
def execute_plain(states: Any, command: int, first: int, end: int) -> None:
    _execute(states[0], command, first, end)


@kernel
def execute_rich(states: Any, command: int, first: int, end: int) -> None:
    _execute(states[0], command, first, end)
