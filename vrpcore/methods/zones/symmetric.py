"""The method `zones-symmetric`: Moon and Park's earlier one, with the same speed both ways."""

from vrpcore.methods import zones
from vrpcore.methods.zones import rounds
from vrpcore.model import Scenario
from vrpcore.task import Outcome, Task

prepare = zones.prepare


def obstacle(scenario: Scenario) -> str | None:
    return rounds.obstacle("zones-symmetric", scenario)


def run(scenario: Scenario, task: Task) -> Outcome:
    return rounds.plan_round(scenario, task, symmetric=True)
