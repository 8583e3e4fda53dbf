"""The paper's three objectives side by side, on the visitor's day."""

import math
from functools import partial

import streamlit as st

from vrpcore.display import messages
from vrpcore.display.escaping import file_stem, in_markdown
from vrpcore.display.wording import distance_unit, rounded
from vrpcore.examples.completion import AIMS, travel
from vrpcore.messages.formatting import clock, span
from vrpcore.model import Scenario
from vrpcore.ui.answers.recording import say
from vrpcore.ui.app.planning_page import PlanningPage
from vrpcore.ui.map import side_by_side
from vrpcore.ui.papers import studies
from vrpcore.ui.papers.completion import setup
from vrpcore.ui.papers.studies import Runs
from vrpcore.ui.server.jobs import Job
from vrpcore.ui.state.visitor import visitor
from vrpcore.ui.widgets import charts
from vrpcore.ui.widgets.controls import download
from vrpcore.whatif.runs import Run, saved_run

TITLES = ("Earliest last visit", "Least travel, one way", "Least travel, there and back")


def solve_all(job: Job[Runs], scenario: Scenario, seconds: float) -> Runs:
    aimed = {title: aim(scenario) for title, aim in zip(TITLES, AIMS.values(), strict=True)}
    return studies.sweep(job, aimed, seconds, prove=True, keep=True)


def tab(page: PlanningPage) -> None:
    st.markdown("The same customers and vehicles, planned for the customer and for the fleet.")
    work = partial(solve_all, scenario=setup.assume_fleet(page.scenario), seconds=page.seconds)
    page.experiment("aims", "Three aims", "Compare the three aims", work, _draw, saved=_saved(page))


def _saved(page: PlanningPage) -> Runs | None:
    key = visitor().examples[page.key]
    if key not in ("completion-12", "completion-madrid"):
        return None
    found = zip(TITLES, (saved_run(key + ending) for ending in AIMS), strict=True)
    runs = {title: run for title, run in found if run}
    return runs if runs[TITLES[0]].scenario == page.scenario else None


def _draw(runs: Runs) -> None:
    unit = distance_unit(runs[TITLES[0]].scenario)
    travels = [travel(run.scenario, run.schedule) for run in runs.values()]
    if not any(run.schedule.missed for run in runs.values()):
        say(_verdict(runs[TITLES[0]], runs[TITLES[1]]))
    out = f"One way ({unit})", [float(one_way) for one_way, _ in travels]
    back = f"There and back ({unit})", [both if both < math.inf else None for _, both in travels]
    proved = "Proved best", ["yes" if r.plan.status == "optimal" else "no" for r in runs.values()]
    studies.results_table(runs, "Aim", "Last visit", out, back, "Vehicles", proved)
    side_by_side(runs)
    if any(run.schedule.trips for run in runs.values()):
        st.subheader("Who has been served by when", anchor=False)
        _served_against_time(runs)


def _verdict(earliest: Run, shortest: Run) -> str:
    gained = shortest.schedule.latest_arrival - earliest.schedule.latest_arrival
    if gained < 0.05:
        return "The plan with the least travel also finishes as early as any that was found."
    longer, base = (travel(run.scenario, run.schedule)[0] for run in (earliest, shortest))
    extra = longer - base
    more = f"**{rounded(extra)} {distance_unit(earliest.scenario)} more** travel one way"
    share = studies.percent_above(longer, base)
    price = f"for {more} ({share:.0f}%)" if extra > 0 else "with no more travel"
    return f"The last customer can be served **{span(gained)} earlier**, {price}."


def _served_against_time(runs: Runs) -> None:
    scenario = next(iter(runs.values())).scenario
    first = scenario.day_start
    last = first + max(run.schedule.latest_arrival for run in runs.values())
    lines = []
    for (title, run), dash in zip(runs.items(), ("solid", "dash", "dot"), strict=False):
        visits = sorted((v for t in run.schedule.trips for v in t.visits), key=lambda v: v.begin)
        # A customer with two visits counts as served at the later.
        times = [first, *sorted({visit.customer.id: visit.begin for visit in visits}.values())]
        shares = [served / len(scenario.customers) for served in range(len(times))]
        texts = (f"{s:.0%} by {clock(t)}" for s, t in zip(shares, times, strict=True))
        tips = charts.tooltips(texts, "text+name")
        lines.append(charts.steps(title, times, shares, line_dash=dash, **tips))
    served = {"title": "Customers served (%)", "tickformat": ".0%", "range": [0, 1.03]}
    hours = charts.clock_axis(first, last)
    charts.show(lines, "served-against-time", xaxis=hours, yaxis=served, showlegend=True)


def lp_file(page: PlanningPage) -> None:
    from vrpcore.solvers.exact.mip import lp_text  # PuLP is slow to import.

    scenario = page.scenario
    obstacle = messages.obstacle("mip", scenario)
    label, name = "Download the model as an LP file", f"{file_stem(scenario.name)}.lp"
    icon, off = ":material/download:", bool(obstacle) or not scenario.customers
    download(label, lambda: lp_text(scenario), name, "text/plain", icon=icon, disabled=off)
    if obstacle:
        st.caption(in_markdown(obstacle))
