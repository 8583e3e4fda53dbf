"""What ignoring traffic costs, and the paper's test against random routes."""

from dataclasses import replace
from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from vrpcore.display.escaping import in_markdown
from vrpcore.display.wording import distance_unit
from vrpcore.messages.formatting import counted, span
from vrpcore.solvers.heuristics.traffic.zones.random_routes import RandomRoutes
from vrpcore.ui.answers.recording import say
from vrpcore.ui.app.planning_page import PlanningPage
from vrpcore.ui.map import side_by_side
from vrpcore.ui.papers import studies
from vrpcore.ui.papers.traffic import plans, views
from vrpcore.ui.papers.traffic.plans import NO_TRAFFIC, SEARCH, FourPlans
from vrpcore.ui.server.jobs import Job
from vrpcore.ui.sidebar import traffic
from vrpcore.ui.widgets import charts
from vrpcore.ui.widgets.colours import NEUTRAL, PALETTE, faded
from vrpcore.ui.widgets.controls import table
from vrpcore.whatif.runs import Run


def plans_tab(page: PlanningPage) -> None:
    scenario, seconds = page.scenario, page.seconds

    def work(job: Job[FourPlans]) -> FourPlans:
        job.report(0.1, "Planning with and without regard to traffic…")
        return plans.four_plans(job, scenario, seconds)

    st.markdown(
        "Four plans for the least working time, all driven under the true speeds. "
        f"The two searches get {seconds:g} s each, and the last goes on from the best other plan. "
        "Both zone methods have our last step, which improves the whole round."
    )
    page.experiment("plans", "What ignoring traffic costs", "Compare the plans", work, _draw_plans)


def _draw_plans(found: FourPlans) -> None:
    runs, random = found.runs, found.random
    ignoring, best = runs[NO_TRAFFIC].schedule, runs[SEARCH].schedule
    missed = len(_missed(runs[NO_TRAFFIC]))
    lateness = f", missing {counted(missed, 'window')}" if missed else ""
    say(
        f"The plan that ignores traffic promises {span(found.promised)} and takes "
        f"**{span(ignoring.duration)}**{lateness}. "
        f"Planning for the traffic takes **{span(best.duration)}**."
    )
    for refusal in found.refusals:
        say(in_markdown(refusal), st.info)
    unit = distance_unit(runs[SEARCH].scenario)
    distances = f"Distance ({unit})", [run.schedule.distance for run in runs.values()]
    late = "Windows missed", [len(_missed(run)) for run in runs.values()]
    z = "Z", [random and random.z(run.schedule.duration) for run in runs.values()]
    columns = "Working time (min)", distances, "Last back", "Vehicles", late, z
    studies.results_table(runs, "Plan", *columns)
    faults = [
        {"Plan": label, "What goes wrong": fault.message}
        for label, run in runs.items()
        for fault in run.schedule.faults
    ]
    if faults:
        table(faults, most=7)
    overlays = {
        label: views.by_zone(run.scenario, run.plan.details["tours"])
        if label == plans.ZONE_METHODS["zones"]
        else views.by_speed(run.scenario)
        for label, run in runs.items()
    }
    side_by_side(runs, {k: replace(v, ringed=_missed(runs[k])) for k, v in overlays.items()})
    if faults or len(ignoring.trips) > 1:
        st.caption(
            "Ringed stops are late. The zone methods know neither windows nor fleets: they reorder "
            "each vehicle's stops in the first plan, and so do the random routes."
        )
    if random and random.varies:
        _histogram(random, {label: run.schedule.duration for label, run in runs.items()})


def _missed(run: Run) -> list[str]:
    return [f.customer for f in run.schedule.faults if f.rule == "window" and f.customer]


def _histogram(random: RandomRoutes, marks: dict[str, float]) -> None:
    st.subheader("Against random routes", anchor=False)
    counts, edges = np.histogram(random.durations, bins="auto")
    middles, widths, grey = (edges[:-1] + edges[1:]) / 2, np.diff(edges), faded(NEUTRAL, 0.55)
    traces = [go.Bar(name="Random routes", x=middles, y=counts, width=widths, marker_color=grey)]
    pin = {"marker_size": [0, 10], "hovertemplate": "%{x:.1f} min"}
    for number, (label, minutes) in enumerate(marks.items()):
        heights = 0, counts.max() * (1 - 0.15 * number)
        traces.append(charts.line(label, [minutes] * 2, heights, line_color=PALETTE[number], **pin))
    titles: dict[str, Any] = {"xaxis_title": "Working time (min)", "yaxis_title": "Random routes"}
    charts.show(traces, "random-routes", **titles)
    p = random.normality() or 0.0
    st.caption(
        f"A pilot of 50 called for {random.needed:,} random routes, and {len(random.durations):,} "
        f"were drawn: a mean of {random.mean:,.1f} min, and a standard deviation of "
        f"{random.deviation:,.1f}. Shapiro and Wilk's test gives p = {p:.2g}, so they "
        f"{'pass as normal' if p >= 0.05 else 'do not pass as normal'} at the 5% level. "
        "Z is how many standard deviations a plan lies from that mean."
    )


def four_positions(page: PlanningPage) -> None:
    scenario, seconds, centre = page.scenario, page.seconds / 4, traffic.centre_of(page.day)
    st.markdown(
        "The same stops from the paper's four depot positions, scaled to your area. "
        f"Each search gets {seconds:g} s."
    )

    def work(job: Job[list[FourPlans]]) -> list[FourPlans]:
        found: list[FourPlans] = []
        for moved in plans.at_four_positions(scenario, centre):
            job.report(len(found) / 4, f"Position {len(found) + 1} of 4…", list(found) or None)
            found.append(plans.four_plans(job, moved, seconds))
        return found

    page.experiment(
        "positions", "Four positions of the depot", "Try the four positions", work, _draw_positions
    )


def _draw_positions(found: list[FourPlans]) -> None:
    rows, maps, label = [], {}, plans.ZONE_METHODS["zones"]
    for number, one in enumerate(found, 1):
        zones, random = one.runs.get(label), one.random
        row: dict[str, Any] = {"Position": number}
        row |= {name: run.schedule.duration for name, run in one.runs.items()}
        row["Random mean"] = random and random.mean
        row["Z of zones"] = random and zones and random.z(zones.schedule.duration)
        rows.append(row)
        maps[f"Position {number}"] = zones or one.runs[SEARCH]
    table(rows)
    say("Working time in minutes. Both zone methods have our last step.", st.caption)
    overlays = {
        title: replace(views.by_zone(run.scenario, run.plan.details.get("tours", ())), caption="")
        for title, run in maps.items()
    }
    side_by_side(maps, overlays)
