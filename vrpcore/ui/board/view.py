"""Putting the board on the page, and taking in its actions."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

import streamlit as st
from pydantic import BaseModel, ValidationError

from vrpcore.ui.app import viewport
from vrpcore.ui.board import content, keys
from vrpcore.ui.board.actions import Action, Board
from vrpcore.ui.map import Overlay
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import visitor
from vrpcore.whatif.runs import Run

_HELP = "Move stops by hand, pin a stop to its vehicle, or lock a route."
_SWITCH = "edit-routes"
_MOST_CHARTED = 150
_SCRIPTS = ("drawing.js", "controls.js", "dragging.js", "keyboard.js", "board.js")


class _Queue(BaseModel):
    """The script sends an action until it is told that this is done, so quick ones are not lost."""

    board: str
    actions: list[Action]


def switch() -> bool:
    """Whether the board is open. That holds for every page."""
    return st.toggle(
        "Edit routes", key=_SWITCH, help=_HELP, on_change=st.rerun, persist_state="session"
    )


def is_open() -> bool:
    return bool(st.session_state.get(_SWITCH))


def hides_charts(run: Run) -> bool:
    """Drawing a large plan's charts after each move would take longer than all the rest."""
    return is_open() and len(run.scenario.customers) > _MOST_CHARTED


def beside_map(
    day: Day,
    run: Run,
    draw_map: Callable[..., None],
    overlay: Overlay | None,
    followed: str | None,
    busy: bool,
) -> None:
    """`run` is the day's own. While `busy`, a solve is under way and the board takes no action."""
    board = _board(day)
    left, right = st.columns(2, gap="small")
    with right:
        _draw(day, run, tuple(board.picked), followed, busy)
    overlay = overlay or Overlay()
    ringed = {*overlay.ringed, *(keys.stop(key).customer for key in board.picked)}
    with left:
        on_pick = partial(board.pick_customers, run)
        draw_map(replace(overlay, ringed=ringed), share=0.49, on_pick=on_pick)


def _board(day: Day) -> Board:
    board: Board | None = st.session_state.get("board-state")
    if board is None or board.day != day.key:
        board = st.session_state["board-state"] = Board(day.key)
    return board


@st.fragment
def _draw(day: Day, drawn: Run, ringed: tuple[str, ...], followed: str | None, busy: bool) -> None:
    """An action is answered here alone, which is quick. The script then asks for the whole page."""
    board, now = _board(day), visitor().workspace.current(day)
    run = now.run if now and now.run else drawn
    question, (revision, said) = board.question, board.said
    asked = question if question and question.plan.routes == run.plan.routes else None
    data = {
        "columns": content.columns(run),
        "picked": board.picked,
        "places": content.places(run, asked.options) if asked else [],
        "said": said if revision == visitor().workspace.revision else "",
        "refused": board.refused,
        "done": st.session_state.get("board-done", ("", 0)),
        "behind": now != day or tuple(board.picked) != ringed,
        "followed": followed,
        "busy": busy,
        "dark": viewport.dark(),
    }
    script = "\n".join(map(_source, _SCRIPTS))
    component = st.components.v2.component("board", js=script, css=_source("board.css"))
    component(key="board", data=data, on_queue_change=partial(_take_actions, day))


def _take_actions(day: Day) -> None:
    state, last = st.session_state, ""
    with suppress(ValidationError):
        queue = _Queue.model_validate(state["board"].get("queue"))
        for action in queue.actions:
            board, number = state.get("board-done", ("", 0))
            if queue.board != board or action.number > number:
                state["board-done"] = queue.board, action.number
                _board(day).carry_out(day, action)
                last = action.do
    if last == "refresh":
        st.rerun()


@cache
def _source(name: str) -> str:
    return (Path(__file__).parent / name).read_text("utf-8")
