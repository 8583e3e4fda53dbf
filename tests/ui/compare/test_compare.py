"""The Compare page, without a browser."""

import random
from dataclasses import replace

import pytest

from tests.support.browser import finish
from tests.support.pages import with_own
from tests.support.roads import closed_port
from tests.support.scenarios import RULES, drawn, random_scenario
from tests.support.scenarios import day as day_of
from vrpcore.display.differences import differences
from vrpcore.display.sweep_offers import Offer, offers
from vrpcore.display.sweep_results import Results
from vrpcore.display.verdicts import judged
from vrpcore.examples import EXAMPLES
from vrpcore.model import Break, Plan
from vrpcore.model.fields import described
from vrpcore.model.scenario import TABLES
from vrpcore.ui.compare.sweep_chart import figure_of
from vrpcore.ui.server.settings import settings
from vrpcore.whatif.changes import changed
from vrpcore.whatif.paths import fields_of
from vrpcore.whatif.rules import rules_to_price
from vrpcore.whatif.runs import Run, saved_run
from vrpcore.whatif.study import Effort
from vrpcore.whatif.sweep import Axis, Sweep
from vrpcore.whatif.transforms import without_depot

VILLAGE = EXAMPLES["village"].scenario
LISTED = {
    "load": {"m3": 2},
    "text": ("cold",),
    "reference": ("V0",),
    "window": ((480, 600), (700, 800)),
    "break": (Break(earliest=690, latest=780, duration=30),),
}


@pytest.fixture(autouse=True)
def brief_solves(monkeypatch):
    monkeypatch.setenv("VRPCORE_MAX_SECONDS", "0.1")


def press(test, label):
    next(b for b in test.button if b.label.replace("\\", "") == label).click().run()
    return finish(test)


def verdicts(test):
    return [box.value.replace("\\", "") for box in (*test.success, *test.warning, *test.info)]


def test_it_opens_on_a_worked_example_whose_noise_can_be_measured(app):
    test = app("compare")
    assert (
        verdicts(test)[0].startswith("**Demand up 20%:** the cost is")
        and not test.session_state["jobs"]
    )
    _, figures, inputs, moved = (table.value for table in test.dataframe)
    assert list(inputs.iloc[:, 0]) == ["Deliveries in all", "Customers with other loads"]
    assert "(+" in figures.set_index("column 0").loc["Cost"].iloc[1] and len(moved)
    assert any(
        caption.value.startswith("Noise") for caption in press(test, "Measure the noise").caption
    )


def test_runs_are_kept_and_can_be_named_reopened_and_removed(app):
    test = press(app("compare", example="village"), "One Van fewer")
    guest = test.session_state["visitor"]
    assert [kept.name for kept in guest.workspace.runs] == ["1. As it is", "2. One Van fewer"]
    assert "left out. That matters more than the distance" in verdicts(test)[0]

    test.sidebar.text_input[0].set_value("1. As it is").run()
    assert guest.workspace.runs[1].name == "1. As it is (2)"
    press(test, "Reopen")
    assert guest.page == "plan" and guest.day.run == guest.workspace.runs[1].run
    assert guest.day.source == "village" and guest.day.scenario.vehicles[0].count == 1

    press(test.switch_page("pages/compare.py").run(), "Remove")
    assert [kept.name for kept in guest.workspace.runs] == ["1. As it is"]


def test_a_question_can_follow_on_from_an_answer(app):
    test = press(app("compare", example="village"), "One Van fewer")
    next(box for box in test.get("button_group") if box.label == "Ask about").set_value(
        "2. One Van fewer"
    )
    press(test.run(), "Demand down 20%")
    _, first, second = test.session_state["visitor"].workspace.comparison.runs
    assert first.name.endswith(". One Van fewer")
    assert second.name.endswith(". One Van fewer + Demand down 20%")
    assert second.run.scenario == changed(VILLAGE, {"vehicles.Van.count": 1, "demand": "-20%"})


def test_an_answer_keeps_both_sides_when_the_list_of_runs_is_full(app, monkeypatch):
    small = replace(settings(), max_runs=1)
    monkeypatch.setattr("vrpcore.ui.state.visitor.settings", lambda: small)
    test = press(app("compare", example="village"), "One Van fewer")
    assert len(test.session_state["visitor"].workspace.comparison.runs) == 2


def test_a_vehicle_that_stays_at_the_depot_is_not_called_free():
    run = saved_run("madrid")
    idle = Run(changed(run.scenario, {"vehicles.Van.count": 7}), run.plan)
    full = sum(customer.delivery for customer in run.scenario.customers) / (5 * 400)
    assert judged(run, idle, None)[1] == (
        f"the cost is 60 ({60 / run.schedule.cost:.1%}) higher. No extra vehicle is used. "
        f"Those in use are {full:.0%} full. That counts 60 more for idle vehicles, "
        "whose fixed cost is paid but is in no plan's figures."
    )
    assert judged(run, idle, None)[0].outcome == "worse"
    assert judged(idle, run, None)[0].objective == pytest.approx(-60)
    assert judged(idle, idle, None)[1] == "the cost is the same. The routes stay as they are."


def test_a_sweep_keeps_a_picked_point_as_a_run(app):
    query = {"example": "village", "tab-compare": "Sweep", "page-vary": "Van: how many"}
    test = press(app("compare", **query), "Run the sweep")
    next(box for box in test.selectbox if box.label == "Point").set_value(2).run()
    (kept,) = press(test, "Keep as a run").session_state["visitor"].workspace.runs
    assert (kept.name, kept.run.scenario.vehicles[0].count) == ("1. Van: how many = 3", 3)
    test.main.text_input[0].set_value("1..x").run()
    assert "is not a range" in test.error[0].value


def test_a_scheduler_that_is_down_is_reported_without_its_address(app, monkeypatch):
    monkeypatch.setattr("vrpcore.whatif.cluster.CONNECT_SECONDS", 0.2)
    with closed_port() as port:
        monkeypatch.setenv("VRPCORE_SCHEDULER", f"tcp://127.0.0.1:{port}")
        (error,) = press(app("compare", **{"tab-compare": "Sweep"}), "Run the sweep").error
    assert "scheduler cannot be reached" in error.value and str(port) not in error.value


@pytest.mark.parametrize("seed", range(12))
def test_every_sweep_on_offer_can_be_made(seed):
    scenario = random_scenario(seed, allowed=RULES)
    for offer in offers(scenario, None).values():
        assert len(Sweep(scenario, [Axis.read(f"{offer.path}={offer.values}")]).scenarios) > 2


def test_a_point_that_leaves_customers_out_is_never_drawn_with_its_cost():
    fleet, demand = Axis("vehicles.Van.count", (2, 1, None)), Axis("demand", ("0%", "-10%"))
    for axes, points in (([fleet], [1]), ([fleet, demand], [2, 3])):
        sweep = Sweep(VILLAGE, axes)
        results = Results(
            sweep, [Offer("", "a", "")] * len(axes), sweep.study().run(Effort(None, 200))
        )
        priced, marked = figure_of(results, None).data[:2]
        assert results.split()[1] == points
        if len(axes) == 1:
            assert [y is None for y in priced.y] == [True, False, False] and marked.yaxis == "y2"
        else:
            assert [[z is None for z in row] for row in priced.z] == [[True, False, False]] * 2


@pytest.mark.parametrize("seed", range(12))
def test_no_change_of_the_inputs_goes_unlisted(seed):
    scenario = random_scenario(seed, allowed=RULES)
    assert not differences([scenario, scenario])
    for offer in offers(scenario, None).values():
        other = changed(scenario, {offer.path: Axis.read(f"x={offer.values}").values[0]})
        assert bool(differences([scenario, other])) == (other != scenario), offer.path
    for rule in rules_to_price(scenario):
        assert differences([scenario, changed(scenario, {"without": rule})]), rule


def test_a_closed_depot_is_listed_with_its_vehicles():
    day = random_scenario(1, rules=["depots"])
    assert differences([day, without_depot(day, "D1", "D0", "D0")]) == {
        "Depot D1": ["in use", "–"],
        "V1: depot": ["D1", "D0"],
    }


@pytest.mark.parametrize(("table", "field"), [(t, name) for t in TABLES for name in fields_of(t)])
def test_a_change_of_any_field_is_listed(table, field):
    scenario = random_scenario(1, rules=["depots"])
    record, *others = getattr(scenario, table)
    about = described(TABLES[table])[field]
    value = LISTED.get(about.of) or drawn(random.Random(0), about, scenario, getattr(record, field))
    # Unchecked, since some fields go only in pairs.
    other = scenario.model_copy(update={table: (record.model_copy(update={field: value}), *others)})
    assert differences([scenario, other])


def test_a_rule_of_the_whole_fleet_takes_one_row():
    day = random_scenario(1, rules=["depots"])
    other = changed(day, {"vehicles.*.breaks": "30 min 12-13", "vehicles.V1.extra_capacity.m3": 9})
    assert differences([day, other]) == {
        "V1: capacity (m3)": ["no limit", "9"],
        "Every vehicle: breaks": ["none", "30 min 12:00–13:00"],
    }


def test_a_verdict_counts_customers_and_weighs_priorities_and_a_skip_is_no_loss():
    def run(scenario, *served):
        route = {"vehicle": "Van", "stops": [{"customer": name} for name in served]}
        return Run(scenario, Plan.from_dict({"routes": [route]}))

    day = day_of([{"priority": 10}, {}, {"skip_cost": 1}])
    everyone, equal = run(day, "C0", "C1", "C2"), changed(day, {"without": "priority"})
    assert judged(everyone, run(day, "C1", "C2"), None)[1].startswith("1 customer is left out")
    verdict, text = judged(run(day, "C0"), run(equal, "C1"), None)
    assert verdict.outcome == "worse" and "left out have more priority" in text
    assert judged(everyone, run(day, "C0", "C1"), None)[1] == (
        "the cost is 1 (16.7%) lower. Skipped at their price: 1 instead of 0."
    )


def test_a_rule_in_use_can_be_priced_and_a_plain_day_is_not_asked(app):
    plain = day_of(
        [{"x": 100, "delivery": 1}], {"time_cost": 60, "capacity": 5}, units={"money": "€"}
    )
    assert not press(with_own(app("compare"), plain), "Solve now").menu_button
    lunch = changed(plain, {"vehicles.*.breaks": "30 min 1-2"})
    test = press(with_own(app("compare"), lunch), "Solve now")
    finish(test.menu_button("rule-question").click("breaks").run())
    assert "Without lunch and other breaks:** the cost is €30 (7.0%) lower" in verdicts(test)[0]
