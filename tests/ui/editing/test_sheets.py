import pytest

from tests.support.scenarios import RULES, random_scenario
from tests.support.scenarios import day as day_of
from vrpcore import Travel
from vrpcore.display.columns import columns_of
from vrpcore.display.in_view import InView
from vrpcore.examples.days import village
from vrpcore.model.scenario import TABLES
from vrpcore.travel import distance_matrix
from vrpcore.ui.editing.sheets import Sheet
from vrpcore.whatif.rules import FURTHER_RULES, RECORDS

EVERY_RULE = InView(FURTHER_RULES, ("m3",))


def edited(scenario, table, **changes):
    rows = *changes.get("edited_rows", {}).values(), *changes.get("added_rows", ())
    further = {key for row in rows for key in row} - {c.key for c in columns_of(scenario, table)}
    sheet = Sheet(scenario, table, in_view=EVERY_RULE if further else None)
    sheet.edit(changes)
    return sheet.applied_to(scenario), sheet


def with_table(scenario):
    return scenario.replace(
        travel=Travel(kind="matrix", distance=distance_matrix(scenario).tolist())
    )


@pytest.mark.parametrize(
    ("typed", "minutes"),
    [("9:30", 570), ("9", 540), ("2:15 pm", 855), ("9h30", 570), ("01:00 +1d", 1500), ("", None)],
)
def test_times_are_typed_as_on_a_clock(typed, minutes):
    changed, _ = edited(village(), "customers", edited_rows={0: {"latest": typed}})
    assert changed.customers[0].latest == minutes


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"delivery": -1}, ["Row 2 (Inn)", "Delivery"]),
        ({"latest": "soon"}, ["Row 2 (Inn)", "Latest", "soon"]),
        ({"earliest": "10:00", "latest": "09:00"}, ["Row 2", "ends before it begins", "09:00"]),
        ({"id": "School"}, ["Row 2", "row 1 has the same name"]),
        ({"x": None, "y": None}, ["Row 2", "x and y are missing"]),
    ],
)
def test_a_bad_cell_is_named_and_stays_as_typed(cells, words):
    changed, sheet = edited(village(), "customers", edited_rows={1: cells})
    assert changed == village()
    assert all(word in sheet.problem for word in words)
    sheet.reopen()
    assert cells.items() <= sheet.shown[1].cells.items()


def test_an_untouched_time_keeps_its_seconds():
    day = village()
    day = day.replace(customers=[day.customers[0].replace(latest=465.25)])
    changed, _ = edited(day, "customers", edited_rows={0: {"delivery": 1}})
    assert (changed.customers[0].delivery, changed.customers[0].latest) == (1, 465.25)


def test_rows_are_added_and_removed_and_blank_ones_ignored():
    added = [{}, {"id": "007", "x": 1, "y": 1}]
    changed, _ = edited(village(), "customers", deleted_rows=[0, 1], added_rows=added)
    names = [customer.id for customer in changed.customers]
    assert names == ["Bakery", "Shop", "Café", "Care home", "Farm shop", "007"]


def test_a_table_of_distances_follows_removing_and_renaming():
    changes = {"deleted_rows": [2], "edited_rows": {4: {"id": "Bar"}}}
    by_table, _ = edited(with_table(village()), "customers", **changes)
    by_coordinates, _ = edited(village(), "customers", **changes)
    assert (distance_matrix(by_table) == distance_matrix(by_coordinates)).all()


def test_a_table_of_distances_is_not_used_for_a_place_that_moved():
    day = with_table(village())
    changed, sheet = edited(day, "customers", edited_rows={3: {"x": 50}})
    assert changed is day
    assert "Row 4 (Shop)" in sheet.problem


def test_vehicles_follow_their_depots_new_name():
    changed, _ = edited(village(), "depots", edited_rows={0: {"id": "Creamery"}})
    assert changed.vehicles[0].depot == "Creamery"


def test_a_depot_with_vehicles_cannot_be_removed():
    _, sheet = edited(village(), "depots", deleted_rows=[0])
    assert "Vehicle 'Van' has it under Depot" in sheet.problem


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("table", RECORDS)
def test_every_field_has_a_column_whose_cell_gives_its_value_back(table, seed):
    day = random_scenario(seed, rules=RULES)
    columns = columns_of(day, table, InView(FURTHER_RULES, day.measures))
    unshown = set(RECORDS[table].model_fields) - {column.field for column in columns}
    assert unshown <= {"lat", "lon", "details", "earliest", "latest"}
    for record in getattr(day, table):
        fields = {}
        for column in columns:
            fields |= column.changes(fields, column.cell(record))
        typed = RECORDS[table].model_validate(fields)
        assert [c.cell(typed) for c in columns] == [c.cell(record) for c in columns]


def test_a_plain_day_has_no_column_of_a_further_rule():
    assert {t: [c.title for c in columns_of(village(), t)] for t in TABLES} == {
        "depots": ["Depot", "x", "y", "Opens", "Closes", "Stock"],
        "vehicles": [
            "Vehicle", "Depot", "How many", "Capacity", "Cost if used", "Cost by distance",
            "Cost per hour", "Longest shift (min)",
        ],
        "customers": [
            "Customer", "x", "y", "Delivery", "Pick-up", "Earliest", "Latest", "Service (min)",
            "Unloading (min)", "Loading (min)",
        ],
    }  # fmt: skip


@pytest.mark.parametrize(
    ("typed", "windows"),
    [
        ("8-12 / 14-18", ((480, 720), (840, 1080))),
        ("8:30 to 11:00, 2-6 pm", ((510, 660), (840, 1080))),
        ("by 10; 15:00–16:00", ((0, 600), (900, 960))),
        ("9-5pm", ((540, 1020),)),
        ("from 14:00", ((840, None),)),
        ("", ((0, None),)),
    ],
)
def test_typed_windows_take_the_place_of_earliest_and_latest(typed, windows):
    changed, _ = edited(village(), "customers", edited_rows={4: {"windows": typed}})
    assert changed.customers[4].time_windows == windows


@pytest.mark.parametrize(
    ("table", "cells", "words"),
    [
        ("customers", {"windows": "mornings"}, "'mornings' must be two times"),
        ("customers", {"windows": "9-5"}, "ends before it begins"),
        ("customers", {"windows": "8-12 / 11-14"}, "begins at 11:00"),
        ("customers", {"windows": "8-12 / from 14"}, "needs an end"),
        ("customers", {"extra_delivery.m3": -1}, "Delivery (m3) must be at least 0"),
        ("vehicles", {"breaks": "12-13"}, "such as 30 min 11:30-13:00"),
        ("vehicles", {"breaks": "30 min 12-13 / 10 min 13-14"}, "may last until 13:30"),
    ],
)
def test_a_bad_cell_of_a_further_rule_is_explained(table, cells, words):
    changed, sheet = edited(village(), table, edited_rows={0: cells})
    assert changed == village()
    assert "Row 1" in sheet.problem and words in sheet.problem


def test_breaks_measures_and_skills_are_typed_without_json():
    cells = {
        "breaks": "30 min, 11:30-13:00; 15:00 15min",
        "extra_capacity.m3": 9,
        "skills": "cold, lift / cold",
        "open_route": "no",
    }
    (van,) = edited(village(), "vehicles", edited_rows={0: cells})[0].vehicles
    assert [(b.earliest, b.latest, b.duration) for b in van.breaks] == [
        (690, 780, 30),
        (900, 900, 15),
    ]
    assert (van.extra_capacity, van.skills, van.open_route) == ({"m3": 9}, ("cold", "lift"), False)


def test_a_new_column_keeps_what_was_typed_and_what_the_record_had():
    day = village()
    sheet = Sheet(day, "customers")
    sheet.edit({"edited_rows": {0: {"delivery": -1}}})
    sheet.show(columns_of(day, "customers", EVERY_RULE))
    assert (sheet.shown[0].cells["delivery"], sheet.shown[0].cells["windows"]) == (-1, "by 07:45")
    sheet.edit({"edited_rows": {0: {"delivery": 35}}})
    assert sheet.applied_to(day) == day and not sheet.problem


def tied():
    """C0 sends to C1. C2 may be served by either vehicle, and C3 only by the bike."""
    return day_of(
        [{}, {}, {"vehicles": ["Van", "Bike"]}, {"vehicles": ["Bike"]}],
        depots=[{"id": "Hub", "x": 0, "y": 0}, {"id": "Home", "x": 9, "y": 0}],
        vehicles=[
            {"id": "Van", "depot": "Hub", "end_depot": "Home"},
            {"id": "Bike", "depot": "Hub"},
        ],
        shipments=[{"from": "C0", "to": "C1", "load": 2}],
    )


def test_whatever_refers_to_a_record_follows_its_new_name():
    day = tied()
    for table in TABLES:
        day, _ = edited(day, table, edited_rows={1: {"id": "New"}})
    assert (day.shipments[0].receiver, day.vehicles[0].end_depot) == ("New", "New")
    assert [c.vehicles for c in day.customers] == [None, None, ("Van", "New"), ("New",)]


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("customers", "Customer 'C1' was removed, but Shipment number 1 has it under To"),
        ("vehicles", "Customer 'C3' has it under Only by"),
        ("depots", "Vehicle 'Van' has it under Ends at"),
    ],
)
def test_a_record_that_another_needs_cannot_be_removed(table, words):
    changed, sheet = edited(tied(), table, deleted_rows=[1])
    assert changed == tied() and words in sheet.problem


def test_a_list_loses_a_removed_vehicle_and_a_shipment_goes_with_both_its_ends():
    assert edited(tied(), "vehicles", deleted_rows=[0])[0].customers[2].vehicles == ("Bike",)
    day, _ = edited(tied(), "customers", deleted_rows=[0, 1])
    assert (len(day.customers), day.shipments) == (2, ())


def test_a_known_name_counts_in_any_case_and_keeps_its_comma():
    day = day_of([{}], {"id": "Van, small", "skills": ["Fridge"]})
    cells = {"skills": "fridge", "vehicles": "van, small"}
    (customer,) = edited(day, "customers", edited_rows={0: cells})[0].customers
    assert (customer.skills, customer.vehicles) == (("Fridge",), ("Van, small",))
    _, sheet = edited(day, "customers", edited_rows={0: {"vehicles": "Van"}})
    assert "Did you mean 'Van, small'" in sheet.problem


def test_a_shipment_is_added_as_a_row():
    row = {"sender": "C2", "receiver": "C3", "extra_load.m3": 1}
    day, _ = edited(tied(), "shipments", added_rows=[row])
    assert day.to_dict()["shipments"][1] == {"from": "C2", "to": "C3", "extra_load": {"m3": 1}}
    assert "To is missing" in edited(tied(), "shipments", added_rows=[{"sender": "C2"}])[1].problem
