"""The choice between straight lines and roads, and the fetching that follows from it.

The server is the operator's. It hears of a scenario only once its visitor has chosen Roads.
"""

from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from vrpcore.messages.formatting import counted
from vrpcore.model import Scenario, Travel
from vrpcore.travel.roads import measure
from vrpcore.travel.roads.cache import MemoryCache
from vrpcore.travel.roads.geometry import along_roads, lacks_shapes
from vrpcore.travel.roads.server import RoadServer
from vrpcore.travel.roads.shapes import shapes_of
from vrpcore.travel.units import is_on_globe
from vrpcore.ui.editing.places import carried_travel, origins_by_name
from vrpcore.ui.server import jobs
from vrpcore.ui.server.settings import settings
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.runs import Run
from vrpcore.ui.state.visitor import change, change_scenario, visitor
from vrpcore.ui.state.workspace import Workspace
from vrpcore.ui.widgets import progress
from vrpcore.ui.widgets.controls import bound, inline
from vrpcore.ui.widgets.escaping import in_markdown

WAITING = "The road distances are not here yet."
_LINES, _ROADS, _TABLE = "Straight lines", "Roads", "The scenario's own table"
_MOST_NAMED = 5
_cache = MemoryCache()


def pending(day: Day) -> bool:
    """Roads are chosen and not yet fetched. Nothing may be solved meanwhile."""
    return day.roads and day.scenario.travel.roads is None


def offered(scenario: Scenario) -> bool:
    on_globe = is_on_globe(scenario)
    return on_globe and bool(settings().roads)


def choice(day: Day) -> None:
    if not offered(day.scenario):
        return
    own_table = day.scenario.travel.kind == "matrix" and not day.roads
    shown = _ROADS if day.roads else _TABLE if own_table else _LINES
    bound(
        st.selectbox,
        "Distances",
        f"distances-{day.key}",
        shown,
        partial(_choose, day),
        options=[_LINES, _ROADS, *[_TABLE] * (own_table or _own_table(day) is not None)],
        filter_mode=None,
        help="With Roads, the coordinates are sent to this installation's road server.",
    )


def notices(day: Day) -> None:
    """Start what needs fetching, and say how that is going and which stops are far from a road."""
    run, scenario = day.run, day.scenario
    if pending(day):
        job = _job(day, "table", partial(_table, scenario), _where(day), _take_table)
        _watch(
            day,
            "table",
            job,
            "Nothing is solved until the roads are here, or you choose straight lines.",
        )
    elif day.roads and run and lacks_shapes(run.scenario, run.plan, run.schedule):
        job = _job(day, "shapes", partial(drawn, run, day.previous), run, _take_shapes)
        _watch(
            day,
            "shapes",
            job,
            "The figures are those of the roads, but the legs are drawn straight.",
        )
    if far := measure.far_from_roads(scenario):
        lines = [f"**{counted(len(far), 'stop')} far from any road**"]
        st.warning(
            "  \n".join([*lines, *map(in_markdown, far[:_MOST_NAMED])]),
            icon=":material/remove_road:",
        )
        if rest := far[_MOST_NAMED:]:
            with st.expander(f"And {len(rest):,} more"):
                st.text("\n".join(rest))


def _job(
    day: Day, what: str, work: Callable[..., Any], inputs: Any, take: Callable[..., None]
) -> jobs.Job[Any]:
    job = jobs.find(_name(day, what))
    if job and job.inputs == inputs:
        return job

    def finish(job: jobs.Job[Any]) -> None:
        if job.result and (now := visitor().workspace.current(day)):
            jobs.forget(_name(day, what))
            take(now, job)

    return jobs.start(_name(day, what), work, inputs, finish, day)


def _take_table(day: Day, job: jobs.Job[Travel]) -> None:
    if pending(day) and job.inputs == _where(day):
        scenario = day.scenario.replace(travel=job.result)
        change("Fetch the roads", lambda w: w.with_fields(day, scenario=scenario), joined=True)


def _take_shapes(day: Day, job: Any) -> None:
    def redrawn(workspace: Workspace) -> Workspace:
        runs = (replace(r, run=job.result) if r.run == job.inputs else r for r in workspace.runs)
        workspace = replace(workspace, runs=tuple(runs))
        return workspace.with_fields(day, run=job.result) if day.run == job.inputs else workspace

    change("Draw the roads", redrawn, joined=True)


def drawn(run: Run, earlier: Run | None, job: jobs.Job[Any]) -> Run:
    """The run with its legs along the roads. Legs that an earlier run has are not asked for."""
    job.report(job.fraction, "Drawing the routes along the roads…")
    known = shapes_of(earlier.plan) if earlier else {}
    with closing(RoadServer(settings().roads, job.stop)) as server:
        return replace(run, plan=along_roads(run.scenario, run.plan, run.schedule, server, known))


def _table(scenario: Scenario, job: jobs.Job[Travel]) -> Travel:
    text = "Fetching the road distances…"
    job.report(0, text)
    with closing(RoadServer(settings().roads, job.stop)) as server:
        return measure.on_roads(
            scenario, server, _cache, lambda part: job.report(part, text)
        ).travel


def _watch(day: Day, what: str, job: jobs.Job[Any], consequence: str) -> None:
    name = _name(day, what)
    if job.running or job.result:
        progress.follow(job, name)
        return
    with inline():
        cause = in_markdown(job.error or "Stopped.")
        st.error(f"{cause}  \n{consequence}", icon=":material/remove_road:")
        st.button("Try again", key=f"retry-{name}", on_click=jobs.forget, args=(name,))


def _choose(day: Day, chosen: str) -> None:
    jobs.forget(_name(day, "table"))
    travel, roads = day.scenario.travel, chosen == _ROADS
    estimate = travel if travel.kind == "sphere" else day.estimate

    def edit(scenario: Scenario) -> Scenario:
        if chosen == _LINES:
            return scenario.replace(travel=estimate or measure.straight_lines(travel))
        return scenario if roads else scenario.replace(travel=_own_table(day) or travel)

    change_scenario(day, "Distances", edit, roads=roads, estimate=estimate)


def _own_table(day: Day) -> Travel | None:
    if day.original.travel.kind != "matrix":
        return None
    return carried_travel(day.original, origins_by_name(day.original, day.scenario))


def _where(day: Day) -> list[tuple[float | None, float | None]]:
    return [(place.lat, place.lon) for place in day.scenario.places]


def _name(day: Day, what: str) -> str:
    return f"road-{what}-{day.key}"
