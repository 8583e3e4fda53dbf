from itertools import pairwise

import pytest

from tests.support.ruled_day import PLAN, SCENARIO
from vrpcore import Customer, Depot, Plan, Route, Scenario, Stop, Traffic, Travel, Vehicle
from vrpcore.display.map.legs import along, legs_of, whereabouts
from vrpcore.ui.map import projection_of
from vrpcore.whatif.runs import Run

DAY = Scenario(
    travel=Travel(kind="lp", speed=60),
    depots=[Depot(id="Hub", x=0, y=0, open=100)],
    vehicles=[Vehicle(id="Van", depot="Hub")],
    customers=[Customer(id="A", x=30, y=0, earliest=140, service=10)],
)


def at(time, scenario=DAY):
    run = Run(scenario, Plan(routes=[Route(vehicle="Van", stops=[Stop(customer="A")])]))
    projection = projection_of(scenario)
    point, doing = whereabouts(scenario, projection, legs_of(run, projection)["Van 1"], time)
    return pytest.approx(point[0]), doing


@pytest.mark.parametrize(
    ("time", "x", "doing"),
    [
        (90, 0, "has not left yet"),
        (110, 10, "is driving to A"),
        (135, 30, "is waiting at A"),
        (145, 30, "is at A"),
        (170, 10, "is driving to Hub"),
        (200, 0, "has finished"),
    ],
)
def test_the_clock_finds_the_vehicle(time, x, doing):
    assert at(time) == (x, doing)


def test_an_open_route_ends_at_its_last_stop():
    assert at(170, DAY.replace(open_routes=True)) == (30, "has finished")


def test_the_vehicle_crawls_in_slow_traffic():
    jam = DAY.replace(traffic=Traffic(starts=[0, 120], profiles=[[0.5, 1]]))
    assert at(120, jam) == (10, "is driving to A")
    assert at(130, jam) == (20, "is driving to A")


def test_the_vehicle_stands_still_during_a_break_on_the_road():
    run, projection = Run(SCENARIO, PLAN), projection_of(SCENARIO)
    legs = legs_of(run, projection)["Van 1"]
    assert [(leg.origin, leg.target) for leg in legs] == list(pairwise([0, 2, 3, 0, 4, 5, 6, 1]))
    assert [leg.minutes for leg in legs] == [30] * 7
    halfway = along(projection, legs[3].path, 0.5)[0]
    for time, point, doing in (
        (485, projection.points[0], "is waiting for goods at Yard"),
        (650, projection.points[0], "is reloading at Yard"),
        (691, halfway, "is on a break"),
        (719, halfway, "is on a break"),
        (737, projection.points[4], "is parking at Deli"),
        (900, projection.points[1], "has finished"),
    ):
        assert whereabouts(SCENARIO, projection, legs, time) == (pytest.approx(point), doing)
