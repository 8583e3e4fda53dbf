"""The day's length against the hour of departure, and against the number of vehicles."""

from collections import Counter
from functools import partial
from typing import NamedTuple

import plotly.graph_objects as go
import streamlit as st

from vrpcore.evaluation.evaluator import Evaluator
from vrpcore.evaluation.timing import retimed
from vrpcore.messages.formatting import clock, counted, span
from vrpcore.model import Plan, Scenario
from vrpcore.ui.answers.recording import recorded, say
from vrpcore.ui.app.planning_page import PlanningPage
from vrpcore.ui.papers import studies
from vrpcore.ui.papers.studies import Runs, Trial
from vrpcore.ui.papers.traffic import plans
from vrpcore.ui.server.jobs import Job
from vrpcore.ui.widgets import charts
from vrpcore.whatif.runs import Run

_HOURS_EARLIER, _HOURS_LATER = 4, 6
_MORE_VEHICLES = 3


class Pairs(NamedTuple):
    planned: Runs
    baselines: list[Run]
    """For each of them, a plan that was not made for its scenario, driven through it."""


def by_departure(job: Job[Pairs], scenario: Scenario, seconds: float) -> Pairs:
    now = plans.first_departure(scenario)
    job.report(0, f"Leaving at {clock(now)}…")
    usual = Trial(plans.leaving_at(scenario, now), seconds=4 * seconds).run(job)
    times = [now + 60 * hours for hours in range(-_HOURS_EARLIER, _HOURS_LATER + 1)]
    moved = {clock(time): plans.leaving_at(scenario, time) for time in times if time >= 0}

    def paired(runs: Runs) -> Pairs:
        return Pairs(
            runs,
            [Run(run.scenario, _at_its_hours(usual.plan, run.scenario)) for run in runs.values()],
        )

    starts = {hour: _at_its_hours(usual.plan, day) for hour, day in moved.items()}
    return paired(studies.sweep(job, moved, seconds, paired, starts))


def _at_its_hours(plan: Plan, scenario: Scenario) -> Plan:
    evaluator = Evaluator(scenario)
    return Plan(routes=tuple(retimed(evaluator, r.replace(start=None)) for r in plan.routes))


def departure_tab(page: PlanningPage) -> None:
    scenario, seconds = page.scenario, page.seconds / 5
    st.markdown(
        "The depot's and the drivers' hours move, and the customers' windows stay. "
        f"The search gets {seconds:g} s for each hour."
    )
    work = partial(by_departure, scenario=scenario, seconds=seconds)
    page.experiment("departure", "When to leave", "Try every hour", work, _draw_hours)


def _draw_hours(pairs: Pairs) -> None:
    hour, best = min(pairs.planned.items(), key=lambda item: item[1].schedule.score)
    say(
        f"Leaving at **{hour}** is best: {span(best.schedule.duration)} of "
        f"working time{_problems(best)}."
    )
    times = [plans.first_departure(run.scenario) for run in pairs.baselines]
    series = {
        "Planned for that hour": [*pairs.planned.values()],
        "The usual routes": pairs.baselines,
    }
    lines = []
    for name, runs in series.items():
        minutes = [run.schedule.duration for run in runs]
        marker = {"symbol": ["x" if _problems(run) else "circle" for run in runs], "size": 9}
        tips = charts.tooltips(span(run.schedule.duration) + _problems(run) for run in runs)
        lines.append(charts.line(name, times, minutes, marker=marker, **tips))
    hours = charts.clock_axis(times[0], times[-1], "Departure")
    charts.show(lines, "departures", xaxis=hours, yaxis_title="Working time (min)")
    if any(_problems(run) for runs in series.values() for run in runs):
        st.caption("A cross marks a plan that leaves someone out or breaks a rule.")
    rows = zip(pairs.planned.items(), pairs.baselines, strict=True)
    recorded().tables.append(
        [
            {"Leaving at": hour}
            | {
                name: span(run.schedule.duration) + _problems(run)
                for name, run in zip(series, (planned, usual), strict=True)
            }
            for (hour, planned), usual in rows
        ]
    )


def _problems(run: Run) -> str:
    unserved, faults = len(run.schedule.missed), len(run.schedule.faults)
    left_out = f", {unserved:,} not served" if unserved else ""
    return left_out + (f", {counted(faults, 'broken rule')}" if faults else "")


def by_fleet(job: Job[Pairs], scenario: Scenario, seconds: float) -> Pairs:
    """From the vehicles that the least working time takes, add more of the kind used most."""
    job.report(0, "How many vehicles the day takes…")
    least = Trial(scenario.replace(objective="duration"), seconds=seconds).run(job).plan
    used = Counter(route.vehicle for route in least.routes)
    commonest = max(scenario.vehicles, key=lambda kind: used[kind.id]).id
    fleets = {}
    for more in range(_MORE_VEHICLES + 1):
        counts = used + Counter({commonest: more})
        kinds = [kind.replace(count=counts[kind.id]) for kind in scenario.vehicles]
        fleets[str(counts.total())] = scenario.replace(objective="longest_route", vehicles=kinds)
    without = {size: fleet.replace(traffic=None) for size, fleet in fleets.items()}
    ignoring = {k: r.plan for k, r in studies.sweep(job, without, seconds).items()}
    planned = studies.sweep(job, fleets, seconds, starts=ignoring)
    job.runs += [(counted(int(size), "vehicle"), run) for size, run in planned.items()]
    return Pairs(planned, [Run(fleets[size], plan) for size, plan in ignoring.items()])


def fleet_tab(page: PlanningPage) -> None:
    scenario, seconds = page.scenario, page.seconds / 4
    st.markdown(
        "The paper stops at one vehicle. More of them can be home before the evening peak: "
        f"the search makes the longest route as short as it can, in {seconds:g} s for each fleet."
    )
    work = partial(by_fleet, scenario=scenario, seconds=seconds)
    page.experiment("fleet", "More vehicles in traffic", "Try more vehicles", work, _draw_fleets)


def _draw_fleets(pairs: Pairs) -> None:
    sizes = list(map(int, pairs.planned))
    series = {
        "Planned for the traffic": [*pairs.planned.values()],
        plans.NO_TRAFFIC: pairs.baselines,
    }
    minutes = {name: [run.schedule.longest_route for run in runs] for name, runs in series.items()}
    bars = [go.Bar(name=name, x=sizes, y=y, texttemplate="%{y:.0f}") for name, y in minutes.items()]
    fleet = {"title": "Vehicles", "dtick": 1}
    charts.show(bars, "fleets", xaxis=fleet, yaxis_title="Longest route (min)")
    broken = (
        "Rules broken by ignoring traffic",
        [len(run.schedule.faults) for run in pairs.baselines],
    )
    columns = "Longest route (min)", "Working time (min)", "Last back", broken
    studies.results_table(pairs.planned, "Vehicles", *columns)
