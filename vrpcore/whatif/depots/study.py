"""Planning the day from each promising set of depots."""

import threading
from collections.abc import Iterator
from itertools import combinations

from vrpcore.model import InputError, Plan, Scenario
from vrpcore.solve import solve
from vrpcore.solvers.facility_location import FacilityLocation, Sites
from vrpcore.solvers.properties import fleet, nothing_to_plan
from vrpcore.whatif.depots.choice import DepotChoice, at_cost
from vrpcore.whatif.study import Effort, Findings, Study

# With no more sites than this, every set is planned.
_FEW_SITES = 5
_SETS_OF_A_SIZE, _SIZES_BEYOND, _MOST_SIZES = 3, 3, 10
_MOST_BREAK_EVENS = 20


def choose_depots(
    scenario: Scenario,
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    stop: threading.Event | None = None,
) -> DepotChoice:
    """Which depots make the day cheapest, what other numbers cost, and the break-even rents.

    Each set of depots that is tried gets `seconds` or `iterations`; one second without either.
    """
    seconds = 1.0 if seconds is None and iterations is None else seconds
    if not isinstance(scenario, Scenario):
        raise InputError.of("not-a-scenario", type=type(scenario).__name__)
    first = solve(checked(scenario), seconds=seconds, iterations=iterations, seed=seed, stop=stop)
    depots = DepotStudy(scenario, first)
    return depots.choice(depots.study.run(Effort(seconds, iterations, seed), stop))


def checked(scenario: Scenario) -> Scenario:
    """The scenario for the first solve. Raises `InputError` if there is nothing to choose."""
    if nothing_to_plan(scenario):
        raise InputError.of("no-depots-to-choose")
    return at_cost(scenario)


class DepotStudy:
    """`first` is a plan that was free to use any depots. The noise is measured on its set."""

    def __init__(self, scenario: Scenario, first: Plan) -> None:
        self._scenario, self._first = at_cost(scenario), first
        homes = {kind.id: home for kind, home in fleet(scenario)}
        used = frozenset(homes[route.vehicle] for route in first.routes)
        used = used or frozenset(homes.values())
        rounds = sum(1 + sum(stop.reload for stop in route.stops) for route in first.routes)
        model = FacilityLocation(self._scenario, rounds)
        sets = sorted({used, *_promising(model, used)}, key=lambda s: (len(s), sorted(s)))
        self.study = Study(
            [_rented(self._scenario, sites) for sites in sets],
            [[site in sites for site in sorted(model.sites)] for sites in sets],
            range(len(sets)),
            repeated=[sets.index(used)],
            known={sets.index(used): first},
        )

    def choice(self, findings: Findings) -> DepotChoice:
        plans = [self._first, *findings.plans.values()]
        return DepotChoice.among(self._scenario, plans, findings.noise)


def _promising(model: FacilityLocation, used: Sites) -> Iterator[Sites]:
    """The best of each size, and for each site the best that decides otherwise about it."""
    if len(model.sites) <= _FEW_SITES:
        for size in range(len(model.sites)):
            yield from map(frozenset, combinations(model.sites, size + 1))
        return
    by_count = model.by_count(used, _SETS_OF_A_SIZE, _SIZES_BEYOND)
    for size in sorted(by_count, key=lambda size: abs(size - len(used)))[:_MOST_SIZES]:
        best, *others = by_count[size]
        yield from (best, *filter(model.has_room, others))

    def otherwise(site: int) -> list[Sites]:
        return model.best_near(used, 1, lambda sites: (site in sites) != (site in used))

    shut = sorted(model.sites - used, key=lambda site: model.estimate(used | {site}))
    for site in [*sorted(used), *shut][:_MOST_BREAK_EVENS]:
        yield from otherwise(site)
        if site in used and model.has_room(rest := used - {site}) and rest:
            yield rest


def _rented(scenario: Scenario, sites: Sites) -> Scenario:
    """Only these depots send vehicles. Their rent is paid anyway, so it keeps no route away."""
    names = {scenario.depots[site].id for site in sites}
    depots = tuple(depot.replace(fixed_cost=0) for depot in scenario.depots)
    vehicles = tuple(k if k.depot in names else k.replace(count=0) for k in scenario.vehicles)
    return scenario.model_copy(update={"depots": depots, "vehicles": vehicles})
