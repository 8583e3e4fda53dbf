import pytest

from tests.support.roads import StandIn


@pytest.fixture
def stand_in():
    with StandIn() as server:
        yield server
