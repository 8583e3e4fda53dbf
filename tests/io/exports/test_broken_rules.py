"""A plan that breaks a rule says so in every format, at the stop or vehicle that breaks it."""

import csv
import io
import json

import openpyxl
import pytest

from tests.support.handouts import PLAN, SCENARIO
from vrpcore import evaluate
from vrpcore.io.exports import FORMATS, export

_NAME = PLAN.routes[0].stops[-1].customer
LATE = SCENARIO.replace(
    customers=[c.replace(earliest=0, latest=1) if c.id == _NAME else c for c in SCENARIO.customers],
    vehicles=[kind.replace(count=0) for kind in SCENARIO.vehicles],
)


def text_of(scenario, to):
    data = export(scenario, PLAN, to)
    if to != "xlsx":
        return data.decode()
    return str([list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(data))])


@pytest.mark.parametrize("to", FORMATS)
def test_every_format_names_them(to):
    for words in ("late at", "and there are 0"):
        assert words in text_of(LATE, to) and words not in text_of(SCENARIO, to)


def test_a_late_stop_is_marked_on_its_own_row_and_point():
    (late,) = (fault.message for fault in evaluate(LATE, PLAN).faults if fault.rule == "window")
    rows = csv.DictReader(io.StringIO(text_of(LATE, "csv").lstrip("\ufeff")))
    marked = [row for row in rows if "late at" in row["Broken rule"]]
    assert [row["Stop"] for row in marked] == [str(len(PLAN.routes[0].stops))]
    points = (feature["properties"] for feature in json.loads(text_of(LATE, "geojson"))["features"])
    assert [p.get("broken_rules") for p in points if p.get("name") == _NAME] == [[late]]
