"""The functions that a notebook calls."""

import datetime
import io
import subprocess
import sys
from urllib.parse import parse_qsl, urlsplit
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pandas as pd
import pytest

import vrpcore
from tests.support import wholesaler
from vrpcore import Break, Customer, InputError
from vrpcore.examples import EXAMPLES
from vrpcore.io.links import Store, open_link

DAY = vrpcore.changed(EXAMPLES["village"].scenario, "customers.*.revenue=50")
PLAN = EXAMPLES["village"].saved_plan()
LIST = wholesaler.FOLDER / "prospects.csv"


@pytest.fixture(scope="module")
def answers():
    questions = {"<b>Fewer</b>": "customers[smallest 2].remove=true", "More": {"demand": "+10%"}}
    return vrpcore.ask(DAY, questions, plan=PLAN, iterations=100)


def test_a_frame_and_an_open_file_give_what_the_path_does():
    options = {"depot": (40.4, -3.7), "capacity": 900}
    expected = vrpcore.read(LIST, **options)
    with LIST.open("rb") as binary, LIST.open(encoding="utf-8") as text:
        assert vrpcore.read(binary, **options) == vrpcore.read(text, **options) == expected
    for frame in (pd.read_csv(LIST), pd.read_csv(LIST, index_col="Name")):
        read = vrpcore.read(frame, **options)
        assert [c.replace(details=None) for c in read.customers] == [
            c.replace(details=None) for c in expected.customers
        ]
    with pytest.raises(InputError, match="not a list"):
        vrpcore.read([1, 2])
    with pytest.raises(InputError, match="closed file"):
        vrpcore.read(text)


@pytest.mark.filterwarnings("error")
def test_a_frames_numbers_and_times_keep_their_meaning():
    frame = pd.DataFrame(
        {
            "Name": ["A", "B"],
            "x": [1.125, 2.375],
            "y": [0, 1],
            "Weight": [1.125, 900],
            "Earliest": [datetime.time(8, 30), None],
            "Latest": pd.to_timedelta(["10h", "11h"]),
            "Postcode": [28001, None],
        }
    )
    first, second = vrpcore.read(frame, depot=(0, 0), capacity=1000).customers
    assert (first.x, first.delivery, first.earliest, first.latest) == (1.125, 1.125, 510, 600)
    assert (first.details, second.details, second.delivery) == ({"Postcode": "28001"}, None, 900)


def test_records_take_times_of_day():
    customer = Customer(id="A", earliest="08:30", latest=datetime.time(9))
    assert (customer.earliest, customer.latest, customer.replace(ready="7:05").ready) == (
        510,
        540,
        425,
    )
    assert Customer(id="A", windows=[("08:00", "12:00")]).windows == ((480, 720),)
    assert Break(earliest="11:30", latest="13:00", duration=30).earliest == 690
    for field, text in (("latest", "8:75"), ("latest", "480"), ("service", "00:30")):
        with pytest.raises(InputError, match=field):
            customer.replace(**{field: text})


def test_stops_and_routes_are_frames_that_agree_with_the_schedule():
    schedule = vrpcore.evaluate(DAY, PLAN)
    stops, routes = vrpcore.stop_table(DAY, PLAN), vrpcore.route_table(DAY, PLAN)
    visits = [visit for trip in schedule.trips for visit in trip.visits]
    served = stops[stops["Kind"] == "stop"]
    assert list(served["Id"]) == [visit.customer.id for visit in visits]
    assert list(served["Begin"].dt.total_seconds() / 60) == [round(v.begin) for v in visits]
    assert list(routes.index) == [trip.name for trip in schedule.trips]
    assert routes["Cost"].sum() == pytest.approx(schedule.cost, abs=0.02)
    assert repr(schedule).startswith("<Schedule: 2 trips, 7 stops, 0 unserved, 0 faults, cost ")
    assert len(repr(schedule.trips)) < 200


def test_answers_are_checked_plans_and_a_table(answers):
    assert list(answers) == list(answers.table().index) == ["As it is", "<b>Fewer</b>", "More"]
    for name, (scenario, plan) in answers.items():
        schedule = vrpcore.evaluate(scenario, plan)
        assert not schedule.faults and answers.table().loc[name, "Cost"] == schedule.cost
    assert answers.table().loc["<b>Fewer</b>", "Verdict"] == "Worse" and answers.noise is not None
    assert "<b>" not in answers._repr_html_()


def test_a_sweep_takes_text_or_numbers_and_goes_into_a_report(answers):
    swept = vrpcore.sweep(DAY, {"customers[id=Inn].service+": np.arange(2)}, iterations=50)
    again = vrpcore.sweep(DAY, "customers[id=Inn].service+=0,1", iterations=50)
    services = [scenario.customers[1].service for scenario, _ in swept.values()]
    assert services == [DAY.customers[1].service + more for more in (0, 1)]
    assert swept.table().equals(again.table())
    assert b"Sweep: Inn" in vrpcore.report(swept) and b"Sweep: Inn" in vrpcore.report(
        answers, also=[swept]
    )


def test_the_map_the_workbook_and_the_link(answers, tmp_path, monkeypatch):
    monkeypatch.setenv("VRPCORE_DATA", str(tmp_path))
    drawing = ElementTree.fromstring(vrpcore.route_map(DAY, PLAN)._repr_svg_())
    assert len(drawing.findall("{http://www.w3.org/2000/svg}polyline")) == len(PLAN.routes)
    book = openpyxl.load_workbook(io.BytesIO(vrpcore.report(answers, to="xlsx")))
    assert [row[0].value for row in book["Runs"]][1:] == list(answers)

    def opened(*subject, **options):
        query = dict(parse_qsl(urlsplit(vrpcore.link(*subject, **options)).query))
        return open_link(query, Store.from_environment())

    first, fewer, _ = opened(answers)
    assert first.noise and first.scenario.customers[0].revenue is None
    assert fewer.question == ("Without the 2 smallest customers by delivery",)
    assert opened(DAY, PLAN, revenue=True)[0].scenario == DAY


def test_a_plus_sign_that_sets_is_a_warning():
    with pytest.warns(UserWarning, match=r"service\+=5"):
        assert vrpcore.changed(DAY, "customers.*.service=+5").customers[0].service == 5


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: vrpcore.ask(DAY, "demand=+5%"), "dictionary from their names"),
        (lambda: vrpcore.ask(DAY, {"Q": "demand=5"}), "In 'Q': demand=5"),
        (lambda: vrpcore.ask(DAY, {"Q": 5}), "PATH="),
        (lambda: vrpcore.ask(DAY, {}, seconds=-1), "seconds"),
        (lambda: vrpcore.changed(DAY, {"reshuffle": [1]}), "is not a number"),
        (lambda: vrpcore.changed(DAY, {"reshuffle": float("nan")}), "is not a number"),
        (lambda: vrpcore.changed(DAY, "customers+=missing.csv"), "missing.csv"),
        (lambda: vrpcore.sweep(DAY, {"reshuffle": []}), "A value is missing"),
        (lambda: vrpcore.report(DAY), "a scenario and its plan"),
        (lambda: vrpcore.report(DAY, PLAN, to="pdf"), "not to 'pdf'"),
        (lambda: vrpcore.report(DAY, PLAN, also=[DAY]), "sweep and cost_to_serve"),
    ],
)
def test_bad_arguments_get_a_message(call, words):
    with pytest.raises(InputError, match=words):
        call()


def test_none_of_it_needs_streamlit():
    code = (
        "import sys, vrpcore; from vrpcore.examples import EXAMPLES; e = EXAMPLES['village'];"
        "assert 'pandas' not in sys.modules; run = e.scenario, e.saved_plan();"
        "[f(*run) for f in (vrpcore.report, vrpcore.link, vrpcore.route_map, vrpcore.stop_table)];"
        "assert 'streamlit' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True, cwd=wholesaler.FOLDER.parents[1])
