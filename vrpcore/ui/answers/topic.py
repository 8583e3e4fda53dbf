"""What a question must provide for its answer to be shared."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from vrpcore.display.report.section import Section
from vrpcore.model import Plan, Scenario
from vrpcore.whatif.runs import Run

Answer = TypeVar("Answer")


@dataclass(frozen=True)
class Topic(Generic[Answer]):
    name: str
    """Links hold it, so it must not change."""
    pack: Callable[[Answer], dict[str, Any]]
    """Its settings and routes as JSON. The figures are worked out again from those."""
    unpack: Callable[[Scenario, Mapping[str, Any]], Answer]
    """Raises `ValueError`, `LookupError` or `InputError` for data that it cannot use."""
    section: Callable[[Answer], Section]
    page: str = ""
    """The key of the page whose links and report have it. Without one, every page's do."""
    of_plan: Callable[[Answer], Plan] | None = None
    """The plan that an answer is about, if it holds only while that is the day's."""

    def holds(self, answer: Answer, plan: Plan | None) -> bool:
        if self.of_plan is None:
            return True
        return plan is not None and _stops(plan) == _stops(self.of_plan(answer))


def _stops(plan: Plan) -> list[tuple[str, list[str]]]:
    return [(r.vehicle, [stop.customer for stop in r.stops]) for r in plan.routes if r.stops]


@dataclass(frozen=True)
class Shown:
    """An answer that a page has drawn, and what it holds for."""

    page: str
    """Empty if it is shared with every page."""
    scenario: Scenario
    run: Run | None
    """The plan that it is about, if it is about one."""
    section: Callable[[], Section]
    packed: Callable[[], dict[str, Any]] | None
    """`None` if whoever opens the page's link gets the same answer without it."""
    ready: Callable[[], bool] = lambda: True
    """Its work may end while another view is open."""
