"""Which depots to open: the question's button and its answer."""

from dataclasses import replace
from functools import partial

import streamlit as st

from vrpcore.display.escaping import in_chart, in_markdown
from vrpcore.messages.formatting import counted
from vrpcore.model import Scenario
from vrpcore.ui.app.planning_page import PlanningPage
from vrpcore.ui.compare.history import reopen_button
from vrpcore.ui.map import draw_map
from vrpcore.ui.papers.depots import answer, candidates, stages
from vrpcore.ui.server.jobs import Job
from vrpcore.ui.server.study_jobs import carry_out
from vrpcore.ui.state.workspace import NamedRun
from vrpcore.ui.widgets import charts
from vrpcore.ui.widgets.colours import NEUTRAL, PALETTE
from vrpcore.ui.widgets.controls import table
from vrpcore.whatif.depots.choice import DepotChoice
from vrpcore.whatif.depots.packing import EXAMPLE, example_choice
from vrpcore.whatif.depots.study import DepotStudy, checked
from vrpcore.whatif.runs import Run
from vrpcore.whatif.study import Findings

# Of the time for one solve, what each set of depots gets.
_SHARE = 0.2


def headline(page: PlanningPage) -> None:
    """The example's answer, above its map."""
    if page.scenario == EXAMPLE.scenario and page.run and page.run.origin == "saved":
        st.markdown(in_markdown(example_choice().sentence))


def tab(page: PlanningPage) -> None:
    scenario = page.scenario
    candidates.draw(page.day)
    if len(scenario.depots) < 2:
        st.info("There is one depot. Add candidate sites above to see whether others would pay.")
        return
    if not any(depot.fixed_cost for depot in scenario.depots):
        st.caption("No depot has a rent, so each one counts as free.")
    if scenario.objective != "cost":
        st.caption("Depots are compared by cost, though this scenario has another aim.")
    work = partial(_work, scenario=scenario, seconds=page.seconds)
    saved = example_choice() if scenario == EXAMPLE.scenario else None
    page.answer(answer.SITES, "Find the best depots", work, _draw, saved=saved)


def _work(job: Job[DepotChoice], scenario: Scenario, seconds: float) -> DepotChoice:
    job.report(0, "Planning with every site to choose from…")
    depots = DepotStudy(scenario, job.solve(checked(scenario), seconds=seconds))
    sets = counted(len(depots.study.scenarios), "set")

    def report(found: Findings) -> None:
        job.report(found.fraction, f"Planning from {sets} of depots…")

    return depots.choice(carry_out(depots.study, _SHARE * seconds, job, report))


def _draw(choice: DepotChoice) -> None:
    st.markdown(f"**{in_markdown(choice.sentence)}** {in_markdown(answer.common_rent(choice))}")
    if close := answer.too_close(choice):
        st.warning(in_markdown(close), icon=":material/balance:")
    st.caption(in_markdown(answer.noise(choice)))
    costs, plans = st.columns(2)
    with costs:
        _chart(choice)
    with plans:
        _plan(choice)
    st.subheader(answer.BY_COUNT, anchor=False)
    table(answer.count_rows(choice), whole=["Which"])
    st.subheader(answer.BY_SITE, anchor=False)
    table(answer.site_rows(choice), whole=["Changes at", "Then open"])


def _chart(choice: DepotChoice) -> None:
    options = answer.comparable(choice)
    curve = charts.line(
        None,
        options,
        (option.cost for option in options.values()),
        mode="lines+markers+text",
        text=[in_chart(answer.money(choice, option.cost)) for option in options.values()],
        textposition="top center",
        cliponaxis=False,
        line_color=NEUTRAL,
        marker_color=[PALETTE[0] if o is choice.best else NEUTRAL for o in options.values()],
        marker_size=[14 if option is choice.best else 8 for option in options.values()],
        **charts.tooltips(in_chart(answer.names(option)) for option in options.values()),
    )
    across = {"title": "Depots", "type": "category"}
    charts.show(
        curve, "depot-counts", 430, xaxis=across, yaxis_title=charts.cost_axis(choice.scenario)
    )


def _plan(choice: DepotChoice) -> None:
    titles = [
        f"{answer.names(option)}: {answer.money(choice, option.cost)}"
        + f", {option.missed:,} not served" * bool(option.missed)
        for option in choice.options
    ]
    key = f"depot-option-{hash(tuple(titles))}"
    number = st.selectbox("The plan from", range(len(titles)), 0, titles.__getitem__, key)
    option = choice.options[number]
    run = Run(choice.scenario, option.plan)
    sectors = stages.sectors(run)
    colours = {d: c if d in option.depots else NEUTRAL for d, c in sectors.depot_colours.items()}
    overlay = replace(sectors, depot_colours=colours, legend={}, caption="")
    draw_map(run, overlay, height=320, share=0.48)
    named = NamedRun(f"From {answer.names(option)}", run, "depots")
    reopen_button("Open this plan", named, "It becomes the plan above. Undo brings yours back.")
