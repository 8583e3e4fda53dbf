"""What each customer or group costs to serve: the answer, its table and the map."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

from vrpcore.display import cost_to_serve as wording
from vrpcore.display.colours import NEUTRAL, PALETTE
from vrpcore.display.escaping import in_chart, in_markdown, shortened
from vrpcore.display.messages import worded
from vrpcore.display.wording import money
from vrpcore.model import InputError, Scenario
from vrpcore.ui.answers.panel import from_link, panel
from vrpcore.ui.answers.topic import Shown, Topic
from vrpcore.ui.map import Overlay, draw_map
from vrpcore.ui.server import jobs
from vrpcore.ui.server.study_jobs import prepared_effort
from vrpcore.ui.sidebar import roads
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import visitor
from vrpcore.ui.widgets import charts
from vrpcore.ui.widgets.controls import linked, table
from vrpcore.whatif.cost_to_serve import packing, solved_again
from vrpcore.whatif.cost_to_serve.answer import Cost, CostToServe, columns
from vrpcore.whatif.runs import Run

TITLE = "Cost to serve"
BY_GROUP = Topic(
    "cost-by-group", packing.pack, packing.unpack, wording.section, of_plan=lambda a: a.plan
)
BY_CUSTOMER = replace(BY_GROUP, name="cost-by-customer")
_EACH = "Each customer"
_FEW_GROUPS = 12
_BY_REVENUE = {
    "Dropping it would gain": "#C1272D",
    "Brings less than its share": PALETTE[1],
    "Brings its share": PALETTE[0],
}
_SHADES = ("#9ECAE1", "#4292C6", "#F4A259", "#C1272D")


def draw(day: Day, seconds: float) -> None:
    run = day.run
    if run is None or day.out_of_date or roads.pending(day) or not run.schedule.trips:
        st.info("Solve first: the cost to serve is that of a plan.", icon=":material/route:")
        return
    by = _choose_column(day)
    try:
        answer = _at_once(run, by)
    except InputError as error:
        st.error(in_markdown(worded(*error.messages)), icon=":material/error:")
        return
    topic, show = BY_CUSTOMER if by is None else BY_GROUP, partial(_show, run)

    def work(job: jobs.Job[CostToServe]) -> CostToServe:
        text = "Solving the day without each of them…"
        job.report(0, text, answer)
        effort = prepared_effort(list(answer.scenarios.values()), seconds, job)
        return solved_again(answer, effort, job.stop, lambda done: job.report(done, text))

    key, inputs = f"{topic.name}-{day.key}-{by}", run.plan.routes
    if (job := jobs.find(key)) and job.inputs != (day.scenario, inputs):
        jobs.forget(key)
    label = f"Solve again without each {'customer' if by is None else 'group'}"
    if not answer.can_solve or not panel(
        key, day, topic, label, work, show, inputs, None, lambda other: other.by == by
    ):
        section = partial(wording.section, answer)
        visitor().answers[topic.name] = Shown("", day.scenario, run, section, None)
        show(answer)


def _choose_column(day: Day) -> str | None:
    """At first that of a link's answer, or else the first that makes a few groups."""
    known, earlier = columns(day.scenario), from_link(day, BY_GROUP)
    if not known:
        return None
    usual = earlier.by if earlier else next(filter(partial(_has_few, day.scenario), known), None)
    options = ["", *known]
    chosen: str = st.selectbox(
        "Cost to serve, by",
        options,
        options.index(usual) if usual in known else 0,
        lambda name: shortened(name, 60) if name else _EACH,
        width=320,
        **linked("serve-by"),
    )
    return chosen or None


def _has_few(scenario: Scenario, column: str) -> bool:
    values = {(customer.details or {}).get(column) for customer in scenario.customers}
    return 1 < len(values) <= min(_FEW_GROUPS, len(scenario.customers) / 2)


def _at_once(run: Run, by: str | None) -> CostToServe:
    """Without solving. It is kept while the plan stays, since every click draws it again."""
    kept = st.session_state.get("cost-to-serve")
    if not kept or kept[0] != run:
        kept = st.session_state["cost-to-serve"] = run, {}
    answers: dict[str | None, CostToServe] = kept[1]
    if by not in answers:
        answers[by] = CostToServe.checked(run.scenario, run.plan, by)
    return answers[by]


def _show(run: Run, answer: CostToServe) -> None:
    st.info(in_markdown(wording.sentence(answer)), icon=":material/payments:")
    table(wording.table(answer), decimals=2, most=10)
    st.caption(in_markdown(" ".join(wording.notes(answer))))
    left, right = st.columns(2, gap="medium")
    with left:
        draw_map(run, _overlay(answer), height=400, share=0.48)
    with right:
        bars = wording.bars(answer)
        traces = [
            charts.row_bars(name, values, colour, hovertemplate="%{x:,.2f}")
            for (name, values), colour in zip(bars.series.items(), PALETTE, strict=False)
        ]
        row = max(300 // len(bars.labels), 36)
        charts.show_rows(
            traces, "cost-to-serve-bars", bars.labels, row, xaxis_title=in_chart(bars.title)
        )


def _overlay(answer: CostToServe) -> Overlay:
    paid = any(row.revenue is not None for row in answer.rows)
    if answer.by and len(answer.rows) <= _FEW_GROUPS:
        classes = {row: shortened(row.name) for row in wording.ranked(answer)}
        legend: Mapping[str, str] = dict(zip(classes.values(), PALETTE, strict=False))
    elif paid:
        classes = {row: _by_revenue(row) for row in answer.rows}
        legend = _BY_REVENUE | {"No revenue given": NEUTRAL}
    else:
        classes, legend = _by_share(answer)
    losing = [r for r in answer.rows if answer.by and r.revenue is not None and r.share > r.revenue]
    return Overlay(
        routes=False,
        customer_colours={
            c: legend[label] for row, label in classes.items() for c in row.customers
        },
        notes={name: _tip(answer, row) for row in answer.rows for name in row.customers},
        legend={label: colour for label, colour in legend.items() if label in classes.values()},
        ringed=[name for row in losing for name in row.customers],
        caption="Ringed: the group brings less than its share." * bool(losing),
    )


def _by_revenue(row: Cost) -> str:
    gains, short, enough = _BY_REVENUE
    if row.revenue is None:
        return "No revenue given"
    return gains if row.saving > row.revenue else short if row.share > row.revenue else enough


def _by_share(answer: CostToServe) -> tuple[dict[Cost, str], dict[str, str]]:
    """In quarters, by the share for each customer."""
    each = {row: row.share / len(row.customers) for row in answer.rows}
    tops = np.quantile(list(each.values()), [0.25, 0.5, 0.75, 1])
    labels = [f"Up to {money(answer.scenario, float(top))}" for top in tops]
    classes = {row: labels[int(np.searchsorted(tops[:-1], value))] for row, value in each.items()}
    return classes, dict(zip(labels, _SHADES, strict=True))


def _tip(answer: CostToServe, row: Cost) -> str:
    sums = {"share": row.share, "saving": row.saving, "revenue": row.revenue}
    said = ", ".join(f"{n} {money(answer.scenario, v)}" for n, v in sums.items() if v is not None)
    return f"{shortened(row.name) if answer.by else 'Cost to serve'}: {said}"
