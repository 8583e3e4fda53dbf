import re
from typing import get_args

import pytest

from tests.support.pages import with_own
from tests.support.scenarios import random_scenario
from vrpcore.display.messages import obstacle
from vrpcore.display.wording import METHOD_NAMES
from vrpcore.examples.generate import generate
from vrpcore.model import Objective
from vrpcore.solvers.method import METHODS


def test_every_method_has_a_name():
    assert METHOD_NAMES.keys() == METHODS.keys()


@pytest.mark.parametrize("method", [method for method in METHODS if method != "search"])
def test_a_refusal_names_methods_and_aims_as_the_controls_do(method):
    days = [random_scenario(seed, 8) for seed in range(10)] + [generate(30, 1)]
    aimed = [day.replace(objective=aim) for day in days for aim in get_args(Objective)]
    refusals = {obstacle(method, scenario) for scenario in aimed} - {""}
    assert refusals
    for refusal in refusals:
        assert f"“{METHOD_NAMES[method]}”" in refusal
        assert not re.search(r"_|'[a-z-]+'", refusal)


def test_a_page_starts_with_a_method_that_covers_the_data(app):
    page = app("fleet")

    def method():
        return next(box for box in page.selectbox if box.label == "Method")

    assert method().value == "columns"
    with_own(page, generate(9, 1).replace(objective="longest_route"))
    assert method().value == "search"
    assert not page.button("solve").disabled

    method().select("columns").run()
    assert page.button("solve").disabled
    assert "Shortest longest route" in page.sidebar.caption[-1].value
