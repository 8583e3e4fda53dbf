import json

import pytest

from tests.support.scenarios import day, random_scenario
from vrpcore import InputError, Plan, Scenario


@pytest.mark.parametrize(
    ("customers", "rules", "named"),
    [
        ([{"delivry": 3}], {}, ["Customer 'C0'", "delivry", "'delivery'"]),
        ([{"id": "A"}, {"id": "A"}], {}, ["'A'", "repeated"]),
        ([{}, {"delivery": -2}], {}, ["Customer 'C1'", "delivery", "-2"]),
        ([{"x": "east"}], {}, ["Customer 'C0'", "x must be a number", "east"]),
        ([{"x": float("nan")}], {}, ["Customer 'C0'", "x must be a finite number"]),
        ([{"x": None}], {}, ["Customer 'C0'", "x is missing"]),
        ([{"earliest": 600, "latest": 540}], {}, ["'C0'", "ends before it begins", "09:00"]),
        ([], {"version": 2, "breaks": []}, ["version 2", "Update"]),
        ([], {"objective": "speed"}, ["objective", "speed", "latest_arrival"]),
        ([], {"vehicle": {"depot": "Hib"}}, ["Vehicle 'Van'", "'Hib'", "'Hub'"]),
        ([], {"vehicle": {"count": 1.5}}, ["Vehicle 'Van'", "count", "whole number"]),
        ([], {"depot": {"open": 600, "close": 500}}, ["Depot 'Hub'", "close"]),
        ([], {"travel": {"kind": "sphere"}}, ["Depot 'Hub'", "lat and lon"]),
        ([{}], {"travel": {"kind": "matrix", "distance": [[0]]}}, ["travel.distance", "needs 2"]),
        ([], {"traffic": {"starts": [9, 8], "profiles": [[1, 1]]}}, ["starts", "out of order"]),
        ([], {"traffic": {"starts": [8, 9], "profiles": [[1, 0]]}}, ["profiles[0][1]", "zero"]),
        ([], {"traffic": {"starts": [8, 9], "profiles": [[1]]}}, ["profiles[0]", "2 periods"]),
    ],
)
def test_a_mistake_is_named(customers, rules, named):
    with pytest.raises(InputError) as error:
        day(customers, **rules)
    assert [words for words in named if words not in str(error.value)] == []


def test_too_many_customers_are_refused_before_any_is_looked_at():
    with pytest.raises(InputError, match="10,001 customers, and the limit is 10,000"):
        day([{"x": "not even a number"}] * 10_001)


def test_null_takes_the_default():
    assert day([{"service": None}], open_routes=None) == day([{}])


def test_replace_checks_the_change():
    with pytest.raises(InputError, match="reshuffle must be at least 0"):
        day([]).replace(reshuffle=-1)


@pytest.mark.parametrize("seed", range(20))
def test_a_scenario_survives_its_file(seed):
    scenario = random_scenario(seed)
    assert Scenario.from_dict(json.loads(scenario.to_json())) == scenario


def test_a_scenario_is_not_taken_for_a_plan():
    with pytest.raises(InputError, match="must be 'vrpcore-plan'"):
        Plan.from_dict(day([]).to_dict())


def test_half_a_character_does_not_keep_a_file_from_being_written():
    half = json.loads('"서울 \\ud83d"')
    scenario = day([{"details": {half: half}}], name=half)
    plan = Plan(method=half, unserved=[{"customer": "C0", "reason": half}])
    assert (scenario.to_json() + plan.to_json()).encode().count("서울 ?".encode()) == 5
