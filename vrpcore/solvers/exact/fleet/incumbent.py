"""The best plan and the best bound so far, and the clock that all stages share."""

import math
from collections.abc import Sequence

from vrpcore.evaluation.evaluator import Evaluator
from vrpcore.model import Route, Scenario, Schedule, Score
from vrpcore.solvers.task import REPORT_SECONDS, Standing, Task, checked_bound


class OutOfTime(Exception):
    """A stage has used its share, or someone has asked to stop."""


class Incumbent:
    def __init__(self, scenario: Scenario, task: Task, whole_values: bool) -> None:
        self.evaluator, self.task = Evaluator(scenario), task
        self.routes: Sequence[Route] = ()
        self.schedule: Schedule = self.evaluator.schedule(())
        self.iterations = 0
        self._bound: float | None = None
        self._whole_values = whole_values
        self._deadline = task.seconds
        self._reported = -math.inf

    @property
    def upper_bound(self) -> float:
        return math.inf if self.schedule.unserved else self.schedule.objective

    @property
    def bound(self) -> float | None:
        """Given only beside a plan that serves everyone: otherwise there may be no such plan."""
        if self._bound is None or self.schedule.unserved:
            return None
        return checked_bound(self._rounded(self._bound), self.upper_bound)

    @property
    def proved(self) -> bool:
        return self._bound is not None and self.rules_out(self._bound)

    def rules_out(self, bound: float) -> bool:
        """Whether nothing with this bound can be better than the best plan."""
        slack = min(1e-8 * self.upper_bound, 1e-4)
        return not self.schedule.unserved and self._rounded(bound) >= self.upper_bound - slack

    def _rounded(self, bound: float) -> float:
        if self._whole_values and math.isfinite(bound):
            return float(math.ceil(bound - 1e-6 - 1e-10 * abs(bound)))
        return bound

    def raise_bound(self, bound: float) -> None:
        self._bound = max(float(bound), self._bound or 0.0)

    def offer(self, routes: Sequence[Route]) -> Schedule:
        routes = [route for route in routes if route.stops]
        schedule = self.evaluator.schedule(routes)
        if schedule.score < self.schedule.score:
            self.routes, self.schedule = routes, schedule
        return schedule

    def allow(self, share: float) -> None:
        """Give the next stage this share of the time that is left."""
        self._deadline = self.task.elapsed + share * self.task.remaining

    @property
    def seconds_left(self) -> float:
        return max(self._deadline - self.task.elapsed, 0.0)

    def checkpoint(self) -> None:
        """Report progress, and raise `OutOfTime` if the stage must end."""
        self.report()
        if self.task.over or not self.seconds_left:
            raise OutOfTime

    def count_iteration(self) -> None:
        if self.task.iterations is not None and self.iterations >= self.task.iterations:
            raise OutOfTime
        self.iterations += 1

    def report(self, search: Standing | None = None) -> None:
        """`search` is where a running search stands. Its plan is shown once it is the better."""
        task = self.task
        if task.elapsed < self._reported + REPORT_SECONDS:
            return
        self._reported = task.elapsed
        if search and search.routes and search.objective is not None:
            # Building its routes takes time, so it must be better by more than rounding.
            claimed = Score(0, search.unserved, search.objective + 1e-6, math.inf)
            if claimed < self.schedule.score:
                self.offer(search.routes())
        task.report(Standing.of(task.fraction, self.schedule.score, self.routes, self.bound))
