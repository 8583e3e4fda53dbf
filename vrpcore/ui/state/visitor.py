"""A visitor: their work, what they are looking at, and the changes that the pages share."""

import secrets
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any
from uuid import uuid4

import streamlit as st

from vrpcore.display.messages import worded
from vrpcore.model import InputError, Scenario
from vrpcore.ui.answers.topic import Shown
from vrpcore.ui.editing.sheets import Sheet
from vrpcore.ui.server.settings import settings
from vrpcore.ui.state.day import Day, Setup, Upload
from vrpcore.ui.state.history import History, Step
from vrpcore.ui.state.workspace import Workspace
from vrpcore.whatif.runs import Run

if TYPE_CHECKING:
    from vrpcore.ui.saved.autosave import Saving

_drawing = ContextVar("drawing", default=False)


@dataclass(eq=False)
class Visitor:
    """All but `history` is about the screen, and losing it loses no work."""

    history: History = field(default_factory=History)
    page: str = "start"
    source: str = "example"
    """Or "upload", or "generate"."""
    examples: dict[str, str] = field(default_factory=dict)
    """The key of each page's example."""
    shown: str = ""
    """The source of the day that a page last showed."""
    sheets: dict[tuple[str, str], Sheet] = field(default_factory=dict)
    """The open editors, by their day's key and their table."""
    failed: tuple[Upload, InputError] | None = None
    """A file that could not be read. It leaves the last good one alone."""
    unlocated: Upload | None = None
    """A list that waits for a map, or for its addresses to be found on it."""
    map: str = ""
    """The map file last chosen, which is tried for the next list."""
    corrected: dict[str, tuple[float, float, str] | None] = field(default_factory=dict)
    """On a hosted server, the addresses corrected or forgotten in this visit."""
    wants_solve: bool = False
    """Solve has been pressed. It starts once the edits that came with the click are in."""
    step_of_solve: Step | None = None
    """The change that asked for the solve under way."""
    postponed: list[Callable[[], None]] = field(default_factory=list)
    """Changes that were decided while drawing, and are made before the next page."""
    problems: dict[str, str] = field(default_factory=dict)
    """Why the last action failed, by the day's key. It is shown once."""
    refusals: dict[str, str] = field(default_factory=dict)
    """Why a control did not take its value. It stays, since a click on Solve may follow at once."""
    added_rule: tuple[str, str] | None = None
    """A day's key, and the rule that was last added to it. Its panel opens."""
    answers: dict[str, Shown] = field(default_factory=dict)
    """The last that was drawn of each topic."""
    secret: str = field(default_factory=lambda: secrets.token_urlsafe(32), repr=False)
    """On a hosted server, the key to the visitor's saved work. Their browser keeps it."""
    savings: "dict[str, Saving]" = field(default_factory=dict)
    """How each own day of the visit is saved, by its identity."""
    changing: AbstractContextManager[bool] = field(default_factory=threading.RLock, repr=False)
    """Held by a run that is changing the work."""
    saving_lock: threading.Lock = field(default_factory=threading.Lock, repr=False)
    """A click starts the page anew while the run before it may still be saving."""
    setup_seen: tuple[Day, Setup] | None = None
    """The own day as it last was, to tell when the firm's set-up has been changed."""

    @property
    def workspace(self) -> Workspace:
        return self.history.current

    @property
    def day(self) -> Day | None:
        return self.workspace.day(self.shown)

    def current_answers(self) -> dict[str, Shown]:
        """Those of the open page that still hold."""
        day = self.day
        return {
            name: shown
            for name, shown in dict(self.answers).items()
            if day and shown.page in ("", self.page) and shown.scenario == day.scenario
            if shown.run in (None, day.run) and shown.ready()
        }


def visitor() -> Visitor:
    found: Visitor = st.session_state.setdefault("visitor", Visitor())
    return found


@contextmanager
def drawing() -> Iterator[None]:
    token = _drawing.set(True)
    try:
        yield
    finally:
        _drawing.reset(token)


def change(label: str, edit: Callable[[Workspace], Workspace], joined: bool = False) -> None:
    """Change the visitor's work, in a callback or before the page is drawn.

    `label` names the step for Undo. What follows by itself is `joined` to the step before.
    """
    if _drawing.get():
        raise RuntimeError(f"'{label}' would change the work while the page is being drawn.")
    visitor().history.change(label, edit, joined)


def change_day(day: Day, label: str, **fields: Any) -> None:
    change(label, lambda workspace: workspace.with_fields(day, **fields))


def change_scenario(
    day: Day, label: str, edit: Callable[[Scenario], Scenario], **fields: Any
) -> None:
    """`edit` gets the scenario as it is now, which may be newer than the one that was drawn."""
    guest = visitor()
    if now := guest.workspace.current(day):
        try:
            change_day(day, label, scenario=edit(now.scenario), **{"added": now.in_view} | fields)
            guest.refusals.pop(day.key, None)
        except InputError as error:
            guest.refusals[day.key] = f"{worded(*error.messages)} The value stays as it was."


def keeping(workspace: Workspace, run: Run, title: str = "", page: str = "") -> Workspace:
    """The workspace with the run among its named ones, unless it is there."""
    if workspace.named(run):
        return workspace
    return workspace.adding(run, title, page or visitor().page, settings().max_runs)


def adopt(label: str, scenario: Scenario, source: str = "upload", **fields: Any) -> Day:
    """Make this the visitor's own data, on every page. Raises `InputError` if it is too large."""
    settings().check_size(scenario)
    guest, day = visitor(), replace(Day(source, uuid4().hex[:8], scenario, scenario), **fields)
    change(label, lambda workspace: replace(workspace.with_day(day), comparison=None))
    guest.source = source
    return day
