import pytest

from tests.support.sites import on_a_line
from vrpcore import Customer, InputError, Traffic, Travel
from vrpcore.travel import distance_matrix
from vrpcore.whatif.depots.sites import Terms, with_proposed_sites, with_site


def test_a_site_gets_its_terms_and_a_fleet_that_may_serve_the_same_customers():
    day = on_a_line()
    day = day.replace(customers=[day.customers[0].replace(vehicles=["East van"])])
    for _ in range(2):
        day = with_site(day, Terms("East", rent=7, stock=3), 0, {"x": 12, "y": 1})
    assert [depot.id for depot in day.depots[3:]] == ["Site near At 10", "Site near At 10 2"]
    site, van = day.depots[3], day.vehicles[3]
    assert (site.x, site.y, site.fixed_cost, site.stock) == (12, 1, 7, 3)
    assert (van.id, van.depot, van.capacity) == ("Site near At 10 van", site.id, 1)
    assert van.id in day.customers[0].vehicles


def test_in_a_table_a_site_has_its_customers_legs():
    day = on_a_line()
    table = distance_matrix(day)
    table[4, 4] = 999
    legs = [[int(row == 4)] * 7 for row in range(7)]
    day = day.replace(
        travel=Travel(kind="matrix", distance=table.tolist()),
        traffic=Traffic(starts=[0], profiles=[[1], [2]], legs=legs),
    )
    day = with_site(day, Terms("West"), 1, {"x": 40, "y": 0})
    assert day.travel.distance[3][:3] == (45, 5, 55) and day.travel.distance[3][4:] == (
        35,
        0,
        35,
        45,
    )
    assert day.depots[3].x == 45 and day.traffic.legs[3] == (1,) * 8


def test_sites_are_proposed_in_the_middle_of_the_groups_that_have_no_depot():
    spots = [(x + dx, y) for x, y in ((0, 1), (0, 300), (400, 300)) for dx in (-5, 0, 5)]
    customers = [Customer(id=str(n), x=x, y=y) for n, (x, y) in enumerate(spots)]
    day = with_proposed_sites(on_a_line().replace(customers=customers), Terms("West"), 2)
    assert {(depot.x, depot.y) for depot in day.depots[3:]} == {(0, 300), (400, 300)}


def test_no_more_sites_are_proposed_than_there_are_places():
    day = with_proposed_sites(on_a_line(), Terms("West"), 10)
    assert len(day.depots) == 3 + 4
    with pytest.raises(InputError, match="already has a depot"):
        with_proposed_sites(day, Terms("West"), 1)
