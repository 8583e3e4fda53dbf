"""A dispatcher's rules, on days worked out on paper. A unit of distance takes a minute."""

import pytest

from tests.support.scenarios import RULES, day, random_scenario
from vrpcore import InputError, Plan, Route, evaluate, solve
from vrpcore.evaluation.evaluator import Evaluator
from vrpcore.evaluation.timing import retimed

LUNCH = {"breaks": [{"earliest": 10, "latest": 30, "duration": 15}]}
SHIPMENT = {"shipments": [{"from": "C0", "to": "C1", "load": 3, "extra_load": {"m3": 2}}]}
HOME = {"depots": [{"id": "Hub", "x": 0, "y": 0}, {"id": "Home", "x": 9, "y": 0, "close": 8}]}


def driven(scenario, stops="0", **route):
    """`stops` has a digit for each customer, after a "+" if the vehicle reloads first."""
    listed = [{"customer": f"C{s[-1]}", "reload": s[0] == "+"} for s in stops.split()]
    return evaluate(scenario, Plan(routes=[{"vehicle": "Van", "stops": listed} | route]))


def test_each_round_has_its_own_load_and_waits_for_its_goods():
    customers = [
        {"x": 10, "delivery": 4, "pickup": 1, "extra_delivery": {"m3": 2}, "ready": 5},
        {"x": 20, "delivery": 5, "extra_pickup": {"m3": 3}, "ready": 60, "parking": 2},
    ]
    schedule = driven(day(customers, {"capacity": 5, "max_reloads": 1, "reload_time": 7}), "0 +1")
    (trip,) = schedule.trips
    first, reload, second = trip.activities
    assert (schedule.faults, schedule.stock_used, trip.distance) == ((), {"Hub": 9}, 60)
    assert (trip.departure, first.arrive, reload.arrive, reload.end, reload.leave) == (
        5,
        15,
        25,
        32,
        60,
    )
    assert (second.driving, second.arrive, trip.end, trip.places) == (20, 82, 102, [0, 1, 0, 2, 0])
    assert [trip.start_load, first.load, reload.load, second.load] == [4, 1, 5, 0]
    aboard = trip.extra_start_load, first.extra_aboard, reload.extra_aboard, second.extra_aboard
    assert [loads["m3"] for loads in aboard] == [2, 0, 0, 3]


@pytest.mark.parametrize(
    ("customer", "begin", "expected"),
    [
        ({"x": 20}, 10, (35, 35, 55, "road")),
        ({"x": 5, "earliest": 40}, 12, (5, 40, 45, "arrived")),
        ({"x": 5, "service": 30}, 12, (5, 27, 62, "arrived")),
        ({"x": 15, "service": 5}, 20, (15, 15, 50, "leaving")),
        ({"x": 8, "parking": 4, "service": 20}, 10, (27, 27, 55, "arrived")),
    ],
)
def test_a_break_pauses_driving_parking_and_waiting_and_puts_off_a_visit(customer, begin, expected):
    schedule = driven(day([customer], LUNCH), breaks=[begin])
    (trip,) = schedule.trips
    assert schedule.faults == ()
    assert (trip.visits[0].arrive, trip.visits[0].begin, trip.end, trip.breaks[0].where) == expected


def test_a_slow_vehicle_is_slowed_by_traffic_too_and_rests_through_the_jam():
    traffic = {"starts": [0, 10, 30], "profiles": [[1, 0.2, 1]]}
    scenario = day([{"x": 10}], LUNCH | {"speed_factor": 0.5}, traffic=traffic)
    assert driven(scenario, breaks=[10]).trips[0].visits[0].arrive == 39


def test_a_visit_takes_the_first_window_that_it_can_meet():
    (trip,) = driven(day([{"x": 10, "windows": [[0, 5], [20, 25], [40, 45]]}])).trips
    assert (trip.visits[0].begin, trip.visits[0].window) == (20, (20, 25))


def test_the_cost_has_the_depots_in_use_and_the_skipped():
    customers = [{}, {"skip_cost": 7}, {"priority": 2.5}]
    scenario = day(customers, depot={"fixed_cost": 100})
    assert driven(scenario).score == (0, 2.5, 109, 109)
    assert driven(scenario.replace(objective="distance")).score == (0, 3.5, 2, 102)


@pytest.mark.parametrize(
    ("scenario", "stops", "route", "rule"),
    [
        (day([{"x": 20}], LUNCH), "0", {}, "break"),
        (day([{"x": 20}], LUNCH), "0", {"breaks": [31]}, "break"),
        (day([{"x": 2}], LUNCH), "0", {"breaks": [10]}, "break"),
        (day([{"x": 2}]), "0", {"breaks": [10]}, "break"),
        (day([{}, {}]), "0 +1", {}, "reloads"),
        (day([{}], {"max_reloads": 1}), "+0", {}, "reloads"),
        (day([{}, {}], **SHIPMENT), "0", {}, "shipment"),
        (day([{}, {}], **SHIPMENT), "1 0", {}, "shipment"),
        (day([{}, {}], {"max_reloads": 1}, **SHIPMENT), "0 +1", {}, "shipment"),
        (day([{}, {}], {"extra_capacity": {"m3": 1}}, **SHIPMENT), "0 1", {}, "capacity"),
        (day([{"skills": ["cold"]}]), "0", {}, "skills"),
        (day([{"vehicles": []}]), "0", {}, "vehicle"),
        (day([{}], {"shift_start": 5}), "0", {"start": 0}, "start"),
        (day([{}], {"shift_end": 1}), "0", {}, "shift"),
        (day([{}], {"end_depot": "Home"}, open_routes=True, **HOME), "0", {}, "close"),
        (day([{}], {"max_distance": 1}), "0", {}, "distance"),
        (day([{}, {}], {"max_stops": 1}), "0 1", {}, "stops"),
    ],
)
def test_each_rule_is_held(scenario, stops, route, rule):
    assert {fault.rule for fault in driven(scenario, stops, **route).faults} == {rule}


@pytest.mark.parametrize(
    ("customers", "vehicle", "rules", "named"),
    [
        ([{"windows": [[5, 9], [7, 12]]}], {}, {}, "Customer 'C0': windows must be in order"),
        ([{"windows": [[9, 5]]}], {}, {}, "Customer 'C0': in windows, one ends before"),
        ([{"windows": [[5, 9]], "latest": 9}], {}, {}, "windows and latest cannot both"),
        ([{"windows": [[5, 9, 12]]}], {}, {}, "windows[0] must have 2 entries"),
        ([{"priority": 0}], {}, {}, "Customer 'C0': priority must be at least"),
        (
            [{"vehicles": ["Vann"]}],
            {},
            {},
            "its vehicles 'Vann' does not exist. Did you mean 'Van'?",
        ),
        ([{"skills": "cold"}], {}, {}, "Customer 'C0': skills must be a list"),
        ([{"extra_delivery": {"m3": -1}}], {}, {}, "extra_delivery.m3 must be at least 0"),
        ([], {"shift_start": 9, "shift_end": 5}, {}, "Vehicle 'Van': the window ends before"),
        ([], {"open_route": True, "end_depot": "Hub"}, {}, "open_route and end_depot cannot both"),
        ([], {"end_depot": "Home"}, {}, "its end_depot 'Home' does not exist"),
        ([], {"breaks": LUNCH["breaks"] * 2}, {}, "Vehicle 'Van': in breaks, number 2"),
        ([], {"breaks": LUNCH["breaks"] * 5}, {}, "breaks has 5 entries"),
        ([], {"breaks": [{"earliest": 5, "latest": 9}]}, {}, "breaks[0].duration is missing"),
        ([], {"extra_capacity": dict.fromkeys("abcdefgh", 1)}, {}, "the limit is 7"),
        ([{}], {}, SHIPMENT, "Shipment number 1: its to 'C1' does not exist"),
        ([{}, {"delivery": 1}], {}, SHIPMENT, "Customer 'C1': delivery must be left out"),
        (
            [{}, {}],
            {},
            {"shipments": SHIPMENT["shipments"] * 2},
            "Shipment number 2: its from 'C0'",
        ),
        ([{}], {}, {"shipments": [{"from": "C0", "to": "C0"}]}, "the same customer"),
        ([{}], {}, {"shipments": [{"from": "C0"}]}, "Shipment number 1: to is missing"),
    ],
)
def test_a_contradiction_names_its_record_and_field(customers, vehicle, rules, named):
    with pytest.raises(InputError) as error:
        day(customers, vehicle, **rules)
    assert named in str(error.value)


# In the scenario of seed 7, nobody is served.
@pytest.mark.parametrize("seed", [*range(7), *range(8, 21)])
def test_routes_without_their_break_times_get_times_that_keep_the_rules(seed):
    rules = set(RULES) - {"traffic", "flexible", "matrix", "split"}
    scenario = random_scenario(seed, 20, rules=rules - {"several_windows", "skills"})
    evaluator = Evaluator(scenario)
    routes = solve(scenario, iterations=300).routes
    assert routes
    for route in routes:
        assert retimed(evaluator, route) == route
        assert not evaluator.breaks_a_rule(
            retimed(evaluator, Route(vehicle=route.vehicle, stops=route.stops))
        )
