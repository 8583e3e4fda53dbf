"""A scenario made fit for the earliest finish, which needs a limited fleet."""

import math

import streamlit as st

from vrpcore.messages.formatting import counted
from vrpcore.model import Scenario, Vehicle
from vrpcore.ui.papers import aim_notices
from vrpcore.ui.state.day import Day

_STOPS_A_VEHICLE = 10


def with_counted_fleet(scenario: Scenario) -> Scenario:
    """Give each unlimited kind a count: with a vehicle for everyone there is nothing to decide."""
    unlimited = sum(kind.count is None for kind in scenario.vehicles)
    customers = scenario.customers
    vehicles = []
    for kind in scenario.vehicles:
        if kind.count is None:
            by_load = 1.25 * _full_loads(scenario, kind) / (1 + kind.max_reloads)
            stops = min(kind.max_stops or _STOPS_A_VEHICLE, _STOPS_A_VEHICLE)
            needed = min(max(len(customers) / stops, by_load, 2), len(customers))
            kind = kind.replace(count=math.ceil(needed / unlimited))
        vehicles.append(kind)
    return scenario.replace(vehicles=vehicles)


def _full_loads(scenario: Scenario, kind: Vehicle) -> float:
    """How many times the goods fill this kind, in the measure that fills it first."""
    customers, loads = scenario.customers, [0.0]
    for field in ("delivery", "pickup"):
        loads += (
            [sum(getattr(c, field) for c in customers) / kind.capacity] if kind.capacity else []
        )
        goods = [getattr(c, f"extra_{field}") or {} for c in customers]
        rooms = (kind.extra_capacity or {}).items()
        loads += [sum(each.get(name, 0) for each in goods) / room for name, room in rooms if room]
    return max(loads)


def fleet_size(scenario: Scenario) -> int:
    return sum(kind.count or 0 for kind in scenario.vehicles)


def assume_fleet(scenario: Scenario) -> Scenario:
    """`with_counted_fleet`, with a caption if that changes anything."""
    limited = with_counted_fleet(scenario)
    if any(kind.count is None for kind in scenario.vehicles):
        size = counted(fleet_size(limited), "vehicle")
        st.caption(f"Your fleet has no limit, so this assumes {size}.")
    return limited


def _aimed(scenario: Scenario) -> Scenario:
    return with_counted_fleet(scenario).replace(objective="latest_arrival")


def offer_the_aim(day: Day) -> None:
    """Data from another page keeps its own aim and fleet until the visitor says otherwise."""
    scenario = day.scenario
    unlimited = any(kind.count is None for kind in scenario.vehicles)
    if scenario.objective == "latest_arrival" and not unlimited:
        return
    size = counted(fleet_size(_aimed(scenario)), "vehicle")
    text = (
        "With no limit on vehicles, nearly every customer gets one to themselves."
        if scenario.objective == "latest_arrival"
        else "This scenario does not aim for the earliest last visit yet."
    )
    aim_notices.offer(day, text, f"Finish earliest with {size}", _aimed)
