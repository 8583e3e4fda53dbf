"""Three stages against the joint search, and the paper's comparisons on any scenario."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import streamlit as st

from vrpcore.display.messages import worded
from vrpcore.display.wording import distance_unit
from vrpcore.examples.experiments import timed
from vrpcore.examples.experiments.depots import EXPONENTS, STOPS, one_tour
from vrpcore.messages.formatting import counted
from vrpcore.model import InputError, Scenario
from vrpcore.model.rules import without_limits
from vrpcore.solvers.heuristics.depots import three_stage
from vrpcore.solvers.method import refusal
from vrpcore.solvers.task import Task
from vrpcore.travel.fitting import with_lp
from vrpcore.ui.answers.recording import say
from vrpcore.ui.app.planning_page import PlanningPage
from vrpcore.ui.map import Overlay, side_by_side
from vrpcore.ui.papers import studies
from vrpcore.ui.papers.depots import stages
from vrpcore.ui.papers.studies import Results, Trial
from vrpcore.ui.server.jobs import Job
from vrpcore.ui.widgets import charts
from vrpcore.ui.widgets.controls import table
from vrpcore.whatif.runs import Run

_TOUR_STOPS = STOPS[-1]


def two_plans(results: Mapping[str, Run | str]) -> None:
    """Two plans' figures and maps, with the customers who change depot marked."""
    runs = studies.solved(results)
    studies.methods_table(runs, "Plan")
    if len(runs) < 2:
        return
    before, after = (stages.depot_of(run) for run in runs.values())
    moved = {c: f"From {d} to {after[c]}" for c, d in before.items() if after.get(c, d) != d}
    colours = stages.depot_colours(next(iter(runs.values())).scenario)
    marked = Overlay(depot_colours=colours, ringed=moved, notes=moved)
    marked = replace(marked, leg_colour=lambda leg: colours[leg.trip.depot.id])
    overlays = {
        label: replace(marked, customer_colours={c: colours[d] for c, d in depots.items()})
        for label, depots in zip(runs, (before, after), strict=True)
    }
    side_by_side(runs, overlays, height=420)
    st.markdown(f"Ringed: **{counted(len(moved), 'customer')}** with another depot.")
    if moved:
        rows = [{"Customer": name, "From": before[name], "To": after[name]} for name in moved]
        table(rows, most=7)


def joint_tab(page: PlanningPage, options: Mapping[str, Any]) -> None:
    trials = {
        "Three stages": Trial(page.scenario, "three-stage", options=options),
        "Joint search": Trial(page.scenario, seconds=page.seconds),
    }
    st.markdown(
        "The first stage settles each customer's depot before any route is known. "
        f"The search decides depots, groups and order together, in {page.seconds:g} s."
    )
    work = partial(studies.in_turn, trials=trials)
    page.experiment(
        "joint",
        "Three stages against the joint search",
        "Compare the two",
        work,
        two_plans,
        options,
    )


@dataclass(frozen=True)
class Findings:
    scenario: Scenario
    tables: dict[str, Results] = field(default_factory=dict)
    tours: dict[str, tuple[float, float]] = field(default_factory=dict)
    """For each way to order: the length of one tour through many customers, and the seconds."""


def paper_comparisons(job: Job[Findings], scenario: Scenario) -> Findings:
    if refused := refusal("three-stage", scenario):
        raise InputError(refused)

    def trial(changed: Scenario = scenario, **options: Any) -> Trial:
        return Trial(changed, "three-stage", options=options)

    hybrids = {f"Hybrid, δ = {d:g}": trial(routes="hybrid", delta=d) for d in three_stage.DELTAS}
    plans: dict[str, dict[str, Trial | str]] = {
        "Grouping": {"Savings": trial(routes="savings"), **hybrids},
        "Order": {title: trial(order=way) for way, title in stages.ORDERINGS.items()},
        "Exponent": {},
    }
    for p in EXPONENTS:
        try:
            plans["Exponent"][f"p = {p:g}"] = trial(with_lp(scenario, p, scenario.travel.detour))
        except InputError as error:
            plans["Exponent"][f"p = {p:g}"] = worded(*error.messages)
    findings = Findings(scenario)
    for heading, trials in plans.items():
        job.report(len(findings.tables) / len(plans), f"{heading}…", findings)
        results = {name: t if isinstance(t, str) else t.run(job) for name, t in trials.items()}
        findings = replace(findings, tables=findings.tables | {heading: results})
    return replace(findings, tours=_long_tours(scenario, Task(stop=job.stop)))


def _long_tours(scenario: Scenario, task: Task) -> dict[str, tuple[float, float]]:
    """The paper's Table 3: each way orders one long tour, beginning with the list's own order."""
    free = without_limits(scenario).replace(objective="distance")
    stops, repeats = min(len(scenario.customers), _TOUR_STOPS), 10 * three_stage.REPEATS
    return {
        title: timed(partial(one_tour, free, stops, way, repeats, task))
        for way, title in stages.ORDERINGS.items()
    }


def one_stage_at_a_time(page: PlanningPage) -> None:
    st.markdown("One stage is changed at a time, and the others keep their best choice.")
    work = partial(paper_comparisons, scenario=page.scenario)
    page.experiment("paper", "One stage at a time", "Run the comparisons", work, _draw_findings)


def _draw_findings(findings: Findings) -> None:
    titles = {
        "Grouping": "Savings against hybrid clustering",
        "Order": "Three ways to order",
        "Exponent": "How roads bend",
    }
    for heading, results in findings.tables.items():
        st.markdown(f"**{titles[heading]}**")
        runs = studies.solved(results)
        if not runs:
            continue
        chart, figures = st.columns([2, 3])
        with chart:
            values = {name: run.schedule.objective for name, run in runs.items()}
            studies.bars(values, charts.aim_axis(findings.scenario), heading)
        with figures:
            studies.methods_table(runs, heading, against_best=False)
        if heading == "Order" and findings.tours:
            _draw_tours(findings)


def _draw_tours(findings: Findings) -> None:
    stops = min(len(findings.scenario.customers), _TOUR_STOPS)
    say(
        "Short routes are easy to order. The three ways differ on one tour through "
        f"{counted(stops, 'customer')}, with no limits and 1,000 repeats:"
    )
    length = f"Distance ({distance_unit(findings.scenario)})"
    rows = [{"Order": way, length: d, "Seconds": s} for way, (d, s) in findings.tours.items()]
    table(rows, decimals=2)
