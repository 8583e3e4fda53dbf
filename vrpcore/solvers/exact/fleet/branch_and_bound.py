"""Branch and bound over the columns at hand: the best plan that can be put together from them."""

import threading
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

import highspy
import numpy as np

from vrpcore.evaluation.evaluator import Evaluator
from vrpcore.model import TOLERANCE, Route, Trip
from vrpcore.solvers import properties
from vrpcore.solvers.exact.fleet.column_generation import ColumnGeneration
from vrpcore.solvers.exact.fleet.incumbent import Incumbent
from vrpcore.solvers.exact.fleet.relaxation import Column, Relaxation
from vrpcore.solvers.exact.fleet.rows import Legs

_MOST_NODES = 2000
_MOST_POOLED = 30_000
_POLL_SECONDS = 0.05

Entry = tuple[Column, Route, Trip]


def partition_columns(generation: ColumnGeneration, searched: Sequence[Column], most: int) -> None:
    """Solve set partitioning over `most` routes from the search and from pricing."""
    incumbent, relaxation = generation.incumbent, generation.master.relaxation
    routes = {relaxation.column(route): route for route in incumbent.routes}
    in_best_plan = len(routes)
    entries = []
    for column in dict.fromkeys([*routes, *_promising(generation, searched, most)]):
        incumbent.checkpoint()
        route = routes.get(column) or relaxation.route(column)
        trip = incumbent.evaluator.drive(route)
        if not incumbent.evaluator.faults(trip):
            entries.append((column, route, trip))
    if len(entries) == in_best_plan:
        return
    model = _model(relaxation, entries, generation.master.unit)
    if not incumbent.schedule.unserved:
        every = np.arange(len(entries), dtype=np.int32)
        model.setSolution(len(every), every, (every < in_best_plan).astype(np.float64))
    # The search has its own ways to better plans, so this gets little effort.
    quick = {"presolve": "off", "mip_detect_symmetry": False, "mip_pscost_minreliable": 0}
    options = quick | {"mip_max_nodes": _MOST_NODES}
    _solve(model, incumbent, lambda chosen: [entries[at][1] for at in chosen], options)


def valid_entries(
    evaluator: Evaluator, relaxation: Relaxation, columns: Iterable[Column]
) -> Iterator[Entry]:
    """For each kind and set of customers, the first of the columns that keeps every rule."""
    taken = set()
    for column in columns:
        if (key := (column.kind, frozenset(column.nodes))) not in taken:
            trip = evaluator.drive(route := relaxation.route(column))
            if not evaluator.faults(trip):
                taken.add(key)
                yield column, route, trip


def cover_columns(generation: ColumnGeneration, entries: list[Entry]) -> bool:
    """Solve the paper's set covering model MP² over these columns, and say whether that ended."""
    incumbent, master = generation.incumbent, generation.master
    relaxation, size = master.relaxation, master.size
    model = _model(relaxation, entries, master.unit)
    nodes, ones = np.arange(size, dtype=np.int32), np.ones(size)
    model.changeRowsBounds(size, nodes, ones, ones * np.inf)
    options: dict[str, Any] = {"objective_bound": incumbent.upper_bound / master.unit}
    if incumbent.schedule.unserved:
        # The columns may hold no plan for everyone. Leaving one out costs more than any plan.
        dearest = max(properties.price_of(relaxation.scenario, trip) for _, _, trip in entries)
        penalty = size * dearest / master.unit + 1
        model.addCols(size, ones * penalty, ones * 0, ones, size, nodes, nodes, ones)
    if incumbent.task.iterations is not None:
        options["mip_max_nodes"] = min(incumbent.task.iterations, 2**31 - 1)

    def once_each(chosen: list[int]) -> list[Route]:
        served: set[int] = set()
        routes = []
        for kind, visited in (entries[at][0] for at in chosen if at < len(entries)):
            if own := tuple(node for node in visited if node not in served):
                served.update(own)
                routes.append(relaxation.route(Column(kind, own)))
        return routes

    _solve(model, incumbent, once_each, options)
    status = highspy.HighsModelStatus
    return model.getModelStatus() in (status.kOptimal, status.kInfeasible, status.kObjectiveBound)


def _promising(generation: ColumnGeneration, searched: Sequence[Column], most: int) -> list[Column]:
    """Half from the search's best plans, the rest by reduced cost, one order for each set."""
    master = generation.master
    columns = list(dict.fromkeys([*searched, *generation.pool]))
    prices = np.append(generation.prices, 0)
    tables = generation.tables or [legs - prices for legs in master.relaxation.legs]
    reduced = Legs.of(columns, master.size).along(tables)
    gap = generation.incumbent.upper_bound - generation.root_bound
    chosen: dict[tuple[int, frozenset[int]], Column] = {}
    from_search = np.flatnonzero(reduced[: len(searched)] < gap)[: most // 2]
    order = np.argsort(reduced, kind="stable").tolist()
    generation.pool = dict.fromkeys(columns[at] for at in order[:_MOST_POOLED])
    for at in [*from_search.tolist(), *order]:
        if len(chosen) >= most or not reduced[at] < gap:
            break
        chosen.setdefault((columns[at].kind, frozenset(columns[at].nodes)), columns[at])
    return list(chosen.values())


def _model(relaxation: Relaxation, entries: list[Entry], unit: float) -> Any:
    """Rows: each node once, then each kind's count, then each depot's stock."""
    scenario, size, kinds = relaxation.scenario, relaxation.size, len(relaxation.fleet)
    stocks = [properties.limit(depot.stock) + TOLERANCE for depot in scenario.depots]
    upper = np.concatenate([np.ones(size), relaxation.counts, stocks])
    lower = np.append(np.ones(size), np.zeros(len(upper) - size))
    model = highspy.Highs()
    model.silent()
    model.addRows(len(upper), lower, upper, 0, [], [], [])
    for column, _, trip in entries:
        price = properties.price_of(scenario, trip)
        rows: dict[int, float] = dict(Counter([*column.nodes, size + column.kind]))
        if trip.depot.stock is not None and trip.start_load:
            rows[size + kinds + trip.place] = trip.start_load
        model.addCol(price / unit, 0, 1, len(rows), list(rows), list(rows.values()))
    every = np.arange(len(entries), dtype=np.int32)
    model.changeColsIntegrality(len(every), every, np.ones(len(every), dtype=np.uint8))
    return model


def _solve(
    model: Any,
    incumbent: Incumbent,
    routes_of: Callable[[list[int]], list[Route]],
    options: dict[str, Any],
) -> None:
    """HiGHS can take seconds to notice an interrupt, so it runs on a thread that is not awaited."""
    ended = threading.Event()
    found: list[Any] = []
    model.cbMipInterrupt.subscribe(lambda event: event.interrupt(ended.is_set()))
    model.cbMipImprovingSolution.subscribe(
        lambda event: found.append(np.flatnonzero(np.array(event.data_out.mip_solution) > 0.5))
    )
    limits = {"time_limit": incumbent.seconds_left, "mip_rel_gap": 1e-7}
    for option, value in (limits | options).items():
        model.setOptionValue(option, value)
    worker = ThreadPoolExecutor(1, thread_name_prefix="columns")
    job = worker.submit(model.run)
    try:
        while True:
            done = wait([job], _POLL_SECONDS).done
            while found:
                incumbent.offer(routes_of(found.pop(0).tolist()))
            if done:
                return
            incumbent.checkpoint()
    finally:
        ended.set()
        worker.shutdown(wait=False)
