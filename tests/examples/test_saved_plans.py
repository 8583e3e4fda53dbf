import pytest

from vrpcore import evaluate
from vrpcore.examples import EXAMPLES
from vrpcore.examples.generate import generate


@pytest.mark.parametrize("key", EXAMPLES)
def test_an_example_has_a_saved_plan_that_keeps_every_rule(key):
    plan = EXAMPLES[key].saved_plan()
    schedule = evaluate(EXAMPLES[key].scenario, plan)
    assert not schedule.faults
    assert schedule.objective == pytest.approx(plan.objective)
    assert len(schedule.unserved) == len(plan.unserved)


def test_a_switch_of_the_generator_moves_nobody():
    plain, busy = generate(30, seed=4), generate(30, seed=4, windows=True, pickups=True)
    assert [(c.lat, c.lon) for c in plain.customers] == [(c.lat, c.lon) for c in busy.customers]
    assert any(c.pickup for c in busy.customers)
    assert generate(30, seed=5).customers != plain.customers
