"""A scenario as a workbook, and workbooks that are damaged."""

import io
import random
import zipfile
from contextlib import suppress
from pathlib import Path

import openpyxl
import pytest

from tests.support.lists import as_xlsx, reading
from tests.support.mangling import mangled
from tests.support.scenarios import day, random_scenario
from vrpcore import InputError, read
from vrpcore.io.workbook import scenario_workbook

FROZEN = Path(__file__).parents[1] / "frozen"
NAMES = ["=1+1", "<b>Fish & Chips</b>", "007", " 서울 ", "TRUE", "a\r\n\x07_x0041_x005F_", "#N/A"]


def edited(data, change):
    book, content = openpyxl.load_workbook(io.BytesIO(data)), io.BytesIO()
    change(book)
    book.save(content)
    return content.getvalue()


def test_the_frozen_workbook_keeps_its_meaning():
    assert read(FROZEN / "scenario-1.xlsx") == read(FROZEN / "scenario-1.json")


@pytest.mark.parametrize("seed", range(25))
def test_any_scenario_opens_again_unchanged(seed):
    scenario = random_scenario(seed, len(NAMES))
    customers = [
        customer.replace(id=name, details={name: name}, service=seed / 7)
        for customer, name in zip(scenario.customers, NAMES, strict=True)
    ]
    scenario = scenario.replace(customers=customers, name=NAMES[seed % len(NAMES)])
    assert reading(scenario_workbook(scenario)).scenario == scenario


@pytest.mark.parametrize("details", [{"a": ""}, {"": " "}, {"a": "\u2060"}, {"a": None}, {}])
def test_an_empty_detail_stays_apart_from_a_missing_one(details):
    scenario = day([{"details": details}, {"details": {"b": "text"}}, {}])
    assert reading(scenario_workbook(scenario)).scenario == scenario


@pytest.mark.parametrize(
    "customer",
    [
        {"id": "x" * 40_000},
        {"details": {"note": "\x07" * 6_000}},
        {"details": dict.fromkeys(map(str, range(2_100)), "text")},
    ],
)
def test_what_would_not_open_again_unchanged_is_not_written(customer):
    with pytest.raises(InputError, match="Use JSON"):
        scenario_workbook(day([customer]))


def test_road_distances_keep_their_origin():
    scenario = read(FROZEN / "scenario-1.json")
    roads = [(place.lat, place.lon, 0.01) for place in scenario.places]
    scenario = scenario.replace(travel=scenario.travel.replace(roads=roads))
    assert reading(scenario_workbook(scenario)).scenario == scenario


def test_the_workbook_may_be_edited():
    data = (FROZEN / "scenario-1.xlsx").read_bytes()
    scenario = reading(edited(data, lambda book: book["Customers"].delete_rows(2))).scenario
    assert scenario.travel.distance == ((0, 20), (18, 0))
    with pytest.raises(InputError, match="Customer '007': delivery must be a number"):
        reading(edited(data, lambda book: book["Customers"].cell(2, 4, "some")))


def test_damaged_workbooks_end_in_a_scenario_or_our_error():
    books = [
        (FROZEN / "scenario-1.xlsx").read_bytes(),
        as_xlsx([["id", "x", "y", "latest"], ["a", 1, 2.5, "9:00"], ["b", 3, 4, 600]]),
    ]
    chance, read_whole = random.Random(2), 0
    for _ in range(200):
        source, content = zipfile.ZipFile(io.BytesIO(chance.choice(books))), io.BytesIO()
        victim = chance.choice([name for name in source.namelist() if "theme" not in name])
        with zipfile.ZipFile(content, "w") as target:
            for name in source.namelist():
                part = source.read(name)
                target.writestr(name, mangled(part, chance) if name == victim else part)
        with suppress(InputError):
            read_whole += bool(reading(content.getvalue()[: chance.choice([None] * 9 + [999])]))
    assert 0 < read_whole < 200


def test_shared_strings_as_excel_writes_them():
    main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
    strings = "".join(f"<si><t>{text}</t></si>" for text in ("name", "x", "y"))
    strings += "<si><r><t>東京</t></r><r><rPr/><t>駅</t></r><rPh><t>トウキョウ</t></rPh></si>"
    header = "".join(f'<c t="s"><v>{number}</v></c>' for number in range(3))
    stop = '<c r="A2" t="s"><v>3</v></c><c r="B2"><f>1+1</f><v>2</v></c><c r="C2"><v>1E-2</v></c>'
    links = '<Relationship Id="a" Type="x/worksheet" Target="one.xml"/>'
    links += '<Relationship Id="b" Type="x/sharedStrings" Target="/xl/s.xml"/>'
    parts = {
        "workbook.xml": '<w xmlns:r="r"><sheets><sheet name="List" r:id="a"/></sheets></w>',
        "_rels/workbook.xml.rels": f"<Relationships>{links}</Relationships>",
        "s.xml": f"<sst {main}>{strings}</sst>",
        "one.xml": f"<w {main}><sheetData><row>{header}</row><row>{stop}</row></sheetData></w>",
    }
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as book:
        for name, text in parts.items():
            book.writestr(f"xl/{name}", text)
    (customer,) = reading(content.getvalue()).scenario.customers
    assert (customer.id, customer.x, customer.y) == ("東京駅", 2, 0.01)
