import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.lists import reading
from tests.support.orders import order_list
from vrpcore.io.contacts import Contact, contact_of, name_of
from vrpcore.model import Customer


def order(details):
    return Customer(id="SO-1", details=details)


def test_a_firms_list_gives_each_order_its_contact_and_raises_no_doubt_about_its_depot():
    read = reading(order_list(4))
    address, note = "4 Harbour Road, BS1 4AB Bristol", {"Notes": "Ring twice at the back door"}
    expected = Contact("Rose Deli 4", address, ("0117 496 0004",), "2027-01-11", note)
    assert contact_of(read.scenario.customers[3]) == expected
    assert "ids-missing" not in [doubt.code for doubt in read.doubts]


@pytest.mark.parametrize(
    "header",
    [
        "Name",
        "Customer",
        "Kundenname",
        "Ship to name",
        "Patient name",
        "고객명",
        "Company",
        "Store",
    ],
)
def test_a_name_is_found(header):
    assert name_of(order({"Group": "Kiosk", header: "Rose\nDeli"})) == "Rose Deli"


@pytest.mark.parametrize(
    "header",
    ["Driver name", "Product name", "Customer group", "Route name", "Location", "Customer notes"],
)
def test_other_words_are_no_name(header):
    assert name_of(order({header: "Rose Deli"})) == "SO-1"


def test_which_of_several_is_the_name():
    assert name_of(order({"Customer": "C-1042"})) == "SO-1"
    assert name_of(order({"Last name": "Khan", "First name": "Amira"})) == "Amira Khan"
    assert name_of(order({"Customer": "ROSE", "Customer name": "Rose Deli"})) == "Rose Deli"
    assert name_of(Customer(id="Amira Khan", details={"Company": "Rose Deli"})) == "Amira Khan"


def test_the_day_of_ordering_is_not_the_date_of_the_visit():
    assert contact_of(order({"Order date": "2027-01-04", "Due": "x"})).date == ""


HEADERS = "Name,Customer,First name,Last name,Street,Address,Town,Zip,Phone,Mobile,Date,Notes"


@settings(max_examples=100)
@given(st.dictionaries(st.sampled_from(HEADERS.split(",")), st.sampled_from(["a", "0"])))
def test_no_detail_is_lost(kinds):
    details = {h: f"{letter * 6}{n:02}" for n, (h, letter) in enumerate(kinds.items())}
    shown = str(contact_of(order(details)))
    assert [text for text in details.values() if text not in shown] == []
