"""The schedule with random delays: the chance, the stops at risk, the ranges."""

import math
from functools import partial

import streamlit as st

from vrpcore.display.escaping import in_markdown
from vrpcore.display.report.section import Section
from vrpcore.evaluation.simulation import SPREAD, Risk, simulate
from vrpcore.io.contacts import name_of
from vrpcore.ui.answers.panel import note_shown
from vrpcore.ui.app.planning_page import PlanningPage
from vrpcore.ui.risk import safer
from vrpcore.ui.widgets import charts
from vrpcore.ui.widgets.colours import vehicle_colours
from vrpcore.ui.widgets.controls import linked, table
from vrpcore.whatif.runs import Run
from vrpcore.whatif.safety import wording

TITLE = "How likely is it to hold?"
_SPREAD_HELP = (
    "The standard deviation of each drive and visit, as a share of its planned time. "
    "On average they take as long as planned, and a route's delays go together in part."
)
_RANGES = "Arrival ranges that hold on nine days of ten"
_MOST_ROWS = 40
_MARKS = "#555d6b"


def _section(run: Run, risk: Risk) -> Section:
    schedule = run.schedule
    rows = wording.stop_rows(risk, schedule)
    tables = {"Most at risk": [rows[n] for n in wording.at_risk(risk)], _RANGES: [*rows.values()]}
    words = wording.sentence(risk, schedule), wording.notes(risk, schedule)
    return Section("How likely is this plan to hold?", *words, tables=tables)


def tab(page: PlanningPage) -> None:
    run = page.run
    if not run or not run.schedule.trips:
        st.caption("There are no routes to show yet.")
    elif any(math.isinf(trip.end) for trip in run.schedule.trips):
        st.caption("This plan cannot be driven: it has a leg without a road.")
    else:
        _with_delays(page, run)


def _with_delays(page: PlanningPage, run: Run) -> None:
    label, usual = "Times vary by (%)", round(100 * SPREAD)
    percent = st.number_input(
        label, 0, 100, usual, 5, help=_SPREAD_HELP, width=170, **linked("spread")
    )
    risk, schedule = _simulated(run, percent / 100), run.schedule
    # The link holds the plan and the spread, from which the same runs follow.
    if not page.day.out_of_date:
        note_shown(page.day, "risk", partial(_section, run, risk), about=run)
    st.info(in_markdown(wording.sentence(risk, schedule)), icon=":material/schedule:")
    st.caption(in_markdown(" ".join(wording.notes(risk, schedule))))
    rows = wording.stop_rows(risk, schedule)
    if worst := wording.at_risk(risk):
        st.subheader("Most at risk", anchor=False)
        table([rows[name] for name in worst])
    if not page.day.out_of_date:
        safer.panel(page, run, risk)
    st.subheader(_RANGES, anchor=False)
    _ranges(run, risk, page.picked or (rows[worst[0]]["Vehicle"] if worst else None))
    table([row for row in rows.values() if page.picked in (None, row["Vehicle"])], most=10)


def _simulated(run: Run, spread: float) -> Risk:
    if st.session_state.get("risk", [None])[0] != (run, spread):
        with st.spinner("Driving the plan…"):
            st.session_state["risk"] = (
                (run, spread),
                simulate(run.scenario, run.plan, spread=spread),
            )
    risk: Risk = st.session_state["risk"][1]
    return risk


def _ranges(run: Run, risk: Risk, vehicle: str | None) -> None:
    trips = run.schedule.trips
    trip = next((trip for trip in trips if trip.name == vehicle), trips[0])
    visits = trip.visits[:_MOST_ROWS]
    names = [visit.customer.id for visit in visits]
    firsts, lasts = zip(*(risk.arrivals[name] for name in names), strict=True)
    lengths = (last - first for first, last in zip(firsts, lasts, strict=True))
    colour = vehicle_colours(run)[trip.name]
    traces = [
        charts.row_bars(
            "Arrival range", lengths, colour, base=firsts, hoverinfo="skip", opacity=0.45
        )
    ]
    for name, symbol, times in (
        ("Planned", "circle-open", [visit.begin for visit in visits]),
        ("Window closes", "x", [visit.window[1] for visit in visits]),
    ):
        style = {
            "mode": "markers",
            "marker_symbol": symbol,
            "marker_size": 8,
            "marker_color": _MARKS,
            "hoverinfo": "skip",
        }
        traces.append(charts.line(name, times, range(len(visits)), **style))
    hint = " Pick another vehicle by the map." * (len(trips) > 1)
    part = f", its first {_MOST_ROWS} stops" * (len(trip.visits) > _MOST_ROWS)
    st.caption(in_markdown(f"{trip.name}{part}.{hint}"))
    axis = charts.clock_axis(min(firsts), max(lasts))
    charts.show_rows(
        traces, "ranges", [name_of(visit.customer) for visit in visits], 24, xaxis=axis
    )
