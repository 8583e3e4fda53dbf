"""Lists that say who drives to whom today."""

import random

import pytest

from tests.support.lists import as_csv, as_xlsx, doubts, reading
from vrpcore import evaluate
from vrpcore.io.routes import plan_of

HEAD = ["Name", "Lat", "Lon", "Demand"]
DEPOT = ["Depot", 51.455, -2.585, ""]
STOPS = [[name, 51.43 + n / 100, -2.52 - n * 7 % 11 / 100, 10] for n, name in enumerate("ABCDEF")]
TWO = "Ann,Bob,Ann,Bob,Ann,Bob"


def listing(columns, /, fleet=(), **options):
    cells = [text.split(",") for text in columns.values()]
    body = [[*stop, *more] for stop, *more in zip(STOPS, *cells, strict=True)]
    rows = [
        [*HEAD, *columns],
        DEPOT,
        *body,
        *([[]] if fleet else []),
        *(f.split(",") for f in fleet),
    ]
    return reading(as_csv(rows), **options)


def routes(result):
    """A reload is a bar."""
    plan = plan_of(result.scenario, result.routes)
    trips = evaluate(result.scenario, plan).trips
    return {t.name: "|".join("".join(v.customer.id for v in r) for r in t.rounds) for t in trips}


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"Driver": TWO}, {"Ann": "ACE", "Bob": "BDF"}),
        ({"Current driver": "Ann,Bob,ann ,BOB,Ann,Bob"}, {"Ann": "ACE", "Bob": "BDF"}),
        ({"Driver": TWO, "Seq": "10,2,9,1,2,3"}, {"Ann": "ECA", "Bob": "DBF"}),
        ({"Driver": TWO, "Stop #": "3,1,2,2,1,3"}, {"Ann": "ECA", "Bob": "BDF"}),
        ({"Driver": TWO, "Stop no": "7,1,2,2,1,4"}, {"Ann": "ECA", "Bob": "BDF"}),
        ({"Driver": TWO, "Sequence": "3rd,1st,2nd,2nd,1st,"}, {"Ann": "ECA", "Bob": "BDF"}),
        ({"Driver": TWO, "ETA": "13:00,8:00,10:15,9:00,9:30,9:10"}, {"Ann": "ECA", "Bob": "BDF"}),
        ({"Fahrer": TWO, "Reihenfolge": "3,1,2,2,1,3"}, {"Ann": "ECA", "Bob": "BDF"}),
        ({"Tournummer": "7,8,7,8,7,8", "Pos": "3,1,2,2,1,3"}, {"Route 7": "ECA", "Route 8": "BDF"}),
        ({"Ruta": "N,S,N,S,N,S", "Orden": "3,1,2,2,1,3"}, {"N": "ECA", "S": "BDF"}),
        ({"기사": TWO, "순서": "3,1,2,2,1,3"}, {"Ann": "ECA", "Bob": "BDF"}),
        ({"Route ID": "R1,R1,R2,R2,R2,R1"}, {"R1": "ABF", "R2": "CDE"}),
        ({"Route": "0,0,1,1,1,0"}, {"Route 0": "ABF", "Route 1": "CDE"}),
        ({"Vehicle": "Van 3,Van 3,Van 1,Van 1,Van 1,Van 3"}, {"Van 3": "ABF", "Van 1": "CDE"}),
        ({"Driver": "Ann,,,Bob,,"}, {"Ann": "ABC", "Bob": "DEF"}),
        ({"Route": "1,2,1,2,1,2", "Driver": "Ann,Bob,,,,"}, {"Ann": "ACE", "Bob": "BDF"}),
        ({"Driver": "Ann,Bob,Ann,unassigned,,Bob"}, {"Ann": "AC", "Bob": "BF"}),
        ({"Sequence": "1,2,3,4,1,2"}, {"Route 1": "ABCD", "Route 2": "EF"}),
        (
            {"Driver": TWO, "Trip": "2,1,1,1,1,1", "Seq": "1,1,2,2,1,3"},
            {"Ann": "EC|A", "Bob": "BDF"},
        ),
        ({"Driver ID": "1,2,1,2,1,2", "Driver name": TWO}, {"Ann": "ACE", "Bob": "BDF"}),
        ({"Assigned to": TWO, "Stop": "3.0,1.0,2.0,2.0,1.0,3.0"}, {"Ann": "ECA", "Bob": "BDF"}),
        ({"Van": "2,1,2,1,2,1"}, {"Van 2": "ACE", "Van 1": "BDF"}),
        ({"Driver": "Ann,Bob,,,,", "Seq": "1,1,,,,"}, {"Ann": "A", "Bob": "B"}),
        ({"Driver's phone": "1,2,1,2,1,2"}, {}),
        ({"Required driver": TWO}, {}),
        ({"Vehicle": "Van,Truck,Van,Van,Truck,Van"}, {}),
        ({"Driver": ",,Ann,,,"}, {}),
        ({"Seq": "1,2,3,4,5,6"}, {}),
    ],
)
def test_routes_as_firms_write_them(columns, expected):
    result = listing(columns)
    assert routes(result) == expected
    assert [customer.id for customer in result.scenario.customers] == list("ABCDEF")


def test_the_user_names_the_columns_or_leaves_them_unread():
    columns = {"Zone": "x,y,x,y,x,y", "Qwz": "30,1,20,2,10,3", "Driver": "Al,Al,Al,Al,Al,Al"}
    chosen = listing(columns, columns={"route": "Zone", "sequence": "Qwz"})
    assert routes(chosen) == {"x": "ECA", "y": "BDF"}
    assert routes(listing(columns, columns={"route": ""})) == {}


def test_what_is_missing_from_the_routes_is_named():
    result = listing({"Driver": "Ann,Bob,Ann,,Ann,Bob", "Seq": "1,1,,,2,2"})
    assert "come last on their routes: row 5 (C)" in doubts(result)
    assert "unserved: row 6 (D)" in doubts(result)


def test_a_proposed_van_is_as_large_as_todays_routes_need():
    result = listing({"Driver": "Ann,Ann,Ann,Ann,Bob,Bob"})
    assert result.scenario.vehicles[0].capacity == 40
    (van,) = listing({"Driver": TWO, "Trip": "1,1,1,1,2,2"}).scenario.vehicles
    assert (van.capacity, van.max_reloads) == (20, 1)


def test_a_driver_keeps_the_own_vehicle_even_if_it_is_too_small():
    fleet = "Vehicle,Driver,Capacity", "AB12,Ann,15", "CD34,Bob,90"
    result = listing({"Driver": TWO, "Seq": "1,1,2,2,3,3"}, fleet)
    schedule = evaluate(result.scenario, plan_of(result.scenario, result.routes))
    assert [(t.name, t.vehicle.capacity) for t in schedule.trips] == [("Ann", 15), ("Bob", 90)]
    assert [(fault.rule, fault.trip) for fault in schedule.faults] == [("capacity", "Ann")]


def test_routes_without_a_known_vehicle_get_those_that_fit_and_none_is_dropped():
    fleet = "Vehicle,Count,Capacity", "Small,1,20", "Large,1,40"
    for names, kinds, rules in (
        ("X,X,X,X,Y,Y", ["Large", "Small"], []),
        ("X,X,Y,Y,Y,Y", ["Small", "Large"], []),
        ("X,X,Y,Y,Z,Z", None, ["count"]),
    ):
        result = listing({"Route": names}, fleet)
        schedule = evaluate(result.scenario, plan_of(result.scenario, result.routes))
        assert kinds in (None, [trip.vehicle.id for trip in schedule.trips])
        assert [fault.rule for fault in schedule.faults] == rules and not schedule.unserved


def test_a_depots_row_amid_a_route_is_a_reload():
    calls = [DEPOT, *STOPS[:2], DEPOT, *STOPS[2:], DEPOT]
    rows = [[*HEAD, "Driver", "Seq"], *([*call, "Ann", n] for n, call in enumerate(calls))]
    assert routes(reading(as_csv(rows))) == {"Ann": "AB|CDEF"}


def test_the_parts_of_a_split_order_stay_in_its_place():
    result = listing({"Driver": TWO}, capacity=6, assume={"large-orders": "split"})
    first = plan_of(result.scenario, result.routes).routes[0]
    assert [stop.customer for stop in first.stops[:3]] == ["A (1 of 2)", "A (2 of 2)", "C (1 of 2)"]


@pytest.mark.parametrize("seed", range(12))
def test_the_order_of_the_rows_and_the_kind_of_file_make_no_difference(seed):
    rng, rows, expected = random.Random(seed), [], {}
    for stop in rng.sample(STOPS, len(STOPS)):
        name = rng.choice(["Ann", "Bob", "Cem"])
        expected[name] = expected.get(name, "") + stop[0]
        rows.append([*stop, name, len(expected[name])])
    rows = [[*HEAD, "Driver", "Sequence"], *rng.sample([*rows, DEPOT], 7)]
    assert routes(reading(as_xlsx(rows) if seed % 2 else as_csv(rows, ";"))) == expected
