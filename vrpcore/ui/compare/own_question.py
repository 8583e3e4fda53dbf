"""The visitor's own question: a short list of changes, begun afresh or from a ready one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import streamlit as st

from vrpcore.display.change_wording import change_text
from vrpcore.display.escaping import in_markdown, shortened
from vrpcore.display.messages import worded
from vrpcore.io.contacts import name_and_id
from vrpcore.messages import Message
from vrpcore.messages.formatting import counted, listed
from vrpcore.model import InputError, Scenario
from vrpcore.ui.changes import editor
from vrpcore.ui.changes.row import Row
from vrpcore.ui.widgets.controls import bound, inline
from vrpcore.whatif.changes import Change, doubt_about, with_value
from vrpcore.whatif.questions import Question
from vrpcore.whatif.runs import Run
from vrpcore.whatif.selection import name_of

_MOST_CHANGES = 12
_LONGEST_NAME = 80


@dataclass
class _Draft:
    rows: list[Row] = field(default_factory=lambda: [editor.begun()])
    name: str = ""
    open: bool = False
    refused: bool = False
    """Ask has been pressed too early, so what is missing now shows as an error."""
    asked: bool = False
    """It is kept only so that it can be edited and asked again."""

    def edit(self, key: str, edit: Callable[[Row], Row]) -> None:
        self.rows = [edit(row) if row.key == key else row for row in self.rows]

    def remove(self, key: str) -> None:
        self.rows = [row for row in self.rows if row.key != key] or [editor.begun()]


def buttons(day_key: str, busy: bool) -> None:
    draft = _draft(day_key)

    def begin() -> None:
        _keep(day_key, _Draft(open=True) if draft.asked else replace(draft, open=True))

    label, icon = "Ask your own question", ":material/edit_note:"
    st.button(label, icon=icon, type="primary", disabled=busy or draft.open, on_click=begin)
    if draft.asked and not draft.open:
        again = replace(draft, open=True, name="")
        label, icon = "Edit the last question", ":material/edit:"
        st.button(label, icon=icon, disabled=busy, on_click=_keep, args=(day_key, again))


def remember(day_key: str, scenario: Scenario, question: Question) -> None:
    """A ready question that was asked, unless the visitor is in the middle of their own."""
    if not _draft(day_key).open:
        _keep(day_key, _Draft([Row.of(scenario, each) for each in question.changes], asked=True))


def draw(
    day_key: str, run: Run, ready: Sequence[Question], busy: bool, ask: Callable[[Question], None]
) -> None:
    """An edit redraws only the editor, not the maps below it."""

    @st.fragment
    def editing() -> None:
        if _draft(day_key).open and (question := _editor(day_key, run, ready, busy)):
            ask(question)
        if not _draft(day_key).open:
            st.rerun()

    if _draft(day_key).open:
        editing()


def _editor(day_key: str, run: Run, ready: Sequence[Question], busy: bool) -> Question | None:
    """Gives the question once Ask has been pressed and nothing is wrong with it."""
    draft = _draft(day_key)
    pressed = bool(st.session_state.get("ask-own"))
    scenario, sound = run.scenario, True
    changes: list[Change] = []
    words: list[str] = []
    with st.container(border=True, key="own-question"):
        for number, row in enumerate(draft.rows):
            with st.container(key=f"change-{number}", gap="xsmall"):
                if number:
                    st.divider()
                editor.draw(scenario, row, partial(draft.edit, row.key), _remover(draft, row))
                try:
                    for change in row.changes():
                        # The roads to new places are fetched only once the question is asked.
                        after = with_value(scenario, *change, run.plan, lambda s: s.travel)
                        words.append(change_text(scenario, change))
                        _outcome(scenario, row, words[-1], partial(draft.edit, row.key))
                        scenario = after
                        changes.append(change)
                except InputError as error:
                    sound = False
                    _problem(error, pressed or draft.refused)
        draft.refused = not sound and (pressed or draft.refused)
        usual = shortened("; ".join(words), _LONGEST_NAME)
        _footer(day_key, run.scenario, ready, usual if sound else "", busy)
        if pressed and sound and scenario == run.scenario:
            st.warning(Message("changes-nothing"))
        elif pressed and sound:
            draft.open, draft.asked = False, True
            return Question("day", " ".join(draft.name.split()) or usual, changes)
    return None


def _remover(draft: _Draft, row: Row) -> Callable[[], None]:
    def button() -> None:
        remove, icon = partial(draft.remove, row.key), ":material/close:"
        st.button("", f"{row.key}-drop", "Drop this change", remove, icon=icon, type="tertiary")

    return button


def _outcome(scenario: Scenario, row: Row, words: str, store: Callable[..., None]) -> None:
    st.caption(in_markdown(f"{words}. {_reach(scenario, row)}"))
    if not row.scales and doubt_about(str(row.path), row.amount):
        with inline():
            value = in_markdown(row.amount.replace("+", "").strip())
            st.warning(f"This sets it to {value}, whatever it is now.")
            add = partial(store, lambda now: now.with_path(adds=True))
            st.button(f"Add {value} instead", f"{row.key}-instead", on_click=add)


def _reach(scenario: Scenario, row: Row) -> str:
    """Who is chosen, where the change's words do not say."""
    path = row.path
    if not path.filters or path.name is not None:
        return ""
    names = list(map(name_and_id if path.table == "customers" else name_of, path.records(scenario)))
    total = counted(len(getattr(scenario, path.table)), path.table[:-1])
    return f"That is {len(names):,} of {total}: {listed(names, most=5, quote='')}."


def _problem(error: InputError, pressed: bool) -> None:
    """What is merely not filled in yet is no error until Ask is pressed."""
    messages = list(error.messages)
    if getattr(messages[0], "code", "") == "in-path":
        messages = list(getattr(messages[0], "fields", {})["problems"])
    text = in_markdown(worded(*messages))
    text = text[:1].upper() + text[1:]
    unfilled = ("amount-missing", "new-record-missing", "no-value-chosen")
    if pressed or getattr(messages[0], "code", "") not in unfilled:
        st.error(text, icon=":material/error:")
    else:
        st.caption(text)


def _footer(
    day_key: str, scenario: Scenario, ready: Sequence[Question], usual: str, busy: bool
) -> None:
    draft = _draft(day_key)
    offered = {question.text: question for question in ready if not question.obstacle}

    def take_ready() -> None:
        rows = [Row.of(scenario, c) for c in offered[st.session_state["add-ready"]].changes]
        draft.rows = [*(row for row in draft.rows if not _untouched(row)), *rows]

    with inline(gap="small"):
        full = len(draft.rows) >= _MOST_CHANGES
        look: dict[str, Any] = {"icon": ":material/add:", "type": "tertiary", "disabled": full}
        st.button("Another change", on_click=lambda: draft.rows.append(editor.begun()), **look)
        st.menu_button(
            "A ready question",
            list(offered),
            key="add-ready",
            format_func=in_markdown,
            on_click=take_ready,
            **look,
        )
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        name = partial(setattr, draft, "name")
        field: dict[str, Any] = {"placeholder": usual, "max_chars": _LONGEST_NAME, "width": 420}
        bound(st.text_input, "Name of the answer", "question-name", draft.name, name, **field)
        st.button("Ask", "ask-own", type="primary", disabled=busy)
        st.button("Close", "close-own", on_click=setattr, args=(draft, "open", False))


def _untouched(row: Row) -> bool:
    return row == replace(editor.begun(), key=row.key)


def _draft(day_key: str) -> _Draft:
    draft: _Draft = st.session_state.setdefault("drafts", {}).setdefault(day_key, _Draft())
    return draft


def _keep(day_key: str, draft: _Draft) -> None:
    st.session_state["drafts"][day_key] = draft
