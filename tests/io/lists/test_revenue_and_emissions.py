"""Columns that change no plan: a customer's revenue, and a fleet's CO₂."""

import csv
import io

import pytest

from tests.support.lists import as_xlsx, doubts, reading, values, with_columns
from vrpcore import Plan
from vrpcore.io.exports import export
from vrpcore.io.links import Entry, without_revenue

STOPS = [["id", "lat", "lon", "kg"], ["A", 52.51, 13.37, 4], ["B", 52.52, 13.4, 5]]


@pytest.mark.parametrize(
    "header",
    ["Revenue", "net_sales", "OrderValue", "Sales (EUR)", "Umsatz €", "Chiffre d'affaires", "매출"],
)
def test_revenue_is_read(header):
    assert values(with_columns(header, ["120.50", "", "€80"]), "revenue") == [120.5, None, 80]


@pytest.mark.parametrize("header", ["Annual revenue", "Sales order", "Sales (kg)", "Sales 2025"])
def test_what_is_no_days_revenue_is_not(header):
    assert values(with_columns(header, ["120", "7", "80"]), "revenue") == [None] * 3


def test_a_cell_that_is_no_revenue_costs_no_customer():
    result = with_columns("Revenue", ["120", "-15", "80"])
    assert values(result, "revenue") == [120, None, 80] and "row 3 (B)" in doubts(result)
    mixed = with_columns("Revenue", ["120 EUR", "15 USD", "80 EUR"])
    assert values(mixed, "revenue") == [None] * 3 and "was not read" in doubts(mixed)


@pytest.mark.parametrize(
    ("header", "cells", "total"), [("Revenue", (10, 10), 20), ("Order total", (30, 30), 30)]
)
def test_the_lines_of_an_order_bring_their_sum_unless_they_repeat_its_total(header, cells, total):
    lines = "".join(f"7,52.51,13.37,{kg},{c}\n" for kg, c in zip((2, 3), cells, strict=True))
    result = reading(f"Order no,lat,lon,kg,{header}\n{lines}8,52.52,13.4,4,5\n")
    assert values(result, "revenue") == [total, 5]


def test_the_column_stays_where_it_was_in_exports_and_out_of_links():
    columns = ["a", "b", "c"], ["12,50", "7", "80"], ["x", "y", "z"]
    read, unread = (
        with_columns(["Note", "Takes", "Door"], *columns, columns={"revenue": header}).scenario
        for header in ("Takes", "")
    )
    stops = [{"customer": name} for name in "ABC"]
    plan = Plan(routes=[{"vehicle": read.vehicles[0].id, "stops": stops}])
    assert read.customers[0].revenue == 12.5
    assert export(read, plan, "csv") == export(unread, plan, "csv")
    edited = read.replace(customers=[c.replace(revenue=1) for c in read.customers])
    rows = csv.DictReader(io.StringIO(export(edited, plan, "csv").decode("utf-8-sig")))
    assert {row["Revenue"] for row in rows} == {"", "1"}
    first = without_revenue([Entry(read)])[0].scenario.customers[0]
    assert (first.revenue, first.details) == (None, {"Note": "a", "Door": "x"})


@pytest.mark.parametrize(
    ("header", "cell", "kilograms"),
    [
        ("CO2 (kg/km)", 0.25, 0.25),
        ("CO₂ g/km", 250, 0.25),
        ("gCO2/km", 250, 0.25),
        ("Emissions", "250 g/km", 0.25),
        ("co2", 250, 0.25),
        ("CO2 kg per 100 km", 25, 0.25),
        ("CO2 (g/mi)", 402.336, 0.25),
        ("Emission class", 6, None),
    ],
)
def test_emissions_become_kilograms_for_a_kilometre(header, cell, kilograms):
    fleet = [["Vehicle", header, "Capacity", "Cost per km"], ["Van", cell, 50, 2]]
    result = reading(as_xlsx({"Customers": STOPS, "Vehicles": fleet}))
    (van,) = result.scenario.vehicles
    assert (van.co2, van.capacity, van.distance_cost) == (pytest.approx(kilograms), 50, 2)
    assert ("grams" in doubts(result)) == (header == "co2")
