"""The kernels' state: one numpy record that holds a problem, a plan and its undo journal.

The class is never instantiated: `dtype_of` turns it into a numpy type. A kernel takes the
record as one pointer, where a tuple of arrays would be a hundred words a call and take minutes to
compile. The tables are sized for the largest scenario; pages that are never touched cost nothing.

A *node* is a visit, a reload or one end of a route. Node `c` is customer `c` served in one visit;
the two halves of split visits follow, then the reloads, then each route's head and tail. Route 0 is
"no route", and its record is scratch space. Routes 1 to `kinds` stay empty and stand for "a new
route of this kind". A shipment counts as one customer, its sender.
"""

from typing import Annotated, Any, get_args, get_origin

import numpy as np

from vrpcore.model.limits import MAX_CUSTOMERS, MAX_DEPOTS, MAX_VEHICLE_KINDS
from vrpcore.solvers.search.kernels.parameters import Parameters
from vrpcore.solvers.search.kernels.records import (
    LABELS,
    MAX_BREAKPOINTS,
    MAX_CONSTRAINTS,
    MAX_JOBS,
    MAX_NODES,
    MAX_ROUTES,
    MEASURES,
    POOL_SLOTS,
    Aboard,
    BreakTimes,
    Clocks,
    Column,
    Day,
    Deadlines,
    Depot,
    Index,
    Insertion,
    Job,
    Kind,
    Link,
    Network,
    Omission,
    Request,
    Route,
    Rules,
    Splice,
    Step,
    StoredRoute,
    Summary,
    Timing,
    Way,
)

RICH_MARK = "rich"
"""A field that only the rich variant's state has."""


class State:
    # The problem.
    rules: Rules  # What the scenario uses. The kernels skip the rest.
    net: Network  # Distances and times.
    params: Parameters  # What an iteration does.
    customers: int  # How many the scenario has.
    kinds: int  # How many kinds of vehicle it has.
    depots: int  # How many depots it has.
    first_reload: int  # The number of jobs. A node for a reload is free while it is in no route.
    first_head: int  # Route r's head is the node `first_head + 2 * r`.
    allowed_at: int  # The address of a byte for each group and kind, 1 if it may serve them; or 0.
    omission: Annotated[list[Omission], MAX_CUSTOMERS]  # What leaving each customer out means.
    job: Annotated[list[Job], MAX_JOBS]  # What each visit asks for.
    kind: Annotated[list[Kind], MAX_VEHICLE_KINDS]  # The kinds of vehicle, by depot.
    depot: Annotated[list[Depot], MAX_DEPOTS]  # Each depot's stock.
    active: Annotated[list[Index], MAX_CUSTOMERS]  # The customers that this worker plans for.
    active_count: int  # Each `_count` says how much of its list is in use.
    seed_count: int  # Ruin begins at one of the first so many of `active`.
    seed_cursor: float  # Near this position among them.

    # Acceptance and penalties.
    random: Annotated[Any, np.uint64]  # The generator's state.
    temperature: float  # Of the annealing, as a price.
    unassigned_price: float  # The least for missing a customer: more than any route's.
    hard_penalty: float  # So high that missing any customer is cheaper than a violation.
    absence_price: float  # Added to the price of missing a customer in each iteration that does.
    distance_per_price: float  # The distance that one unit of price pays for.
    least_fixed: float  # No new route costs less than this,
    least_per_distance: float  # and this for each unit between its visit and the nearest depot.
    best_maximum: float  # Where the smooth maximum stops being exponential.
    smoothing: float  # The rise in a route's value that makes it count e times as much; 0 for off.
    soft: bool  # Whether the penalties adapt. Otherwise they forbid every violation.
    observed: int  # Iterations since they last adapted.
    penalty: Annotated[list[float], MAX_CONSTRAINTS]  # The price of a unit of violation.
    least_penalty: Annotated[list[float], MAX_CONSTRAINTS]  # It adapts no lower.
    satisfied: Annotated[list[int], MAX_CONSTRAINTS]  # Observed iterations that kept it.
    streak: Annotated[list[int], MAX_CONSTRAINTS]  # Adaptations in a row at which none had.

    # The current plan.
    link: Annotated[list[Link], MAX_NODES]  # The routes, as doubly linked lists.
    at: Annotated[list[Summary], MAX_NODES]  # What tests an insertion there in constant time.
    route: Annotated[list[Route], MAX_ROUTES]  # Each route's totals.
    routes: int  # How many of these records have been opened.
    used_routes: int  # How many of them have a visit.
    free: Annotated[list[Index], MAX_ROUTES]  # Empty routes, to be opened again.
    free_count: int
    unassigned: Annotated[list[Index], MAX_CUSTOMERS]  # The active customers in no route.
    unassigned_count: int
    unassigned_slot: Annotated[list[int], MAX_CUSTOMERS]  # Each one's position there, from 1; or 0.
    missed_count: int  # How many of them had to be served,
    missed: float  # and the sum of their priorities.
    skip_cost: float  # The sum of the others' skip costs.
    total: float  # The sum of the routes' prices.
    depots_price: float  # The sum of the prices of the depots in use.
    shortage: float  # By how much the depots overdraw their stock.
    violations: Annotated[list[int], MAX_CONSTRAINTS]  # Routes that violate it; 0 or 1 for stock.

    # One iteration.
    stamp: int  # Its number.
    blink: float  # The share of positions that its insertions skip.
    scan_all: bool  # Whether they try every route, not only those nearby.
    removed: Annotated[list[Index], MAX_CUSTOMERS]  # The customers to insert.
    removed_count: int
    sort_key: Annotated[list[float], MAX_CUSTOMERS]  # What they are sorted by.
    retried: Annotated[list[Index], MAX_CUSTOMERS]  # Those of them who were unassigned before.
    retried_count: int
    failed: Annotated[list[Index], MAX_CUSTOMERS]  # Those of them who found no place.
    failed_count: int
    unassigned_change: float  # The price of `failed`, less that of `retried`.
    forced: int  # So many optional customers are still to be inserted, whatever their skip cost.
    touched: Annotated[list[Index], MAX_ROUTES]  # The routes that it has changed,
    saved_route: Annotated[list[Route], MAX_ROUTES]  # and their totals before.
    touched_count: int
    journal: Annotated[list[Index], MAX_NODES]  # The nodes that it has changed,
    saved_link: Annotated[list[Link], MAX_NODES]  # their links before,
    saved_at: Annotated[list[Summary], MAX_NODES]  # and their summaries before.
    journal_count: int
    sequence: Annotated[list[Index], MAX_JOBS]  # The visits of a string or segment being moved.
    breakpoints: Annotated[list[float], 4 * MAX_BREAKPOINTS]  # Scratch space of `departure`.

    # One search for the best insertion.
    scan: int  # Its number.
    seen: Annotated[list[int], MAX_ROUTES]  # The last one that listed each route.
    candidates: Annotated[list[Index], MAX_ROUTES]  # The routes to try.
    positions: Annotated[list[Index], 256]  # The nodes to try in a long route.
    option: Annotated[list[Insertion], 8]  # The cheapest so far, in order.
    option_count: int
    chosen: Insertion  # The one to carry out.
    cutoff: float  # An insertion must cost less than this to join them.

    # Annealing by exchanges.
    partners: int  # How many good predecessors, and as many successors, are listed for a customer.
    partners_at: int  # The address of those lists.
    convexity: float  # The penalty for a unit of overload grows by this share with each unit.
    longer_edge: float  # By how much a new edge may be longer than those that it replaces.
    spare_room: float  # The used vehicles' capacity beyond the loads. No route closes without it.
    sweep: int  # The position in `active` of the customer whose edges are tried,
    threshold: float  # and the rise in cost that is accepted for it.
    splice: Annotated[list[Splice], 2]  # The exchange being tried, for each of its routes.

    # The incumbent: the best feasible plan since a plan was loaded.
    best_missed: float  # Infinite if there is none yet.
    best_objective: float  # Its total price, or its maximum.
    best_cost: float  # Its cost under a min-max objective, and otherwise 0.
    incumbent: Annotated[list[StoredRoute], MAX_ROUTES]  # Its routes.
    incumbent_next: Annotated[list[Index], MAX_JOBS]  # The visit after each visit.
    dirty: Annotated[list[Index], MAX_ROUTES]  # The routes that have changed since.
    dirty_count: int

    # The route pool, for set partitioning.
    pooling: bool  # Whether accepted routes are added.
    offset: float  # For a column's quality: the price of the other workers' parts of the plan,
    violation_price: float  # and of each violation in the plan.
    pool: Annotated[list[Column], POOL_SLOTS // 2]  # The routes.
    pool_count: int
    pool_slot: Annotated[list[Index], POOL_SLOTS]  # A hash table of their positions, from 1.
    pool_nodes: Annotated[list[Index], 8 * POOL_SLOTS]  # Their visits, route after route.
    pool_nodes_count: int

    # The rich variant's tables, and its scratch space.
    request: Annotated[list[Request], MAX_JOBS]  # What each visit asks for beyond its job.
    windows_at: int  # The address of the first and last moments of several windows; or 0.
    measure_weight: Annotated[list[float], MEASURES]  # A unit of each, in units of the first.
    timing: Annotated[list[Timing], MAX_NODES]  # In place of `at`,
    aboard: Annotated[list[Aboard], MAX_NODES]  # with the loads,
    saved_timing: Annotated[list[Timing], MAX_NODES]  # and both in the journal.
    saved_aboard: Annotated[list[Aboard], MAX_NODES]
    free_reload: int  # Where the search for a free node goes on.
    step: Step  # The leg and stop that time passes through.
    way: Way  # What is left of that leg after a break.
    now: Clocks  # The time on the route that is being followed,
    last: Clocks  # at its tail,
    delayed: Clocks  # and further along a route than an insertion that delays it.
    due: Deadlines  # On the route that is being followed backwards.
    day: Day  # The route last followed,
    best_day: Day  # and its best start so far.
    recording: bool  # Whether steps note `break_times`.
    break_times: Annotated[list[BreakTimes], LABELS]  # For each label of `now`.
    highest: Annotated[list[float], MEASURES]  # The load with a shipment aboard.
    trial: Insertion  # The one that is being evaluated,
    spliced: Annotated[list[Index], 4]  # and its nodes.

    # Routes on their way from or to Python.
    tours: Annotated[list[StoredRoute], MAX_ROUTES]  # The routes.
    tour_count: int
    tour_nodes: Annotated[list[Index], MAX_JOBS]  # Their visits, route after route.


def dtype_of(hint: Any) -> np.dtype[Any]:
    """The numpy type of a class above, or of one of its fields."""
    if get_origin(hint) is Annotated:
        inner, detail = get_args(hint)
        is_list = get_origin(inner) is list
        return np.dtype((dtype_of(*get_args(inner)), detail) if is_list else detail)
    if hint in (float, int, bool):
        return np.dtype(np.int64 if hint is int else hint)
    fields = [(name, dtype_of(of)) for name, of in hint.__annotations__.items()]
    # The large tables go last, so that the small fields share cache lines.
    return np.dtype(sorted(fields, key=lambda field: field[1].itemsize > 1_024), align=True)


PLAIN_STATE = dtype_of(State)
RICH_STATE = dtype_of(
    type("RichState", (), {"__annotations__": State.__annotations__ | {RICH_MARK: bool}})
)
