"""The middle of a page: progress, figures, who is left out, the map and its clock."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from vrpcore.display.colours import coloured_like
from vrpcore.display.escaping import in_markdown, shortened, swatch
from vrpcore.messages.formatting import clock, counted, listed
from vrpcore.model import Scenario
from vrpcore.model.plan import vehicle_names
from vrpcore.ui.app import viewport
from vrpcore.ui.board import view as board
from vrpcore.ui.map import Overlay, draw_map
from vrpcore.ui.plan import fit_in, metrics, remedies
from vrpcore.ui.plan.faults import broken_rules
from vrpcore.ui.plan.names import drivers_names
from vrpcore.ui.plan.room import laid_out
from vrpcore.ui.plan.unserved import unserved
from vrpcore.ui.server import jobs
from vrpcore.ui.state import solving
from vrpcore.ui.state.day import Day
from vrpcore.ui.widgets import charts, progress
from vrpcore.ui.widgets.colours import vehicle_colours
from vrpcore.ui.widgets.controls import inline
from vrpcore.whatif.runs import Run

Decorate = Callable[[Scenario, Run | None], Overlay]
_MOST_PILLS = 30
_CUSTOMERS_A_PAUSE = 700  # For every so many customers, a live plan is redrawn one poll later.
_CLOCK_STEPS = 240
_FIRST_PLAN = (
    "**A first plan.** It keeps every rule, and the solver will look for a better one as soon as "
    "it is ready. Stop keeps this one."
)


def picked_vehicle(day: Day) -> str | None:
    name = st.session_state.get(f"vehicle-{day.key}")
    trips = day.run.schedule.trips if day.run else ()
    return name if any(trip.name == name for trip in trips) else None


def draw(
    day: Day, decorate: Decorate | None, control: Callable[[], None] | None, can_solve: bool
) -> None:
    job = solving.job_of(day)
    # Until there is a plan to show, only the progress bar is drawn again and again.
    showing = job is not None and job.result is not None
    pause = jobs.POLL_SECONDS * (1 + len(day.scenario.customers) // _CUSTOMERS_A_PAUSE)

    @st.fragment(run_every=pause if showing else None)
    def panel() -> None:
        if job and not job.running:
            st.rerun()
        live = job.result if job and showing else None
        run = coloured_like(day.run, live) if live else day.run
        room = laid_out(day.run is not None and board.is_open())
        with room.notices:
            if job and showing:
                progress.bar(job, "solve")
                if live and live.origin == "first":
                    st.info(_FIRST_PLAN, icon=":material/hourglass_top:")
            elif job:
                progress.follow(job, "solve", until_result=True)
            elif run is None or day.out_of_date:
                _call_to_solve(day, can_solve)
            fit_in.choice(day)
        with room.legend:
            editing = day.run is not None and board.switch()
        if run:
            with room.figures:
                metrics.headline(run, day.run if live else day.previous)
        if run and not live:
            with room.warnings:
                unserved(run, room.lists, partial(remedies.buttons, day, can_solve))
                broken_rules(run, below=room.lists)
                metrics.waits(run)
        picked = time = None
        has_routes = run is not None and bool(run.schedule.trips) and not job
        with room.legend:
            if run and has_routes:
                drivers_names(day, run)
            if run and control:
                control()
        if run and has_routes:
            with room.legend:
                _picker(day, run)
            picked = picked_vehicle(day)
            with room.clock:
                time = _clock(day, run)
        elif live and live.curve and not viewport.first_screen_only():
            with room.warnings:
                charts.curve(live, "live-curve", 180)
        with room.map:
            overlay = decorate(run.scenario if run else day.scenario, run) if decorate else None
            the_map = partial(draw_map, run or day.scenario, picked=picked, time=time, key="map")
            if editing and day.run:
                board.beside_map(day, day.run, the_map, overlay, picked, busy=job is not None)
            else:
                the_map(overlay, share=room.share, height=viewport.map_height())

    panel()


def _call_to_solve(day: Day, can_solve: bool) -> None:
    with inline():
        if day.run:
            text = "This plan is out of date: the inputs have changed since it was made."
            st.warning(
                f"{text} {_lost_holds(day.run, day.scenario)}".strip(), icon=":material/history:"
            )
        else:
            size = counted(len(day.scenario.customers), "customer")
            st.info(f"{size}, and no routes yet.", icon=":material/route:")
        fit_in.button(day, can_solve)
        label = "Solve again" if day.run else "Solve now"
        if st.button(label, type="primary", disabled=not can_solve, on_click=solving.request):
            st.rerun()


def _lost_holds(run: Run, scenario: Scenario) -> str:
    """Pins and locks end with their kind of vehicle."""
    kinds, routes = {kind.id for kind in scenario.vehicles}, run.plan.routes
    named = zip(vehicle_names(routes), routes, strict=True)
    lost = [name for name, route in named if route.held and route.vehicle not in kinds]
    if not lost:
        return ""
    whom = in_markdown(listed(lost, most=3, quote=""))
    return f"The fleet no longer has {whom}, so what was locked or pinned there will move."


def _picker(day: Day, run: Run) -> None:
    """The legend, in which a click picks a vehicle for the whole page."""
    colours, key = vehicle_colours(run), f"vehicle-{day.key}"
    names = [trip.name for trip in run.schedule.trips]
    if st.session_state.get(key) != picked_vehicle(day):
        st.session_state[key] = None
    common: dict[str, Any] = {"key": key, "on_change": st.rerun, "label_visibility": "collapsed"}
    if len(colours) > _MOST_PILLS:
        hint = f"All {len(colours):,} vehicles: pick one to follow it"
        st.selectbox("Vehicle", names, index=None, placeholder=hint, width=300, **common)
    else:
        label = {name: swatch(colours[name], shortened(name, 44)) for name in names}.__getitem__
        st.pills("Vehicle", names, format_func=label, wrap=not viewport.narrow(), **common)


def _clock(day: Day, run: Run) -> float | None:
    trips = run.schedule.trips
    first, last = min(trip.start for trip in trips), max(trip.end for trip in trips)
    if math.isinf(last):  # A route has a leg without a road.
        return None
    step = charts.clock_step(last - first, _CLOCK_STEPS)
    times = range(math.floor(first / step) * step, math.ceil(last) + step, step)
    choices = {"Whole day": None} | {clock(time): time for time in times}
    label = "Clock: drag it to see where the vehicles are"
    key = f"clock-{day.key}-{times.start}-{times.stop}"
    return choices[st.select_slider(label, list(choices), key=key)]
