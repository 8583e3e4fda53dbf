import random
import threading
from itertools import combinations, pairwise

import numpy as np
import pytest
from scipy.optimize import linprog

from tests.support.brute_force import best_schedule
from tests.support.proofs import mixed_fleet
from tests.support.scenarios import PAPERS, case, random_scenario
from vrpcore import InputError, Route, Stop, solve
from vrpcore.solvers.exact.fleet import SUPPORTS, VARIANTS, primal_heuristic
from vrpcore.solvers.exact.fleet.incumbent import Incumbent
from vrpcore.solvers.exact.fleet.loads import on_grid
from vrpcore.solvers.method import PAPERS_RULES
from vrpcore.solvers.task import Outcome
from vrpcore.travel import distance_matrix

SUMS = ("cost", "distance", "duration")
MODELLED = ("capacity", "fleet", "counts", "depots", "service", "open", "matrix", "gaps")


def columns(scenario, iterations=20_000, **limits):
    return solve(scenario, method="columns", iterations=iterations, **limits)


@pytest.fixture
def poor_search(monkeypatch):
    """A route for each customer. A good plan would hide a bound that is too high."""

    def one_each(scenario, task):
        kind = max(scenario.vehicles, key=lambda kind: kind.capacity or np.inf)
        routes = [Route(vehicle=kind.id, stops=[Stop(customer=c.id)]) for c in scenario.customers]
        return Outcome(routes), []

    monkeypatch.setattr(primal_heuristic.search, "good_routes", one_each)


@pytest.fixture
def bounds(monkeypatch):
    """Every bound that is claimed."""
    claimed, raise_bound = [], Incumbent.raise_bound

    def note(incumbent, bound):
        claimed.append(bound)
        raise_bound(incumbent, bound)

    monkeypatch.setattr(Incumbent, "raise_bound", note)
    return claimed


def with_odd_loads(scenario, seed):
    rng = random.Random(seed)
    factors = [[1], [0, 1], [0], [1 / 3, 0.999999], [1e-5, 1]][seed % 5]
    customers = [c.replace(delivery=c.delivery * rng.choice(factors)) for c in scenario.customers]
    return scenario.replace(customers=customers)


@pytest.mark.parametrize("seed", range(70))
def test_no_bound_exceeds_the_optimum_under_any_rules(seed, bounds):
    allowed = (*PAPERS, *sorted(SUPPORTS - PAPERS_RULES)) if seed % 2 else PAPERS
    scenario = with_odd_loads(
        random_scenario(seed, 1 + seed % 4, allowed=allowed, objective=SUMS[seed % 3]), seed
    )
    _, unserved, optimum, _ = best_schedule(scenario).score
    plan = columns(scenario, iterations=[2, 5, 4000][seed // 3 % 3])
    if unserved:
        assert (plan.status, plan.lower_bound) == ("partial", None)
    else:
        assert bounds
        assert max(bounds) <= optimum + 1e-5
        assert plan.status != "optimal" or plan.objective <= optimum + 1e-5


@pytest.mark.parametrize("seed", range(20))
def test_proves_the_optimum_under_the_rules_that_it_models(seed, bounds):
    allowed = (*MODELLED, "time_cost", "skills", "allowed_vehicles")
    scenario = random_scenario(seed, 8, allowed=allowed, objective=SUMS[seed % 3])
    best, plan = solve(scenario, method="exact", seconds=300), columns(scenario)
    assert plan.status == best.status
    if best.status == "optimal":
        assert plan.objective == pytest.approx(best.objective)
        assert best.objective - 1 < max(bounds) <= best.objective + 1e-5  # It may be rounded up.


@pytest.mark.parametrize("seed", range(10))
def test_finds_and_proves_the_optimum_without_the_searchs_help(seed, poor_search, bounds):
    scenario = mixed_fleet(seed, 13)
    optimum, plan = solve(scenario, method="exact", seconds=300).objective, columns(scenario, 10**5)
    assert (plan.status, plan.objective) == ("optimal", pytest.approx(optimum))
    assert plan.details["lp_value"] <= optimum + 1e-5
    assert max(bounds) == pytest.approx(optimum)


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_bound_above_a_known_plan_is_an_error(variant, monkeypatch):
    raise_bound = Incumbent.raise_bound
    monkeypatch.setattr(Incumbent, "raise_bound", lambda own, bound: raise_bound(own, 9 * bound))
    with pytest.raises(RuntimeError, match="is false"):
        columns(mixed_fleet(0, 6), options={"variant": variant})


@pytest.mark.parametrize("iterations", [1, 2, 4])
def test_stopped_early_it_gives_the_lagrangian_bound(iterations, poor_search):
    scenario = mixed_fleet(0, 30)
    early, lp_value = columns(scenario, iterations), columns(scenario, 400).details["lp_value"]
    assert early.details["lp_value"] is None
    assert "Lagrangian" in early.details["note"]
    assert lp_value / 2 < early.lower_bound < lp_value


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_lp_value_is_that_of_all_routes_without_two_cycles(variant):
    scenario = mixed_fleet(5, 5)
    scenario = scenario.replace(vehicles=scenario.vehicles[:2])
    distance, loads = distance_matrix(scenario), [0, *(c.delivery for c in scenario.customers)]

    def walks(path, room):
        for j in range(1, 6):
            if j not in path[-2:] and loads[j] <= room:
                yield [*path, j]
                yield from walks([*path, j], room - loads[j])

    routes = [(kind, path) for kind in scenario.vehicles for path in walks([0], kind.capacity)]
    costs = [
        kind.fixed_cost + kind.distance_cost * sum(distance[leg] for leg in pairwise([*path, 0]))
        for kind, path in routes
    ]
    visits = [[-path.count(i) for _, path in routes] for i in range(1, 6)]
    expected = linprog(costs, A_ub=visits, b_ub=[-1] * 5).fun
    plan = columns(scenario, options={"variant": variant})
    assert plan.details["lp_value"] == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(40))
def test_whatever_fits_still_fits_on_the_grid(seed):
    rng = np.random.default_rng(seed)
    loads = (rng.random(7) * 10).round(seed % 6) * 10.0 ** rng.integers(-8, 12)
    loads *= rng.random(7) < 0.8
    capacities = np.array([loads[:2].sum(), loads[2:6].sum(), 0, np.inf])
    grid = on_grid(loads, capacities)
    assert grid.weights.min() >= 1
    assert grid.capacities.max() < 5000
    for chosen in (list(some) for size in range(1, 8) for some in combinations(range(7), size)):
        fits = loads[chosen].sum() <= capacities + 1e-6
        assert (grid.weights[chosen].sum() <= grid.capacities[fits]).all()


def test_says_which_rules_the_bound_leaves_out():
    plan = columns(case("pickup-7"), 2000)
    assert plan.lower_bound <= 384.41
    assert "time windows" in plan.details["note"]


def test_reports_a_rising_bound_and_stops_when_asked():
    stop, seen = threading.Event(), []

    def follow(progress):
        if progress.lower_bound:
            seen.append(progress.lower_bound)
            stop.set()

    plan = solve(mixed_fleet(1, 80), method="columns", seconds=600, stop=stop, on_progress=follow)
    assert plan.status == "feasible"
    assert seen[0] <= plan.lower_bound < plan.objective


def test_a_run_limited_by_iterations_repeats():
    one, other = (columns(mixed_fleet(2, 25), 1000) for _ in range(2))
    assert (one.routes, one.lower_bound) == (other.routes, other.lower_bound)


@pytest.mark.parametrize(
    ("scenario", "cause"),
    [
        (case("completion-12"), "not the objective 'latest_arrival'"),
        (mixed_fleet(0, 1001), "at most 1,000"),
    ],
)
def test_refuses_what_it_cannot_bound(scenario, cause):
    with pytest.raises(InputError, match=f"{cause}.*'search'"):
        columns(scenario)
