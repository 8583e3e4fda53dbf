"""Where a page's question needs another aim than the scenario has, say so and offer it."""

from bisect import bisect_right
from collections.abc import Callable
from functools import partial

import streamlit as st

from vrpcore.display.wording import MEASURES, OBJECTIVE_NAMES
from vrpcore.messages.formatting import clock
from vrpcore.model import Objective, Scenario
from vrpcore.solvers.properties import minimises_a_maximum
from vrpcore.ui.state import solving
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import change_scenario
from vrpcore.ui.widgets.controls import inline
from vrpcore.whatif.runs import Run


def offer(day: Day, text: str, label: str, edit: Callable[[Scenario], Scenario]) -> None:
    """A notice, with a button that changes the scenario and solves it."""

    def accept() -> None:
        change_scenario(day, label, edit)
        solving.request()

    with inline():
        st.info(text, icon=":material/flag:")
        st.button(label, key="take-the-aim", on_click=accept)


def fleet(day: Day) -> None:
    if day.scenario.objective != "cost":
        _offer_aim(day, "cost", f"{_aims_for(day)}, which does not weigh what each vehicle costs.")


def depots(day: Day) -> None:
    if minimises_a_maximum(day.scenario):
        _offer_aim(day, "distance", f"{_aims_for(day)}. This page asks how to drive least.")


def pickup(day: Day) -> None:
    scenario = day.scenario
    if minimises_a_maximum(scenario):
        _offer_aim(day, "duration", f"{_aims_for(day)}. This page asks for the least time in all.")
    elif scenario.reshuffle and _time_is_free(scenario):
        _offer_to_count_time(day, "reshuffling")


def traffic(day: Day) -> None:
    run = None if day.out_of_date else day.run
    if day.scenario.traffic and _time_is_free(day.scenario):
        _offer_to_count_time(day, "traffic")
    if run and (hours := _hours_at_the_usual_speed(run)):
        first, last = map(clock, hours)
        text = f"Traffic changes nothing here: the speeds from {first} to {last} are as usual."
        st.info(f"{text} Change the hour of leaving, or the speeds.", icon=":material/schedule:")


def _aims_for(day: Day) -> str:
    return f"This scenario aims for the {OBJECTIVE_NAMES[day.scenario.objective].lower()}"


def _offer_aim(day: Day, aim: Objective, text: str) -> None:
    label = f"Aim for the {OBJECTIVE_NAMES[aim].lower()}"
    offer(day, text, label, partial(Scenario.replace, objective=aim))


def _time_is_free(scenario: Scenario) -> bool:
    if scenario.objective == "cost":
        return not any(kind.time_cost for kind in scenario.vehicles)
    return scenario.objective == "distance"


def _offer_to_count_time(day: Day, cause: str) -> None:
    aim = day.scenario.objective
    why = "An hour costs nothing here" if aim == "cost" else _aims_for(day)
    effect = f"{cause} changes the times, but the {MEASURES[aim].lower()} only through time limits"
    _offer_aim(day, "duration", f"{why}, so {effect}.")


def _hours_at_the_usual_speed(run: Run) -> tuple[float, float] | None:
    """When the vehicles are out, if the scenario's traffic does not touch those hours."""
    speeds, trips = run.scenario.traffic, run.schedule.trips
    if not (speeds and trips):
        return None
    hours = min(trip.start for trip in trips), max(trip.end for trip in trips)
    first, last = (max(bisect_right(speeds.starts, hour) - 1, 0) for hour in hours)
    usual = all(factor == 1 for own in speeds.profiles for factor in own[first : last + 1])
    return hours if usual else None
