"""The best mix against each kind of vehicle on its own."""

from functools import partial

import streamlit as st

from vrpcore.display.escaping import in_markdown, shortened
from vrpcore.display.messages import obstacle
from vrpcore.display.wording import rounded
from vrpcore.evaluation.evaluator import evaluate
from vrpcore.model import Plan, Scenario
from vrpcore.model.units import money_text
from vrpcore.ui.answers.recording import say
from vrpcore.ui.app.planning_page import PlanningPage
from vrpcore.ui.papers import studies
from vrpcore.ui.papers.fleet.mix import mix_text
from vrpcore.ui.papers.studies import Runs, Trial
from vrpcore.ui.plan import costs
from vrpcore.ui.server.jobs import Job
from vrpcore.whatif.runs import Run
from vrpcore.whatif.transforms import with_fleet

MIX = "The best mix"
_MOST_KINDS = 12


def tab(page: PlanningPage) -> None:
    scenario, seconds = page.scenario.replace(objective="cost"), page.seconds
    start = page.run.plan if page.run else None
    if not 1 < len(scenario.vehicles) <= _MOST_KINDS:
        st.caption(f"This comparison takes from 2 to {_MOST_KINDS} kinds under Data › Vehicles.")
        return
    st.markdown("What would it cost to use one kind only, with as many of it as are needed?")
    work = partial(compare, scenario=scenario, seconds=seconds, start=start)
    page.experiment(
        "singles", "The mix against each kind alone", "Compare with each kind alone", work, _draw
    )


def compare(job: Job[Runs], scenario: Scenario, seconds: float, start: Plan | None) -> Runs:
    """The mix comes last and starts from the best plan known, so it never loses by chance."""
    alone = {
        f"Only {kind.id}": with_fleet(scenario, [kind.replace(count=None)])
        for kind in scenario.vehicles
    }
    runs = studies.sweep(job, alone, seconds / 2, dict)
    job.report(0.8, f"{MIX}…", runs)
    known = [run.plan for run in runs.values()] + ([start] if start else [])
    best = min(known, key=lambda plan: evaluate(scenario, plan).score)
    method = "search" if obstacle("columns", scenario) else "columns"
    runs = {MIX: Trial(scenario, method, seconds, start=best).run(job)} | runs
    job.runs += runs.items()
    return runs


def _draw(runs: Runs) -> None:
    full = {label: run for label, run in runs.items() if not run.schedule.missed}
    mix = full.get(MIX)
    if mix and len(full) > 1:
        label = min((label for label in full if label != MIX), key=lambda x: full[x].schedule.cost)
        say(_verdict(mix, full[label]))
    if full:
        costs.of_runs(full, "singles")
    above = [
        studies.percent_above(run.schedule.cost, mix.schedule.cost)
        if mix and label in full
        else None
        for label, run in runs.items()
    ]
    used = "Vehicles", [mix_text(run) for run in runs.values()]
    studies.results_table(runs, "Fleet", used, "Cost", ("Above the mix (%)", above))


def _verdict(mix: Run, single: Run) -> str:
    name, cost = in_markdown(shortened(single.scenario.vehicles[0].id)), single.schedule.cost
    saved = cost - mix.schedule.cost
    if saved > 1e-6:
        share = 100 * saved / cost
        sum_saved = in_markdown(money_text(mix.scenario, saved, rounded))
        return f"Mixing saves **{sum_saved} ({share:.1f}%)** on the best single kind, {name}."
    if saved > -1e-6:
        return f"Mixing saves nothing: {name} alone is as cheap."
    return f"With more of {name} than are on offer, that kind alone would be cheaper than the mix."
