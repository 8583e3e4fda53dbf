"""The paper's method alone: generate columns, then branch and bound over them (its section 3).

There is no search, no smoothing of the duals, no cut, and no new column once branching begins.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

import numpy as np

from vrpcore.messages import Message
from vrpcore.model import Scenario
from vrpcore.solvers.arrays import Floats
from vrpcore.solvers.exact.fleet.branch_and_bound import cover_columns, valid_entries
from vrpcore.solvers.exact.fleet.column_generation import ColumnGeneration
from vrpcore.solvers.exact.fleet.incumbent import Incumbent, OutOfTime
from vrpcore.solvers.exact.fleet.master import Master
from vrpcore.solvers.exact.fleet.notes import bound_details
from vrpcore.solvers.exact.fleet.pricing import WithoutTwoCycles
from vrpcore.solvers.exact.fleet.relaxation import Column, Relaxation, rules_left_out
from vrpcore.solvers.exact.fleet.rows import Legs
from vrpcore.solvers.task import Outcome, Task

# These two only limit the memory. The paper's problems stay within the first.
_MOST_NEW_ENTRIES = 2_000_000
_MOST_POOLED = 400_000
_IN_THE_MASTER = 4000
_FIRST_COLUMNS = 500


class PlainMethod:
    def __init__(self, scenario: Scenario, task: Task) -> None:
        self.relaxation = relaxation = Relaxation(scenario)
        self.incumbent = Incumbent(scenario, task, relaxation.has_whole_values())
        self.details: dict[str, Any] = {"variant": "plain", "lp_value": None, "columns": 0}
        alone = np.array([legs[-1, :-1] + legs[:-1, -1] for legs in relaxation.legs])
        self._singles = [Column(k, (n,)) for k, n in np.argwhere(np.isfinite(alone)).tolist()]
        cheapest = alone.min(axis=0)
        master = Master(relaxation, float(cheapest[np.isfinite(cheapest)].sum()))
        master.add_columns(self._singles)
        self._generation = ColumnGeneration(master, self.incumbent)
        grid = relaxation.grid
        self._pricing = WithoutTwoCycles(grid.weights, int(grid.capacities.max()))
        self._pool = dict.fromkeys(self._singles)
        self._tables, self._bound = relaxation.legs, 0.0
        """Each kind's reduced legs under the duals that gave the best bound, and that bound."""

    def run(self) -> Outcome:
        incumbent, finished = self.incumbent, False
        self._serve_each_alone()
        incumbent.allow(0.7)
        with suppress(OutOfTime):
            self._generate_columns()
        incumbent.allow(1.0)
        with suppress(OutOfTime):
            finished = self._branch_and_bound()
        notes = [] if finished or incumbent.proved else [Message("note-branching-ended")]
        if not incumbent.proved and rules_left_out(self.relaxation.scenario):
            notes.append(Message("note-columns-dropped"))
        self.details |= {"rounds": incumbent.iterations, "finished": finished}
        self.details |= bound_details(self.relaxation, incumbent, self.details["lp_value"], notes)
        return Outcome(incumbent.routes, incumbent.proved, incumbent.bound, self.details)

    def _serve_each_alone(self) -> None:
        """The plan of the first columns, so that a run that is stopped has one."""
        spare, routes = self.relaxation.counts.copy(), {}
        entries = valid_entries(self.incumbent.evaluator, self.relaxation, self._singles)
        for (kind, nodes), route, _ in sorted(entries, key=lambda entry: entry[2].cost):
            if spare[kind] and nodes not in routes:
                spare[kind] -= 1
                routes[nodes] = route
        self.incumbent.offer(list(routes.values()))

    def _generate_columns(self) -> None:
        incumbent, master = self.incumbent, self._generation.master
        while solution := master.solve(incumbent.seconds_left):
            master.trim(_IN_THE_MASTER)
            _, tables = master.dual_tables(solution.duals)
            bound, _ = self._generation.price(self._pricing, solution.duals)
            incumbent.raise_bound(bound)
            if bound > self._bound:
                self._tables, self._bound = tables, bound
            columns = list(self._negative_columns(tables, -1e-6 * master.unit))
            added = master.add_columns(columns)
            if not added:
                self.details["lp_value"] = solution.value if solution.shortfall < 1e-6 else None
                return
            self.details["columns"] += added
            self._pool |= dict.fromkeys(column.without_repeats() for column in columns)
            if len(self._pool) > _MOST_POOLED:
                self._pool = dict.fromkeys(islice(self._by_reduced_cost(), _MOST_POOLED // 2))

    def _negative_columns(self, tables: list[Floats], below: float) -> Iterator[Column]:
        """For each (customer, load), its route (4) if no smaller kind has a better one."""
        capacities, size = self.relaxation.grid.capacities, self.relaxation.size
        to_beat = np.full((capacities.max() + 1, size), below)
        for kind in np.argsort(capacities, kind="stable").tolist():
            legs, capacity = tables[kind], int(capacities[kind])
            paths = self._pricing.cheapest(legs, capacity, self.incumbent.checkpoint)
            totals = paths + legs[:-1, -1]
            better = totals < to_beat[: capacity + 1]
            to_beat[: capacity + 1][better] = totals[better]
            best = np.argsort(totals[better], kind="stable")[: _MOST_NEW_ENTRIES // size]
            for load, node in np.argwhere(better)[best].tolist():
                yield Column(kind, self._pricing.path(node, load))

    def _by_reduced_cost(self) -> Iterator[Column]:
        """The pool, as far as a column could be part of a better plan than the best so far."""
        columns = list(self._pool)
        reduced = Legs.of(columns, self.relaxation.size).along(self._tables)
        for at in np.argsort(reduced, kind="stable").tolist():
            if not self._bound + max(reduced[at], 0) < self.incumbent.upper_bound:
                return
            yield columns[at]

    def _branch_and_bound(self) -> bool:
        """Take in ever more of the columns. True once no other could give a better plan."""
        incumbent, relaxation = self.incumbent, self.relaxation
        entries = list(valid_entries(incumbent.evaluator, relaxation, self._singles))
        waiting = valid_entries(incumbent.evaluator, relaxation, self._in_time())
        while more := list(islice(waiting, max(len(entries), _FIRST_COLUMNS))):
            entries += more
            if not cover_columns(self._generation, entries):
                return False
        return True

    def _in_time(self) -> Iterator[Column]:
        for column in self._by_reduced_cost():
            self.incumbent.checkpoint()
            yield column
