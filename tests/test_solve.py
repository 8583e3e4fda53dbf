import threading

import pytest

import vrpcore
from tests.support.scenarios import case, day
from vrpcore import InputError, Route, Stop, evaluate, solve
from vrpcore.solve import checked_plan
from vrpcore.task import Outcome


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"seconds": -1}, "seconds must be"),
        ({"seconds": float("nan")}, "seconds must be"),
        ({"iterations": 1.5}, "iterations must be"),
        ({"seed": -1}, "seed must be"),
        ({"threads": 0}, "threads must be"),
        ({"method": "serch"}, "Did you mean 'search'"),
        ({"options": {"heat": 1}}, "no option 'heat'"),
    ],
)
def test_a_bad_argument_is_named(arguments, message):
    with pytest.raises(InputError, match=message):
        solve(day([{}]), **arguments)


def test_progress_carries_a_checked_plan_and_stop_keeps_it():
    scenario, stop, seen = case("depots-200"), threading.Event(), []

    def watch(progress):
        seen.append(progress)
        if len(seen) == 4:
            stop.set()

    plan = solve(scenario, seconds=3600, on_progress=watch, stop=stop)
    assert [progress.stage for progress in seen[:2]] == ["preparing", "solving"]
    assert seen[3].objective == pytest.approx(evaluate(scenario, seen[3].plan).objective)
    assert plan.objective <= seen[3].objective + 1e-6
    assert not plan.unserved


def test_no_plan_that_breaks_a_rule_is_handed_out():
    overloaded = Outcome([Route(vehicle="Van", stops=(Stop(customer="C0"),))])
    with pytest.raises(RuntimeError, match="broke a rule"):
        checked_plan(day([{"delivery": 2}], {"capacity": 1}), overloaded, "search")


def test_the_public_names_stay():
    records = "Customer Depot Plan Route Scenario Schedule Stop Traffic Travel Vehicle"
    assert set(vrpcore.__all__) >= {*records.split(), "InputError", "Progress", "evaluate", "read"}
