"""A shared drive gives what the evaluator would, whichever field differs."""

from contextlib import suppress

import pytest

from tests.support.scenarios import PAPERS, RULES, day, random_scenario
from vrpcore import InputError, solve
from vrpcore.evaluation.evaluator import Evaluator
from vrpcore.model import OBJECTIVES
from vrpcore.model.scenario import TABLES
from vrpcore.whatif.cached_totals import CachedTotals
from vrpcore.whatif.changes import changed
from vrpcore.whatif.paths import fields_of
from vrpcore.whatif.rules import FIELDS

CHANGES = [
    *({f"{table}.*.{field}": "+7%"} for table in TABLES for field in fields_of(table)),
    *({rule: True} for rule in ("open_routes", "flexible_start", "split_visits")),
    *({"objective": objective} for objective in OBJECTIVES),
    *({"reshuffle": 2}, {"speed": "-10%"}, {"demand": "-100%"}, {"vehicles.*.depot": "D0"}),
    *({"without": rule} for rule in FIELDS),
    *({"vehicles.*.breaks.duration": "-50%"}, {"vehicles.*.breaks": "10 min 8:30-9:00"}),
    {"shipments.*.load": "+7%"},
]


@pytest.mark.parametrize("seed", range(20))
def test_the_promised_score_agrees_with_the_evaluator(seed):
    base, totals, evaluators = (
        random_scenario(seed, 8, allowed=RULES if seed % 4 else PAPERS),
        CachedTotals(),
        [],
    )
    routes = solve(base, iterations=10).routes
    for changes in [{}, *CHANGES]:
        with suppress(InputError):
            evaluators.append(Evaluator(changed(base, changes)))
    assert routes and len(evaluators) > len(CHANGES) / 2
    for evaluator in evaluators:
        fitted, promised = totals.of(routes, evaluator)
        schedule = evaluator.schedule(fitted)
        assert "start" not in {fault.rule for fault in schedule.faults}
        if "road" not in {fault.rule for fault in schedule.faults}:
            assert promised[1:] == pytest.approx(schedule.score[1:])


def test_a_plan_takes_the_breaks_of_the_scenario_that_it_is_offered_to():
    plain = day([{"x": 100}], {"time_cost": 60})
    lunch, later = (changed(plain, {"vehicles.*.breaks": f"30 min {at}"}) for at in ("1-2", "3-3"))
    routes, totals = solve(lunch, iterations=5).routes, CachedTotals()
    evaluators = [Evaluator(scenario) for scenario in (plain, lunch, later)]
    offers = [totals.of(routes, evaluator) for evaluator in evaluators]
    assert [score.objective for _, score in offers] == [400, 430, 430]
    assert not any(e.schedule(f).faults for e, (f, _) in zip(evaluators, offers, strict=True))


def test_each_scenario_pays_its_own_price_for_a_depot_and_a_skipped_customer():
    cheap = day([{"x": 1}, {"x": 100, "skip_cost": 5}], depot={"fixed_cost": 10})
    dear = changed(cheap, {"customers.C1.skip_cost": 7, "depots.Hub.fixed_cost": 20})
    routes, totals = solve(cheap, iterations=5).routes, CachedTotals()
    evaluators = [Evaluator(cheap), Evaluator(dear)]
    assert [totals.of(routes, evaluator)[1].objective for evaluator in evaluators] == [17, 29]
