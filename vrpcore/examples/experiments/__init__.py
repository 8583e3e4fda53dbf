"""The papers' experiments: a module for each paper, and the saved results of running it."""

import json
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from vrpcore.model import Plan

Row = dict[str, Any]
"""Named values that JSON can hold."""
Solve = Callable[..., Plan]
"""`vrpcore.solve`, or the dashboard's, which Stop can end."""
Result = TypeVar("Result")

UNHURRIED = 600
"""Seconds for a method that is to end by itself."""


class Saved(NamedTuple):
    machine: str
    rows: list[Row]


@dataclass(frozen=True)
class Experiment:
    key: str
    """Names its module and its saved results."""
    cases: Callable[..., list[Row]]
    """`cases(**settings)` lists the work. The saved results have the default settings."""
    measure: Callable[..., Row]
    """`measure(solve, **case)` does one case."""
    methods: Sequence[str] = ()
    """To be compiled first, so that no case is timed with that."""

    def rows(self, solve: Solve, cases: Sequence[Row]) -> Iterator[Row]:
        """Each case with what was measured on it."""
        return (case | self.measure(solve, **case) for case in cases)

    @property
    def file(self) -> Path:
        return Path(__file__).parent / "saved" / f"{self.key}.json"

    def saved(self) -> Saved:
        return Saved(**json.loads(self.file.read_text(encoding="utf-8")))


def timed(work: Callable[[], Result]) -> tuple[Result, float]:
    """The result, and this thread's processor seconds, which other work does not lengthen."""
    began = time.thread_time()
    result = work()
    return result, round(time.thread_time() - began, 3)
