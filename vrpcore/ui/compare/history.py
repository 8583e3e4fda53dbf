"""The visit's runs in the sidebar, to name, reopen and remove."""

from dataclasses import replace
from functools import partial

import streamlit as st

from vrpcore.display.escaping import in_markdown
from vrpcore.display.wording import summary
from vrpcore.evaluation.matching import named_like
from vrpcore.examples import EXAMPLES
from vrpcore.ui.app.pages import PAGES
from vrpcore.ui.compare.comparison import open_days
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import adopt, change, keeping, visitor
from vrpcore.ui.state.workspace import NamedRun, Workspace
from vrpcore.ui.widgets.controls import bound

_LONGEST_NAME = 80


def draw() -> None:
    workspace = visitor().workspace
    runs = {named.number: named for named in reversed(workspace.runs)}
    st.subheader("Runs of this visit", anchor=False)
    if not runs:
        st.caption("Every plan that you solve, on any page, is kept here.")
        return
    # The list starts again at the newest run whenever one comes or goes.
    key, names = f"run-{workspace.runs_so_far}-{len(runs)}", {n: runs[n].name for n in runs}
    number = st.selectbox("Run", names, 0, names.__getitem__, key, label_visibility="collapsed")
    named = runs[number]
    st.caption(in_markdown(summary(named.run)))
    bound(st.text_input, "Name", f"run-name-{named.number}", named.name, partial(_rename, named))
    with st.container(horizontal=True, gap="xsmall"):
        hint = "Put its data and plan back on the page where it was made."
        reopen_button("Reopen", named, hint)
        remove = "Remove a run", lambda workspace: workspace.without(named)
        st.button("Remove", icon=":material/delete:", on_click=change, args=remove)


def reopen_button(
    label: str, named: NamedRun, hint: str | None = None, key: str | None = None
) -> None:
    page = "plan" if named.page in ("start", "compare") else named.page
    icon = ":material/open_in_new:"
    if st.button(label, key, icon=icon, help=hint, on_click=_reopen, args=(named, page)):
        st.switch_page(PAGES[page].script)


def _reopen(named: NamedRun, page: str) -> None:
    """The plan that this one replaces stays among the runs."""
    run, home = named.run, _day_of(named)
    replaced = home or visitor().workspace.day("upload")
    day = home or adopt("Reopen a run", run.scenario)

    if home and home.run and not named.number:
        # A sweep's plans are numbered by chance.
        run = replace(run, plan=named_like(home.run.plan, run.plan))

    def reopened(workspace: Workspace) -> Workspace:
        if replaced and replaced.run and replaced.run.origin != "saved":
            workspace = keeping(workspace, replaced.run)
        roads = day.roads and bool(run.scenario.travel.roads)
        workspace = keeping(workspace, run, named.title, page).showing(day, run)
        known = {*day.joined, *(c.id for s in (day.original, day.scenario) for c in s.customers)}
        joined = (*day.joined, *(c.id for c in run.scenario.customers if c.id not in known))
        return workspace.with_fields(day, scenario=run.scenario, roads=roads, joined=joined)

    change("Reopen a run", reopened, joined=home is None)
    visitor().source = day.source
    if day.source in EXAMPLES:
        visitor().source, visitor().examples[page] = "example", day.source


def _day_of(named: NamedRun) -> Day | None:
    """The day whose data the run is a variant of."""
    scenario = named.run.scenario
    names = {customer.id for customer in scenario.customers}
    for day in filter(None, (visitor().day, *open_days(visitor().workspace))):
        same = any(names == {c.id for c in s.customers} for s in (day.original, day.scenario))
        # An answer or a sweep's point may have other customers than the day that it came from.
        of_example = bool(named.question) and day.source in EXAMPLES
        same |= of_example or not named.number or named.day == day.identity
        if same and day.original.name == scenario.name:
            return day
    return None


def _rename(named: NamedRun, typed: str) -> None:
    wanted = " ".join(typed.split())[:_LONGEST_NAME] or named.name
    change("Rename a run", lambda workspace: workspace.renaming(named, wanted))
