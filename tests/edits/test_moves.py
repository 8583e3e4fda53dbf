"""Moves by hand, on small days and on random ones with every rule."""

import math
import random
from collections import Counter

import pytest

from tests.support.edits import names, plan_of, random_edit, stop_ids
from tests.support.random_plans import random_day
from tests.support.scenarios import day
from vrpcore import InputError, Plan, evaluate
from vrpcore.edits import holds, moves
from vrpcore.edits.draft import Draft
from vrpcore.edits.rows import StopId, VehicleId, rows_of

A, B, C, D = (StopId(f"C{n}") for n in range(4))
ONE, TWO, THREE = (VehicleId("Van", n) for n in (1, 2, 3))
LINE = day([{}, {}, {}, {}])


@pytest.mark.parametrize("seed", range(25))
def test_no_edit_loses_or_doubles_a_customer(seed):
    (scenario, plan), rng = random_day(seed), random.Random(seed)
    for _ in range(12):
        locked = [route.stops for route in plan.routes if route.locked]
        name, plan = random_edit(rng, scenario, plan)
        schedule, visits = evaluate(scenario, plan), Counter(s.customer for s in stop_ids(plan))
        listed = [*visits, *(entry.customer for entry in plan.unserved)]
        assert sorted(listed) == sorted(customer.id for customer in scenario.customers)
        assert not {"visits", "unknown", "count", "start"} & {f.rule for f in schedule.faults}
        where = {s.customer: n for n, route in enumerate(plan.routes) for s in route.stops}
        assert all(where.get(s.sender) == where.get(s.receiver) for s in scenario.shipments)
        assert all(route.stops and not route.stops[0].reload for route in plan.routes)
        assert name in ("lock", "pin") or locked == [r.stops for r in plan.routes if r.locked]
        assert Plan.from_dict(plan.to_dict()).to_dict() == plan.to_dict()
        if plan.objective:
            assert plan.objective == pytest.approx(schedule.objective)


@pytest.mark.parametrize("seed", range(25))
def test_the_best_place_is_as_good_as_any_that_a_drag_reaches(seed):
    assert any(compare_with_drags(*random_day(draw)) for draw in range(seed, 10_000, 1000))


def compare_with_drags(scenario, plan):
    """Says whether there was anything to compare."""
    compared = False
    ends = {end for s in scenario.shipments for end in (s.sender, s.receiver)}
    for stop in [stop for stop in stop_ids(plan) if stop.customer not in ends][:2]:
        without = moves.left_out(scenario, plan, [stop.customer])
        if evaluate(scenario, without).faults:
            continue
        draft = Draft(scenario, without.routes)
        dragged = [
            evaluate(scenario, moves.moved(scenario, without, [stop], vehicle, position))
            for vehicle in draft.unlocked()
            for position in range(len(rows_of(draft.route(vehicle))) + 1)
        ]
        best = min((each.objective for each in dragged if not each.faults), default=math.inf)
        first = moves.options(scenario, without, stop)[0]
        found = evaluate(scenario, first.plan)
        assert bool(first.faults) == bool(found.faults)
        if best < math.inf:
            assert not found.faults and found.objective <= best + 1e-6
            assert first.extra == pytest.approx(found.objective - without.objective)
            compared = True
    return compared


def test_a_stop_goes_before_the_row_that_it_is_dropped_on():
    plan = plan_of("C0 C1 C2", "C3")
    assert names(moves.moved(LINE, plan, [A], ONE, 2)) == ["C1 C0 C2", "C3"]
    assert names(moves.moved(LINE, plan, [C, A], TWO, 0)) == ["C1", "C2 C0 C3"]
    assert names(moves.moved(LINE, plan, [D], ONE, 3)) == ["C0 C1 C2 C3"]
    assert moves.moved(LINE, plan, [B], ONE, 1) is moves.shifted(LINE, plan, A, False) is plan


def test_a_vehicle_keeps_its_number_when_an_earlier_one_empties():
    plan = moves.moved(LINE, plan_of("C0", "C1 C2 C3"), [A], TWO)
    assert [trip.name for trip in evaluate(LINE, plan).trips] == ["Van 2"]
    assert list(Draft(LINE, plan.routes).spare()) == [ONE]


def test_a_move_that_breaks_a_rule_is_made_and_marked():
    timed = day([{"latest": 1}, {}, {}, {}])
    plan = moves.shifted(timed, plan_of("C0 C1 C2 C3"), A, later=True)
    assert names(plan) == ["C1 C0 C2 C3"] and plan.objective == 10
    assert [fault["rule"] for fault in plan.details["broken_rules"]] == ["window"]
    assert not moves.shifted(timed, plan, A, later=False).details


def test_a_shipment_changes_vehicle_and_leaves_the_plan_whole():
    scenario = LINE.replace(shipments=[{"from": "C3", "to": "C0", "load": 1}])
    plan = plan_of("C3 C0", "C1 C2")
    assert names(moves.moved(scenario, plan, [A], TWO, 2)) in (["C1 C2 C3 C0"], ["C1 C3 C2 C0"])
    assert names(moves.moved(scenario, plan, [A], TWO, 0)) == ["C3 C0 C1 C2"]
    assert [e.customer for e in moves.left_out(scenario, plan, ["C0"]).unserved] == ["C0", "C3"]


def test_a_reload_outlasts_the_stop_behind_it_and_is_added_where_it_is_needed():
    scenario = day([{"delivery": 5}] * 4, {"capacity": 10, "max_reloads": 1, "count": 1})
    plan = plan_of("C0 C1 | C2 C3")
    assert names(moves.left_out(scenario, plan, ["C2"])) == ["C0 C1 | C3"]
    assert names(moves.shifted(scenario, plan, C, later=False)) == ["C0 C1 C2 | C3"]
    assert names(moves.with_reload(scenario, plan, C, False)) == ["C0 C1 C2 C3"]
    assert names(moves.with_reload(scenario, plan, B, True)) == ["C0 | C1 | C2 C3"]
    full = moves.left_out(scenario, plan, ["C2", "C3"])
    assert names(full) == ["C0 C1"]
    assert not evaluate(scenario, added := moves.moved(scenario, full, [D], ONE)).faults
    assert "|" in names(added)[0]


def test_one_of_two_visits_moves_alone_but_both_are_left_out():
    scenario = day([{"delivery": 1, "pickup": 1}, {}], split_visits=True)
    plan = plan_of("C0:delivery C1 C0:pickup")
    apart = moves.moved(scenario, plan, [StopId("C0", "pickup")], TWO)
    assert names(apart) == ["C0:delivery C1", "C0:pickup"]
    assert names(gone := moves.left_out(scenario, apart, ["C0"])) == ["C1"]
    assert names(moves.moved(scenario, gone, [A], ONE, 0)) == ["C0 C1"]


def test_the_start_and_the_breaks_follow_the_stops():
    lunch = {"breaks": [{"earliest": 150, "latest": 160, "duration": 30}]}
    scenario = day([{"latest": 50}, {"earliest": 300}], lunch, flexible_start=True)
    together = moves.moved(scenario, plan_of("C0", "C1"), [B], ONE)
    assert not evaluate(scenario, together).faults and 150 <= together.routes[0].breaks[0] <= 160
    (alone,) = evaluate(scenario, moves.left_out(scenario, together, ["C0"])).trips
    assert (alone.start, alone.breaks) == (298, ())


def test_a_locked_route_neither_takes_nor_gives_a_stop():
    plan = holds.with_lock(LINE, plan_of("C0 C1", "C2 C3"), ONE, True)
    for stop, vehicle in ((A, TWO), (C, ONE), (A, ONE)):
        with pytest.raises(InputError, match="Van 1 is locked"):
            moves.moved(LINE, plan, [stop], vehicle, 0)
    assert {option.trip for option in moves.options(LINE, plan, C)} == {"Van 2", "Van 3"}


def test_the_places_come_with_their_extra_cost_and_those_that_break_a_rule_last():
    scenario = day([{"delivery": 6}, {"delivery": 1}, {"delivery": 6}], {"capacity": 9, "count": 3})
    options = moves.options(scenario, plan_of("C0 C1", "C2"), A)
    assert [(o.trip, o.extra, len(o.faults)) for o in options[:3]] == [
        ("Van 1", 0, 0),
        ("Van 3", 2, 0),
        ("Van 2", 0, 1),
    ]
    assert options[0].after == "C1"
