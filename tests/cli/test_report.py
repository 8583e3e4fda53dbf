"""The readable plan."""

import pytest

from tests.support.roads import corner, day_at
from tests.support.scenarios import day
from vrpcore import Plan, solve
from vrpcore.cli.report import describe

TABLE = {"kind": "matrix", "distance": [[0, 2], [3, 0]]}


@pytest.mark.parametrize(
    ("scenario", "said"),
    [
        (day_at(corner(0, 0), corner(1, 1), travel=TABLE), "5.0 km"),
        (day([{}], travel=TABLE | {"duration": TABLE["distance"]}), "5.0 min"),
        (day([{}], travel=TABLE), "distance 5"),
    ],
)
def test_distances_have_the_unit_of_the_exports(scenario, said):
    plan = Plan(routes=[{"vehicle": "Van", "stops": [{"customer": scenario.customers[0].id}]}])
    assert f"Van 1: 1 stop, {said}," in describe(scenario, plan)


def test_a_name_in_a_reason_cannot_steer_the_terminal():
    scenario = day([{"x": 20}], {"id": "Van\x1b[2J", "max_duration": 30})
    text = describe(scenario, solve(scenario, iterations=0))
    assert "may be out for" in text and "\x1b" not in text
