"""What a question must provide for its answer to be shared."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from vrpcore.display.report.section import Section
from vrpcore.model import Scenario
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


@dataclass(frozen=True)
class Shown:
    """An answer that a page has drawn, and what it holds for."""

    page: str
    scenario: Scenario
    run: Run | None
    """The plan that it is about, if it is about one."""
    section: Callable[[], Section]
    packed: Callable[[], dict[str, Any]] | None
    """`None` if whoever opens the page's link gets the same answer without it."""
