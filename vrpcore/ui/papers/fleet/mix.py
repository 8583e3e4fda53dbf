"""The vehicles on offer, the mix that was chosen, and how sure we are of it."""

import math
from collections import Counter
from collections.abc import Sequence

import streamlit as st

from vrpcore.display.escaping import in_chart, in_markdown, shortened
from vrpcore.display.messages import obstacle, worded
from vrpcore.display.wording import MEASURES, aim_title, objective_text, proof_text
from vrpcore.messages.formatting import amount
from vrpcore.model import Scenario, Trip
from vrpcore.model.units import load_unit, money_unit, quantity, titled
from vrpcore.ui.papers import aim_notices
from vrpcore.ui.plan import costs
from vrpcore.ui.state import solving
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import change_scenario
from vrpcore.ui.widgets import charts
from vrpcore.ui.widgets.colours import legible_on, vehicle_colours
from vrpcore.ui.widgets.controls import choice, inline, paged, table
from vrpcore.whatif.runs import Run
from vrpcore.whatif.transforms import with_loads_scaled

_MOST_VEHICLES = 20
_MOST_KINDS_SPELT_OUT = 8


def method_options(method: str) -> dict[str, str]:
    """Draw the method's settings, and give its options."""
    if method != "columns":
        return {}
    titles = {"improved": "Ours", "plain": "As in the paper"}
    hint = "Ours adds the search, cuts and new columns in every branch. The paper has none of them."
    return {"variant": choice("Column generation", "variant", titles, hint)}


def mix_text(run: Run) -> str:
    """The vehicles used: "2 × Van, 1 × Truck"."""
    used = Counter(trip.vehicle.id for trip in run.schedule.trips)
    parts = [f"{used[k.id]} × {shortened(k.id)}" for k in run.scenario.vehicles if used[k.id]]
    more = len(parts) > _MOST_KINDS_SPELT_OUT
    return ", ".join(parts[:_MOST_KINDS_SPELT_OUT]) + ", …" * more or "No vehicle"


def verdict(day: Day) -> None:
    """The page's answer in one sentence, and an offer of more kinds where there is only one."""
    run = day.run
    aim_notices.fleet(day)
    if len(day.scenario.vehicles) == 1 and day.scenario.customers:
        with inline():
            st.info("There is one kind of vehicle. Add more under Data › Vehicles, below the map.")
            st.button("Add a smaller and a larger kind", on_click=_add_kinds, args=(day,))
    if not run or run.schedule.missed or day.out_of_date or solving.job_of(day):
        return
    plan, mix = run.plan, f"**{in_markdown(mix_text(run))}**"
    if run.scenario.objective != "cost":
        return  # Any bound is on another figure, and says nothing of the mix.
    if proof := proof_text(run):
        st.success(f"{mix}: its {proof}.", icon=":material/verified:")
    else:
        text = "Solve by column generation to see how far from the lowest cost that is."
        if refusal := obstacle("columns", run.scenario, advise=False):
            text = f"There is no bound. {in_markdown(refusal)}"
        st.info(f"{mix}. {text}", icon=":material/local_shipping:")
    if note := plan.details.get("note"):
        st.caption(in_markdown(worded(note)))


def with_other_sizes(scenario: Scenario) -> Scenario:
    """Half and twice the one kind, at prices that grow more slowly than the size."""
    if len(scenario.vehicles) > 1:  # A second click must not throw away what the first one added.
        return scenario
    kind, loads = scenario.vehicles[0], [max(c.delivery, c.pickup) for c in scenario.customers]
    loads += [shipment.load for shipment in scenario.shipments]
    capacity = kind.capacity or max(sum(loads) / 4, *loads) or 1
    others = [
        kind.replace(
            id=f"{kind.id}, {name}",
            count=None,
            capacity=float(f"{min(capacity * size, 1e14):.3g}"),
            extra_capacity=with_loads_scaled(kind, size).extra_capacity,
            fixed_cost=float(f"{kind.fixed_cost * size**0.7:.3g}"),
            distance_cost=float(f"{kind.distance_cost * size**0.5:.3g}"),
        )
        for name, size in (("small", 0.5), ("large", 2))
    ]
    return scenario.replace(vehicles=[others[0], kind, others[1]])


def _add_kinds(day: Day) -> None:
    change_scenario(day, "Add kinds of vehicle", with_other_sizes)
    st.toast("Their sizes and prices are guesses: correct them under Data › Vehicles.")


def tab(day: Day, picked: str | None) -> None:
    run = day.run
    if not run or not run.schedule.trips:
        st.caption("There are no routes to show yet.")
        return
    trips = run.schedule.trips
    kinds = [(kind.id, [t for t in trips if t.vehicle == kind]) for kind in run.scenario.vehicles]
    money = money_unit(run.scenario)
    rows = [_totals(name, own, money) for name, own in kinds if own]
    table(rows + [_totals("All", trips, money)] * (len(rows) > 1))
    shown = paged(sorted(trips, key=_in_order), _MOST_VEHICLES, "mix-page")
    left, right = st.columns(2)
    with left:
        st.markdown("**How full each vehicle is**")
        _fill(run, shown, picked)
    with right:
        st.markdown("**What each costs**")
        costs.stacked({trip.name: [trip] for trip in shown}, "costs", run.scenario)


def _in_order(trip: Trip) -> tuple[float, str, int, str]:
    return trip.vehicle.capacity or float("inf"), trip.vehicle.id, len(trip.name), trip.name


def _totals(name: str, trips: Sequence[Trip], money: str) -> dict[str, object]:
    room = sum(trip.vehicle.capacity or math.inf for trip in trips)
    shares = [sum(t.peak_load for t in trips) / room] if room < math.inf else []
    for measure in trips[0].vehicle.extra_capacity or ():
        room = sum((t.vehicle.extra_capacity or {}).get(measure) or math.inf for t in trips)
        shares += [sum(t.extra_peak(measure) for t in trips) / room] if room < math.inf else []
    fixed = sum(trip.vehicle.fixed_cost for trip in trips)
    total = sum(trip.cost for trip in trips)
    return {
        "Kind": name,
        "Used": len(trips),
        "Visits": sum(len(trip.visits) for trip in trips),
        "Full (%)": 100 * max(shares) if shares else None,
        titled("Fixed cost", money): float(fixed),
        titled("Running cost", money): total - fixed,
        titled("Total cost", money): total,
    }


def _fullest(trip: Trip, unit: str) -> tuple[float, str]:
    """The share of the room that it fills, in the measure that it fills most, and those figures."""
    further = (trip.vehicle.extra_capacity or {}).items()
    measures = [(trip.peak_load, trip.vehicle.capacity, unit)]
    measures += [(trip.extra_peak(name), room, name) for name, room in further]
    return max(
        (0, f"{quantity(load, name)}, no limit")
        if room is None
        else (load / room if room else 0, f"{amount(load)} of {quantity(room, name)}")
        for load, room, name in measures
    )


def _fill(run: Run, trips: Sequence[Trip], picked: str | None) -> None:
    filled = [_fullest(trip, load_unit(run.scenario)) for trip in trips]
    names, colour_of = [trip.name for trip in trips], vehicle_colours(run)
    bars = charts.row_bars(
        None,
        [share for share, _ in filled],
        [colour_of[name] for name in names],
        marker_opacity=[1 if picked in (None, name) else 0.3 for name in names],
        text=[in_chart(text) for _, text in filled],
        textfont_color=[legible_on(colour_of[name]) for name in names],
        hoverinfo="skip",
    )
    share = {"title": "Share of the capacity (%)", "tickformat": ".0%", "range": [0, 1.02]}
    charts.show_rows(bars, "fill", names, xaxis=share)


def proof_tab(run: Run | None) -> None:
    if not run or not run.plan.lower_bound or run.schedule.missed:
        st.caption("There is no bound yet. Solve by column generation to get one.")
        return
    plan, scenario = run.plan, run.scenario
    steps = {
        "The paper's bound: the linear programme": plan.details.get("lp_value"),
        "The best bound proved": plan.lower_bound,
        "The best plan found": plan.objective,
    }
    bound = in_markdown(objective_text(scenario, plan.lower_bound or 0))
    figure = MEASURES[scenario.objective]
    st.markdown(f"{figure}: no plan that serves everyone can beat **{bound}**.")
    title, best = aim_title(scenario), plan.objective
    rows = [
        {"Figure": name, title: value, "Below the plan (%)": 100 * (1 - value / best)}
        for name, value in steps.items()
        if value is not None
    ]
    table(rows, decimals=2)
    if len(run.curve) > 1:
        charts.curve(run, "closing-in")
    else:
        st.caption("Press Solve to watch the plan and the bound close in.")
