"""Safer plans: worked out on paper, and against trying every plan."""

from dataclasses import replace
from itertools import permutations

import pytest

from tests.evaluation.test_simulation import plan_of
from tests.support.random_plans import random_plan
from tests.support.scenarios import RULES, day, random_scenario
from vrpcore import evaluate, simulate
from vrpcore.examples import EXAMPLES
from vrpcore.whatif.safety.slack import Steps, safer_plans, with_slack
from vrpcore.whatif.saved_answers import SAFER, saved_steps
from vrpcore.whatif.study import Effort, Noise

# One van reaches the second stop at 95 of 100. A second van is there at 20, and costs 70 more.
STOPS = [{"x": 10, "service": 75, "latest": 30}, {"x": 20, "service": 75, "latest": 100}]
TIGHT = day(STOPS, {"fixed_cost": 50})


def safer(scenario, plan, iterations=60):
    return safer_plans(scenario, plan, 0.2, lambda study: study.run(Effort(None, iterations)))


def test_a_second_van_is_the_price_of_safety():
    steps = safer(TIGHT, plan_of([0, 1]))
    assert [step.schedule.cost for step in steps.steps] == [90, 160, 160, 160, 160]
    assert (steps.advised.slack, steps.advised.risk.on_time, steps.too_close) == (0.1, 1, [])
    first, seen = steps.steps[0].risk, simulate(TIGHT, plan_of([0, 1]))
    assert 0.55 < first.on_time < 0.7 and first.arrivals != seen.arrivals


def test_each_step_is_the_cheapest_of_all_plans_that_have_its_slack():
    stops = [{"x": 30, "latest": 105}, {"x": 10, "y": 20, "latest": 60}, {"x": -10, "latest": 50}]
    scenario = day([stop | {"service": 10} for stop in stops], {"fixed_cost": 20, "time_cost": 30})
    plans = [plan_of([0], [1], [2])]
    plans += (
        plan_of(*filter(None, (p[:cut], p[cut:]))) for p in permutations(range(3)) for cut in (0, 1)
    )
    steps = safer(scenario, plans[0], 300).steps[1:]
    for step in steps:
        fitting = (p for p in plans if not evaluate(with_slack(scenario, step.slack), p).faults)
        assert step.schedule.cost == pytest.approx(min(evaluate(scenario, p).cost for p in fitting))
    assert steps[0].schedule.cost < steps[-1].schedule.cost


def test_nobody_is_left_out_for_lack_of_slack():
    steps = safer(day(STOPS, {"count": 1}), plan_of([0, 1]))
    assert not any(step.schedule.unserved for step in steps.steps)
    assert steps.advised is steps.steps[0]


def test_a_plan_that_leaves_someone_out_is_not_advised():
    steps = Steps.measured(TIGHT, {0: plan_of([0, 1]), 0.1: plan_of([0])}, 0.2, None)
    assert steps.steps[1].risk.on_time == 1 and steps.advised is steps.steps[0]


def test_plans_within_the_noise_are_too_close_to_call():
    scenario = day([{"x": 10}, {"x": -1}, {"x": 11}])
    steps = Steps.measured(scenario, {0: plan_of([1, 0, 2]), 0.1: plan_of([0], [1, 2])}, 0.2, None)
    assert steps.too_close == []
    assert replace(steps, noise=Noise(20, 0)).too_close == [steps.steps[1]]


@pytest.mark.parametrize("seed", range(10))
def test_safer_plans_keep_every_rule_at_the_real_times(seed):
    scenario = random_scenario(seed, 6, allowed=RULES)
    steps = safer(scenario, random_plan(scenario, seed), 20).steps
    assert len(steps) == 5 and not any(step.schedule.faults for step in steps)


@pytest.mark.parametrize("key", SAFER)
def test_an_examples_saved_steps_begin_at_its_plan_and_keep_every_rule(key):
    steps = saved_steps(key).steps
    assert steps[0].schedule.objective == pytest.approx(EXAMPLES[key].saved_plan().objective)
    assert not any(step.schedule.faults for step in steps)
