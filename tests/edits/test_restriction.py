"""Pins and locks through `solve`."""

import random

import pytest

from tests.support.edits import names, plan_of, random_edit
from tests.support.random_plans import day_with_routes, random_plan
from tests.support.scenarios import day, random_scenario
from vrpcore import InputError, evaluate, solve
from vrpcore.edits import holds
from vrpcore.edits.draft import Draft
from vrpcore.edits.restriction import Restriction
from vrpcore.edits.rows import StopId, VehicleId
from vrpcore.solve import first_plan, refusal_from
from vrpcore.solvers.method import METHODS
from vrpcore.whatif.questions import fair_trial
from vrpcore.whatif.study import Effort


def held(scenario, plan):
    """The locked routes, and each pinned customer with its vehicle."""
    routes = Draft(scenario, plan.routes).routes
    locked = {v: r.stops for v, r in routes.items() if r.locked}
    return locked, {(v, s.customer) for v, r in routes.items() for s in r.stops if s.pinned}


def check_kept(scenario, start, plan):
    assert held(scenario, plan) == held(scenario, start)
    before, after = evaluate(scenario, start), evaluate(scenario, plan)
    assert not {"visits", "unknown", "count"} & {fault.rule for fault in after.faults}
    assert before.faults or not after.faults
    assert [c.id for c in after.unserved] == [entry.customer for entry in plan.unserved]
    assert after.faults or plan.objective == pytest.approx(after.objective)
    assert plan.status != "optimal" and plan.lower_bound is None


@pytest.mark.parametrize("method", METHODS)
def test_a_locked_route_survives_every_method_that_accepts_it(method):
    accepted = 0
    for seed in range(4):
        rules = [{"capacity"}, {"capacity", "pickups", "split"}, {"capacity", "depots", "stock"}]
        rules = [*rules, {"capacity", "traffic", "counts"}][seed]
        scenario = random_scenario(seed, 5, rules, objective="distance")
        start = random_plan(scenario, seed)
        vehicle, trip = (
            next(iter(Draft(scenario, start.routes).routes)),
            evaluate(scenario, start).trips[0],
        )
        start = holds.with_lock(scenario, start, vehicle, True)
        if not refusal_from(method, scenario, start):
            plan = solve(scenario, method=method, start=start, iterations=5, seconds=20)
            check_kept(scenario, start, plan)
            assert trip in evaluate(scenario, plan).trips and plan.method == method
            accepted += len(plan.routes) > 1
    assert accepted


@pytest.mark.parametrize("seed", range(30))
def test_the_search_keeps_pins_and_locks_under_every_rule(seed):
    (scenario, start), rng = day_with_routes(seed), random.Random(seed)
    for _ in range(4 * (seed % 2)):
        start = random_edit(rng, scenario, start)[1]
    stops = [StopId.of(stop) for route in start.routes for stop in route.stops]
    start = holds.with_pins(scenario, start, rng.sample(stops, min(2, len(stops))), True)
    if start.routes and seed % 3:
        start = holds.with_lock(scenario, start, VehicleId.of(rng.choice(start.routes)), True)
    assert start.held
    plan = solve(scenario, start=start, iterations=60)
    check_kept(scenario, start, plan)
    before = evaluate(scenario, start).score
    assert before.broken or evaluate(scenario, plan).score[:2] <= before[:2]


def test_the_rest_is_improved_with_what_the_locked_route_leaves():
    depot = {"stock": 10, "fixed_cost": 100}
    scenario = day([{"delivery": 3}] * 4, {"count": 2}, depot)
    seen = []
    plan = solve(scenario, start=plan_of("C3", "# C1 C0"), iterations=50, on_progress=seen.append)
    assert (names(plan), plan.objective) == (["C2", "# C1 C0"], 110)
    assert "stock" in plan.unserved[0].reason or "left" in plan.unserved[0].reason
    last = [progress for progress in seen if progress.objective is not None][-1]
    assert last.objective == last.plan.objective and names(last.plan)[1] == "# C1 C0"


@pytest.mark.parametrize("method", ["search", "exact", "columns"])
def test_pinned_stops_stay_apart_though_one_van_would_be_cheaper(method):
    start = plan_of("C3* C0", "C1* C2")
    plan = solve(day([{}] * 4, {"fixed_cost": 9}), method=method, start=start, iterations=50)
    assert plan.objective == 30 and "C3*" in names(plan)[0] and "C1*" in names(plan)[1]
    assert (plan.status, plan.lower_bound) == ("feasible", None)


def test_a_method_that_cannot_keep_a_pin_says_so():
    with pytest.raises(InputError, match="cannot keep a stop pinned"):
        solve(day([{}] * 3), method="savings", start=plan_of("C0*", "C1 C2"))


@pytest.mark.parametrize("method", ["search", "exact"])
def test_a_pinned_stop_is_served_before_two_others(method):
    scenario = day(
        [{"delivery": 5}, {"delivery": 5}, {"delivery": 9}], {"count": 1, "capacity": 10}
    )
    assert names(solve(scenario, method=method, start=plan_of("C2*"), iterations=50)) == ["C2*"]


@pytest.mark.parametrize("needs", [{"latest": 0.5}, {"skills": ["crane"]}, {"delivery": 99}])
@pytest.mark.parametrize("route", ["C0*", "# C0"])
def test_what_is_held_stays_though_it_breaks_a_rule(needs, route):
    scenario = day([needs, {}, {}], {"capacity": 10})
    plan = solve(scenario, start=plan_of("C1", route), iterations=20)
    assert held(scenario, plan) == held(scenario, plan_of("C1", route))
    assert len(plan.details["broken_rules"]) == 1 and not plan.unserved


def test_the_other_visit_of_a_locked_one_is_still_made():
    scenario = day([{"delivery": 1, "pickup": 1}, {}], split_visits=True)
    plan = solve(scenario, start=plan_of("# C0:delivery", "C0:pickup", "C1"), iterations=20)
    assert names(plan) in (["# C0:delivery", "C0:pickup C1"], ["# C0:delivery", "C1 C0:pickup"])


def test_a_locked_route_loses_a_cancelled_stop_and_takes_no_new_one():
    scenario = day([{}, {}], {"count": 1})
    for plan in solve(scenario, start=(start := plan_of("# C9 C1"))), first_plan(scenario, start):
        assert names(plan) == ["# C1"]
        assert plan.unserved[0].reason == "It would fit on the route of Van 1, which is locked."


def test_putting_a_pinned_stop_back_never_breaks_a_rule_that_the_start_kept():
    scenario = day([{"delivery": 2}, {"delivery": 2}, {"delivery": 3}], depot={"stock": 4})
    restriction = Restriction(scenario, plan_of("C2*"))
    assert names(restriction.whole(plan_of("C0 C1"))) == ["C2*"]


def test_a_study_keeps_the_locks_of_the_plan_that_it_is_about():
    scenario, start = day([{}] * 4), plan_of("# C2 C0", "C1 C3")
    study = fair_trial([scenario, scenario.replace(open_routes=True)], [start, None])
    plans = study.run(Effort(iterations=10)).plans
    assert [names(plan)[0] for plan in plans.values()] == ["# C2 C0"] * 2
