"""Ready questions, verdicts, and who moved."""

import pytest

from tests.support.scenarios import random_scenario
from vrpcore import Plan, evaluate, solve
from vrpcore.evaluation.matching import named_like
from vrpcore.examples import EXAMPLES
from vrpcore.model import Score
from vrpcore.whatif.changes import changed
from vrpcore.whatif.plan_differences import moves
from vrpcore.whatif.questions import fair_trial, ready_questions
from vrpcore.whatif.study import Effort, Noise
from vrpcore.whatif.verdict import judge

VILLAGE = EXAMPLES["village"].scenario


@pytest.mark.parametrize("seed", range(25))
def test_every_question_on_offer_changes_the_scenario(seed):
    scenario = random_scenario(seed, 8)
    questions = ready_questions(scenario, evaluate(scenario, solve(scenario, iterations=20)))
    assert {question.topic for question in questions} == {"fleet", "customers", "day", "depots"}
    for question in questions:
        assert question.obstacle or changed(scenario, question.changes) != scenario, question.text


def test_a_shorter_shift_lengthens_none():
    (van,) = VILLAGE.vehicles
    limits = {"Van": None, "Long": 600, "Brief": 5, "Grounded": 0}
    day = VILLAGE.replace(vehicles=[van.replace(id=n, max_duration=limits[n]) for n in limits])
    schedule = evaluate(day, EXAMPLES["village"].saved_plan())
    (question,) = (q for q in ready_questions(day, schedule) if "shorter shift" in q.text)
    shift, *others = (vehicle.max_duration for vehicle in changed(day, question.changes).vehicles)
    assert shift < schedule.longest_route and others == [shift, 5, 0]


@pytest.mark.parametrize("seed", range(6))
def test_one_more_vehicle_is_never_worse_and_the_plan_in_hand_gains_as_well(seed):
    scenario = random_scenario(seed, 25, rules=["counts", "capacity", "windows"])
    poor = solve(scenario, iterations=0)
    more = changed(scenario, ready_questions(scenario, evaluate(scenario, poor))[0].changes)
    assert more.vehicles[0].count == scenario.vehicles[0].count + 1
    found = fair_trial([scenario, more], [poor, None]).run(Effort(None, 40, cores=2))
    assert found.scores[1] <= found.scores[0] <= evaluate(scenario, poor).score
    assert found.noise.seeds == 4


@pytest.mark.parametrize(
    ("unserved", "objective", "noise", "outcome", "within"),
    [
        (1, 50, Noise(9, 0), "worse", False),
        (1, 50, Noise(9, 1), "worse", True),
        (0, 95, Noise(9, 0), "better", True),
        (0, 110, Noise(9, 0), "worse", False),
        (0, 110, None, "worse", None),
        (0, 100, Noise(9, 0), "same", None),
    ],
)
def test_serving_counts_first_and_noise_is_called_noise(
    unserved, objective, noise, outcome, within
):
    before, after = Score(0, 0, 100, 0), Score(0, unserved, objective, 0)
    verdict = judge((VILLAGE, before), (VILLAGE, after), noise)
    assert (verdict.outcome, verdict.within_noise) == (outcome, within)


def test_last_visits_are_compared_by_the_clock():
    early = VILLAGE.replace(objective="latest_arrival")
    late = early.replace(depots=[early.depots[0].replace(open=480)])
    verdict = judge((early, Score(0, 0, 100, 0)), (late, Score(0, 0, 70, 0)), None)
    assert (verdict.outcome, verdict.objective) == ("worse", 30)


def plan_of(*routes):
    listed = [{"vehicle": "Van", "stops": [{"customer": name} for name in r]} for r in routes]
    return Plan.from_dict({"routes": listed})


def test_renumbered_vehicles_are_no_move():
    plan = plan_of(["School", "Inn"], ["Shop", "Café", "Care home"])
    first = evaluate(VILLAGE, plan)
    second = plan_of(["Bakery"], ["Shop", "Café"], ["School", "Inn"])
    renamed = evaluate(VILLAGE, named_like(plan, second))
    firsts = [(trip.name, trip.visits[0].customer.id) for trip in renamed.trips]
    assert firsts == [("Van 1", "School"), ("Van 2", "Shop"), ("Van 3", "Bakery")]
    found = {move.customer: move.what for move in moves(first, renamed)}
    assert found == {"Care home": ("no longer served",), "Bakery": ("now served",)}
    merged = evaluate(VILLAGE, named_like(plan, plan_of(["Shop", "Café", "Care home", "Inn"])))
    assert {m.customer: m.what for m in moves(first, merged)}["Inn"] == ("vehicle", "time")
