"""Choosing records, and adding to, removing and extending those chosen."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.scenarios import RULES, random_scenario
from tests.support.scenarios import day as day_of
from vrpcore import InputError, Plan
from vrpcore.display.change_wording import change_text
from vrpcore.examples import EXAMPLES
from vrpcore.travel import Network
from vrpcore.whatif.changes import Change, changed, doubt_about
from vrpcore.whatif.demos import demo_scenario
from vrpcore.whatif.paths import Path
from vrpcore.whatif.selection import Filter, chosen

DAY = day_of(
    [
        {"delivery": 5, "latest": 600, "details": {"Group": "Kiosk", "Sales": "1.250,50 €"}},
        {"delivery": 1, "windows": [[480, 540], [600, 660]], "details": {"Group": "kiosk "}},
        {"delivery": 9, "earliest": 480, "service": 3, "details": {"Group": "Bar", "Sales": "90"}},
        {"delivery": 1, "skills": ["cold"], "x": 50},
    ],
    {"capacity": 20},
)


def after(*texts, day=DAY, plan=None):
    return changed(day, map(Change.read, texts), plan)


@pytest.mark.parametrize(
    ("which", "names"),
    [
        ("[Group=Kiosk]", "C0 C1"),
        ("[ group = BAR | Kiosk ]", "C0 C1 C2"),
        ("[Group!=Kiosk]", "C2 C3"),
        ("[delivery>=5]", "C0 C2"),
        ("[delivery=1]", "C1 C3"),
        ("[Sales>1000]", "C0"),
        ("[latest<=11:00]", "C0 C1"),
        ("[skills=cold]", "C3"),
        ("[id=C3|C0]", "C0 C3"),
        ("[smallest 3]", "C1 C3 C0"),
        ("[largest 9 by Sales]", "C0 C2"),
        ("[largest 1 by distance]", "C3"),
        ("[Group=Kiosk][largest 1 by delivery]", "C0"),
    ],
)
def test_who_is_chosen(which, names):
    records = Path.read(DAY, f"customers{which}.service").records(DAY)
    assert [customer.id for customer in records] == names.split()


@settings(max_examples=60, derandomize=True, deadline=None)
@given(*[st.text(st.sampled_from("a.[]|=<>!\\+* ,é\n"), min_size=1, max_size=6)] * 3)
def test_any_name_column_and_value_survives_being_written_as_a_path(name, column, value):
    value = f"v{value}v"
    day = day_of([{"id": name, "details": {column: value}}, {"id": "other"}])
    for rule in (Filter(column, "=", (value,)), Filter("id", "=", (name,))):
        path = Path("customers", (rule,), "service", adds=True)
        assert chosen(day, "customers", [rule]) == [day.customers[0]]
        assert [c.service for c in after(f"{path}=2", day=day).customers] == [2, 0]


def test_adding_leaves_no_limit_alone_and_stops_at_zero():
    day = after("customers.*.latest+=60", "customers.*.service+=-5", "customers.*.earliest+=-30")
    assert [c.time_windows for c in day.customers] == [
        ((0, 660),),
        ((450, 540), (600, 720)),
        ((450, None),),
        ((0, None),),
    ]
    assert {c.service for c in day.customers} == {0}
    assert after("customers.C3.skills+=lift / cold").customers[3].skills == ("cold", "lift")
    assert after("reshuffle+=0.1", "reshuffle+=0.2").reshuffle == 0.3


def test_only_the_chosen_get_wider_windows_or_more_demand():
    day = after("customers[Group=Bar].windows+=30", "customers[Group=Kiosk].demand=+100%")
    assert [(c.delivery, c.earliest, c.latest) for c in day.customers[::2]] == [
        (10, 0, 600),
        (9, 450, None),
    ]


def test_vehicles_without_a_limit_count_from_those_in_use():
    routes = [{"vehicle": "Van", "stops": [{"customer": name}]} for name in ("C0", "C1")]
    plan = Plan.from_dict({"routes": routes})
    assert after("vehicles.Van.count+=1", plan=plan).vehicles[0].count == 3
    assert after("vehicles.Van.count=7", "vehicles.*.count+=1", plan=plan).vehicles[0].count == 8


@pytest.mark.parametrize(("value", "left"), [("true", 0), ("false", 4), ("0", 4), ("1", 3)])
def test_a_number_removes_the_first_of_a_rank(value, left):
    day = after(f"customers[largest by delivery].remove={value}")
    assert len(day.customers) == left and ("C2" in [c.id for c in day.customers]) == (left == 4)


@pytest.mark.parametrize("seed", range(8))
def test_removing_customers_keeps_every_other_leg_and_no_half_of_a_shipment(seed):
    day = random_scenario(seed, 12, allowed=RULES)
    fewer = after("customers[smallest 3].remove=true", day=day)
    ends = [{s.sender, s.receiver} for s in day.shipments]
    gone = {c.id for c in day.customers} - {c.id for c in fewer.customers}
    assert len(gone) >= 3 and all(len(pair & gone) != 1 for pair in ends)
    last, before = len(fewer.places) - 1, day.places.index(fewer.places[-1])
    assert Network(fewer).arrival(0, last, 500) == Network(day).arrival(0, before, 500)


def test_a_new_kind_takes_after_the_one_that_it_is_like():
    day = after(
        'vehicles+={"id": "E=1", "like": "Van", "max_distance": 60}', "vehicles.E=1.count=2"
    )
    assert day.vehicles[1] == DAY.vehicles[0].replace(id="E=1", max_distance=60, count=2)
    assert after("vehicles.Van.remove=true", day=day).vehicles == day.vehicles[1:]


def test_a_new_place_has_the_traffic_of_its_nearest():
    traffic = {"starts": [0], "profiles": [[1], [0.5]], "legs": [[0, 0, 1], [0] * 3, [1, 0, 0]]}
    day = day_of([{"x": 1}, {"x": 50}], traffic=traffic)
    assert after('customers+={"id": "N", "x": 49, "y": 0}', day=day).traffic.legs[0] == (0, 0, 1, 1)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("customers[Gruop=Bar].service=1", "no column 'Gruop'. Did you mean 'Group'"),
        ("customers[Group=Bra].service=1", "none has 'Bra' under 'Group'. Did you mean 'Bar'"),
        ("customers[Group=].service=1", "choose a value"),
        ("customers[Group>3].service=1", "no numbers under 'Group'"),
        ("customers[delivery>x].service=1", "'x' is not a number"),
        ("customers[delivery>99].service=1", "none of the customers"),
        ("customers[tiny 3].service=1", "chooses nothing"),
        ("customers[Group=Bar].service", "PATH=V1"),
        ("customers[Group=Bar]=1", "no field ''"),
        ("customers.*.service+=soon", "must be a number"),
        ("customers.C3.windows+=5", "none of these customers has a time window"),
        ("customers[id=C0|C2].latest=7:00", "Customer 'C2': .* ends before it begins"),
        ("customers.*.remove=-1", "how many to remove"),
        ("vehicles.Van.max_stops+=1", "is not set, so nothing can be added"),
        ("vehicles.Van.depot+=1", "not a number"),
        ("vehicles.*.remove=true", "no vehicles would be left"),
        ("depots.*.merge=Nowhere", "no other depot"),
        ("customers+=more.csv", "give records as in a scenario file"),
        ("customers+=[1]", "give records"),
        ('customers+={"id": "C0", "x": 0, "y": 0}', "C0"),
        ('customers+={"id": "N", "x": 0}', "the new customer 'N'"),
        ('vehicles+={"id": "N", "like": "van"}', "no vehicle 'van' to copy. Did you mean 'Van'"),
    ],
)
def test_a_bad_change_names_its_cause(text, words):
    with pytest.raises(InputError, match=words):
        after(text)


@pytest.mark.parametrize(
    ("path", "values", "doubted"),
    [
        ("customers.*.service", "0, +5", True),
        ("customers.*.service", "0..+10/5", True),
        ("customers.*.service+", "+5", False),
        ("customers.*.service", "+5%,1e+2", False),
        ("windows", "+15", False),
    ],
)
def test_a_plus_sign_that_sets_is_doubted(path, values, doubted):
    assert bool(doubt_about(path, values)) == doubted


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("customers[Group=Bar].latest+=60", "Customers with Group Bar: latest +60 min"),
        ("customers.C0.latest=9:30", "C0: latest = 09:30"),
        ("customers.*.windows+=-5", "All customers: windows 5 min narrower at each end"),
        ("customers[smallest 10].remove=true", "Without the 10 smallest customers by delivery"),
        ("vehicles.*.distance_cost=20%", "All vehicles: cost by distance +20%"),
        (
            'vehicles+={"id": "E", "like": "Van", "count": 2}',
            "New vehicles: E (like Van, how many 2)",
        ),
    ],
)
def test_a_change_in_words(text, words):
    assert change_text(DAY, Change.read(text)) == words


def test_a_link_takes_the_same_changes_in_any_order_and_with_a_typed_plus():
    query = {
        "example": "village",
        "vehicles.Bike.count": "1",
        "customers[largest 2].service ": "5",
        "vehicles+": '{"id": "Bike", "like": "Van"}',
    }
    texts = 'vehicles+={"id": "Bike", "like": "Van", "count": 1}', "customers[largest 2].service+=5"
    assert demo_scenario(query) == after(*texts, day=EXAMPLES["village"].scenario)
