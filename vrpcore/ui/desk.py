"""What a visitor is working on. Each example and their own data has a desk, kept for the visit."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal
from uuid import uuid4

import streamlit as st

from vrpcore.model import InputError, Plan, Scenario
from vrpcore.ui.columns import Table
from vrpcore.ui.runs import Run, opened_run
from vrpcore.ui.sheets import Sheet

Source = Literal["example", "upload", "generate"]


@dataclass(eq=False)
class Desk:
    """A scenario as it has been edited, and its last two plans."""

    scenario: Scenario
    run: Run | None = None
    previous: Run | None = None
    sheets: dict[Table, Sheet] = field(default_factory=dict)
    problem: str = ""
    """Why the last change was refused."""
    key: str = field(default_factory=lambda: uuid4().hex[:8])
    """Part of the key of every widget that belongs to this desk."""

    def __post_init__(self) -> None:
        self.original = self.scenario

    def record(self, run: Run) -> None:
        """Make this the plan that is shown. Every finished solve passes through here."""
        self.previous, self.run = self.run, run

    def control(
        self,
        widget: Callable[..., Any],
        label: str,
        value: Any,
        change: Callable[[Scenario, Any], Scenario],
        **options: Any,
    ) -> None:
        """Draw a widget that shows `value` and, when it is used, changes the scenario.

        The scenario stays the one source of truth, so the widget follows any other change to it.
        """
        key = f"{label}-{self.key}"

        def apply() -> None:
            try:
                self.scenario = change(self.scenario, st.session_state[key])
            except InputError as error:
                self.problem = str(error)

        if key not in st.session_state or st.session_state[key] != value:
            st.session_state[key] = value
        widget(label, key=key, on_change=apply, **options)

    def rule(self, widget: Callable[..., Any], label: str, name: str, **options: Any) -> None:
        """A `control` for one of the scenario's own fields."""
        value = getattr(self.scenario, name)
        self.control(widget, label, value, lambda s, new: s.replace(**{name: new}), **options)


@dataclass
class Visitor:
    """Everything that follows a visitor from page to page."""

    source: Source = "example"
    own: dict[Source, Desk] = field(default_factory=dict)
    examples: dict[str, Desk] = field(default_factory=dict)
    desk: Desk | None = None
    """The desk that the page last showed."""


def visitor() -> Visitor:
    found: Visitor = st.session_state.setdefault("visitor", Visitor())
    return found


def adopt(scenario: Scenario, plan: Plan | None = None, source: Source = "upload") -> Desk:
    """Make this the visitor's own data, on every page. Raises `InputError` for an unfit plan.

    Call it in a callback or before the workbench is made; anywhere else, `st.rerun()` after it.
    """
    desk = Desk(scenario, opened_run(scenario, plan) if plan else None)
    visitor().own[source] = desk
    visitor().source = source
    return desk
