"""What every method is given and what it gives back."""

import math
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Self

from vrpcore.model import Plan, Route, Score

REPORT_SECONDS = 0.1
"""How often a method that runs in small steps says where it stands."""


def checked_bound(bound: float, objective: float) -> float:
    """A lower bound beside a plan that serves everyone. Only rounding may put it above the plan."""
    if bound > objective * (1 + 1e-5) + 1e-4:
        raise RuntimeError(f"The lower bound {bound} is false: a plan reaches {objective}.")
    return min(bound, objective)


@dataclass(frozen=True)
class Outcome:
    """A method's result, before the evaluator has checked it."""

    routes: Sequence[Route]
    proved: bool = False
    lower_bound: float | None = None
    details: Mapping[str, Any] = field(default_factory=dict)
    reasons: Mapping[str, str] = field(default_factory=dict)
    """Why a customer is left out, where the cause lies in the method and not in the scenario."""


@dataclass(frozen=True)
class Standing:
    """Where a running method stands. The routes are only built if someone asks for them."""

    fraction: float
    objective: float | None = None
    unserved: int = 0
    lower_bound: float | None = None
    routes: Callable[[], Sequence[Route]] | None = None

    @classmethod
    def of(
        cls, fraction: float, score: Score, routes: Sequence[Route], bound: float | None = None
    ) -> Self:
        """With a plan that is already built."""
        return cls(fraction, score.objective, int(score.missed), bound, lambda: routes)


@dataclass(frozen=True)
class Task:
    """The limits of one solve, and where it reports its progress. The clock starts with it."""

    seconds: float = math.inf
    iterations: int | None = None
    seed: int = 0
    threads: int = 1
    start: Plan | None = None
    stop: threading.Event = field(default_factory=threading.Event)
    report: Callable[[Standing], None] = lambda standing: None
    began: float = field(default_factory=time.perf_counter)

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self.began

    @property
    def remaining(self) -> float:
        return max(self.seconds - self.elapsed, 0.0)

    @property
    def fraction(self) -> float:
        """The share of the time that is spent: 0 if it has no limit."""
        return min(self.elapsed / self.seconds, 1.0) if self.seconds else 1.0

    @property
    def over(self) -> bool:
        """Whether the time is up or someone has asked to stop."""
        return self.stop.is_set() or self.elapsed >= self.seconds
