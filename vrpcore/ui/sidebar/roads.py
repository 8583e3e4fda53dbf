"""The choice between straight lines and roads, and the fetching that follows from it.

The roads are a map file's, or else those of the operator's server, which hears of a scenario only
once its visitor has chosen Roads.
"""

from collections.abc import Callable
from contextlib import AbstractContextManager, closing
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from vrpcore.display.escaping import in_markdown, shortened
from vrpcore.messages.formatting import counted
from vrpcore.model import Scenario, Travel
from vrpcore.travel.places import carried_travel, origins_by_name
from vrpcore.travel.roads import local, measure
from vrpcore.travel.roads.cache import MemoryCache
from vrpcore.travel.roads.geometry import along_roads, lacks_shapes
from vrpcore.travel.roads.profiles import PROFILES
from vrpcore.travel.roads.server import RoadsError, RoadServer
from vrpcore.travel.roads.shapes import shapes_of
from vrpcore.travel.units import is_on_globe
from vrpcore.ui.server import jobs, map_builds, maps
from vrpcore.ui.server.settings import settings
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import change, change_scenario, visitor
from vrpcore.ui.state.workspace import Workspace
from vrpcore.ui.widgets import progress
from vrpcore.ui.widgets.controls import bound, inline
from vrpcore.ui.widgets.map_choice import choose_map
from vrpcore.whatif.runs import Run

Connect = Callable[[jobs.Job[Any]], AbstractContextManager[RoadServer]]
WAITING = "The road distances are not here yet."
_LINES, _ROADS, _TABLE = "Straight lines", "Roads", "The scenario's own table"
_NOT_YET = "Nothing is solved until the roads are here, or you choose straight lines."
_MOST_NAMED = 5
_cache = MemoryCache()


def pending(day: Day) -> bool:
    """Roads are chosen and not yet fetched. Nothing may be solved meanwhile."""
    return day.roads and day.scenario.travel.roads is None


def offered(day: Day) -> bool:
    own_map = day.source == "upload" and maps.possible()
    return is_on_globe(day.scenario) and bool(settings().roads or own_map)


def choice(day: Day) -> None:
    if not offered(day):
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
        help="With Roads, the coordinates are sent to this installation's road server."
        if settings().roads and not day.map
        else "Roads come from an OpenStreetMap file of your region.",
    )
    if not (day.roads and day.map):
        return
    bound(
        st.selectbox,
        "Roads for",
        f"profile-{day.key}",
        day.profile,
        lambda profile: _fetch_anew(day, profile=profile),
        options=list(PROFILES),
        format_func=str.capitalize,
        filter_mode=None,
        help="A truck is 3.8 m high, weighs 18 t, and keeps off roads that are closed to trucks.",
    )
    if not (day.upload and day.upload.map):  # Or else it is chosen with the addresses.
        with st.popover(f"Map: {in_markdown(shortened(day.map))}", type="tertiary"):
            choose_map("other-roads", partial(use_map, day), but=day.map)


def use_map(day: Day, name: str) -> None:
    visitor().map = name
    _fetch_anew(day, map=name)


def connection(day: Day) -> Connect | None:
    """How a job reaches the day's roads, if it is on roads."""
    path = maps.available().get(day.map)

    def connect(job: jobs.Job[Any]) -> AbstractContextManager[RoadServer]:
        if not day.map:
            return closing(RoadServer(settings().roads, job.stop))
        if path is None:
            raise RoadsError.of("map-gone", name=day.map)
        return local.map_server(path, day.profile, job.report, job.stop)

    return connect if day.roads and (day.map or settings().roads) else None


def notices(day: Day) -> None:
    """Start what needs fetching, and say how that is going and which stops are far from a road."""
    run, scenario, connect = day.run, day.scenario, connection(day)
    if pending(day) and (not connect or (day.map and day.map not in maps.available())):
        with st.container(border=True):
            st.markdown("**Which map?** Roads come from an OpenStreetMap file of your region.")
            choose_map("roads-map", partial(use_map, day))
    elif pending(day) and connect:
        if not day.map or _graph_is_ready(day):
            job = _job(
                day, "table", partial(fetched_table, connect, scenario), _where(day), _take_table
            )
            _watch(day, "table", job, _NOT_YET)
    elif connect and run and lacks_shapes(run.scenario, run.plan, run.schedule):
        earlier = None if day.map else day.previous  # Which may have been for another profile.
        job = _job(day, "shapes", partial(drawn, connect, run, earlier), run, _take_shapes)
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


def _graph_is_ready(day: Day) -> bool:
    """If not, its build is started and shown."""
    build = map_builds.roads(maps.path_of(day.map), day.profile)
    if build.running:
        map_builds.follow(build, "graph")
    elif not map_builds.succeeded(build):
        _failure(build, _NOT_YET, "graph", partial(map_builds.forget, build))
    elif missing := build.result:

        def do_without() -> None:
            map_builds.forget(build)
            change("Distances", lambda w: w.with_fields(day, roads=False), joined=True)
            visitor().refusals[day.key] = missing

        visitor().postponed.append(do_without)
        st.rerun()
    else:
        return True
    return False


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


def drawn(connect: Connect, run: Run, earlier: Run | None, job: jobs.Job[Any]) -> Run:
    """The run with its legs along the roads. Legs that an earlier run has are not asked for."""
    job.report(job.fraction, "Drawing the routes along the roads…")
    known = shapes_of(earlier.plan) if earlier else {}
    with connect(job) as server:
        return replace(run, plan=along_roads(run.scenario, run.plan, run.schedule, server, known))


def fetched_table(connect: Connect, scenario: Scenario, job: jobs.Job[Any]) -> Travel:
    text = "Fetching the road distances…"
    job.report(0, text)
    with connect(job) as server:
        return measure.on_roads(
            scenario, server, _cache, lambda part: job.report(part, text)
        ).travel


def _watch(day: Day, what: str, job: jobs.Job[Any], consequence: str) -> None:
    name = _name(day, what)
    if job.running or job.result:
        progress.follow(job, name)
    else:
        _failure(job, consequence, name, partial(jobs.forget, name))


def _failure(job: jobs.Job[Any], consequence: str, key: str, retry: Callable[[], None]) -> None:
    with inline():
        cause = in_markdown(job.error or "Stopped.")
        st.error(f"{cause}  \n{consequence}", icon=":material/remove_road:")
        st.button("Try again", key=f"retry-{key}", on_click=retry)


def _fetch_anew(day: Day, **fields: str) -> None:
    """For another map or profile, whose legs are all different."""
    travel = day.scenario.travel
    estimate = travel if travel.kind == "sphere" else day.estimate or measure.straight_lines(travel)
    more = {"roads": True, "estimate": estimate} | fields
    change_scenario(day, "Distances", lambda scenario: scenario.replace(travel=estimate), **more)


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


def _where(day: Day) -> list[object]:
    return [day.map, day.profile, *((place.lat, place.lon) for place in day.scenario.places)]


def _name(day: Day, what: str) -> str:
    return f"road-{what}-{day.key}"
