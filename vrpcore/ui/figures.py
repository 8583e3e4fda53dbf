"""The headline figures of a plan, with their change since the last one, and who is left out."""

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd
import streamlit as st

from vrpcore.model import TOLERANCE
from vrpcore.model.wording import clock, counted, span
from vrpcore.ui.runs import Run
from vrpcore.ui.text import distance_unit, gap_text, in_markdown, objective_text, rounded

_MOST_SPELT_OUT = 3


@dataclass(frozen=True)
class Figure:
    label: str
    value: Callable[[Run], float]
    text: Callable[[float], str]
    change: Callable[[float], str] | None = None
    """How to write a difference, if not as `text` does."""
    more_is_better: bool = False


def headline(run: Run, previous: Run | None = None) -> None:
    figures = _figures(run)
    with st.grid(len(figures), min_column_width=104, gap="xsmall", key="figures"):
        for figure in figures:
            value = figure.value(run)
            change = value - figure.value(previous) if previous else 0
            size = (figure.change or figure.text)(abs(change))
            same = abs(change) < 1e-6 or size == "0 min"
            delta = "no change" if same else f"{'+' if change > 0 else '-'}{size}"
            st.metric(
                figure.label,
                figure.text(value),
                delta if previous else None,
                delta_color="off" if same else "normal" if figure.more_is_better else "inverse",
                delta_arrow="off" if same else "auto",
            )


def provenance(run: Run) -> str:
    """Where a plan comes from, and what is proved about it."""
    plan = run.plan
    source = {
        "saved": "A saved plan, checked against the rules.",
        "opened": "An opened plan, checked against the rules.",
        "live": "The best plan so far.",
        "stopped": f"Stopped after {plan.seconds:.1f} s, with the best plan until then.",
        "solved": f"Solved in {plan.seconds:.1f} s.",
    }[run.origin]
    if plan.status == "optimal":
        return f"{source} Proved optimal."
    if plan.lower_bound is not None and plan.status == "feasible":
        bound = plan.lower_bound
        apart = 0 < bound < plan.objective - TOLERANCE
        gap = f": this one is {gap_text(plan.objective, bound)}" if apart else ""
        return f"{source} No plan can beat {objective_text(run.scenario, bound)}{gap}."
    return source


def unserved(run: Run) -> None:
    missed = run.plan.unserved
    if not missed:
        return
    lines = [f"**{counted(len(missed), 'customer')} not served**"]
    if len(missed) <= _MOST_SPELT_OUT:
        lines += [in_markdown(f"{entry.customer}: {entry.reason}") for entry in missed]
    st.warning("  \n".join(lines), icon=":material/wrong_location:")
    if len(missed) > _MOST_SPELT_OUT:
        table = pd.DataFrame([(e.customer, e.reason) for e in missed], columns=["Customer", "Why"])
        st.dataframe(table, hide_index=True, height=180)


def _figures(run: Run) -> list[Figure]:
    scenario = run.scenario
    unit, size = distance_unit(scenario), len(scenario.customers)
    aims = {
        "cost": Figure("Cost", lambda r: r.schedule.cost, rounded),
        "distance": Figure(
            "Distance", lambda r: r.schedule.distance, lambda v: f"{rounded(v)} {unit}"
        ),
        "latest_arrival": Figure(
            "Last visit",
            lambda r: r.scenario.day_start + r.schedule.latest_arrival,
            clock if run.schedule.trips else lambda _: "none",
            span,
        ),
        "duration": Figure("Working time", lambda r: r.schedule.duration, span),
        "longest_route": Figure("Longest route", lambda r: r.schedule.longest_route, span),
    }
    shown = list(dict.fromkeys([scenario.objective, "distance", "latest_arrival", "cost"]))[:3]
    served = Figure(
        "Served",
        lambda r: len(r.scenario.customers) - len(r.schedule.unserved),
        lambda number: f"{number:,.0f}" + (f" of {size:,}" if number < size else ""),
        rounded,
        more_is_better=True,
    )
    vehicles = Figure("Vehicles", lambda r: len(r.schedule.trips), rounded)
    return [*(aims[name] for name in shown), vehicles, served]
