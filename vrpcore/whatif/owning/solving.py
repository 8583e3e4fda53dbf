"""Solving every day with every count, side by side.

A worker takes a day up through the counts and down again, each solve starting from the day's best
plan for its count. Then one day is solved afresh several times, to measure the noise.
"""

import datetime
import math
import threading
from collections import deque
from collections.abc import Callable
from contextlib import closing
from itertools import count, product

from vrpcore.evaluation.evaluator import Evaluator
from vrpcore.model import Plan, Score
from vrpcore.solve import checked_limits
from vrpcore.whatif.owning.choice import Choice
from vrpcore.whatif.owning.sizing import DayPlan, Sizing, best_for
from vrpcore.whatif.study import SEEDS, Effort, noise_of, results, workers_for
from vrpcore.whatif.workers import Order, Workers

DEFAULT_SECONDS = 1.8


def solve_days(
    choice: Choice,
    effort: Effort,
    stop: threading.Event | None = None,
    on_progress: Callable[[float], None] = lambda fraction: None,
) -> Sizing:
    checked_limits(effort.seconds, effort.iterations, effort.seed, 1)
    progress = _Progress(choice, effort)
    with closing(workers_for(progress.scenarios, effort)) as workers:
        progress.begin(workers)
        for order, plan in results(workers, lambda: bool(progress.busy), stop):
            progress.take(order, plan, workers)
            on_progress(progress.done / progress.total)
    plans = {date: tuple(plans.values()) for date, plans in progress.plans.items() if plans}
    return Sizing(choice, plans, noise_of([progress.trials]))


class _Progress:
    def __init__(self, choice: Choice, effort: Effort) -> None:
        self.choice, self.effort, self.seeds = choice, effort, count(effort.seed)
        self.points = list(product(choice.days, sorted(choice.counts)))
        self.scenarios = [choice.scenario(*point) for point in self.points]
        self.plans: dict[datetime.date, dict[int, DayPlan]] = {date: {} for date in choice.days}
        """Each day's best plan for each number of vehicles in use."""
        self.trials: list[Score] = []
        self.stretches: deque[deque[int]] = deque()
        self.repeats: list[int] = []
        self.busy: dict[int, deque[int] | None] = {}
        """By the seed of each order under way: the rest of its stretch, or `None` for a repeat."""
        self.done, self.total = 0.0, len(self.points) + SEEDS

    def begin(self, workers: Workers) -> None:
        days, size = list(self.choice.days.values()), len(self.choice.counts)
        lanes = min(math.ceil(workers.count / len(days)), size)
        for day, lane in product(range(len(days)), range(lanes)):
            up = [day * size + n for n in range(size * lane // lanes, size * (lane + 1) // lanes)]
            self.stretches.append(deque(up + up[::-1]))
        busiest = max(range(len(days)), key=lambda day: len(days[day].customers))
        self.repeats = [busiest * size + size // 2] * SEEDS
        for _ in range(workers.count):
            self._go_on(None, workers)

    def take(self, order: Order, plan: Plan, workers: Workers) -> None:
        stretch, date = self.busy.pop(order.seed), self.points[order.point][0]
        evaluator = Evaluator(self.scenarios[order.point])
        new = DayPlan.of(self.choice, date, plan.routes, evaluator)
        if new.score <= self.plans[date].get(new.used, new).score:
            self.plans[date][new.used] = new
        if stretch is None:
            self.trials.append(evaluator.schedule(plan.routes).score)
        self.done += 1 if stretch is None else 0.5
        self._go_on(stretch, workers)

    def _go_on(self, stretch: deque[int] | None, workers: Workers) -> None:
        seconds, iterations = self.effort.seconds, self.effort.iterations
        stretch = stretch or (self.stretches.popleft() if self.stretches else None)
        if stretch:
            point = stretch.popleft()
            halves = seconds and seconds / 2, iterations and math.ceil(iterations / 2)
            order = Order(point, next(self.seeds), *halves, self._start(*self.points[point]))
        elif self.repeats:
            order = Order(self.repeats.pop(), next(self.seeds), seconds, iterations)
        else:
            return
        self.busy[order.seed] = stretch
        workers.submit(order)

    def _start(self, date: datetime.date, owned: int) -> Plan | None:
        if not self.plans[date]:
            return None
        best = best_for(owned, self.choice.hire, self.plans[date].values())
        return Plan(routes=self.choice.owned_first(date, best.routes, owned))
