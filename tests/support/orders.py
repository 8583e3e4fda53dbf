"""A firm's list, on which the ids are order numbers and the names stand beside them."""

from random import Random

from tests.support.lists import reading
from vrpcore import Plan

_HEADERS = (
    "Order no,Customer,Street,Postcode,Town,Phone,Delivery date,Lat,Lon,Weight (kg),Window,Notes"
)


def order_list(count):
    """The n-th is order SO-n for "Rose Deli n". Every third has a window, every fourth a note."""
    chance = Random(1)
    rows = [
        f"SO-{n},Rose Deli {n},{n} Harbour Road,BS1 4AB,Bristol,0117 496 0{n:03},2027-01-11,"
        f"{chance.gauss(51.46, 0.02):.5f},{chance.gauss(-2.59, 0.03):.5f},10,"
        f"{'08:00-18:00' * (n % 3 == 0)},{'Ring twice at the back door' * (n % 4 == 0)}"
        for n in range(1, count + 1)
    ]
    return "\n".join([_HEADERS, ",Depot,,,,,,51.449,-2.571,,,", *rows]).encode()


def one_route(count, **route):
    """The scenario of that list, and a plan that visits all in their order."""
    scenario = reading(order_list(count)).scenario
    stops = [{"customer": customer.id} for customer in scenario.customers]
    van = scenario.vehicles[0].replace(capacity=None)
    return scenario.replace(vehicles=[van]), Plan(
        routes=[{"vehicle": van.id, "stops": stops} | route]
    )
