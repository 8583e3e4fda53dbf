"""Saving the visitor's own day whenever it has changed, and opening one that was saved."""

from dataclasses import dataclass, field, replace

import streamlit as st

from vrpcore.display.escaping import in_markdown
from vrpcore.display.messages import worded
from vrpcore.evaluation.evaluator import evaluate
from vrpcore.io.limits import MEGABYTE
from vrpcore.messages import Message
from vrpcore.model import InputError
from vrpcore.ui.saved import access, day_file
from vrpcore.ui.saved.codecs import Known
from vrpcore.ui.saved.documents import read_day, write_day
from vrpcore.ui.saved.layout import SavedDay
from vrpcore.ui.saved.store import Listed, Overtaken, Store
from vrpcore.ui.server.settings import settings
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import change, visitor
from vrpcore.ui.state.workspace import NamedRun, Workspace
from vrpcore.ui.widgets.controls import inline

_UNPACKED_TIMES = 20
"""A day's file may unpack to this many times the largest upload."""


@dataclass(eq=False)
class Saving:
    """What this tab knows of one day in the store."""

    listed: Listed | None = None
    state: SavedDay | None = None
    """As it was last seen."""
    stored: Known = field(default_factory=dict)
    name: str = ""
    reopened: bool = False
    problem: str = ""
    note: str = ""


def save() -> None:
    """Call it after the changes that a click has made, and before the page is drawn."""
    guest, store = visitor(), access.store()
    with guest.saving_lock:
        workspace = guest.workspace
        if store and (day := workspace.day("upload")):
            _save(store, guest.savings, _state_of(workspace, day))


def _save(store: Store, savings: dict[str, Saving], state: SavedDay) -> None:
    day = state.day
    own = savings.setdefault(day.identity, Saving())
    for other in savings.values():
        if other is not own:
            other.stored = {}  # Or else every day of the visit would stay in memory.
    # A link that is only looked at is not the visitor's work.
    looked_at = own.state is None and day.upload is None and not own.name and not own.problem
    if state != own.state and not looked_at:
        try:
            _write(store, own, state)
            own.problem = ""
        except InputError as error:
            own.problem = worded(*error.messages)
    own.state = state


def name_of(day: Day) -> str:
    """The name under which it is saved, or else its scenario's."""
    own = _all().get(day.identity)
    return own.name if own and own.name else day.scenario.name


def open_id() -> str | None:
    """The id in the store of the visitor's own day, if it is saved as it stands."""
    day = visitor().workspace.day("upload")
    own = _all().get(day.identity) if day else None
    return own.listed.id if own and own.listed and not own.problem else None


def notices(day: Day) -> None:
    own = _all().get(day.identity)
    if own and own.problem:
        with inline():
            text = f"**This day is not saved.** {in_markdown(own.problem)}"
            st.error(text, icon=":material/cloud_off:")
            st.button("Try again", "save-again", on_click=setattr, args=(own, "state", None))
    if own and own.note:
        with inline():
            st.warning(in_markdown(own.note), icon=":material/difference:")
            st.button("Dismiss", "saved-apart", on_click=setattr, args=(own, "note", ""))


def open_day(store: Store, key: str) -> None:
    """Make a saved day the visitor's own. Raises `InputError`."""
    listed, document = store.get(key)
    day = visitor().workspace.day("upload")
    if day and open_id() == key and (own := _all()[day.identity]).listed == listed:
        own.name, visitor().source = listed.name, "upload"
        return
    saved, stored = read_day(document)
    settings().check_size(saved.day.scenario)
    close(key)
    _take(saved, Saving(listed, None, stored, listed.name, reopened=True))


def open_file(data: bytes) -> None:
    """Open a day from another computer, which is then saved here. Raises `InputError`."""
    name, document = day_file.unpacked(data, _UNPACKED_TIMES * settings().list_mb * MEGABYTE)
    saved = read_day(document)[0]
    saved = replace(saved, runs=saved.runs[-settings().max_runs :])
    named = *saved.runs, *(saved.comparison.runs if saved.comparison else ())
    settings().check_size(saved.day.scenario)
    for run in filter(None, (saved.day.run, saved.day.previous, *(each.run for each in named))):
        settings().check_size(run.scenario)
        evaluate(run.scenario, run.plan)
    _take(saved, Saving(name=name or "Untitled"))


def close(key: str) -> None:
    """Take a saved day out of this tab, with its runs and the steps that would bring it back."""
    guest = visitor()
    with guest.saving_lock:
        for identity, own in list(guest.savings.items()):
            if own.listed and own.listed.id == key:
                del guest.savings[identity]
                guest.history.forget(identity)


def renamed(key: str, name: str) -> None:
    for own in _all().values():
        if own.listed and own.listed.id == key:
            own.name, own.listed = name, own.listed._replace(name=name)


def _all() -> dict[str, Saving]:
    return visitor().savings


def _state_of(workspace: Workspace, day: Day) -> SavedDay:
    runs = tuple(named for named in workspace.runs if named.day == day.identity)
    shown = workspace.comparison
    compared = shown and any(named.day == day.identity for named in shown.runs)
    return SavedDay(day, runs, shown if compared else None)


def _write(store: Store, own: Saving, state: SavedDay) -> None:
    name = own.name or state.day.scenario.name
    if own.listed:
        document, stored = write_day(state, own.stored)
        try:
            own.listed, own.stored = store.update(own.listed, document), stored
            own.name = own.listed.name
            return
        except Overtaken:
            pass
    document, stored = write_day(state)
    listed = store.add(name, document)
    if own.listed and any(other.id == own.listed.id for other in store.days()):
        own.note = Message("saved-apart", name=name, own=listed.name)
    elif own.listed:
        own.note = Message("saved-again", name=name)
    own.listed, own.stored, own.name = listed, stored, listed.name


def _take(saved: SavedDay, own: Saving) -> None:
    guest, day = visitor(), saved.day

    def opened(workspace: Workspace) -> Workspace:
        # The runs keep their numbers, unless one of those is taken in this visit.
        taken = {named.number for named in workspace.runs}
        shift = workspace.runs_so_far if any(r.number in taken for r in saved.runs) else 0

        def placed(runs: tuple[NamedRun, ...]) -> tuple[NamedRun, ...]:
            return tuple(
                replace(r, day=day.identity, number=r.number and r.number + shift) for r in runs
            )

        runs, shown = placed(saved.runs), saved.comparison
        return replace(
            workspace.with_day(day),
            runs=(*workspace.runs, *runs)[-max(settings().max_runs, len(runs)) :],
            runs_so_far=max([workspace.runs_so_far, *(named.number for named in runs)]),
            comparison=shown and replace(shown, runs=placed(shown.runs)),
        )

    with guest.saving_lock:
        change(f"Open {own.name}", opened)
        guest.source, guest.failed, guest.unlocated = "upload", None, None
        own.state = _state_of(guest.workspace, day) if own.reopened else None
        guest.savings[day.identity] = own
