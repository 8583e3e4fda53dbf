"""The browser's address: read when the visit begins, and updated from then on."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import streamlit as st

from vrpcore.display.escaping import in_markdown
from vrpcore.display.messages import worded
from vrpcore.io.links import INLINE, STORED, Entry, open_link
from vrpcore.model import InputError
from vrpcore.solvers.method import METHODS
from vrpcore.ui.compare.comparison import comparing
from vrpcore.ui.server.settings import settings
from vrpcore.ui.sharing.contents import BOUND, page_contents, store
from vrpcore.ui.state.day import Linked
from vrpcore.ui.state.visitor import adopt, change, change_day, keeping, visitor
from vrpcore.ui.state.workspace import Workspace
from vrpcore.ui.widgets.controls import inline
from vrpcore.whatif.demos import EXAMPLE, PLAN, demo_plan, demo_scenario
from vrpcore.whatif.runs import opened_run
from vrpcore.whatif.study import Noise


def read(page: str) -> None:
    """Open the link that the visit came by. Its plans are checked, and nothing is solved."""
    state = st.session_state
    if "link-problem" not in state:
        state["link-problem"] = None
        query = st.query_params.to_dict()
        try:
            if entries := open_link(query, store()):
                _open_entries(entries, page)
                state["link-opened"] = {n: query[n] for n in (INLINE, STORED) if n in query}, None
            elif EXAMPLE in query:
                _open_demo(query, page)
        except InputError as error:
            state["link-problem"] = page, worded(*error.messages)
        _take_effort(query, page)


def problem(page: str) -> None:
    """Say why the link did not open, until the visitor leaves its page."""
    state = st.session_state
    if state["link-problem"] and state["link-problem"][0] != page:
        state["link-problem"] = None
    if state["link-problem"]:
        with inline():
            st.error(in_markdown(state["link-problem"][1]), icon=":material/link_off:")
            st.button("Dismiss", on_click=state.update, args=({"link-problem": None},))


def write() -> None:
    """Show the demo link; or the link that was opened, while the page still is what it holds."""
    contents, state = page_contents(), st.session_state
    if state.get("link-problem"):
        return  # The link stays, to be tried again.
    shown = [(entry.scenario, entry.plan) for entry in contents.entries]
    query = contents.demo or {}
    if opened := state.get("link-opened"):
        if opened[1] is None:
            opened = state["link-opened"] = opened[0], shown
        if opened[1] == shown:
            query = opened[0]
    if query:
        last = {name: query[name] for name in (PLAN, INLINE) if name in query}
        query = {n: v for n, v in query.items() if n not in last} | contents.effort | last
    if query != {n: v for n, v in st.query_params.to_dict().items() if not n.startswith(BOUND)}:
        # No widget keeps a planning page's view in the address.
        view = {
            n: v for n, v in st.query_params.items() if n.startswith("tab-") and n != "tab-compare"
        }
        st.query_params.from_dict(view | query)


def _open_entries(entries: Sequence[Entry], page: str) -> None:
    for entry in entries:
        settings().check_size(entry.scenario)
    runs = [(e, opened_run(e.scenario, e.plan)) for e in entries if e.plan is not None]
    # The day is that of the entry which has the answers, or else the first.
    last, home = entries[-1], next((e for e in entries if e.answers), entries[0])
    linked = Linked(home.scenario, home.answers) if home.answers else None
    run = next((run for entry, run in runs if entry is home), runs[0][1] if runs else None)
    day = adopt("Open a link", (run or home).scenario, run=run, linked=linked)
    noise = Noise(**entries[0].noise) if entries[0].noise else None

    def with_runs(workspace: Workspace) -> Workspace:
        if last.plan is None:
            workspace = workspace.with_fields(day, scenario=last.scenario)
        compared = []
        for entry, run in runs:
            most, made_on = settings().max_runs, "plan" if page == "compare" else page
            workspace = workspace.adding(run, "", made_on, most)
            if entry.name:
                asked = replace(workspace.runs[-1], question=entry.question)
                workspace = replace(workspace, runs=(*workspace.runs[:-1], asked))
                workspace = workspace.renaming(asked, entry.name[:200])
                compared.append(workspace.runs[-1])
        return (
            comparing(workspace, compared, noise) if page == "compare" and compared else workspace
        )

    change("Open a link", with_runs, joined=True)


def _open_demo(query: Mapping[str, str], page: str) -> None:
    scenario = demo_scenario(query)
    visitor().examples[page] = query[EXAMPLE]
    day = visitor().workspace.day(query[EXAMPLE])
    assert day
    change("Open a link", lambda w: w.with_fields(day, scenario=scenario), joined=True)
    try:
        if plan := demo_plan(query, scenario):
            run = opened_run(scenario, plan)
            change("Open a link", lambda w: keeping(w, run).with_fields(day, run=run), joined=True)
    except InputError as error:
        raise InputError(*error.messages, "Its settings are shown without its plan.") from None


def _take_effort(query: Mapping[str, str], page: str) -> None:
    workspace = visitor().workspace
    day = workspace.day("upload") or workspace.day(visitor().examples.get(page, ""))
    if day and query.get("method") in METHODS:
        change_day(day, "Method", method=query["method"])
    with suppress(ValueError):
        if day and (seconds := float(query.get("seconds", ""))) >= 0.1:
            change_day(day, "Time to spend", seconds=min(seconds, settings().max_seconds))
