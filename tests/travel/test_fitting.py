import pytest

from tests.support.sketches import sketch
from vrpcore import InputError
from vrpcore.examples.generate import generate
from vrpcore.travel import Network
from vrpcore.travel.fitting import fit_lp, with_lp

TOWN = sketch([(10, 0), (7, 7), (3, 9), (-4, 1)])


@pytest.mark.parametrize("scenario", [TOWN, generate(4)], ids=["plane", "globe"])
@pytest.mark.parametrize(("p", "detour"), [(1, 1), (1.37, 1.2), (2, 1.3), (4.5, 1.1)])
def test_the_fit_finds_the_roads_own_values(scenario, p, detour):
    roads = Network(with_lp(scenario, p, detour))
    fit = fit_lp(scenario, [(0, place, roads.distance(0, place)) for place in range(1, 5)])
    assert fit == pytest.approx((p, detour, 0), abs=0.011)


def test_roads_that_all_run_one_way_leave_the_straight_line():
    fit = fit_lp(sketch([(10, 0), (20, 0)]), [(0, 1, 13), (0, 2, 26)])
    assert fit == pytest.approx((2, 1.3, 0), abs=1e-9)


def test_a_huge_p_is_the_longer_side():
    assert Network(with_lp(TOWN, 1e6)).distance(0, 3) == pytest.approx(9)


def test_the_flattened_globe_agrees_with_the_great_circle():
    city = generate(5)
    flat = Network(with_lp(city, 2, city.travel.detour))
    assert flat.distance(1, 2) == pytest.approx(Network(city).distance(1, 2), rel=0.002)


@pytest.mark.parametrize(
    ("known", "message"),
    [
        ([(0, 1, 11)], "at least two"),
        ([(0, 1, 11), (0, 2, 0)], "from D0 to C1 must be more than 0"),
        ([(0, 1, 11), (2, 2, 5)], "from C1 to C1 begins where it ends"),
    ],
)
def test_distances_that_cannot_be_fitted(known, message):
    with pytest.raises(InputError, match=message):
        fit_lp(TOWN, known)


def test_p_below_one():
    with pytest.raises(InputError, match="p must be at least 1"):
        with_lp(TOWN, 0.5)
