"""One built-in scenario and its saved plan."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from vrpcore.model import Plan, Scenario


@dataclass(frozen=True)
class Example:
    key: str
    """Names the saved plan's file, and may appear in links: never change it."""
    title: str
    build: Callable[[], Scenario]
    method: str = "search"
    """The method that makes the saved plan."""

    @cached_property
    def scenario(self) -> Scenario:
        return self.build()

    @property
    def plan_file(self) -> Path:
        return Path(__file__).parent / "plans" / f"{self.key}.json"

    def saved_plan(self) -> Plan | None:
        """The plan as it was saved. Whoever shows it has the evaluator check it first."""
        if not self.plan_file.exists():
            return None
        return Plan.from_dict(json.loads(self.plan_file.read_text(encoding="utf-8")))
