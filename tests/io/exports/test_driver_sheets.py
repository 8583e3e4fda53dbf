import math
import re
from html import unescape
from itertools import combinations

import pytest

from tests.support.orders import one_route
from tests.support.scenarios import day
from vrpcore import solve
from vrpcore.io.exports import export


def sheet(scenario, plan):
    return export(scenario, plan, "html").decode()


def words(html):
    return " ".join(unescape(re.sub(r"<svg.*?</svg>|<[^>]*>", " ", html)).split())


def numbers(html):
    found = re.findall(r'<text x="([\d.]+)" y="([\d.]+)">([^<]+)', html)
    return {text: (float(x), float(y)) for x, y, text in found}


def test_it_says_who_drives_when_what_to_load_and_all_about_each_stop():
    html = sheet(*one_route(12, name="Amira"))
    said = words(html)
    assert "Amira Monday 11 January 2027 Vehicle: Van 1" in said
    assert "Load 120 kg for 12 stops Stop 12 goes in first, and stop 1 by the door." in said
    assert (
        "Rose Deli 12 SO-12 12 Harbour Road, BS1 4AB Bristol Deliver 10 kg Window 08:00–18:00 "
        "Notes : Ring twice at the back door 0117 496 0012 Navigate"
    ) in said
    assert html.count('type="checkbox"') == 12 and 'href="tel:01174960012"' in html


def test_no_number_on_the_map_hides_another():
    spots = numbers(sheet(*one_route(30)))
    assert list(spots) == [str(n) for n in range(1, 31)]
    assert min(math.dist(*pair) for pair in combinations(spots.values(), 2)) > 14.9


def test_north_is_up_and_east_is_right_across_the_date_line():
    scenario, plan = one_route(2)
    places = zip(scenario.customers, [(-17, 179.9), (-16.9, -179.9)], strict=True)
    customers = [customer.replace(lat=lat, lon=lon) for customer, (lat, lon) in places]
    depots = [scenario.depots[0].replace(lat=-17.1, lon=179.8)]
    spots = numbers(sheet(scenario.replace(customers=customers, depots=depots), plan))
    assert spots["2"][0] > spots["1"][0] and spots["2"][1] < spots["1"][1]


@pytest.mark.parametrize(
    ("phone", "dialled"),
    [
        ("+44 (0)117 496 0001", ["+441174960001"]),
        ("(555) 010-0123", ["5550100123"]),
        ("0117 496 0001 ext. 4", []),
        ("0117 496 0001 / 0117 496 0002", []),
        ('12345"><b>', []),
    ],
)
def test_only_one_plain_number_is_a_link(phone, dialled):
    scenario = day([{"details": {"Tel": phone}}], {})
    html = sheet(scenario, solve(scenario, iterations=1))
    assert re.findall('href="tel:([^"]*)"', html) == dialled
    assert phone in words(html) and "<b>" not in html


def test_several_dates_stay_with_their_stops():
    scenario, plan = one_route(2)
    first, second = scenario.customers
    customers = [first, second.replace(details={"Date": "3/4"})]
    said = words(sheet(scenario.replace(customers=customers), plan))
    assert "Van 1 Date Driver" in said and "2027-01-11" in said and "3/4" in said


@pytest.mark.browser
def test_an_ordinary_route_is_one_page_and_fits_a_phone(chromium):
    page = chromium.new_page(viewport={"width": 340, "height": 700})
    for stops in (12, 18, 25):  # The most for each size of type.
        page.set_content(sheet(*one_route(stops)))
        assert page.evaluate("document.documentElement.scrollWidth") <= 340
        for paper in ("A4", "Letter"):
            assert len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) == 1, (stops, paper)
    page.get_by_role("checkbox").first.check()
    page.close()
