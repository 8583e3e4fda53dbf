"""What a visitor is working on. Each example and their own data has a desk, kept for the visit."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal
from uuid import uuid4

import streamlit as st

from vrpcore.examples import EXAMPLES
from vrpcore.model import InputError, Plan, Scenario, Travel
from vrpcore.ui.columns import Table
from vrpcore.ui.runs import Run, opened_run, saved_run
from vrpcore.ui.settings import settings
from vrpcore.ui.sheets import Sheet
from vrpcore.ui.widgets import bound
from vrpcore.whatif.study import Noise

Source = Literal["example", "upload", "generate"]


@dataclass(eq=False)
class Desk:
    """A scenario as it has been edited, and its last two plans."""

    scenario: Scenario
    run: Run | None = None
    previous: Run | None = None
    sheets: dict[Table, Sheet] = field(default_factory=dict)
    method: str = ""
    """The method last chosen. A page that does not offer it takes its own first."""
    seconds: float = 5
    roads: bool = False
    """The visitor has chosen roads, so the road server may be sent these places."""
    estimate: Travel | None = None
    """The straight lines to go back to."""
    wanted: bool = False
    """Solve has been pressed, and the solve has not been started yet."""
    problem: str = ""
    """Why the last change was refused."""
    key: str = field(default_factory=lambda: uuid4().hex[:8])
    """Part of the key of every widget that belongs to this desk."""

    def __post_init__(self) -> None:
        self.original = self.scenario

    @property
    def out_of_date(self) -> bool:
        """Whether the scenario has changed since its plan was made."""
        return self.run is not None and self.run.scenario != self.scenario

    def record(self, run: Run) -> None:
        """Make this the plan that is shown, and keep it for the visit."""
        self.previous, self.run = self.run, run
        visitor().keep(run)

    def control(
        self,
        widget: Callable[..., Any],
        label: str,
        value: Any,
        change: Callable[[Scenario, Any], Scenario],
        /,
        **options: Any,
    ) -> None:
        """Draw a widget that shows `value` and, when it is used, changes the scenario.

        The scenario stays the one source of truth, so the widget follows any other change to it.
        """

        def apply(new: Any) -> None:
            try:
                self.scenario = change(self.scenario, new)
            except InputError as error:
                self.problem = str(error)

        bound(widget, label, f"{label}-{self.key}", value, apply, **options)

    def rule(self, widget: Callable[..., Any], label: str, name: str, **options: Any) -> None:
        """A `control` for one of the scenario's own fields."""
        value = getattr(self.scenario, name)
        self.control(widget, label, value, lambda s, new: s.replace(**{name: new}), **options)


@dataclass(eq=False)
class Kept:
    """A run in the visit's history."""

    name: str
    run: Run
    page: str
    """The key of the page that it was made on."""


@dataclass(frozen=True)
class Comparison:
    runs: Sequence[Kept]
    noise: Noise | None = None
    note: str = ""
    worked: bool = False
    """It is the built-in example, not the visitor's own."""


@dataclass
class Visitor:
    """Everything that follows a visitor from page to page."""

    source: Source = "example"
    own: dict[Source, Desk] = field(default_factory=dict)
    examples: dict[str, Desk] = field(default_factory=dict)
    desk: Desk | None = None
    """The desk that the page last showed."""
    page: str = "start"
    chosen: dict[str, str] = field(default_factory=dict)
    """The key of each page's example."""
    runs: list[Kept] = field(default_factory=list)
    """Every solve of the visit, oldest first."""
    kept_so_far: int = 0
    comparison: Comparison | None = None

    def keep(self, run: Run, name: str = "", page: str = "") -> Kept:
        """Add a run to the history, unless it is there. Past the limit, the oldest goes."""
        for kept in self.runs:
            if kept.run is run:
                return kept
        self.kept_so_far += 1
        name = f"{self.kept_so_far}. {name or run.scenario.name or 'Untitled'}"
        self.runs.append(Kept(self.unused_name(name), run, page or self.page))
        del self.runs[: -settings().max_runs]
        return self.runs[-1]

    def unused_name(self, name: str, owner: Kept | None = None) -> str:
        taken = {kept.name for kept in self.runs if kept is not owner}
        names = (name, *(f"{name} ({number})" for number in range(2, len(taken) + 2)))
        return next(each for each in names if each not in taken)

    def example(self, key: str) -> Desk:
        """The visitor's desk for a built-in example, which begins with its saved plan."""
        if key not in self.examples:
            self.examples[key] = Desk(EXAMPLES[key].scenario, saved_run(key))
        return self.examples[key]


def visitor() -> Visitor:
    found: Visitor = st.session_state.setdefault("visitor", Visitor())
    return found


def adopt(scenario: Scenario, plan: Plan | None = None, source: Source = "upload") -> Desk:
    """Make this the visitor's own data, on every page. Raises `InputError` for an unfit plan.

    Call it in a callback or before the workbench is made; anywhere else, `st.rerun()` after it.
    """
    settings().check_size(scenario)
    desk = Desk(scenario, opened_run(scenario, plan) if plan else None)
    visitor().own[source] = desk
    visitor().source = source
    return desk
