import re
from html import escape

from tests.support.handouts import NAMES, PLAN, SCENARIO
from vrpcore import Plan
from vrpcore.display import sweep_answer
from vrpcore.display.report import Report, as_page
from vrpcore.display.sweep_offers import Offer
from vrpcore.display.sweep_results import Results
from vrpcore.examples import EXAMPLES
from vrpcore.model import Score
from vrpcore.whatif.runs import Run, saved_run
from vrpcore.whatif.study import Findings, Noise
from vrpcore.whatif.sweep import Axis, Sweep


def rows(page):
    lines = re.findall("<tr>(.*?)</tr>", page.decode())
    return [re.findall("<t[dh][^>]*>(.*?)</t[dh]>", line) for line in lines]


def grid(results):
    table = next(iter(sweep_answer.section(results).tables.values()))
    assert list(table[0]) == ["Demand (change)", "Vans = 3", "Vans = 2"]
    return [list(row.values()) for row in table]


def test_a_comparison_has_its_verdict_figures_and_every_route():
    runs = {"Today": saved_run("madrid"), "Busy": saved_run("madrid-busy")}
    page = as_page(Report(runs, Noise(0.5, 0)))
    today, busy = (run.schedule for run in runs.values())
    assert f"Busy: the cost is {busy.cost - today.cost:.1f} (" in page.decode()
    assert b"up to 0.5 apart" in page
    assert ["Served", "60", "60"] in rows(page)
    assert page.count(b"<polyline") == len(today.trips) + len(busy.trips)


def test_names_stay_text():
    run = Run(SCENARIO.replace(name="<b>Fish"), PLAN)
    page = as_page(Report({"<b>Fish 1": run, "<b>Fish 2": run})).decode()
    assert "<b>Fish" not in page
    assert all(escape(name) in page for name in NAMES)


def test_a_sweep_has_each_point_in_its_place_and_the_fleet_that_it_takes():
    axes = [Axis("demand", ("0%", "+10%", "+20%", "+90%")), Axis("vehicles.Van.count", (3, 2))]
    missed = [0, 0, 0, 0, 0, 1, 2, 4]
    scores = {point: Score(0, out, 100 + point, 0) for point, out in enumerate(missed)}
    sweep, offers = (
        Sweep(EXAMPLES["village"].scenario, axes),
        [Offer("", "Demand", "", True), Offer("", "Vans", "")],
    )
    left_out = [{"customer": customer.id} for customer in sweep.base.customers]
    plans = {point: Plan(unserved=left_out[:out]) for point, out in enumerate(missed)}
    results = Results(sweep, offers, Findings(scores=scores, plans=plans))
    assert grid(results) == [
        ["0%", "100 units", "101 units"],
        ["+10%", "102 units", "103 units"],
        ["+20%", "104 units", "1 left out"],
        ["+90%", "2 left out", "4 left out"],
    ]
    assert results.conclusion().endswith(
        ": 2 (the fewest tried) with Demand 0% to +10%; 3 with Demand +20%; "
        "none of these with Demand +90%."
    )
    del scores[1]
    assert not results.conclusion()
    assert grid(results)[0] == ["0%", "100 units", "not solved"]
