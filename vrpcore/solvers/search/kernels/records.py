"""The records of the kernels' state, and their constants.

The classes here are never instantiated: `state.dtype_of` turns them into numpy types.
"""

from typing import Annotated

import numpy as np

from vrpcore.model.limits import (
    MAX_BREAKS,
    MAX_CUSTOMERS,
    MAX_MEASURES,
    MAX_VEHICLE_KINDS,
    TOLERANCE,
)

EPSILON = TOLERANCE / 2  # Half of the evaluator's, so that the order of a sum never matters.
TIE = 1e-7  # Objectives this close are equal.

MAX_JOBS = 5 * MAX_CUSTOMERS + 100  # Visits, their halves, and a reload for each visit in a plan.
MAX_ROUTES = 2 * MAX_CUSTOMERS + MAX_VEHICLE_KINDS + 2_000
MAX_NODES = MAX_JOBS + 2 * MAX_ROUTES
MAX_BREAKPOINTS = 1_000
POOL_SLOTS = 1 << 18
MEASURES = MAX_MEASURES + 1
LABELS = MAX_BREAKS + 1

# The constraints, each with its own penalty. The scenario's `ROUTE_LIMITS` come last.
LOAD, TIME, STOCK, FIRST_LIMIT = range(4)
MAX_CONSTRAINTS = 8
SUM, LATEST_ARRIVAL, LONGEST_ROUTE = range(3)
TABLE, PLANE, GLOBE = range(3)
RELOAD_BEFORE, RELOAD_AFTER = 1, 2
AFTER_RELOAD = 1 << 30  # Marks a visit in a list of a route's visits, which has no other nodes.

Index = Annotated[int, np.uint32]  # Unsigned, which spares Numba's test for a negative index.


class Link:
    leg: float  # The distance from the previous node.
    stamp: int  # The iteration in which the journal last saved the node.
    next: Index  # The node after it in its route.
    previous: Index  # The node before it.
    route: Index  # 0 if it is in none.
    place: Index  # Its row in the matrices.


class Job:
    delivery: float  # Brought from the depot.
    pickup: float  # Taken back to the depot.
    earliest: float  # The first moment to begin.
    latest: float  # The last moment to begin.
    service: float  # Minutes at the stop, without reshuffling.
    depot_distance: float  # To the nearest depot.
    key: int  # Random bits, from which a route's key in the pool is made.
    customer: Index  # Whose visit it is.
    halves: Index  # The node of its delivery half, followed by the pick-up's; 0 if it cannot split.
    group: Index  # Its row in the table at `allowed_at`; 0 if every kind may serve it.
    usable: bool  # Whether its window is long enough for it.


class Summary:
    driving: float  # Minutes of the leg that ends here.
    service: float  # Minutes spent here, with reshuffling.
    clock: float  # When the vehicle leaves here. Under traffic, given the route's best start.
    # From the head to here, leaving as the depot opens:
    leave: float  # When the vehicle leaves here, after time warp.
    warp_before: float  # The time warp: lateness, after which the clock is set back to the window.
    span_before: float  # Minutes of driving and service.
    start_by: float  # The latest start that is not late.
    position: int  # How many nodes come before it.
    distance: float  # Driven so far.
    delivered: float  # Unloaded so far.
    picked_up: float  # Loaded so far.
    peak_before: float  # The highest load, less the load at the start.
    # From here to the tail. Arriving at t, it ends at min(t, arrive_by) + span_after or later:
    arrive_by: float  # The latest arrival that adds no time warp.
    warp_after: float  # The time warp that no arrival avoids.
    span_after: float  # Minutes of driving and service, less that time warp.
    earliest_end: float  # The windows allow no earlier end.
    peak_after: float  # The highest load, less the load at the end.


class Route:
    load: float  # Its deliveries.
    price: float  # Its share of the objective, without penalties.
    excess: float  # The peak load above the capacity.
    warp: float  # Minutes of time warp, and above the longest duration.
    distance: float  # From head to tail.
    pickups: float  # Its pick-ups.
    peak: float  # The highest load.
    duration: float  # Minutes from start to end.
    waiting: float  # Minutes of those spent before windows open.
    value: float  # What a min-max objective takes the largest of.
    start: float  # When it leaves the depot.
    size: int  # How many visits and reloads it has.
    reloads: int  # How many of them are reloads.
    stamp: int  # The iteration in which the journal last saved it.
    ruined: int  # The last iteration that removed a string from it.
    kind: Index  # Its vehicle's.
    head: Index  # The node where it starts. Its tail is the node `head + 1`.


class Break:
    earliest: float  # The first moment to begin.
    latest: float  # The last.
    duration: float


class BreakTimes:
    begin: Annotated[list[float], MAX_BREAKS]  # Not a number for a break that is not taken.


class Kind:
    capacity: float  # Infinite if there is no limit, as are all limits.
    fixed: float  # The price of a route,
    per_distance: float  # of each unit of its distance,
    per_minute: float  # and of each minute of its duration.
    max_duration: float  # Of one route, in minutes.
    open: float  # The earliest start.
    close: float  # The latest end.
    reshuffle: float  # Minutes for each unit picked up, times each unit still to deliver.
    fixed_cost: float  # The cost in money of a route, which breaks ties of a min-max objective,
    distance_cost: float  # of each unit of its distance,
    minute_cost: float  # and of each minute.
    spare: int  # Vehicles without a route.
    count: int  # Vehicles in all.
    first_at_depot: int  # The kinds of one depot lie together, from this one
    end_at_depot: int  # to just before this one.
    depot: Index  # The place where its routes start.
    end: Index  # The place where they end.
    shift: Index  # The same for kinds that would drive any route in the same places and times.
    limit: Annotated[list[float], MAX_CONSTRAINTS]  # The most that a route may use of each limit.
    max_reloads: int  # From here on, for the rich variant.
    reload_time: float
    reload_by: float  # The last moment to begin a reload.
    pace: float  # The factor on its driving times.
    breaks: int  # How many its driver has.
    rest: Annotated[list[Break], MAX_BREAKS]  # Those breaks.
    rested: Annotated[list[float], LABELS]  # The minutes of the first so many.
    room: Annotated[list[float], MEASURES]  # Its capacity in each measure.


class Depot:
    stock: float  # The most that its routes may deliver.
    used: float  # What they deliver now.
    committed: float  # What they delivered before this iteration.
    price: float  # Of having any route,
    fixed_cost: float  # and the cost in money, which breaks ties of a min-max objective.
    routes: int  # How many it has.


class Insertion:
    cost: float  # What it adds to the price and the penalties.
    after: Index  # The node that the visit would follow.
    kind: Index  # The kind that would then drive the route.
    second: Index  # For a shipment: the node that its receiver would follow.
    reloads: Index  # `RELOAD_BEFORE` the visit, `RELOAD_AFTER` it or its receiver, both, or 0.


class Splice:
    before: Index  # The last node that stays,
    after: Index  # and the first that stays behind what is replaced.
    lead: Annotated[list[Index], 2]  # The node before each segment that comes between them,
    last: Annotated[list[Index], 2]  # and its last visit.
    segments: int  # How many there are. None is empty.
    size: int  # How many visits the route would have.
    backwards: bool  # Whether they are reversed.
    to_the_end: bool  # Whether the one segment ends both its route and this, in the same times.


class StoredRoute:
    start: float  # When it leaves the depot.
    breaks: BreakTimes
    size: int  # How many visits it has; in the incumbent, with its reloads.
    kind: Index  # Its vehicle's.
    first: Index  # In the incumbent: its first visit.
    dirty: bool  # In the incumbent: whether the current plan's route may differ.


class Column:
    price: float  # Of the cheapest order met for this kind and set of visits.
    quality: float  # The price of the best plan that it was in.
    load: float  # Its deliveries.
    key: int  # A hash of the kind and the set of visits.
    kind: Index  # Its vehicle's.
    size: Index  # How many visits it has.
    offset: Index  # Where they begin in `pool_nodes`.


class Network:
    p: float  # On a `PLANE`: the exponent of the norm.
    detour: float  # On the `GLOBE`: the factor on the great-circle distance.
    rounding: int  # On a `PLANE`: 0 for none, 1 to the nearest whole, 2 down to tenths.
    minutes_per_distance: float  # Without traffic. The mean, if there is a matrix of times.
    least_pace: float  # No leg takes fewer minutes for each unit of distance.
    no_road: float  # The distance that stands for a missing road.
    no_road_warp: float  # The time warp charged for driving one.
    horizon: float  # No route gains by starting later than this.
    geometry: int  # Whether distances come from a `TABLE`, or are computed.
    places: int  # The width of the matrices.
    periods: int  # How many periods the traffic has.
    neighbours: int  # How many are listed for each customer.
    # The addresses of arrays that the threads share; 0 where there is none:
    distance_at: int  # Distances, by origin and target.
    inbound_at: int  # Distances, by target and origin.
    minutes_at: int  # Times without traffic, by origin and target.
    points_at: int  # Three coordinates for each place.
    starts_at: int  # When each period starts, and then infinity.
    factors_at: int  # Speed factors, by profile and period.
    profile_at: int  # Traffic profiles, by origin and target.
    neighbours_at: int  # The nearest customers, by customer and rank.


class Rules:
    day_start: float  # From when `LATEST_ARRIVAL` counts.
    objective: int  # A `SUM` over the routes, or one of the two maxima.
    timed: bool  # Time is limited or has a price.
    deadlines: bool  # It is limited.
    windows: bool  # It is limited at some customer.
    pickups: bool  # Some customer has one.
    summaries: bool  # The nodes' summaries are kept, for time or pick-ups.
    approximate: bool  # Traffic or reshuffling make the summaries' test an estimate.
    flexible: bool  # Routes may start after the depot opens.
    traffic: bool  # Speeds change with the clock.
    limited_stock: bool  # Some depot's stock can run out.
    mixed_fleet: bool  # Some depot has several kinds.
    mixed_prices: bool  # They differ in their prices.
    splits: bool  # Some customer's visit may be split.
    non_metric: bool  # A detour may be a shortcut, so insertion cannot rely on its bounds.
    symmetric: bool  # Every leg is as long as its reverse.
    any_order: bool  # No window, shipment or reload stands against beginning a route elsewhere.
    depot_costs: bool  # Some depot has a price.
    optional: bool  # Some customer may be skipped.
    priorities: bool  # Customers differ in the price of leaving them out.
    reloads: bool  # Some kind may reload. From here to `measures`, for the rich variant.
    shipments: bool  # There are some.
    by_rounds: bool  # A visit's goods change the time of those before it in its round.
    duration_counts: bool  # Insertions must know it, and not only whether the route is in time.
    exhaustive: bool  # The scenario is so small that every insertion is evaluated exactly.
    measures: int  # How many measures of load are limited, with the first.
    constraints: int  # How many there are: `FIRST_LIMIT`, and one for each limit that is set.
    per_stop: Annotated[list[float], MAX_CONSTRAINTS]  # What a visit uses of each limit,
    per_distance: Annotated[list[float], MAX_CONSTRAINTS]  # and what a unit of distance does.


class Omission:
    price: float  # Of leaving the customer out: its skip cost, or more than any route's.
    priority: float  # As a multiple of the lowest. 0 if it may be skipped.
    skip_cost: float  # 0 if it must be served.


# The rest is for the rich variant.


class Goods:
    brought: float  # Loaded at the depot for the visit.
    change: float  # What the visit adds to the load.


class Request:
    ready: float  # When its goods can leave the depot.
    parking: float  # Minutes added to a leg to it.
    partner: int  # The other end of its shipment, or -1.
    windows: int  # How many it has in the table at `windows_at`; 0 if the job's one says it all.
    first_window: int  # Where they begin there.
    seen: int  # For a sender: the last `scan` in which it was met.
    receives: bool  # Whether it is a shipment's receiver, which is never active itself.
    goods: Annotated[list[Goods], MEASURES]  # By measure.


class Load:
    load: float  # On leaving the node.
    before: float  # The highest in its round up to here. At the tail: in the whole route.
    after: float  # The highest in its round from here on.


class Aboard:
    of: Annotated[list[Load], MEASURES]  # By measure.


class Clocks:
    warp: float  # The time warp so far.
    time: Annotated[list[float], LABELS]  # By the breaks taken: the earliest time, or infinity.


class Deadlines:
    time: Annotated[list[float], LABELS]  # By the breaks taken: the last arrival that adds no warp,
    warp: Annotated[list[float], LABELS]  # and the warp from here on that no arrival avoids.


class Timing:
    earliest: float  # The earliest of `leave`. At the tail: the route's earliest end.
    latest: float  # The latest of `due`. At the head: the route's latest start.
    span_before: float  # Minutes of work until leaving here.
    deliveries: float  # Still aboard on leaving, if goods are reshuffled.
    leave_by: float  # At a depot: the latest time to drive off.
    rested: float  # At the tail: minutes of the breaks taken or skipped.
    leave: Clocks  # On leaving here, at a depot with the round's goods.
    due: Deadlines  # For arriving here.


class Step:
    minutes: float  # Of the leg, without traffic.
    driving: float  # What it last took, with traffic.
    parking: float  # Minutes after it.
    warp: float  # Charged if it has no road.
    earliest: float  # The first moment to begin at the stop.
    latest: float  # The last.
    service: float  # Minutes at the stop.
    factors: int  # Where the leg's speed factors begin.
    windows: int  # As in `Request`.
    first_window: int


class Way:
    since: float  # From this time,
    minutes: float  # so much of a leg is still to drive, without traffic,
    parking: float  # and so much to park.
    break_at: float  # When the last break on it began.


class Day:
    start: float  # Of a route.
    end: float  # After time warp.
    warp: float
    last_visit: float  # When it begins.
    span: float  # Minutes of work.
    skipped: int  # Breaks that could begin before the start.
    taken: int  # Those, and the ones taken.
