"""Running a study as a job, under the operator's limits."""

from collections.abc import Callable, Sequence
from typing import Any

from vrpcore.model import Scenario
from vrpcore.ui.server.jobs import Job
from vrpcore.ui.server.settings import settings
from vrpcore.whatif.study import Effort, Findings, Study


def carry_out(
    study: Study, seconds: float, job: Job[Any], on_progress: Callable[[Findings], None]
) -> Findings:
    return study.run(prepared_effort(study.scenarios, seconds, job), job.stop, on_progress)


def prepared_effort(scenarios: Sequence[Scenario], seconds: float, job: Job[Any]) -> Effort:
    """What the server allows each of them, once the search is compiled for them all."""
    limits = settings()
    for scenario in scenarios:
        limits.check_size(scenario)
    effort = Effort(
        min(seconds, limits.max_seconds), cores=limits.sweep_cores, scheduler=limits.scheduler
    )
    for scenario in () if limits.scheduler else scenarios:
        job.wait_for("search", scenario)
    return effort
