from contextlib import closing

import pytest

from tests.support.geocoder import geocoder, place
from tests.support.town_map import write_map
from vrpcore.model import InputError
from vrpcore.travel.addresses import Finder, Nominatim, nominatim, open_index

IN_ASHBY = place(48.2, 11.4, road="Mill Road", house_number="3", town="Ashby")
IN_BROOK = place(48.2, 11.5, road="Mill Road", house_number="3", town="Brook")
HOUSE = "Mill Road 3, Ashby"
ANSWERS = {
    HOUSE: [IN_BROOK, IN_ASHBY],
    "Mill Road 3": [IN_ASHBY, IN_BROOK],
    "Mill Road 3 B, Ashby": [IN_ASHBY],
    "Flat 3, 9 Mill Road, Ashby": [IN_ASHBY],
    "Mill Road 99, Ashby": [place(48.3, 11.4, 26, road="Mill Road", town="Ashby")],
    "Ashby": [place(48.2, 11.4, 16, town="Ashby")],
    "Bavaria": [place(49, 11, 8, state="Bavaria")],
    "New Road 1 & 2, Ashby": [place(48.25, 11.4, road="New Road", house_number="1", town="Ashby")],
}


@pytest.fixture
def server(tmp_path, monkeypatch):
    monkeypatch.setattr(nominatim, "user_cache_path", lambda _: tmp_path / "cache")
    with geocoder(ANSWERS) as state:
        yield state


def levels(server, *addresses, index=None, **settings):
    with closing(Nominatim(server.url, **{"pauses": (0,)} | settings)) as client:
        return [match.level for match in Finder(index, client)(addresses)]


def test_only_the_very_number_in_one_town_is_a_house(server):
    expected = ["house", "none", "street", "street", "street", "town", "none", "house", "none"]
    assert levels(server, *ANSWERS, "Xyzzy") == expected
    with closing(Nominatim(server.url + "/search")) as client:
        assert client.find(HOUSE).point == (48.2, 11.4)
        assert len(client.find("Mill Road 3").candidates) == 2


def test_an_address_is_asked_for_once(server, tmp_path):
    levels(server, HOUSE, HOUSE, keep=False)
    assert (server.asked, (tmp_path / "cache").exists()) == ([HOUSE], False)
    assert levels(server, HOUSE, "Xyzzy") == levels(server, HOUSE, "Xyzzy") == ["house", "none"]
    assert server.asked == [HOUSE, HOUSE, "Xyzzy"]


@pytest.mark.parametrize("failure", [429, 503, "silence"])
def test_a_busy_server_is_asked_again(server, failure):
    server.failures = [failure]
    assert levels(server, HOUSE, timeout=1 if failure == "silence" else 20) == ["house"]


@pytest.mark.parametrize(
    "failures", [[429, 429], [403], [b"<html>"], [b'[{"lat": "nan", "lon": 1}]']]
)
def test_a_failure_loses_one_address_until_the_next_run(server, failures):
    server.failures = [None, *failures]
    addresses = HOUSE, "Ashby", "Mill Road 99, Ashby"
    assert levels(server, *addresses) == ["house", "none", "street"]
    server.asked.clear()
    assert levels(server, *addresses) == ["house", "town", "street"]
    assert server.asked == ["Ashby"]


def test_a_server_that_keeps_refusing_is_left_alone(server):
    levels(server, HOUSE)
    server.failures = [403] * 9
    assert levels(server, *"abcdef", HOUSE)[-2:] == ["none", "house"]
    assert server.asked == [HOUSE, *"abc"]


def test_beside_a_map_it_is_sent_only_what_the_map_missed(server, tmp_path):
    index = open_index(write_map(tmp_path / "x.osm.pbf"))
    missed = ["New Road 1 & 2, Ashby", "Mill Road 77, Ashby"]
    found = levels(server, HOUSE, "Mill Road 3", *missed, index=index)
    assert (found, server.asked) == (["house", "none", "house", "street"], missed)


def test_the_rate_keeps_to_the_usage_policy(monkeypatch):
    assert nominatim.request_interval("geocoder.example") == 1
    monkeypatch.setenv("VRPCORE_GEOCODER_RATE", "50")
    assert nominatim.request_interval("geocoder.example") == 0.02
    assert nominatim.request_interval("nominatim.openstreetmap.org") == 15


def test_its_address_is_checked():
    with pytest.raises(InputError, match="must read like"):
        Nominatim("nominatim")
