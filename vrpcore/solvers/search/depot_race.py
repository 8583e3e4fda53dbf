"""Which depots to open. A depot's fixed cost is saved only with its last route and earned only by
many, so no single iteration sees the gain. Instead facility location proposes sets of depots, and
short searches race them by successive halving."""

import math
from typing import NamedTuple

import numpy as np

from vrpcore.solvers.facility_location import FacilityLocation, Sites
from vrpcore.solvers.search.annealing import Annealer
from vrpcore.solvers.search.tours import Tour
from vrpcore.solvers.search.tuning import TINY, WARM
from vrpcore.solvers.search.worker import Solution

_SHARE, _PROPOSING_SHARE = 0.35, 0.1
# In legs. Annealing opens and closes a depot that costs less by itself.
_LEAST_FIXED_COST = 2
_ITERATIONS_PER_CUSTOMER = 25
_LEAST_ENTRANTS, _MOST_ENTRANTS = 2, 16


class _Entrant(NamedTuple):
    sites: Sites
    best: Solution
    price: float = math.inf  # Of its best plan; if that misses someone, of its last.


def race_depots(annealer: Annealer, random: np.random.Generator, until: float) -> None:
    """Find a good set of depots, and keep the rest of the search to it."""
    workers, budget, problem = annealer.workers, annealer.budget, annealer.workers.problem
    homes = np.unique(problem.kinds.depot)
    cheap = frozenset(
        homes[problem.depot_costs[homes] <= _LEAST_FIXED_COST * annealer.leg_price].tolist()
    )
    if problem.scenario.objective != "cost" or len(homes) in (1, len(cheap)):
        return
    whole = until - budget.spent
    end = budget.spent + _SHARE * whole
    effort = _SHARE * whole * budget.expected_iterations / len(workers.customers)
    # The first of about four rounds gives each entrant its iterations.
    size = int(np.clip(effort / 4 / _ITERATIONS_PER_CUSTOMER, _LEAST_ENTRANTS, _MOST_ENTRANTS))
    entrants = [_Entrant(sites, annealer.best) for sites in _proposals(annealer, size, cheap)]
    if [entrant.sites for entrant in entrants] == [_depots_of(annealer, annealer.best.tours)]:
        rounds = 0
    else:
        rounds = max(math.ceil(math.log2(len(entrants))), 1)
    for done in range(rounds):
        begun = budget.spent
        each = (end - begun) / (rounds - done) / len(entrants)
        for number, entrant in enumerate(entrants):
            if annealer.running(end):
                entrants[number] = _run(annealer, entrant, random, begun + (number + 1) * each)
        entrants = _better_half(entrants)
    used = _depots_of(annealer, annealer.best.tours)
    _rent(annealer, used | cheap)
    if annealer.best.score.missed or problem.customers <= TINY:
        workers.vehicles = problem.kinds.count
    workers.start_from(annealer.best.tours)
    annealer.set_constraints(soft=annealer.best.score.missed > 0)


def _proposals(annealer: Annealer, size: int, cheap: Sites) -> list[Sites]:
    """The best by the estimate. The best of each other size and today's set run too, since the
    estimate can be wrong about how many depots it takes."""
    problem, budget, tours = annealer.workers.problem, annealer.budget, annealer.best.tours
    task = budget.task
    deadline = task.elapsed + budget.seconds_for(_PROPOSING_SHARE)
    rounds = sum(1 + len(tour.reloads) for tour in tours)
    model = FacilityLocation(problem.scenario, rounds, lambda: task.over or task.elapsed > deadline)
    now = _depots_of(annealer, tours) or model.sites
    leaders = [sets[0] for sets in model.by_count(now, 2, beyond=1).values()]
    leaders.sort(key=model.estimate)
    ranked = model.best_near(leaders[0], size, lambda sites: True)
    able = [sites for sites in (*leaders[:3], now, *ranked) if model.has_room(sites)] or [now]
    return list(dict.fromkeys(sites | cheap for sites in able))[:size]


def _run(
    annealer: Annealer, entrant: _Entrant, random: np.random.Generator, until: float
) -> _Entrant:
    workers, fresh = annealer.workers, entrant.price == math.inf
    homes = workers.problem.kinds.depot
    tours = [tour for tour in entrant.best.tours if homes[tour.kind] in entrant.sites]
    if fresh and entrant.sites - _depots_of(annealer, tours):
        tours = []  # A new depot would win few customers from finished routes.
    _rent(annealer, entrant.sites)
    annealer.set_constraints(soft=False)
    workers.start_from(tours)
    for worker in workers:
        worker.rebuild(random.permutation(workers.customers))
    built = workers.best()
    annealer.update_best()
    # Where stock is tight, only overdrawing it leads from one good plan to another.
    annealer.set_constraints(soft=True)
    annealer.cool(3 * WARM, 2 * annealer.cold, until, pool_from=math.inf)
    best = min(built, workers.best(), key=lambda solution: solution.score)
    state = workers.main.state
    last = state["total"] + state["depots_price"] + state["skip_cost"]
    return _Entrant(entrant.sites, best, float(last) if best.score.missed else best.score.objective)


def _better_half(entrants: list[_Entrant]) -> list[_Entrant]:
    """The cheapest stays even if it misses someone: with stock this tight it may need longer."""
    cheapest = min(entrants, key=lambda entrant: entrant.price)
    kept = sorted(entrants, key=lambda entrant: entrant.best.score)[: (len(entrants) + 1) // 2]
    return kept if cheapest in kept else [*kept, cheapest]


def _depots_of(annealer: Annealer, tours: list[Tour]) -> Sites:
    return frozenset(int(annealer.workers.problem.kinds.depot[tour.kind]) for tour in tours)


def _rent(annealer: Annealer, sites: Sites) -> None:
    workers, kinds = annealer.workers, annealer.workers.problem.kinds
    workers.vehicles = kinds.count * np.isin(kinds.depot, list(sites))
    for worker in workers.all:
        worker.rented = sorted(sites)
