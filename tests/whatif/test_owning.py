"""How many vehicles to own: worked out on paper, and against trying every plan."""

import datetime
import json
import threading
from dataclasses import replace
from itertools import pairwise

import pytest

from tests.support.brute_force import best_schedule
from tests.support.scenarios import day, random_scenario
from vrpcore import InputError, evaluate, size_fleet
from vrpcore.examples.fleet import two_weeks
from vrpcore.whatif.owning import packing, wording
from vrpcore.whatif.saved_answers import saved_sizing
from vrpcore.whatif.study import Noise

DATES = [datetime.date(2026, 3, n) for n in (2, 3, 4, 5)]
VAN = {"capacity": 1, "fixed_cost": 50, "count": 1}
# Each order fills a van and takes 20 of driving. The days need 1, 2, 2 and 4 vans.
DAYS = {
    date: day([{"x": 10, "delivery": 1, "vehicles": ["Van"]}] * orders, VAN)
    for date, orders in zip(DATES, (1, 2, 2, 4), strict=True)
}


def sized(hire, counts=range(6), days=DAYS, kind="Van", **more):
    return size_fleet(days, kind=kind, counts=counts, hire=hire, **{"iterations": 60} | more)


def test_an_idle_van_is_paid_and_a_further_one_is_hired():
    sizing = sized(120)
    hired = {0: 9, 1: 5, 2: 2, 3: 1, 4: 0, 5: 0}
    assert sizing.costs == {n: 9 * 20 + 4 * 50 * n + 120 * hired[n] for n in hired}
    assert (sizing.best, sizing.too_close, sizing.noise) == (2, [], 0)
    assert sizing.deciding_days(1, 2) == DATES[1:] and sizing.deciding_days(2, 3) == DATES[3:]
    assert wording.sentence(sizing) == (
        "Own 2 × Van, and hire on 1 of the 4 days. That costs 820 in all, 80 less than owning 3."
    )
    scenario, plan = sizing.plan(DATES[3], 2)
    assert sorted(route.vehicle for route in plan.routes) == ["Hired Van"] * 2 + ["Van"] * 2
    assert not evaluate(scenario, plan).faults and plan.objective == 80 + 240
    assert not list(wording.cautions(sizing))


def test_counts_within_the_noise_are_too_close_to_call():
    sizing = sized(190)  # The third van saves 190 and costs 200.
    assert sizing.too_close == []
    noisy = replace(sizing, day_noise=Noise(6, 0))
    assert (noisy.noise, noisy.too_close) == (12, [3])
    assert "Too close to call: owning 2 and owning 3 differ" in wording.sentence(noisy)


def test_it_says_when_the_best_count_may_not_have_been_tried():
    assert "largest count" in next(wording.cautions(sized(120, [0, 1])))
    assert "smallest count" in next(wording.cautions(sized(120, [3, 4])))


@pytest.mark.parametrize("seed", range(5))
def test_each_cost_is_that_of_trying_every_plan_with_every_number_of_vehicles(seed):
    rules = ["capacity", "windows", "service", "time_cost"]
    days = {d: random_scenario(10 * seed + d.day, 4, rules, objective="cost") for d in DATES[:2]}
    kind = days[DATES[0]].vehicles[0].id

    def cheapest(scenario, owned):
        fleets = ([scenario.vehicles[0].replace(count=n, fixed_cost=0)] for n in range(5))
        scores = (best_schedule(scenario.replace(vehicles=fleet)).score for fleet in fleets)
        return min((s.missed, s.cost + 25 * max(n - owned, 0)) for n, s in enumerate(scores))[1]

    costs = {n: sum(15 * n + cheapest(each, n) for each in days.values()) for n in range(4)}
    assert sized(25, range(4), days, kind, own=15, iterations=400).costs == pytest.approx(costs)


def test_more_vehicles_never_make_a_days_driving_dearer_however_short_the_search():
    sizing = sized(5, range(2, 9), dict(list(two_weeks().items())[:2]), iterations=4)
    for date in sizing.plans:
        days = [sizing.day(date, count) for count in range(2, 9)]
        assert all(more.score <= fewer.score for fewer, more in pairwise(days))


def test_a_stop_ends_it():
    (stop := threading.Event()).set()
    assert sized(120, iterations=None, seconds=600, stop=stop).plans == {}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"kind": "Lorry"}, "'Lorry' on 2026-03-02. The kinds are 'Van'"),
        ({"counts": [1.5]}, "whole numbers"),
        ({"counts": []}, "whole numbers"),
        ({"hire": -1}, "hire must be"),
        ({"days": [1]}, "days must be"),
        ({"iterations": "many"}, "iterations must be"),
    ],
)
def test_bad_input_is_named(changes, words):
    with pytest.raises(InputError, match=words):
        sized(**{"hire": 1} | changes)


def test_the_example_survives_packing_without_the_lists_other_columns():
    text = json.dumps(packing.packed(saved_sizing()))
    assert packing.unpacked(json.loads(text)).costs == saved_sizing().costs
    assert "District" not in text and not list(wording.cautions(saved_sizing()))
