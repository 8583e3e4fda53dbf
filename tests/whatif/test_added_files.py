"""Files that add to a scenario."""

import pytest

from vrpcore import InputError
from vrpcore.io import read_bytes
from vrpcore.whatif.added_files import read_addition
from vrpcore.whatif.changes import changed

DAY = read_bytes(
    b"Name,Group,Lat,Lon,Weight (kg),Volume (m3),Service\n"
    b"Depot,,40,-3,,,\nA,Bar,40.1,-3.1,10,1,5\nB,Shop,40.2,-3.2,20,2,5\n",
    "day.csv",
).scenario


def added(table, text, day=DAY):
    found = read_addition(day, table, text.encode(), "more.csv")
    new = getattr(changed(day, found.changes), table)[len(getattr(day, table)) :]
    return new, [remark.code for remark in found.remarks]


def test_customers_take_the_days_units_columns_and_time_at_a_stop_and_a_free_name():
    text = "Name,group,Lat,Lon,Weight (t),Volume (l)\nA,Bar,40.3,-3,0,200\nA (2),,40.4,-3,0.25,0\n"
    (first, second), remarks = added("customers", text)
    assert (first.id, first.extra_delivery, first.details) == (
        "A (3)",
        {"m3": 0.2},
        {"Group": "Bar"},
    )
    assert (second.id, second.delivery, second.service) == ("A (2)", 250, 5)
    assert remarks == ["added-names-taken", "added-with-usual-time"]


def test_loads_that_cannot_be_converted_are_never_counted_as_the_days():
    (new,), remarks = added("customers", "Name,Lat,Lon,Pallets,Service\nN,40.3,-3,4,1\n")
    assert (new.delivery, new.extra_delivery) == (0, {"pallets": 4})
    assert "added-in-other-unit" in remarks


def test_a_table_of_vehicles_or_depots_is_read_by_itself():
    (kind,), _ = added("vehicles", "Vehicle,Count,Capacity (t),Range km\nElectric,2,0.6,60\n")
    assert (kind.depot, kind.count, kind.capacity, kind.max_distance) == ("Depot", 2, 600, 60)
    (depot,), _ = added("depots", "Depot,Lat,Lon,Opens\nNorth,40.5,-3,7:00\n")
    assert (depot.id, depot.lat, depot.open) == ("North", 40.5, 420)


@pytest.mark.parametrize("table", ["vehicles", "depots"])
def test_a_file_without_any_adds_no_proposal(table):
    with pytest.raises(InputError, match=f"No {table} were found in 'more.csv'"):
        added(table, "a,b\n1,2\n")


def test_no_place_joins_a_table_of_distances():
    day = DAY.replace(travel={"kind": "matrix", "distance": [[1] * 3] * 3})
    with pytest.raises(InputError, match="distances come from a table"):
        added("customers", "Name,Lat,Lon\nN,40.3,-3\n", day)
