"""Lists whose rows have addresses in place of coordinates."""

import pytest

import vrpcore
from tests.support.lists import as_csv, as_xlsx, reading
from tests.support.town_map import HOUSES, write_map
from vrpcore.io.reading import Question
from vrpcore.travel.addresses import Finder, open_index
from vrpcore.travel.addresses.match import from_openstreetmap

STOPS = [
    ("Mill Road", 3, 1000, "Ashby"),
    ("Mill Road", 4, 2000, "Brook"),
    ("Meadow Lane", 9, 2000, "Brook"),
]
TEXTS = ["{} {}, {} {}".format(*stop) for stop in STOPS]
POINTS = [HOUSES[text] for text in TEXTS]
YARD = "Harbour Way 1, 1000 Ashby"


@pytest.fixture(scope="module")
def towns(tmp_path_factory):
    return write_map(tmp_path_factory.mktemp("map") / "towns.osm.pbf")


@pytest.fixture
def located(towns):
    return lambda content, **more: reading(content, locate=Finder(open_index(towns)), **more)


def points(places):
    return [(place.lat, place.lon) for place in places]


def with_addresses(*addresses):
    return as_csv([["name", "address"], *([f"C{n}", a] for n, a in enumerate(addresses, 1))])


LAYOUTS = {
    "Name;Address": "{id};{street} {number}, {code} {town}",
    "Address": "{number} {street} {town}",
    "Address,kg": '"{number} {street}\n{town}",5',
    "Name,Address": "{id},{street} {number}, {town}",
    "street;house_number;postcode;town": "{street};{number};{code};{town}",
    "id,street,house_number,zip": "{id},{street},{number}.0,{code}.0",
    "Kunde;Straße;Nr.;PLZ;Ort;Menge": "{id};{street};{number};{code};{town};5",
    "Nr.;Straße, Hausnummer;PLZ/Ort": "{row};{street} {number};{code} {town}",
    "No;Street;City;Email address": "{row};{number} {street};{town};a{row}@b.example",
    "Client;N°;Rue;Code postal;Ville": "{id};{number};{street};{code};{town}",
    "Billing Address;Shipping Address1;Shipping City": "1 Kiln Row;{number} {street};{town}",
    "Name;Address Line 1;Address Line 2;Zip;Country": "{id};{number} {street};Flat 2;{code};UK",
    "고객명;도로명주소;상세주소": "{id};{town} {street} {number};2층",
    "Street Address;Address 2;City, State Zip;Ship via": "{number} {street};Rear;{town}, XY;Post",
    "Rue;Complément d'adresse;Ville": "{number} {street};Bât. 2;{town}",
    "Street;Full address": "{street};{number} {street}, {town}",
    "Street;House number;Address": "{street};{number};{number} {street}, {town}",
    "Customer;Location": "{id};{number} {street}, {town}",
    "Name;Address;lat;lon": "{id};{number} {street}, {town};;",
    "": "{number} {street}, {town}",
}


@pytest.mark.parametrize("headers", LAYOUTS)
def test_an_address_in_one_column_or_several(located, headers):
    rows = [
        LAYOUTS[headers].format(row=row, id=f"Shop {row}", street=a, number=b, code=c, town=d)
        for row, (a, b, c, d) in enumerate(STOPS, 1)
    ]
    content = "\n".join([headers, *rows])
    result = located(content, depot=YARD, capacity=20, vehicles=1)
    assert points(result.scenario.customers) == POINTS
    assert points(result.scenario.depots) == [HOUSES[YARD]]
    assert {customer.delivery for customer in result.scenario.customers} <= {0, 5}
    assert (result.doubts, from_openstreetmap(result.scenario)) == ((), True)
    with pytest.raises(Question, match="Which map") as raised:
        reading(content)
    assert raised.value.layout.needs_map
    assert len(raised.value.layout.addresses) == len(STOPS)


def test_a_first_row_that_names_a_street_is_no_header(located):
    result = located("4 Church Street, Ashby\n9 Meadow Lane, Brook")
    assert points(result.scenario.customers) == [HOUSES["Church Street 4, 1000 Ashby"], POINTS[2]]


def test_the_user_names_the_columns(located):
    content = as_csv([["id", "a", "b", "c", "Address"], *([s[1], *s[:3], "none"] for s in STOPS)])
    result = located(content, columns={"street": "a", "house_number": "b", "postcode": "c"})
    assert points(result.scenario.customers) == POINTS


@pytest.mark.parametrize(
    ("headers", "given", "missing"),
    [
        (["lat", "lon"], ["48.3", "11.5"], ["", ""]),
        (["Longitude", "Latitude"], ["11,5", "48,3"], ["0", "0"]),
        (["lon, lat"], ["11.5001, 48.3001"], [""]),
    ],
)
def test_rows_that_have_coordinates_keep_them(located, headers, given, missing):
    rows = [["id", "address", *headers], ["A", TEXTS[0], *given], ["B", TEXTS[1], *missing]]
    own, found = points(located(as_csv(rows)).scenario.customers)
    assert (own, found) == (pytest.approx((48.3, 11.5), abs=0.001), POINTS[1])
    assert reading(as_csv(rows)).layout.needs_map


def test_no_doubtful_row_is_routed_in_silence(located):
    content = with_addresses(
        TEXTS[0], "Mill Road 99, Ashby", "Nowhere Lane 1, Ashby", "Mill Road 3"
    )
    result = located(content, depot=YARD)
    rough, lost = result.doubts
    assert [c.details["Address match"] for c in result.scenario.customers] == ["house", "street"]
    assert "Row 3, 'Mill Road 99, Ashby': The map has no number 99" in rough
    assert "Row 4" in lost
    assert "'Mill Road 3, 1000 Ashby' or 'Mill Road 3, 2000 Brook'?" in lost
    assert [row[:2] for row in result.layout.addresses][:3] == [(0, "Depot"), (2, "C1"), (3, "C2")]
    kept = located(content, depot=YARD, assume={"town-matches": "keep"})
    assert [c.id for c in kept.scenario.customers] == ["C1", "C2", "C3"]
    assert "Row 4" in kept.doubts[0]


def test_a_saved_match_of_only_the_town_is_named():
    result = reading("id,lat,lon,match,found\nA,48.2,11.4,house,x\nB,48.21,11.41,town,Ashby")
    assert "Only the town was found, so its centre is visited, for row 3 (B)." in result.doubts


def test_the_wrong_map_is_a_question(located):
    with pytest.raises(Question, match="None of the addresses") as raised:
        located(with_addresses("Rue Haute 3, Paris", "Zeil 1, Frankfurt"))
    assert len(raised.value.layout.addresses) == 2


def test_a_depot_that_is_not_found_is_not_replaced(located):
    stops = [["name", "address"], *(["ABC"[n], text] for n, text in enumerate(TEXTS))]
    for content, options in (
        (as_csv(stops), {"depot": "Nowhere Lane 1, Ashby"}),
        (as_csv([*stops, ["Depot", "Nowhere Lane 1, Ashby"]]), {}),
        (as_xlsx({"Stops": stops, "Depots": [stops[0], ["Yard", "Nowhere Lane 1, Ashby"]]}), {}),
    ):
        with pytest.raises(Question, match="depot's address 'Nowhere Lane") as raised:
            located(content, **options)
        assert [row.match.level for row in raised.value.layout.addresses].count("town") == 1


def test_a_sheet_of_depots_has_addresses(located):
    sheets = {
        "Stops": [["name", "address"], ["A", TEXTS[0]]],
        "Depots": [["name", "address"], ["Yard", YARD]],
    }
    assert points(located(as_xlsx(sheets)).scenario.depots) == [HOUSES[YARD]]


def test_a_depots_address_needs_a_map_and_the_globe(located):
    with pytest.raises(Question, match="address on a map") as raised:
        reading("id,lat,lon\nA,48.2,11.4", depot=YARD)
    assert raised.value.layout.needs_map
    with pytest.raises(Question, match="no latitude"):
        located("id,x,y\nA,1,2", depot=YARD)


def test_two_addresses_in_a_row_are_a_shipment(located):
    rows = [
        ["order", "Pickup address", "Delivery address"],
        ["A", *TEXTS[:2]],
        ["B", TEXTS[2], YARD],
    ]
    scenario = located(as_csv([*rows, ["C", "Xyzzy", YARD]])).scenario
    assert (points(scenario.customers), len(scenario.shipments)) == ([*POINTS, HOUSES[YARD]], 2)
    assert [c.details["Address found"] for c in scenario.customers] == [*TEXTS, YARD]


def test_only_the_days_rows_are_reported(located):
    rows = [["id", "date", "address"], ["A", "2026-03-02", TEXTS[0]], ["B", "2026-03-03", "Xyzzy"]]
    result = located(as_csv(rows), date="2026-03-02")
    assert [row.label for row in result.layout.addresses] == ["A"]


def test_read_takes_a_map(towns, tmp_path):
    (path := tmp_path / "list.csv").write_bytes(with_addresses(*TEXTS))
    assert points(vrpcore.read(path, map=towns, depot=YARD).customers) == POINTS
