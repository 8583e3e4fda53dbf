"""Speeds on the map and by the hour, and the zones by their period."""

from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from vrpcore.messages.formatting import clock, counted
from vrpcore.model import Scenario
from vrpcore.travel import Network
from vrpcore.travel.speeds import mean_table, table_of, usual_speed
from vrpcore.ui.app.planning_page import PlanningPage
from vrpcore.ui.map import Leg, Overlay, hulls
from vrpcore.ui.sidebar import traffic
from vrpcore.ui.widgets import charts
from vrpcore.ui.widgets.colours import NEUTRAL, PALETTE, faded
from vrpcore.ui.widgets.controls import linked, switch
from vrpcore.whatif.runs import Run

VIEWS = ("Speed driven", "Zones", "Vehicles")
_BANDS = (0.5, 0.7, 0.85)
_BAND_COLOURS = ("#B2182B", "#EF8A3C", "#74ADD1", "#2850A8")
_STOP_COLOUR = "#6B7585"


def choose_view() -> None:
    switch("Colour the map by", VIEWS, VIEWS[0], **linked("colours"))


def overlay(scenario: Scenario, run: Run | None) -> Overlay:
    view = st.session_state.get("page-colours", VIEWS[0])
    if run is None or view == "Vehicles":
        return Overlay()
    if view == "Zones":
        return by_zone(scenario, [run.plan.details])
    return by_speed(scenario) if scenario.traffic else Overlay(caption="This plan has no traffic.")


def by_speed(scenario: Scenario) -> Overlay:
    network, usual = Network(scenario), usual_speed(scenario)

    def colour(leg: Leg) -> str:
        minutes = leg.minutes * leg.trip.vehicle.speed_factor
        factor = network.minutes(leg.origin, leg.target) / minutes if minutes > 0 else 1
        return _BAND_COLOURS[bisect_right(_BANDS, factor + 1e-9)]

    low, middle, high = (f"{usual * band:.3g}" for band in _BANDS)
    unit = traffic.speed_unit(scenario)
    labels = f"Under {low}", f"{low} to {middle}", f"{middle} to {high}", f"{high} {unit} or more"
    return Overlay(
        leg_colour=colour,
        customer_colours=dict.fromkeys((c.id for c in scenario.customers), _STOP_COLOUR),
        legend=dict(zip(labels, _BAND_COLOURS, strict=True)),
    )


def by_zone(scenario: Scenario, tours: Sequence[Mapping[str, Any]]) -> Overlay:
    """`tours` are the details of zone plans, one for each vehicle."""
    zones = [zone for details in tours for zone in details.get("zones", ())]
    if not zones:
        return Overlay(caption="This plan has no zones. Solve with a zone method to see them.")
    place_of = {c.id: place for place, c in enumerate(scenario.customers, len(scenario.depots))}
    starts = [details["periods"] for details in tours]
    names = [f"Period {number}" for number in range(1, max(map(len, starts)) + 1)]
    if all(own == starts[0] for own in starts):
        names = [f"From {clock(start)}" for start in starts[0]]
    groups, colours = [], dict[str, str]()
    for zone in zones:
        period, customers = zone["period"] - 1, zone["customers"]
        tip = f"{names[period]}\n{counted(len(customers), 'stop')}"
        groups.append(([place_of[name] for name in customers], PALETTE[period], tip))
        colours |= dict.fromkeys(customers, PALETTE[period])
    return Overlay(
        under=hulls("zones", scenario, groups, 0.25),
        leg_colour=lambda leg: NEUTRAL,
        customer_colours=colours,
        legend=dict(zip(names, PALETTE, strict=False)),
        caption="The period that chose each zone. Improving may move a stop to another.",
    )


def if_traffic(tab: Callable[[PlanningPage], None], page: PlanningPage) -> None:
    """Draw a tab that only makes sense with traffic, or say how to get some."""
    if page.scenario.traffic is None:
        st.info("This scenario has no traffic yet. Choose some in the sidebar, or enter your own.")
    else:
        tab(page)


def speeds_tab(page: PlanningPage) -> None:
    scenario = page.scenario
    assert scenario.traffic
    table, usual = mean_table(scenario, scenario.traffic), usual_speed(scenario)
    trips = page.run.schedule.trips if page.run else ()
    first = min([table.starts[0], *(trip.start for trip in trips)])
    last = max([table.starts[-1] + 60, *(trip.end for trip in trips)])
    lines = {"Towards the centre": table.towards, "Away from it": table.away}
    if table.towards == table.away:
        lines = {"Both ways": table.away}
    figure, times = go.Figure(), [first, *table.starts[1:], last]
    tips = {"text": [clock(time) for time in times], "hovertemplate": "%{y:.1f} from %{text}"}
    for name, factors in lines.items():
        speeds = [usual * factor for factor in (*factors, factors[-1])]
        figure.add_trace(charts.steps(name, times, speeds, **tips))
    if trips:
        hours = min(trip.start for trip in trips), max(trip.end for trip in trips)
        label = {"annotation_text": "On the road", "annotation_position": "bottom left"}
        figure.add_vrect(*hours, fillcolor=faded(NEUTRAL, 0.12), line_width=0, **label)
    y = {"title": f"Speed ({traffic.speed_unit(scenario)})", "rangemode": "tozero"}
    charts.show(figure, "speeds", xaxis=charts.clock_axis(first, last), yaxis=y, showlegend=True)
    if not table_of(scenario.traffic):
        st.caption("Each leg has speeds of its own. These are their means.")
