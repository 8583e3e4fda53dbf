"""The sidebar's shortcuts to what a customer list seldom says: the fleet, its hours and its costs.

Each stands for a cell of the tables below the map, and is there while one value says it all.
"""

from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from vrpcore.display.columns import Column
from vrpcore.display.escaping import in_markdown
from vrpcore.model import InputError, Scenario
from vrpcore.model.fields import About
from vrpcore.model.units import load_unit, money_unit, titled
from vrpcore.travel.units import distance_unit
from vrpcore.ui.editing import editors
from vrpcore.ui.sidebar.fields import AMOUNT, control
from vrpcore.ui.state.day import Day
from vrpcore.ui.widgets.controls import pair

_LEAVING = Column("open", About("Leave at", "clock"))


def fleet(day: Day) -> None:
    kinds = day.scenario.vehicles
    if len(kinds) > 1:
        st.caption(f"{len(kinds):,} kinds of vehicle: change them under Data › Vehicles.")
        return
    grid = pair()
    _of_vehicle(
        day,
        grid,
        "Vehicles",
        "count",
        min_value=0,
        step=1,
        placeholder="As needed",
        clearable=True,
    )
    capacity = titled("Capacity", in_markdown(load_unit(day.scenario)))
    _of_vehicle(day, grid, capacity, "capacity", **AMOUNT, placeholder="No limit", clearable=True)


def hours(day: Day) -> None:
    scenario = day.scenario
    one_depot, stop = len(scenario.depots) == 1, common_service(scenario)
    if not one_depot and stop is None:
        return
    grid = pair()
    if one_depot:
        opens = _LEAVING.cell(scenario.depots[0])
        control(
            day,
            grid.text_input,
            "Depot opens"
            if any(k.shift_start for k in scenario.vehicles)
            else _LEAVING.about.label,
            opens,
            _leaving,
            disabled=_held(day, "depots"),
        )
    if stop is not None:
        control(
            day,
            grid.number_input,
            "Min at a stop",
            stop,
            with_service,
            **AMOUNT,
            disabled=_held(day, "customers"),
        )


def costs(day: Day) -> None:
    if len(day.scenario.vehicles) > 1:
        return
    unit = distance_unit(day.scenario) or "unit of distance"
    costs = st.expander(titled("Costs", in_markdown(money_unit(day.scenario))))
    hint = "For the day. A vehicle that stays at the depot costs nothing."
    _of_vehicle(day, costs, "For each vehicle used", "fixed_cost", **AMOUNT, help=hint)
    _of_vehicle(day, costs, f"For each {unit}", "distance_cost", **AMOUNT | {"step": 0.05})
    _of_vehicle(day, costs, "For each hour", "time_cost", **AMOUNT)


def common_service(scenario: Scenario) -> float | None:
    """The minutes at each stop, if they are the same at all."""
    minutes = {customer.service for customer in scenario.customers}
    return float(minutes.pop()) if len(minutes) == 1 else None


def with_service(scenario: Scenario, minutes: float) -> Scenario:
    return scenario.replace(customers=[c.replace(service=minutes) for c in scenario.customers])


def _leaving(scenario: Scenario, typed: str) -> Scenario:
    opens = _LEAVING.value(typed)
    if opens is None:
        return scenario
    (depot,) = scenario.depots
    if depot.close is not None and opens > depot.close:
        raise InputError.of("leaves-after-closing", opens=opens, closes=depot.close)
    return scenario.replace(depots=[depot.replace(open=opens)])


def _held(day: Day, table: str) -> bool:
    """A table that waits for a correction would lose what was typed into it."""
    return table in editors.waiting(day)


def _of_vehicle(day: Day, place: DeltaGenerator, label: str, name: str, **options: Any) -> None:
    def change(scenario: Scenario, value: float | None) -> Scenario:
        return scenario.replace(vehicles=[scenario.vehicles[0].replace(**{name: value})])

    shown = getattr(day.scenario.vehicles[0], name)
    control(
        day, place.number_input, label, shown, change, **options, disabled=_held(day, "vehicles")
    )
