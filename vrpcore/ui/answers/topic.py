"""What a question must provide for its answer to be shared."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from vrpcore.model import Scenario
from vrpcore.ui.state.runs import Run

Answer = TypeVar("Answer")


@dataclass(frozen=True)
class Curve:
    x_title: str
    y_title: str
    values: Mapping[str, float]
    """By the label of each choice, from left to right."""
    best: str = ""


@dataclass(frozen=True)
class Section:
    """An answer as the report shows it. All of its text is plain."""

    title: str
    sentence: str
    notes: Sequence[str] = ()
    curve: Curve | None = None
    tables: Mapping[str, Sequence[Mapping[str, str]]] = field(default_factory=dict)
    runs: Mapping[str, Run] = field(default_factory=dict)
    """Each is drawn as a map."""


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
