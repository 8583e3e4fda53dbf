"""The three stages on the map, the choices for each, and every depot's stock."""

from itertools import cycle
from typing import Any

import streamlit as st

from vrpcore.display.escaping import in_chart
from vrpcore.display.wording import distance_unit
from vrpcore.messages.formatting import amount, counted
from vrpcore.model import Scenario
from vrpcore.model.units import load_text, load_unit, titled
from vrpcore.ui.map import Overlay, hulls
from vrpcore.ui.widgets import charts
from vrpcore.ui.widgets.colours import NEUTRAL, PALETTE, faded, vehicle_colours
from vrpcore.ui.widgets.controls import choice, linked, switch, table
from vrpcore.whatif.runs import Run

STAGES = ("1. Sectors", "2. Groups", "3. Routes")
GROUPINGS = {"best": "The best in each sector", "savings": "Savings", "hybrid": "Hybrid clustering"}
ORDERINGS = {"random": "Random search", "genetic": "Genetic algorithm", "hdpa": "HDPA"}
ORDERS = {"best": GROUPINGS["best"], **ORDERINGS}
_MOST_IN_LEGEND = 12


def options() -> dict[str, Any]:
    """Draw the choices of `three-stage`."""
    chosen: dict[str, Any] = {"routes": choice("Group by", "grouping", GROUPINGS)}
    if chosen["routes"] == "hybrid":
        hint = "A small weight keeps to one bearing from the depot. A large one keeps far from it."
        link = linked("delta")
        chosen["delta"] = st.number_input("Weight δ", 1e-3, 1e6, 1e2, 10.0, "%g", help=hint, **link)
    return chosen | {"order": choice("Order by", "order", ORDERS)}


def with_stock(day: Scenario) -> Scenario:
    """A made-up day whose depots share a tenth more stock than is ordered."""
    share = round(1.1 * sum(c.delivery for c in day.customers) / len(day.depots))
    return day.replace(objective="distance", depots=[d.replace(stock=share) for d in day.depots])


def depot_colours(scenario: Scenario) -> dict[str, str]:
    return dict(zip((depot.id for depot in scenario.depots), cycle(PALETTE)))


def depot_of(run: Run) -> dict[str, str]:
    """Which depot serves each customer."""
    return {v.customer.id: trip.depot.id for trip in run.schedule.trips for v in trip.visits}


def choose_stage() -> None:
    switch("Stage", STAGES, STAGES[-1], **linked("stage"))


def overlay(scenario: Scenario, run: Run | None) -> Overlay:
    if run is None:
        return Overlay()
    stage = st.session_state.get("page-stage")
    if stage == STAGES[0]:
        return sectors(run)
    if stage == STAGES[1]:
        return _groups(run)
    return Overlay(caption="Each group is put in the order in which it is driven.")


def sectors(run: Run) -> Overlay:
    colours, groups = depot_colours(run.scenario), []
    for home, depot in enumerate(run.scenario.depots):
        places = [v.place for t in run.schedule.trips if t.place == home for v in t.visits]
        load = load_text(run.scenario, run.schedule.stock_used[depot.id])
        tip = f"{depot.id}\n{counted(len(places), 'stop')}, load {load}"
        groups.append(([home, *places], colours[depot.id], tip))
    return Overlay(
        under=hulls("sectors", run.scenario, groups),
        routes=False,
        customer_colours={name: colours[depot] for name, depot in depot_of(run).items()},
        depot_colours=colours,
        legend=colours if len(colours) <= _MOST_IN_LEGEND else {},
        caption="Each depot takes the nearest customers while its stock lasts."
        if run.plan.method in ("three-stage", "savings")
        else "Whom each depot serves in this plan.",
    )


def _groups(run: Run) -> Overlay:
    trips, colours = run.schedule.trips, vehicle_colours(run)
    groups = [
        (
            [v.place for v in t.visits],
            colours[t.name],
            f"{t.name}\nLoad {load_text(run.scenario, t.delivered)}",
        )
        for t in trips
    ]
    return Overlay(
        under=hulls("groups", run.scenario, groups),
        routes=False,
        customer_colours={v.customer.id: colours[t.name] for t in trips for v in t.visits},
        caption="Each sector is cut into groups that one vehicle can carry.",
    )


def stock_tab(run: Run | None) -> None:
    if run is None:
        st.caption("There are no routes to show yet.")
        return
    scenario, used = run.scenario, run.schedule.stock_used
    if len(scenario.depots) == 1:
        advice = "Add more under Data › Depots, and their vehicles under Vehicles."
        st.info(f"There is one depot. {advice}")
    left = {d.id: None if d.stock is None else d.stock - used[d.id] for d in scenario.depots}
    colours, label = list(depot_colours(scenario).values()), "%{x:,.6~r}"
    bars = [
        charts.row_bars("Used", used.values(), colours, texttemplate=label),
        charts.row_bars("Left", left.values(), faded(NEUTRAL, 0.3), texttemplate=label),
    ]
    unit = load_unit(scenario)
    title = in_chart(titled("Stock", unit or "your units"))
    charts.show_rows(bars, "stock", used, barmode="stack", hovermode=False, xaxis_title=title)
    chosen = {sector["depot"]: _choices(sector) for sector in run.plan.details.get("sectors", ())}
    rows = []
    for depot in scenario.depots:
        trips = [trip for trip in run.schedule.trips if trip.depot.id == depot.id]
        row = {
            "Depot": depot.id,
            titled("Stock", unit): "no limit" if depot.stock is None else amount(depot.stock),
            titled("Used", unit): amount(used[depot.id]),
            titled("Left", unit): ""
            if depot.stock is None
            else amount(round(left[depot.id] or 0, 6)),
            "Stops": sum(len(trip.visits) for trip in trips),
            "Vehicles": len(trips),
            f"Distance ({distance_unit(scenario)})": sum((t.distance for t in trips), 0.0),
        }
        rows.append(row | chosen.get(depot.id, {}))
    table(rows)


def _choices(sector: dict[str, Any]) -> dict[str, str]:
    weight = f", δ = {sector['delta']:g}" if "delta" in sector else ""
    grouping = GROUPINGS[sector["routes"]] + weight
    return {"Grouped by": grouping, "Ordered by": ORDERS[sector["order"]]}
