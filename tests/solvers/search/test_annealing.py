"""The search stops lowering a maximum only when nothing lower is possible."""

import pytest

from tests.support.scenarios import day
from vrpcore.solvers.search.strategy import Search
from vrpcore.solvers.task import Task


@pytest.mark.parametrize(("vans", "at_bound"), [(40, True), (1, False)])
def test_the_bound_on_a_maximum_is_the_hardest_customer_alone(vans, at_bound):
    # One van is only half a per cent later at the last of them than a van of its own would be.
    stops = [{"x": x, "service": 0.125} for x in (*range(1, 40), 1000)]
    scenario = day(stops, {"count": vans}, objective="latest_arrival")
    search = Search(scenario, Task(iterations=3000))
    search.run()
    annealer = search._annealer
    annealer.lowering_maximum = True
    assert annealer.lower_bound == pytest.approx(1000)
    assert annealer.at_lower_bound == at_bound
