"""Random delays: against the evaluator without them, and against the normal distribution with."""

import math
import random
from statistics import NormalDist

import numpy as np
import pytest

from tests.support.random_plans import random_plan
from tests.support.scenarios import RULES, day, random_scenario
from vrpcore import InputError, Plan, Route, Stop, evaluate, simulate
from vrpcore.evaluation.clocks import Clocks

SIGMA = math.sqrt(math.log(1.04))
BREAK = {"breaks": [{"earliest": 60, "latest": 100, "duration": 30}]}


def plan_of(*routes, **fields):
    stops = ([Stop(customer=f"C{n}") for n in route] for route in routes)
    return Plan(routes=[Route(vehicle="Van", stops=each, **fields) for each in stops])


def below(factor):
    """The chance that a time of spread 0.2 is at most this multiple of its mean."""
    return NormalDist(-(SIGMA**2) / 2, SIGMA).cdf(math.log(factor))


@pytest.mark.parametrize("seed", range(120))
def test_without_spread_every_run_is_the_evaluators(seed):
    scenario = random_scenario(seed, 7, allowed=RULES)
    valid, rng = random_plan(scenario, seed), random.Random(seed)
    shuffled = [r.replace(stops=rng.sample(r.stops, len(r.stops))) for r in valid.routes]
    delayed = [r.replace(start=rng.uniform(480, 700)) for r in valid.routes]
    for plan in (valid, Plan(routes=shuffled), Plan(routes=delayed)):
        schedule = evaluate(scenario, plan)
        if any(fault.rule == "road" for fault in schedule.faults):
            continue
        risk = simulate(scenario, plan, spread=0, runs=2)
        begins = {v.customer.id: (v.begin,) * 2 for trip in schedule.trips for v in trip.visits}
        late = {fault.customer for fault in schedule.faults if fault.rule == "window"}
        assert risk.arrivals == {name: pytest.approx(begins[name]) for name in begins}
        assert risk.late == {name: float(name in late) for name in begins}
        assert (risk.on_time, risk.margin) == (float(not late), 0)
        assert risk.overtime == any(
            f.rule in ("close", "shift", "duration") for f in schedule.faults
        )


def test_routes_of_one_leg_are_lognormal_and_independent():
    scenario = day([{"x": 100, "latest": 110}, {"x": 50, "latest": 60}])
    risk = simulate(scenario, plan_of([0], [1]), runs=200_000)
    assert risk.late == pytest.approx({"C0": 1 - below(1.1), "C1": 1 - below(1.2)}, abs=0.004)
    assert risk.on_time == pytest.approx(below(1.1) * below(1.2), abs=0.004)
    assert [below(time / 100) for time in risk.arrivals["C0"]] == pytest.approx(
        [0.05, 0.95], abs=0.003
    )


@pytest.mark.parametrize("field", ["service", "parking", "unload_time"])
def test_the_times_at_a_stop_vary_too(field):
    scenario = day([{"x": 1e-6, "delivery": 1, field: 100}, {"x": 1e-6, "latest": 110}])
    risk = simulate(scenario, plan_of([0, 1]), runs=100_000)
    assert risk.late["C1"] == pytest.approx(1 - below(1.1), abs=0.005)


def test_delays_on_a_route_go_together_in_part():
    first, last = simulate(day([{}] * 100), plan_of(range(100)), runs=5000).arrivals["C99"]
    # Over many legs only the shared half of the variance is left.
    assert math.log(last / first) == pytest.approx(2 * 1.645 * SIGMA * math.sqrt(0.505), rel=0.05)


def test_a_delay_that_reaches_the_rush_hour_grows():
    traffic = {"starts": [0, 100], "profiles": [[1, 0.25]]}
    risk = simulate(day([{"x": 100, "latest": 140}], traffic=traffic), plan_of([0]), runs=100_000)
    assert risk.late["C0"] == pytest.approx(1 - below(1.1), abs=0.005)


def test_who_misses_one_window_takes_the_next():
    risk = simulate(day([{"x": 100, "windows": [[0, 101], [400, 500]]}]), plan_of([0]))
    assert (risk.on_time, risk.arrivals["C0"][1]) == (1, 400)


def test_a_customer_with_two_visits_is_late_if_either_is():
    scenario = day([{"x": 100, "delivery": 1, "pickup": 1, "latest": 110}], split_visits=True)
    halves = ([Stop(customer="C0", work=work)] for work in ("delivery", "pickup"))
    plan = Plan(routes=[Route(vehicle="Van", stops=stops) for stops in halves])
    risk = simulate(scenario, plan, runs=100_000)
    assert risk.late["C0"] == pytest.approx(1 - below(1.1) ** 2, abs=0.005)


def test_a_late_driver_puts_the_break_off_as_long_as_it_may_be():
    scenario = day([{"x": 50, "service": 10}], BREAK)
    clocks = Clocks(evaluate(scenario, plan_of([0], breaks=[60])).trips[0], 4)
    clocks.drive(np.array([40.0, 70, 95, 120]))
    # Early and a little late, it comes after the visit; then before it; then on the road.
    assert clocks.work(np.full(4, 10.0))[0].tolist() == [40, 70, 125, 150]
    clocks.drive(np.full(4, 50.0))
    assert clocks.now.tolist() == [130, 160, 185, 210]


def test_a_slow_run_takes_a_break_that_the_plan_does_not_need():
    clocks = Clocks(evaluate(day([{"x": 45}], BREAK), plan_of([0])).trips[0], 2)
    clocks.drive(np.array([100.0, 101]))
    assert clocks.now == pytest.approx([100, 131])


def test_the_margin_covers_the_true_chance_and_a_seed_repeats():
    scenario, plan = day([{"x": 100, "latest": 110}]), plan_of([0])
    risks = [simulate(scenario, plan, runs=200, seed=seed) for seed in range(200)]
    assert 180 <= sum(abs(risk.on_time - below(1.1)) <= risk.margin for risk in risks) < 200
    assert risks[3] == simulate(scenario, plan, runs=200, seed=3) != risks[4]


@pytest.mark.parametrize(
    ("name", "value"),
    [("spread", 20), ("spread", math.nan), ("spread", "0.2"), ("runs", 0), ("seed", -1)],
)
def test_a_bad_setting_is_named(name, value):
    with pytest.raises(InputError, match=name):
        simulate(day([{}]), plan_of([0]), **{name: value})


def test_a_plan_for_other_customers_is_refused():
    with pytest.raises(InputError, match="C7"):
        simulate(day([{}]), plan_of([7]))
