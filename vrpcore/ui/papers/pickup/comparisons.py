"""What the rules cost on the current scenario, and how the four heuristics do on it."""

from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple

import plotly.graph_objects as go
import streamlit as st

from vrpcore.display.escaping import in_chart, in_markdown
from vrpcore.display.wording import METHOD_NAMES, objective_text, size_of
from vrpcore.messages.formatting import counted
from vrpcore.model import Scenario
from vrpcore.ui.answers.recording import recorded, say
from vrpcore.ui.app.planning_page import PlanningPage
from vrpcore.ui.papers import studies
from vrpcore.ui.papers.pickup import views
from vrpcore.ui.papers.studies import Results, Trial
from vrpcore.ui.server.jobs import Job
from vrpcore.ui.widgets import charts
from vrpcore.ui.widgets.colours import NEUTRAL
from vrpcore.whatif.rules import without_rule
from vrpcore.whatif.runs import Run
from vrpcore.whatif.transforms import with_places


class RuleCosts(NamedTuple):
    scenario: Scenario
    runs: dict[tuple[bool, float], Run]
    """By whether visits may be split, and by the reshuffling factor."""
    no_returns: Run


def rule_costs(job: Job[RuleCosts], scenario: Scenario, seconds: float) -> RuleCosts:
    factors = [(scenario.reshuffle or 0.25) * times for times in (2, 1, 0.5, 0)]
    steps = [(split, factor) for factor in factors for split in (False, True)]
    variants = {str(s): scenario.replace(split_visits=s[0], reshuffle=s[1]) for s in steps}
    first = len(scenario.depots)
    customers = enumerate(scenario.customers, first)
    visited = [n for n, c in customers if c.delivers or not c.picks_up]
    no_returns = without_rule(with_places(scenario, [*range(first), *visited]), "pickups")
    *runs, last = studies.sweep(job, variants | {"": no_returns}, seconds).values()
    return RuleCosts(scenario, dict(zip(steps, runs, strict=True)), last)


def rules_tab(page: PlanningPage) -> None:
    scenario, seconds = page.scenario, page.seconds / 4
    st.markdown(
        f"The search plans the day for four reshuffling factors, with and without split visits, "
        f"and once without any returns: {seconds:g} s each."
    )
    work = partial(rule_costs, scenario=scenario, seconds=seconds)
    page.experiment("rules", "What the rules cost", "Price the rules", work, _draw_costs)


def _draw_costs(costs: RuleCosts) -> None:
    scenario, runs = costs.scenario, costs.runs
    now, split = scenario.reshuffle, scenario.split_visits
    current = runs[split, now]
    effects = {
        "Collecting the returns": (current, costs.no_returns),
        "Of that, reshuffling": (current, runs[split, 0]),
        "Allowing split visits": (runs[True, now], runs[False, now]),
    }
    for column, (label, (run, base)) in zip(st.columns(3), effects.items(), strict=True):
        column.metric(label, in_markdown(_effect(run, base)))
    said = (f"{label}: {_effect(*pair)}." for label, pair in effects.items())
    recorded().sentences.append(in_markdown(" ".join(said)))
    figure = go.Figure()
    for may_split, name in ((False, "One visit each"), (True, "Visits may be split")):
        own = {factor: run for (s, factor), run in sorted(runs.items()) if s == may_split}
        values = [run.schedule.objective for run in own.values()]
        tips, dash = charts.tooltips(map(_summary, own.values())), "dash" if may_split else "solid"
        figure.add_trace(charts.line(name, own, values, line_dash=dash, **tips))
    figure.add_vline(now, line={"color": NEUTRAL, "width": 1}, annotation_text="Now")
    title = "Reshuffling (min per unit aboard)"
    charts.show(figure, "rule-costs", xaxis_title=title, yaxis_title=charts.aim_axis(scenario))
    if len({len(run.schedule.missed) for run in runs.values()}) > 1:
        say("These plans leave out different numbers of customers.", st.warning)


def _effect(run: Run, base: Run) -> str:
    if missed := len(run.schedule.missed) - len(base.schedule.missed):
        return f"{abs(missed):,} {'fewer' if missed > 0 else 'more'} served"
    change = run.schedule.objective - base.schedule.objective
    if abs(change) < 0.05:
        return "no change"
    return f"{'costs' if change > 0 else 'saves'} {size_of(run.scenario, change)}"


def _summary(run: Run) -> str:
    schedule = run.schedule
    return (
        f"{in_chart(objective_text(run.scenario, schedule.objective))}<br>"
        f"{counted(len(schedule.trips), 'vehicle')}, {len(views.split_customers(run))} split, "
        f"{len(schedule.missed)} not served"
    )


def heuristics_tab(page: PlanningPage, options: Mapping[str, Mapping[str, Any]]) -> None:
    trials = {
        f"{METHOD_NAMES[method]}, {label}": Trial(
            page.scenario, method, options={**options.get(method, {}), "variant": variant}
        )
        for method in ("wade-salhi", "dethloff")
        for variant, label in (("plain", "plain"), ("improved", "ours"))
    }
    trials[METHOD_NAMES["gamp"]] = Trial(page.scenario, "gamp", options=options["gamp"])
    trials[METHOD_NAMES["search"]] = Trial(page.scenario, seconds=page.seconds)
    st.markdown(
        "The paper's three run to their end, the two rivals both plain and with our improvements. "
        f"The search gets {page.seconds:g} s."
    )
    work = partial(studies.in_turn, trials=trials)
    page.experiment(
        "heuristics",
        "The heuristics compared",
        "Compare the heuristics",
        work,
        _draw_heuristics,
        options,
    )


def _draw_heuristics(results: Results) -> None:
    runs = studies.solved(results)
    if not runs:
        return
    measures: dict[str, dict[str, float]] = {
        "Working time (min)": {name: run.schedule.duration for name, run in runs.items()},
        "Vehicles": {name: len(run.schedule.trips) for name, run in runs.items()},
        "Seconds to solve": {name: round(run.plan.seconds, 1) for name, run in runs.items()},
    }
    grid, short = st.grid(3, min_column_width=260), {METHOD_NAMES["gamp"]: "GAMP"}
    for title, values in measures.items():
        with grid.container():
            studies.bars({short.get(n, n): value for n, value in values.items()}, title, title)
    studies.methods_table(runs, "Method")
    if gamp := runs.get(METHOD_NAMES["gamp"]):
        st.markdown("**How the genetic algorithm converged**")
        views.convergence(gamp, "compared-convergence")
