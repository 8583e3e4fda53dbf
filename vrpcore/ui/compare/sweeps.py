"""The sweep: what to vary, the chart that fills in, and the plan of the point picked."""

import math
from functools import partial

import streamlit as st

from vrpcore.display import sweep_answer
from vrpcore.display.escaping import in_markdown, shortened
from vrpcore.display.messages import worded
from vrpcore.display.sweep_offers import tick
from vrpcore.display.sweep_results import Results, job_name
from vrpcore.display.verdicts import noise_text
from vrpcore.messages.formatting import counted
from vrpcore.model import InputError
from vrpcore.ui.answers.panel import panel
from vrpcore.ui.answers.topic import Topic
from vrpcore.ui.compare import axis_controls, history
from vrpcore.ui.compare.sweep_chart import figure_of
from vrpcore.ui.map import draw_map
from vrpcore.ui.plan import metrics
from vrpcore.ui.plan.unserved import unserved
from vrpcore.ui.server import jobs, sweep_limits
from vrpcore.ui.server.study_jobs import carry_out
from vrpcore.ui.sidebar import roads
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import change, keeping
from vrpcore.ui.state.workspace import NamedRun
from vrpcore.ui.widgets import charts
from vrpcore.ui.widgets.controls import bound, inline
from vrpcore.whatif.runs import Run
from vrpcore.whatif.study import Findings
from vrpcore.whatif.sweep import Axis, Sweep
from vrpcore.whatif.values import read_values

TOPIC = Topic("sweep", sweep_answer.pack, sweep_answer.unpack, sweep_answer.section, "compare")


def draw(day: Day, seconds: float) -> None:
    if roads.pending(day):
        st.caption(roads.WAITING)
        return
    scenario, run = day.scenario, day.run
    try:
        chosen = axis_controls.draw(scenario, run.schedule if run else None)
        axes = [Axis(offer.path, tuple(read_values(text))) for offer, text in chosen]
        points = math.prod(len(axis.values) for axis in axes)
        sweep_limits.check(points, len(scenario.customers))
    except InputError as error:
        st.error(in_markdown(worded(*error.messages)), icon=":material/error:")
        return
    tried = " with ".join(map(_spelt_out, axes))
    sweep_limits.announce(tried, points, len(scenario.customers), seconds)
    chosen_offers = [offer for offer, _ in chosen]
    plan = run.plan if run and not day.out_of_date else None

    def work(job: jobs.Job[Results]) -> Results:
        sweep = Sweep(scenario, axes, plan)

        def report(found: Findings) -> None:
            text = f"{len(found.plans):,} of {counted(points, 'point')}"
            if len(found.plans) == points:
                text = "Going over the points again, and measuring the noise…"
            text += sweep_limits.time_left(job, found.fraction)
            job.report(found.fraction, text, Results(sweep, chosen_offers, found))

        report(Findings())
        return Results(sweep, chosen_offers, carry_out(sweep.study(plan), seconds, job, report))

    name = job_name(day.key)
    panel(name, day, TOPIC, "Run the sweep", work, partial(_show, name), axes, None)


def _spelt_out(axis: Axis) -> str:
    ticks = [shortened(tick(axis.path, value)) for value in axis.values]
    return ", ".join(ticks if len(ticks) <= 7 else [*ticks[:3], "…", ticks[-1]])


def _show(name: str, results: Results) -> None:
    state, found = st.session_state, results.found
    of_sweep, picked = state.get("sweep-picked", (None, None))
    picked = picked if of_sweep is results.sweep else None

    def pick(point: int | None) -> None:
        state["sweep-picked"] = results.sweep, point

    def clicked() -> None:
        for point in state[f"chart-{name}"]["selection"]["points"][:1]:
            number = point.get("customdata")
            number = number[0] if isinstance(number, list) else number
            if number in found.plans:
                pick(number)

    with st.container():
        if conclusion := results.conclusion():
            st.info(in_markdown(conclusion), icon=":material/local_shipping:")
    charts.show(figure_of(results, picked), f"chart-{name}", 380, clicked)
    crosses = "✕ marks a point that leaves customers out, with their number."
    notes = [crosses] if results.split()[1] else []
    notes += [noise_text(found.noise, results.sweep.base)] if found.noise else []
    st.caption(in_markdown(" ".join(["Click a point to see its plan.", *notes])))
    bound(
        st.selectbox,
        "Point",
        f"point-{name}",
        picked,
        pick,
        options=sorted(found.plans),
        format_func=results.label,
        placeholder="Or choose a point here",
        label_visibility="collapsed",
        width=420,
    )
    if picked is not None and picked in found.plans:
        _plan(results, picked)


def _plan(results: Results, point: int) -> None:
    run = Run(results.sweep.scenarios[point], results.found.plans[point])
    label = results.label(point)
    with inline():
        st.subheader(in_markdown(label), anchor=False)
        keep = "Keep as a run", partial(keeping, run=run, title=label, page="plan")
        if st.button("Keep as a run", icon=":material/bookmark_add:", on_click=change, args=keep):
            st.rerun()
        history.reopen_button("Open on the Plan page", NamedRun(label, run))
    metrics.headline(run)
    unserved(run)
    metrics.waits(run)
    draw_map(run, height=420)
