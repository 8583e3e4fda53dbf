"""Addresses as people type them, on a map with the habits of many countries."""

import random
import string
from itertools import count

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.town_map import HOUSES, OsmFile, write_map
from vrpcore.travel.addresses import Finder, open_index
from vrpcore.travel.network import great_circle

POINTS = {}
"""Each house of the map below, by its town, street and number."""


class Town:
    """A square of 0.1 degrees, with a street every kilometre."""

    def __init__(self, osm, name, west, level=8, **tags):
        self.osm, self.name, self.west, self.lines = osm, name, west, count(1)
        if level:
            osm.boundary(name, level, 40, west, 40.1, west + 0.1, **tags)

    def street(self, name, numbers="", road=None, **tags):
        step = next(self.lines)
        lat, west = 40 + 0.01 * (step % 9 + 0.5), self.west + 0.005 + 0.03 * (step // 9)
        if road is not False:
            self.osm.way(
                [(lat, west), (lat, west + 0.01)], highway="residential", name=name, **road or {}
            )
        for at, number in enumerate(filter(None, numbers.split("|"))):
            point = POINTS[f"{self.name}: {name} {number}"] = lat + 0.0001, west + 0.0005 * at
            street = {"addr__place" if road is False else "addr__street": name}
            self.osm.node(point, addr__housenumber=number, **street, **tags)
        return lat, west


def western_towns(osm):
    osm.boundary("Neustadt", 4, 39.9, 9.9, 40.2, 10.3)
    town = Town(osm, "Neustadt", 10)
    town.street("Hauptstraße", "5|7|23|23B|12-16|30;32|40/3", addr__postcode="01067")
    town.street("Alte Müllerstraße", "1|2")
    town.street("Müllerstraße", "1|3")
    town.street("Straße des 17. Juni", "17|135")
    town.street("Bergstraße", "1")
    town.street("Burgstraße", "2")
    town.street("Hauptstraße", "5|9", addr__postcode="01099", addr__suburb="Loschwitz")
    town.street("Oberdorf", "12", road=False)
    town.street("Feldweg", "4", addr__city="Poststadt")
    town.street("Neustadter Weg", "1")
    town.street("Gartenweg", "1")
    town = Town(osm, "Frankfurt am Main", 10.1)
    town.street("Hauptstraße", "5|11", addr__postcode="60311")
    town.street("Zeil", "1")
    town.street("Römer", "1", addr__suburb="Römer")
    town.street("Kai", "1", addr__city="Neustadt Loschwitz")
    town.street("Gartenweg")
    town = Town(osm, "Springfield", 11)
    town.street("North Main Street", "12|14|12 1/2", addr__postcode="62701")
    town.street("South Main Street", "12|16")
    town.street("East 42nd Street", "100")
    town.street("5th Avenue", "350|5")
    town.street("Route 66", "12")
    town.street("Saint John's Road", "3|12|12A", addr__postcode="CB1 2AB")
    town.street("Springfield Road", "1")
    town.street("Broadway", "1", road={"alt_name": "Stock Road"}, addr__suburb="North")
    town.street("Stock Road", "1")
    town = Town(osm, "Saint-Étienne", 12)
    town.street("Rue du 8 Mai 1945", "8|8 bis")
    town.street("Avenue de la République", "12")
    town.street("Rue Haute - Hoogstraat", "3")
    town.street("Calle de Alcalá", "12|3")
    town.street("Via Giuseppe Verdi", "7")
    town.street("Via della Scala", "3")
    town.street("Marszałkowska", "10")
    town.street("Mannerheimintie", "12", road={"name__sv": "Mannerheimvägen"})
    town.street("Vodičkova", "699/30", addr__conscriptionnumber="699", addr__streetnumber="30")


def eastern_towns(osm):
    town = Town(osm, "Москва", 13, name__en="Moscow")
    town.street("улица Щепкина", "12|12 к2|12А")
    town.street("Οδός Ερμού", "4")
    osm.boundary("서울특별시", 4, 39.9, 13.9, 40.2, 14.3)
    osm.node((40.05, 14.05), place="city", name="서울")
    town = Town(osm, "중구", 14, level=6)
    town.street("세종대로", "110|110-5|12-14", road={"name__en": "Sejong-daero"})
    town.street("중앙로", "1")
    town = Town(osm, "강남구", 14.1, level=6)
    town.street("테헤란로", "4|152")
    town.street("테헤란로4길", "12")
    town.street("압구정로", "165")
    town.street("중앙로", "1")


def other_objects(osm):
    """Houses that are no nodes with a street, and villages that have no boundary."""
    lat, west = Town(osm, "Aville", 15).street("Long Lane")
    tags = {"addr__street": "Long Lane", "building": "yes"}
    osm.box(lat, west, lat + 0.0002, west + 0.0002, addr__housenumber=1, **tags)
    ring = osm.box(lat, west + 0.001, lat + 0.0002, west + 0.0012)
    osm.relation([("w", ring, "outer")], type="multipolygon", addr__housenumber=3, **tags)
    members = [("n", osm.node((lat + 0.0001, west + 0.0021), addr__housenumber=5), "house")]
    osm.relation(members, type="associatedStreet", name="Long Lane")
    ends = [osm.house((lat + 0.0001, west + 0.0001 + n / 2000), "Long Lane", n) for n in (10, 16)]
    osm.way(ends, addr__interpolation="even")
    for number, along in ((1, 0), (3, 0.001), (5, 0.002), (14, 0.007)):
        POINTS[f"Aville: Long Lane {number}"] = lat + 0.0001, west + 0.0001 + along
    for name, west, numbers in (("Upton", 16, "1|2"), ("Downton", 16.03, "1|3")):
        lat, lon = Town(osm, name, west, level=0).street("High Street", numbers)
        osm.node((lat, lon), place="village", name=name)


@pytest.fixture(scope="module")
def find(tmp_path_factory):
    osm = OsmFile()
    for add in (western_towns, eastern_towns, other_objects):
        add(osm)
    return Finder(open_index(osm.write(tmp_path_factory.mktemp("map") / "world.osm.pbf"))).find


SAME_HOUSE = {
    "Neustadt: Hauptstraße 7": """Hauptstraße 7, 01067 Neustadt | HAUPTSTRASSE 7 NEUSTADT
        | 7 Hauptstr., Neustadt | Haupt Str. Nr. 7, D-01067 | Neustadt, Hauptstr.7
        | Hauptstrae 7, 1067
        | Hautpstraße 7, Nestadt, Deutschland | Hauptstr. 7, 5. OG links, Neustadt
        | HAUPTSTR 7 WHG 5 NEUSTADT | WHG 5 HAUPTSTR 7 NEUSTADT | HAUPTSTR 7 5 STOCK NEUSTADT
        | Meier GmbH Hauptstraße 7 Neustadt | Bäckerei Meier, Hauptstraße 7, Neustadt
        | Hauptstraße 7, 99999 Neustadt | Hauptstraße 7""",
    "Neustadt: Hauptstraße 5": """Hauptstraße 5, 01099 Neustadt | Hauptstr 5, Neustadt-Loschwitz""",
    "Neustadt: Hauptstraße 23B": """Hauptstraße 23 B, Neustadt | 23b Hauptstraße
        | HAUPTSTR 23 B 01067""",
    "Neustadt: Hauptstraße 23": "Hauptstraße 23/Top 5 | Hauptstraße 23 D-01067 Neustadt",
    "Neustadt: Hauptstraße 12-16": "Hauptstraße 12-16 | Hauptstraße 12 – 16 | Hauptstraße 14",
    "Neustadt: Hauptstraße 30;32": "Hauptstraße 32 | Hauptstraße 30;32 | Hauptstraße 30-32",
    "Neustadt: Hauptstraße 40/3": "Hauptstraße 40/3 | 40/3 Hauptstraße, Neustadt",
    "Neustadt: Alte Müllerstraße 1": """Alte Muellerstrasse 1 | ALTE MULLERSTR 1
        | Ale Müllerstraße 1""",
    "Neustadt: Müllerstraße 1": "Müllerstraße 1, Neustadt | Mllerstraße 1, Neustadt",
    "Neustadt: Straße des 17. Juni 135": "Straße des 17. Juni 135 | 135 STR DES 17 JUNI NEUSTADT",
    "Frankfurt am Main: Römer 1": "Bäckerei Meier, Römer 1, Frankfurt",
    "Springfield: Stock Road 1": "1 Stock Road, Springfield",
    "Saint-Étienne: Via della Scala 3": "Via della Scala 3 | Via della Scala 3 scala 2",
    "Neustadt: Oberdorf 12": "Oberdorf 12, Neustadt",
    "Neustadt: Feldweg 4": "Feldweg 4, Poststadt | Feldweg 4, Neustadt",
    "Frankfurt am Main: Hauptstraße 5": """Hauptstraße 5, Frankfurt | Hauptstraße 5, 60311
        | Hauptstraße 5, Frankfurt am Main, Neustadt""",
    "Springfield: North Main Street 12": """12 N Main St, Springfield, IL 62701-1234, USA
        | 12 NORTH MAIN ST APT 14 SPRINGFIELD | 12 N. Main Street #14 | Apt 14, 12 Noth Main Street
        | 12 Main St N | 2ND FLOOR 12 N MAIN ST | Ground floor 12 N Main St
        | Unit 14/12 N Main St""",
    "Springfield: North Main Street 12 1/2": "12 1/2 N Main St | 12½ N Main St",
    "Springfield: East 42nd Street 100": """100 E 42nd St | 100 East 42 Street
        | 100 E 42nd St Ste 1200""",
    "Springfield: 5th Avenue 350": "350 Fifth Ave. | 350 5TH AV 5TH FLOOR | 5th Avenue 350",
    "Springfield: Route 66 12": "12 Route 66 | Route 66 12, Springfield",
    "Springfield: Saint John's Road 12": """12 St Johns Rd, CB1 2AB | Flat 3, 12 St. John’s Road
        | FLAT A 12 ST JOHNS ROAD SPRINGFIELD CB12AB UK | St Johns Road 12 E1 6AN Springfield
        | 12 ST JOHNS ROAD CHESTERTON SPRINGFIELD""",
    "Springfield: Saint John's Road 12A": "12a St Johns Rd, CB1 | 12 A St Johns Rd",
    "Saint-Étienne: Rue du 8 Mai 1945 8 bis": """8 bis, rue du 8 Mai 1945
        | 8BIS R DU 8 MAI 1945 ST ETIENNE""",
    "Saint-Étienne: Avenue de la République 12": """12 av. de la Republique
        | 12 Av République, 3e étage""",
    "Saint-Étienne: Rue Haute - Hoogstraat 3": "Hoogstraat 3 | 3 RUE HAUTE ST ETIENE",
    "Saint-Étienne: Calle de Alcalá 12": """C/ Alcalá, 12, 3º B | CALLE ALCALA 12 3 B | Alcalá nº 12
        | Calle de Alcalá, 12 piso 3""",
    "Saint-Étienne: Via Giuseppe Verdi 7": "Via G. Verdi, 7",
    "Saint-Étienne: Marszałkowska 10": "ul. Marszalkowska 10 lok. 4 | ul. Marszałkowsa 10 m. 4",
    "Saint-Étienne: Mannerheimintie 12": "Mannerheimvägen 12 | Mannerheimintie 12 A 5",
    "Saint-Étienne: Vodičkova 699/30": "Vodickova 699/30 | Vodičkova 30",
    "Москва: улица Щепкина 12": """г. Москва, ул. Щепкина, д. 12, кв. 2 | ЩЕПКИНА УЛИЦА 12 МОСКВА
        | ulitsa Shchepkina 12, Moscow | улица епкина 12""",
    "Москва: улица Щепкина 12 к2": "ул. Щепкина, 12 корп. 2 | Щепкина 12к2",
    "Москва: улица Щепкина 12А": "ул. Щепкина 12а | ул. Щепкина 12A",
    "Москва: Οδός Ερμού 4": "ΕΡΜΟΥ 4",
    "중구: 세종대로 110": """서울특별시 중구 세종대로 110 | 서울 중구 세종대로110 (태평로1가)
        | 서울시중구세종대로110 | (04524) 서울시 중구 세종대로 110, 5층
        | 중구 세종대로 110 101동 1203호
        | 중구 세종대로 110 서울시청 | 110 Sejong-daero | 서울 중구 세정대로 110""",
    "중구: 세종대로 110-5": "서울 중구 세종대로 110-5",
    "강남구: 테헤란로4길 12": "강남구 테헤란로4길 12 | 서울 강남구 테헤란로 4길 12",
    "강남구: 압구정로 165": "서울 강남구 압구정로 165",
    "강남구: 중앙로 1": "서울특별시 강남구 중앙로 1",
    **{f"Aville: Long Lane {n}": f"{n} Long Lane, Aville" for n in (1, 3, 5, 14)},
    "Downton: High Street 1": "1 High Street, Downton",
}
DOUBTFUL = {
    ("street", "number-not-found"): """Hauptstraße 99, 01067 Neustadt | Hauptstraße 7a, 01067
        | Hauptstraße 13, 01067 | Hauptstraße 7/3, 01067 | Hauptstraße 9, 01067 Neustadt
        | Hauptstraße 7, Frankfurt | Bergstraße 2, Neustadt | Müllerstraße 2 | 99 N Main St 12
        | 16 North Main Street | 11 Long Lane | 3 High Street, Upton | 중구 세종대로 14
        | 중구 세종대로 110-7 | ул. Щепкина 12 к3 | 8 ter rue du 8 Mai 1945""",
    ("street", "no-number"): "Römer, Frankfurt | Flat 3, St Johns Road | Zeil, 60311 Frankfurt",
    ("street", "street-in-part"): "Via Verdi 7",
    ("street", "street-elsewhere-too"): "Gartenweg 1",
    (
        "town",
        "street-not-found",
    ): """Neue Müllerstraße 1, Neustadt | 100 West 42nd Street, Springfield
        | 100 E 43rd St, Springfield | 350 5th Street, Springfield
        | 3 St Johns Road North, Springfield
        | Nowhere Lane 1, Springfield | NOWHERE LANE 1 SPRINGFIELD | 서울 강남구 테헤란로 152길 3
        | 3 rue Haute Folie, Saint-Étienne | Springfield""",
    ("town", "street-in-other-town"): "Feldweg 4, Frankfurt | Zeil 1, Neustadt",
    ("none", "town-not-found"): "Zeil 1, Hamburg | Zeil 1, Hamburg, Germany | Hauptstraße 7, 99999",
    ("none", "street-not-found"): "Xyzzy | 12 | ,",
    (
        "none",
        "address-ambiguous",
    ): """Hauptstraße 5 | Hauptstraße 5, Neustadt | 12 Main St, Springfield
        | Hauptstraße 7, 01067 Frankfurt | 서울 중앙로 1 | High Street 1 | Hauptstraße 99""",
}


def each(texts):
    return [text.strip() for text in texts.split("|")]


@pytest.mark.parametrize("house", SAME_HOUSE)
def test_the_ways_to_write_a_house(find, house):
    wrong = [
        (match.address, match.found, match.why)
        for match in map(find, each(SAME_HOUSE[house]))
        if match.level != "house" or great_circle(match.point, POINTS[house]) > 0.002
    ]
    assert wrong == []


@pytest.mark.parametrize("expected", DOUBTFUL)
def test_a_guess_is_not_called_a_house(find, expected):
    matches = map(find, each(DOUBTFUL[expected]))
    wrong = [m for m in matches if (m.level, m.why and m.why.code) != expected]
    assert [(m.address, m.level, m.found, m.why) for m in wrong] == []


def test_a_missing_number_is_put_at_the_nearest_on_its_side(find):
    match = find("Hauptstraße 25, 01067 Neustadt")
    assert match.point == pytest.approx(POINTS["Neustadt: Hauptstraße 23"])
    assert match.found == "Hauptstraße, 01067 Neustadt"
    assert match.candidates[1].found == "Hauptstraße 23, 01067 Neustadt"


def test_a_street_through_two_towns_is_a_candidate_in_each(tmp_path):
    osm = OsmFile()
    for name, west in (("Ashby", 10), ("Brook", 10.01)):
        osm.boundary(name, 8, 39, west, 41, west + 0.01)
    osm.way([(40, 10), (40, 10.02)], highway="primary", name="Long Road")
    osm.house((40, 10.001), "Long Road", 1)
    find = Finder(open_index(osm.write(tmp_path / "x.osm.pbf"))).find
    found = [candidate.found for candidate in find("Long Road 3").candidates]
    assert found == ["Long Road, Ashby", "Long Road, Brook"]
    assert find("Long Road 1, Brook").level == "street"


def test_a_doubtful_address_has_candidates(find):
    match = find("High Street 1")
    assert match.point is None
    assert {c.found for c in match.candidates} == {"High Street 1, Upton", "High Street 1, Downton"}
    assert find("Manerheiminti 12").candidates[0].found == "Mannerheimintie 12, Saint-Étienne"
    assert find("서울 중앙로 1").candidates[0].found in (
        "중앙로 1, 중구, 서울특별시",
        "중앙로 1, 강남구, 서울특별시",
    )
    assert find("Zeil 1, Hamburg").candidates[0].found == "Zeil 1, Frankfurt am Main"


@settings(max_examples=150, deadline=None, derandomize=True)
@given(st.data())
def test_any_text_gets_an_answer(find, data):
    words = st.sampled_from(sorted({w for texts in SAME_HOUSE.values() for w in texts.split()}))
    parts = data.draw(st.lists(words | st.text(max_size=4), max_size=8))
    match = find(data.draw(st.sampled_from([" ", "", ", ", "-"])).join(parts))
    assert (match.point is None) == (match.level == "none")
    assert (match.why is None) == (match.level == "house")


def test_any_one_slip_in_a_street_gives_the_right_house(tmp_path):
    find, chance = Finder(open_index(write_map(tmp_path / "x.osm.pbf"))).find, random.Random(0)
    for address, point in HOUSES.items():
        at = chance.randrange(len(address.split(",")[0].rstrip("0123456789 ")) - 1)
        head, (one, two), tail = address[:at], address[at : at + 2], address[at + 2 :]
        letter = chance.choice(string.ascii_lowercase)
        for slip in (two, two + one, letter + two, one + letter + two):
            assert find(head + slip + tail).point == point, head + slip + tail
