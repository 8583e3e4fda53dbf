"""The method `exact`: the best route through every set of customers, then the best partition."""

import math
from functools import cache

from vrpcore.messages import Message
from vrpcore.model import Route, Scenario
from vrpcore.solvers import properties
from vrpcore.solvers.bounds import latest_arrival_bound
from vrpcore.solvers.exact.first_plan import by_insertion
from vrpcore.solvers.exact.subsets.kernels import TIE
from vrpcore.solvers.exact.subsets.partition import Partition, counts_that_bind, table_sizes
from vrpcore.solvers.exact.subsets.paths import Paths, may_wait, quickest_is_best, ways
from vrpcore.solvers.method import PAPERS_RULES
from vrpcore.solvers.task import REPORT_SECONDS, Outcome, Standing, Task

SUPPORTS = PAPERS_RULES - {"pickups", "stock"} | {
    "allowed_vehicles", "end_depot", "max_distance", "max_stops", "measures", "open_route",
    "parking", "several_windows", "shifts", "skills", "speed_factor",
}  # fmt: skip
MOST_CUSTOMERS = 20
MOST_WITH_TRADE_OFFS = 16
_MOST_TABLE_ENTRIES = 4 << 20
_MOST_STATES = 8 << 20
_MOST_TRIALS = 4e9
_MOST_COMBINATIONS = 20_000


def obstacle(scenario: Scenario) -> Message | None:
    if scenario.flexible_start and (may_wait(scenario) or scenario.traffic):
        return Message("exact-flexible")
    if any(customer.picks_up for customer in scenario.customers):
        return Message("exact-rule", rule="pickups")
    if scenario.traffic and any(customer.parking for customer in scenario.customers):
        return Message("exact-parking")
    size, fleet = len(scenario.customers), properties.fleet(scenario)
    most, depots, when = MOST_CUSTOMERS, "", ""
    if size <= most:
        if not quickest_is_best(scenario):
            most, when = MOST_WITH_TRADE_OFFS, Message("exact-size-trade-off")
        if (count := len(set(ways(scenario).values()))) > 1:
            most -= math.ceil(math.log2(count))
            by_depot = count == len({home for _, home in fleet})
            depots = Message("exact-size-depots" if by_depot else "exact-size-ways", count=count)
    if size > most:
        return Message("exact-size", most=most, depots=depots, when=when, size=size)
    too_varied = Message("exact-kinds", size=size, kinds=len(fleet))
    if math.prod(count + 1 for count in counts_that_bind(scenario)) > _MOST_COMBINATIONS:
        return too_varied
    states, trials = table_sizes(scenario)
    if len(fleet) << size > _MOST_TABLE_ENTRIES or states > _MOST_STATES or trials > _MOST_TRIALS:
        return too_varied
    return None


@cache
def prepare() -> None:
    run(properties.tiny_scenario(), Task())


def run(scenario: Scenario, task: Task) -> Outcome:
    """Prove the optimum. It counts no iterations; cut short, it gives a plain plan, unproved."""
    if properties.nothing_to_plan(scenario):
        return Outcome([], proved=True)
    proof = _Proof(scenario, task)
    try:
        return Outcome(proof.best_routes(), proved=True, lower_bound=proof.bound)
    except _Interrupted:
        if proof.routes is None:
            return Outcome(by_insertion(scenario), details={"note": Message("note-proof-ended")})
        details = {"note": Message("note-cost-unproved")}
        return Outcome(proof.routes, proof.bound is not None, proof.bound, details)


class _Interrupted(Exception):
    """The time is up, or someone has asked to stop."""


class _Proof:
    def __init__(self, scenario: Scenario, task: Task) -> None:
        self.scenario, self.task = scenario, task
        self.routes: list[Route] | None = None
        self.bound: float | None = None
        self._reported = task.elapsed

    def best_routes(self) -> list[Route]:
        scenario, fleet = self.scenario, properties.fleet(self.scenario)
        way_of = ways(scenario)
        shared = {
            way: Paths(scenario, way, lambda share: self._checkpoint(share / 2))
            for way in set(way_of.values())
        }
        paths = [(shared[way_of[kind.id]], kind) for kind, _ in fleet]
        partition = Partition(scenario, lambda share: self._checkpoint((1 + share) / 2))

        def routes(chosen: list[tuple[int, int]]) -> list[Route]:
            return [
                paths[kind][0].route(fleet[kind][0], best[kind].label[served])
                for kind, served in chosen
            ]

        finish_by, all_served = math.inf, True
        if properties.minimises_a_maximum(scenario):
            best = [own.earliest_finishes(kind) for own, kind in paths]
            bound = latest_arrival_bound(scenario) if scenario.objective == "latest_arrival" else 0
            earliest = partition.least_maximum(best, bound or 0.0)
            self.routes = routes(earliest.routes)
            self.bound = None if earliest.left_out else earliest.value
            self._report(0.5)
            finish_by, all_served = earliest.value * (1 + 1e-13) + 2 * TIE, not earliest.left_out
        best = [own.cheapest(kind, finish_by) for own, kind in paths]
        return routes(partition.least_total(best, all_served=all_served).routes)

    def _checkpoint(self, fraction: float) -> None:
        if self.task.over:
            raise _Interrupted
        if self.task.elapsed > self._reported + REPORT_SECONDS:
            self._report(fraction)

    def _report(self, fraction: float) -> None:
        self._reported, routes = self.task.elapsed, self.routes
        if routes and self.bound is not None:
            self.task.report(Standing(fraction, self.bound, 0, self.bound, lambda: routes))
        else:
            self.task.report(Standing(fraction))
