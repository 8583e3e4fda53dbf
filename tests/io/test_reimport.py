"""Our own exports, edited as people edit them, and read again."""

import csv
import io
import random

import openpyxl
import pytest

from tests.support import handouts
from tests.support.lists import as_csv, as_xlsx, reading
from tests.support.random_plans import day_with_routes
from vrpcore import InputError, Plan, Route, Scenario, evaluate
from vrpcore.io.exports import export
from vrpcore.io.reading import Remarks
from vrpcore.io.reimport import find_export
from vrpcore.io.reimport.merging import is_for, with_edits
from vrpcore.io.reimport.routes import routes_in
from vrpcore.io.routes import plan_of

DAY = Scenario(
    travel={"kind": "sphere", "speed": 24, "detour": 1.4},
    units={"load": "kg"},
    depots=[{"id": "Hub", "lat": 51.45, "lon": -2.58, "open": 480}],
    vehicles=[{"id": "Van", "depot": "Hub", "capacity": 50, "fixed_cost": 30}],
    customers=[
        {
            "id": name,
            "lat": (2570 + n) / 50,
            "lon": (-125 - n * 7 % 11) / 50,
            "delivery": 10 + n / 2,
        }
        | {"service": 5, "latest": 900 if name == "B" else None}
        for n, name in enumerate("ABCDEFGH")
    ],
)
PLAN = Plan(
    routes=[
        Route(vehicle="Van", name=name, stops=[{"customer": c} for c in stops])
        for name, stops in ((None, "ABCD"), ("Bob", "EFG"))
    ]
)


def as_text(book):
    for cell in (cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"):
        cell.data_type = "s"


class Spreadsheet:
    """An export's rows, by sheet."""

    def __init__(self, to, scenario=DAY, plan=PLAN):
        self.to, data = to, export(scenario, plan, to)
        if to == "csv":
            self.sheets = {"": list(csv.reader(io.StringIO(data.decode("utf-8-sig"))))}
        else:
            book = openpyxl.load_workbook(io.BytesIO(data))
            self.sheets = {sheet.title: list(map(list, sheet.values)) for sheet in book}

    def find(self, name):
        for rows in self.sheets.values():
            for row in rows[1:] if "Id" in rows[0] else ():
                if row[rows[0].index("Id")] == name:
                    return rows, row
        raise KeyError(name)

    def type(self, name, **cells):
        rows, row = self.find(name)
        for title, cell in cells.items():
            row[next(n for n, header in enumerate(rows[0]) if header.startswith(title))] = cell

    def delete(self, name):
        rows, row = self.find(name)
        rows.remove(row)
        return row

    def move(self, name, before):
        row = self.delete(name)
        rows, target = self.find(before)
        rows.insert(rows.index(target), row)

    def sort(self, title):
        for rows in (rows for rows in self.sheets.values() if title in rows[0]):
            rows[1:] = sorted(
                rows[1:], key=lambda row: str(row[rows[0].index(title)]), reverse=True
            )

    def saved(self):
        return as_csv(self.sheets[""], ";") if self.to == "csv" else as_xlsx(self.sheets, as_text)


def opened(data, scenario=DAY):
    return plan_of(scenario, routes_in(find_export(data), Remarks()))


def stops_of(scenario, plan):
    return {
        t.name: "".join(v.customer.id for v in t.visits) for t in evaluate(scenario, plan).trips
    }


EDITS = {
    "nothing": (lambda s: None, "ABCD", "EFG"),
    "a row moved up": (lambda s: s.move("D", before="B"), "ADBC", "EFG"),
    "a lower number": (lambda s: s.type("D", Stop=2), "ADBC", "EFG"),
    "a higher number": (lambda s: s.type("A", Stop=3), "BCAD", "EFG"),
    "a number between": (lambda s: s.type("A", Stop=2.5), "BACD", "EFG"),
    "another vehicle typed": (lambda s: s.type("B", Vehicle="Bob"), "ACD", "EBFG"),
    "vehicle and number typed": (lambda s: s.type("A", Vehicle="Bob", Stop=4), "BCD", "EFGA"),
    "a row pasted elsewhere": (lambda s: s.move("B", before="G"), "ACD", "EFBG"),
    "pasted and typed": (lambda s: [s.move("B", "E"), s.type("B", Vehicle="Bob")], "ACD", "BEFG"),
    "two cells swapped": (
        lambda s: [s.type("B", Vehicle="Bob"), s.type("F", Vehicle="Van 1")],
        "AFCD",
        "EBG",
    ),
    "two rows swapped": (lambda s: [s.move("B", "F"), s.move("F", "C")], "AFCD", "EBG"),
    "a row deleted": (lambda s: s.delete("C"), "ABD", "EFG"),
    "a vehicle erased": (lambda s: s.type("C", Vehicle=""), "ABD", "EFG"),
    "an unserved row pasted": (lambda s: s.move("H", before="F"), "ABCD", "EHFG"),
    "a title": (
        lambda s: [r.insert(0, ["Monday"]) for r in s.sheets.values()],
        "ABCD",
        "EFG",
    ),
    "sorted by name": (lambda s: s.sort("Id"), "ABCD", "EFG"),
    "sorted by number": (lambda s: s.sort("Stop"), "ABCD", "EFG"),
}


@pytest.mark.parametrize("to", ["csv", "xlsx"])
@pytest.mark.parametrize("edit", EDITS)
def test_an_edited_export_opens_as_that_plan_with_its_scenario_or_alone(to, edit):
    change, first, second = EDITS[edit]
    change(sheet := Spreadsheet(to))
    data, expected = sheet.saved(), {"Van 1": first, "Bob": second}
    assert stops_of(DAY, opened(data)) == expected
    assert with_edits(DAY, find_export(data), Remarks()) == DAY
    alone = reading(data)
    assert stops_of(alone.scenario, plan_of(alone.scenario, alone.routes)) == expected
    known = {c.id: (c.lat, c.lon, c.delivery, c.latest) for c in DAY.customers}
    assert all(
        known[c.id] == (c.lat, c.lon, c.delivery, c.latest) for c in alone.scenario.customers
    )


def test_a_workbook_alone_gives_the_depot_the_vans_and_about_the_speed():
    scenario = reading(export(DAY, PLAN, "xlsx")).scenario
    assert scenario.depots == DAY.depots and scenario.units == DAY.units
    assert [(kind.id, kind.capacity) for kind in scenario.vehicles] == [("Van", 50)]
    assert (scenario.travel.speed, scenario.travel.detour) == (24, 1.4)


@pytest.mark.parametrize("to", ["csv", "xlsx"])
def test_new_rows_and_changed_loads_reach_the_scenario_and_are_named(to):
    sheet, remarks = Spreadsheet(to), Remarks()
    rows, row = sheet.find("F")
    rows.insert(rows.index(row), list(row))
    sheet.type("F", Id="Z", Stop="", Arrive="", Latitude=51.5)
    sheet.type("A", Delivery="12,5")
    found = find_export(data := sheet.saved())
    scenario = with_edits(DAY, found, remarks)
    assert scenario.customers[0].delivery == 12.5 and scenario.customers[-1].lat == 51.5
    assert stops_of(scenario, opened(data, scenario))["Bob"] == "EZFG"
    assert [doubt.fields["names"] for doubt in remarks.doubts] == [["Z"], ["A"]]
    assert is_for(found, DAY) and not is_for(found, handouts.SCENARIO)


def test_a_bad_cell_is_named():
    sheet = Spreadsheet("xlsx")
    sheet.type("F", Delivery="lots")
    with pytest.raises(InputError, match="Row 4 of 'Bob': 'lots' under 'Delivery"):
        reading(sheet.saved())


@pytest.mark.parametrize("to", ["csv", "xlsx"])
def test_names_that_look_like_formulas_or_numbers_come_back(to):
    sheet = Spreadsheet(to, handouts.SCENARIO, handouts.PLAN)
    sheet.type("007", Id=7)
    plan = opened(sheet.saved(), handouts.SCENARIO)
    assert [r.stops for r in plan.routes] == [r.stops for r in handouts.PLAN.routes]


@pytest.mark.parametrize("seed", range(30))
def test_any_plan_comes_back_with_its_vehicles_stops_and_reloads(seed):
    scenario, plan = day_with_routes(seed)
    data = export(scenario, plan, random.Random(seed).choice(["csv", "xlsx"]))
    again = opened(data, scenario)
    assert [(r.vehicle, r.stops) for r in again.routes] == [
        (r.vehicle, r.stops) for r in plan.routes
    ]
    assert not evaluate(scenario, again).faults
    assert with_edits(scenario, find_export(data), Remarks()) == scenario
    alone = reading(data).scenario
    assert {(s.sender, s.receiver) for s in alone.shipments} == {
        (s.sender, s.receiver) for s in scenario.shipments
    }
    assert {c.id: c.delivery for c in alone.customers} == pytest.approx(
        {c.id: c.delivery for c in scenario.customers}
    )
