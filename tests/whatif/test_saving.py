"""The same drivers' stops in a better order, whatever rules they break."""

import random
from functools import partial

import pytest

from tests.support.scenarios import day, random_scenario
from vrpcore import Plan, Route, Stop, evaluate, solve
from vrpcore.evaluation.pricing import priced
from vrpcore.whatif.saving import better_order, saving

SEARCH = partial(solve, iterations=200)


def plan_of(scenario, *routes):
    kind = scenario.vehicles[0].id
    routes = [Route(vehicle=kind, stops=[Stop(customer=c) for c in names]) for names in routes]
    return priced(scenario, Plan(routes=routes))


def test_an_overloaded_van_that_is_late_anyway_still_gets_the_best_order():
    line = [{"id": name, "x": x, "y": 0, "delivery": 5} for x, name in enumerate("ABCD", 1)]
    line[0]["latest"] = 0.5
    scenario = day(line, vehicle={"capacity": 10})
    today = plan_of(scenario, "ADBC")
    ordered = better_order(scenario, today, SEARCH)
    assert (today.objective, ordered.objective) == (10, 8)
    schedules = (evaluate(scenario, plan) for plan in (today, ordered, SEARCH(scenario)))
    assert saving(scenario, *schedules) == (
        "Today's routes cost 10 and break 2 rules; the same drivers' stops in a better order would "
        "save 2 (20.0%) with 2 rules still broken, and a free plan would add 2 (20.0%) with "
        "1 vehicle more, 1 customer left out and every rule kept."
    )


@pytest.mark.parametrize("seed", range(20))
def test_nobody_changes_vehicle_and_nothing_gets_worse(seed):
    scenario = random_scenario(seed, 9)
    names = random.Random(seed).sample([c.id for c in scenario.customers], 9)
    today = plan_of(scenario, names[:4], names[4:8])
    ordered = better_order(scenario, today, SEARCH)
    before, after = ([{s.customer for s in r.stops} for r in p.routes] for p in (today, ordered))
    assert before == after
    assert evaluate(scenario, ordered).score <= evaluate(scenario, today).score
