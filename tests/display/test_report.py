import datetime
import io
import re
from html import escape

import openpyxl
import pytest

from tests.support.handouts import NAMES, PLAN, SCENARIO
from tests.support.paying import shops
from vrpcore import Plan
from vrpcore.display import cost_to_serve, sweep_answer
from vrpcore.display.report import Report, as_page, as_workbook
from vrpcore.display.report.section import Section
from vrpcore.display.sweep_offers import Offer
from vrpcore.display.sweep_results import Results
from vrpcore.examples import EXAMPLES
from vrpcore.io.links.content import numbered_routes
from vrpcore.model import Score
from vrpcore.whatif.cost_to_serve.answer import CostToServe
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


def handed_over():
    runs, run = {"Today": shops(), "=Without C": shops("AB")}, shops()
    served = cost_to_serve.section(CostToServe.checked(run.scenario, run.plan, "Group"))
    sweep = Sweep(run.scenario, [Axis("vehicles.Van.distance_cost", (1, 2))])
    packed = {"path": sweep.axes[0].path, "values": [1, 2], "name": "A km", "relative": False}
    plans = [numbered_routes(run.scenario, run.plan)] * 2
    swept = sweep_answer.unpack(
        run.scenario, {"axes": [packed], "base": None, "plans": plans, "noise": None}
    )
    sections = [served, sweep_answer.section(swept)]
    return Report(runs, Noise(1, 0), sections, "Drop <C>.", date=datetime.date(2026, 3, 2))


def test_the_conclusion_comes_first_and_each_van_last():
    page = as_page(handed_over())
    parts = [
        *("Drop &lt;C&gt;.", "2 March 2026", "Cost rates", "The runs", "What the cost is made of"),
        *("Cost to serve, by Group", "Sweep: A km", "1 customer removed: ", "The vehicles: Today"),
    ]
    places = [page.decode().index(part) for part in parts]
    assert places == sorted(places)
    assert ["=Without C", "Better", "110", "+20", "40", "-30", "150", "2", "1", "10", "5"] in rows(
        page
    )
    assert page.count(b"<svg") == 3 + 2


def test_the_workbook_has_numbers_as_numbers_and_every_stop():
    book = openpyxl.load_workbook(io.BytesIO(as_workbook(handed_over())))

    def column(sheet, head):
        return next(
            cells for title, *cells in zip(*book[sheet].values, strict=True) if title == head
        )

    assert column("Runs", "Margin (€)") == [90, 110] and book["Runs"]["A3"].data_type == "s"
    assert column("Each point", "Cost (€)") == [70, 110]
    assert sum(column("Cost by Group", "Fair share (€)")) == pytest.approx(70)
    assert column("Added and removed", "Customer") == ["C"]
    assert [cell for cell in column("Stops", "Revenue (€)") if cell] == [100, 50, 10, 100, 50]


def test_figures_that_an_answer_has_as_text_become_numbers():
    table = [{"Site": "007", "Rent": "€1,200.50", "Vans": "3", "Code": "0042"}]
    report = Report({}, sections=[Section("S", "", tables={"T": table})], subject=shops().scenario)
    sheet = openpyxl.load_workbook(io.BytesIO(as_workbook(report)))["T"]
    assert [*sheet.values] == [("Site", "Rent (€)", "Vans", "Code"), ("007", 1200.5, 3, "0042")]


@pytest.mark.parametrize(
    ("path", "title", "heights"),
    [
        ("customers.*.revenue", "Margin (€)", [90, 170]),
        ("vehicles.*.fixed_cost", "Cost (€)", [70, 85]),
    ],
)
def test_a_sweep_is_drawn_in_margin_where_its_points_bring_different_sums(path, title, heights):
    run, axis = shops(), {"path": path, "values": ["0%", "+50%"], "name": "A", "relative": True}
    plans = [numbered_routes(run.scenario, run.plan)] * 2
    data = {"axes": [axis], "base": None, "plans": plans, "noise": None}
    (chart,) = sweep_answer.section(sweep_answer.unpack(run.scenario, data)).charts
    assert (chart.y_title, [y for _, y in chart.lines[0].points]) == (title, heights)
