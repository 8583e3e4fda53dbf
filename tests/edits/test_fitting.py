"""Late orders and cancellations, with nobody else moved."""

import pytest

from tests.support.edits import names, plan_of
from tests.support.random_plans import random_day
from tests.support.scenarios import day
from vrpcore import evaluate
from vrpcore.edits import moves
from vrpcore.edits.fitting import fitted
from vrpcore.whatif.transforms import with_places


def orders(plan, without):
    stops = ([s.customer for s in r.stops if s.customer not in without] for r in plan.routes)
    return [each for each in stops if each]


@pytest.mark.parametrize("seed", range(30))
def test_nobody_else_moves_for_a_cancellation_or_a_late_order(seed):
    scenario, plan = random_day(seed)
    name = scenario.customers[seed % 8].id
    gone = {name}.union(*(e for s in scenario.shipments if name in (e := {s.sender, s.receiver})))
    fewer = with_places(scenario, [n for n, p in enumerate(scenario.places) if p.id not in gone])
    cancelled = fitted(scenario, plan, fewer)
    assert set(cancelled.cancelled) == gone and orders(cancelled.plan, ()) == orders(plan, gone)
    late = fitted(fewer, cancelled.plan, scenario)
    assert {*late.placed, *late.unplaced} == gone and orders(late.plan, gone) == orders(plan, gone)
    faults = evaluate(scenario, late.plan).faults
    assert len(faults) <= len(evaluate(fewer, cancelled.plan).faults)
    assert set(late.unplaced) <= {entry.customer for entry in late.plan.unserved}


def vans(*loads, count=2, **fields):
    customers = [{"delivery": load} for load in loads]
    customers[-1] |= fields
    return day(customers, {"capacity": 10, "count": count})


def test_a_late_order_takes_the_cheapest_place_that_has_room():
    fit = fitted(vans(4, 9), plan_of("C0", "C1"), vans(4, 9, 5))
    assert (fit.placed, fit.plan.objective) == (("C2",), 10) and "C2" in names(fit.plan)[0]


def test_it_is_left_out_if_there_is_no_room_or_only_on_a_locked_route_or_above_its_price():
    assert fitted(vans(6, 9), plan_of("C0", "C1"), vans(6, 9, 5)).unplaced == ("C2",)
    locked = fitted(vans(4, 9), plan_of("# C0", "C1"), vans(4, 9, 5)).plan
    assert locked.unserved[0].reason == "It would fit on the route of Van 1, which is locked."
    assert fitted(vans(4, 9), plan_of("C0", "C1"), vans(4, 9, 5, skip_cost=3.9)).unplaced
    assert fitted(vans(4, 9), plan_of("C0", "C1"), vans(4, 9, 5, skip_cost=4.1)).placed


def test_an_order_that_has_grown_moves_only_if_it_must_and_may():
    before, plan = vans(4, 1, 5), plan_of("C0 C2", "C1")
    assert names(fitted(before, plan, vans(4, 1, 6)).plan) == names(plan)
    assert names(fitted(before, plan, vans(4, 1, 7)).plan)[0] == "C0"
    pinned = fitted(before, plan_of("C0 C2*", "C1"), vans(4, 1, 7)).plan
    assert names(pinned) == ["C0 C2*", "C1"] and pinned.details["broken_rules"]


def test_a_stop_that_was_taken_off_by_hand_stays_off():
    plan = moves.left_out(vans(1, 1), plan_of("C0 C1"), ["C0"])
    (entry,) = fitted(vans(1, 1), plan, vans(1, 1, 1)).plan.unserved
    assert (entry.customer, entry.reason) == ("C0", "It was taken off its route by hand.")
