import numpy as np
import pytest

from tests.support.scenarios import case, day, random_scenario
from vrpcore.travel import Network, distance_matrix, minutes_matrix
from vrpcore.travel.network import great_circle


@pytest.mark.parametrize(
    "scenario", [case("everything-150"), *(random_scenario(seed) for seed in range(12))]
)
def test_the_matrices_hold_the_networks_legs(scenario):
    network, places = Network(scenario), range(len(scenario.places))
    distance = distance_matrix(scenario)
    assert np.allclose(distance, [[network.distance(i, j) for j in places] for i in places])
    minutes = [[network.minutes(i, j) for j in places] for i in places]
    assert np.allclose(minutes_matrix(scenario, distance), minutes)


@pytest.mark.parametrize(
    ("x", "y", "travel", "expected"),
    [
        (3, 4, {"p": 1}, 7),
        (3, 4, {"p": 3}, 91 ** (1 / 3)),
        (3000, 4000, {"p": 1000}, 4000),
        (1.5, 2, {"rounding": "nearest"}, 3),
        (1, 1, {"rounding": "tenths_down"}, 1.4),
    ],
)
def test_distance_on_the_plane(x, y, travel, expected):
    scenario = day([{"x": x, "y": y}], travel={"kind": "lp"} | travel)
    assert distance_matrix(scenario)[0, 1] == pytest.approx(expected)
    assert Network(scenario).distance(0, 1) == pytest.approx(expected)


def test_a_degree_of_the_equator_across_the_date_line():
    assert great_circle((0, 179.5), (0, -179.5)) == pytest.approx(111.195, abs=1e-3)
