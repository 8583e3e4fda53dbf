import math

import numpy as np
import pytest

from tests.support.scenarios import day
from vrpcore import InputError, solve
from vrpcore.solvers.heuristics import options


def test_both_ends_of_a_range_pass_and_become_plain_numbers():
    shares = [options.number("share", value, 0, 1) for value in (0, np.float32(0.5), 1)]
    sizes = [options.whole_number("size", value, 2, 9) for value in (2, np.uint8(9))]
    assert repr(shares + sizes) == "[0.0, 0.5, 1.0, 2, 9]"


@pytest.mark.parametrize("value", [-0.1, 50, math.nan, True, "0.5", None])
def test_what_is_no_number_in_the_range(value):
    with pytest.raises(InputError) as error:
        options.number("share", value, 0, 1)
    assert str(error.value) == f"share must be a number from 0 to 1, but is {value!r}."


@pytest.mark.parametrize("value", [-1, 1001, 2.5, True, "3"])
def test_what_is_no_whole_number_in_the_range(value):
    with pytest.raises(InputError, match="size must be a whole number from 0 to 1,000"):
        options.whole_number("size", value, 0, 1000)


@pytest.mark.parametrize("value", ["PMX", 3, ["RMX"]])
def test_a_bad_choice_lists_the_good_ones(value):
    with pytest.raises(InputError, match="crossover must be one of RMX, TMX, but is"):
        options.choice("crossover", value, dict.fromkeys(["RMX", "TMX"]))


@pytest.mark.parametrize(
    ("method", "name", "value"),
    [
        ("gamp", "population", 1),
        ("gamp", "population", 2.5),
        ("gamp", "generations", -1),
        ("gamp", "crossover", "PMX"),
        ("gamp", "crossover_rate", 90),
        ("gamp", "mutation_rate", -0.1),
        ("gamp", "gamma", 2),
        ("gamp", "optimised_share", 10),
        ("wade-salhi", "share", 50),
        ("wade-salhi", "variant", "paper"),
        ("dethloff", "variant", True),
        ("zones", "variant", "paper"),
        ("three-stage", "routes", "sweep"),
        ("three-stage", "order", 3),
        ("three-stage", "delta", 0),
    ],
)
def test_every_option_of_a_heuristic_is_checked(method, name, value):
    with pytest.raises(InputError, match=f"{name} must be"):
        solve(day([{}]), method=method, options={name: value})
