"""The method `zones-symmetric`: Moon and Park's earlier one, with the same speed both ways."""

from vrpcore.model import Scenario
from vrpcore.solvers.heuristics.traffic import zones
from vrpcore.solvers.task import Outcome, Task

SUPPORTS, obstacle, prepare = zones.SUPPORTS, zones.obstacle, zones.prepare


def run(scenario: Scenario, task: Task, *, variant: str = "improved") -> Outcome:
    return zones.plan_tour(scenario, task, variant, symmetric=True)
