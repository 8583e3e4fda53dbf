"""The method `zones`: Moon and Park's round for speeds that depend on the hour and direction."""

from vrpcore.methods.fleet import with_leftovers
from vrpcore.methods.workload import Workload, rehearsal
from vrpcore.methods.zones import rounds
from vrpcore.model import Scenario
from vrpcore.task import Outcome, Task


def obstacle(scenario: Scenario) -> str | None:
    return rounds.obstacle("zones", scenario)


def prepare() -> None:
    tiny = rehearsal()
    run(tiny.replace(customers=tiny.customers[:4]), Task())
    with_leftovers(Workload(tiny), [])


def run(scenario: Scenario, task: Task) -> Outcome:
    return rounds.plan_round(scenario, task, symmetric=False)
