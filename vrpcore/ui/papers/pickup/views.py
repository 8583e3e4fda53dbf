"""What the Pick-ups page shows of one plan."""

import math
from collections import defaultdict

import streamlit as st

from vrpcore.display.escaping import in_markdown
from vrpcore.messages.formatting import clock, counted, span
from vrpcore.model import Scenario
from vrpcore.model.units import load_unit
from vrpcore.ui.map import Overlay
from vrpcore.ui.plan import loads, timeline
from vrpcore.ui.widgets import charts
from vrpcore.ui.widgets.colours import vehicle_colours
from vrpcore.ui.widgets.controls import paged
from vrpcore.whatif.runs import Run

_ROUTES_AT_ONCE = 4


def split_customers(run: Run) -> dict[str, str]:
    """Those who get two visits, and when."""
    visits = defaultdict(list)
    for trip in run.schedule.trips:
        for visit in trip.visits:
            what = "pick-up" if visit.work == "pickup" else "delivery"
            visits[visit.customer.id].append(f"{what} by {trip.name} at {clock(visit.begin)}")
    return {name: "Split: " + ", ".join(two) for name, two in visits.items() if len(two) > 1}


def overlay(scenario: Scenario, run: Run | None) -> Overlay:
    if run is None or not scenario.split_visits:
        return Overlay()
    split = split_customers(run)
    caption = f"Ringed: {counted(len(split), 'customer')} with two visits."
    caption = caption if split else "Nobody needs two visits."
    return Overlay(ringed=split, notes=split, caption=caption)


def aboard_tab(run: Run | None, picked: str | None) -> None:
    if run is None or not run.schedule.trips:
        st.caption("There are no routes to show yet.")
        return
    every = run.schedule.trips
    if not any(customer.picks_up for customer in run.scenario.customers):
        st.info("Nobody has anything to pick up. Enter pick-ups under Data › Customers.")
    visits = [visit for trip in every for visit in trip.visits]
    st.markdown(
        f"Of {span(run.schedule.duration)} in all, "
        f"**{span(sum(visit.reshuffling for visit in visits))}** go on reshuffling "
        f"and **{span(sum(visit.waiting for visit in visits))}** on waiting."
    )
    colours = vehicle_colours(run)
    trips = paged([t for t in every if picked in (None, t.name)], _ROUTES_AT_ONCE, "aboard-page")
    if timed := [trip for trip in trips if math.isfinite(trip.end)]:  # Others miss a road.
        timeline.overview(timed, colours, None, "pickup-timeline")
    grid = st.grid(min(len(trips), 2), min_column_width=300)
    for number, trip in enumerate(trips):
        with grid.container():
            st.markdown(f"**{in_markdown(f'Aboard {trip.name}')}**")
            loads.aboard(trip, colours[trip.name], f"aboard-{number}", load_unit(run.scenario))


def convergence(run: Run, key: str) -> None:
    """GAMP's best plan against the generation, as in the paper's Figure 4."""
    details = run.plan.details
    if not details.get("curve"):
        return
    generations, totals = zip(*details["curve"], strict=True)
    xs, ys = [*generations, details["generations"]], [*totals, totals[-1]]
    line = charts.steps(None, xs, ys, hovertemplate="%{y:,.1f} in generation %{x}<extra></extra>")
    charts.show(line, key, 280, xaxis_title="Generation", yaxis_title=charts.aim_axis(run.scenario))
    st.caption(
        f"The genetic algorithm ran {counted(details['generations'], 'generation')} with "
        f"{details['crossover']}. Its best plan dates from generation {generations[-1]}."
    )
