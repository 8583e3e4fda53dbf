"""The sidebar's controls for a scenario's rules."""

from collections.abc import Sequence
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from vrpcore.display.wording import CHOICES, travel_fields
from vrpcore.model import Scenario, Travel
from vrpcore.model.fields import About, described
from vrpcore.model.scenario import SETTINGS
from vrpcore.travel.units import has_lat_lon
from vrpcore.ui.sidebar import further_rules, quick_settings, traffic
from vrpcore.ui.sidebar.fields import control
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import change_scenario
from vrpcore.whatif.changes import with_value

_STEPS = {"travel.speed": 5.0, "travel.p": 0.25}


def draw(day: Day, foremost: Sequence[str]) -> DeltaGenerator:
    """Every rule is within reach on every page, since the visitor's data follows them there.

    The fields that the page is about stand in the open. Gives the place for its further controls.
    """
    _setting(day, "objective")
    quick_settings.fleet(day)
    quick_settings.hours(day)
    for name in foremost:
        _setting(day, name)
    further = st.container()
    further_rules.draw(day)
    quick_settings.costs(day)
    with st.expander("More rules"):
        for name, about in sorted(SETTINGS.items(), key=lambda item: item[1].kind != "flag"):
            if about.rule and name not in foremost:
                _setting(day, name)
    with st.expander("Travel"):
        _travel(day)
        if "traffic" not in foremost:
            traffic.draw(day)
    return further


def _setting(day: Day, name: str) -> None:
    if name == "traffic":
        traffic.draw(day)
    else:
        _field(day, name, SETTINGS[name].label, SETTINGS[name], getattr(day.scenario, name))


def _field(day: Day, path: str, label: str, about: About, value: Any) -> None:
    widget: Any = st.number_input
    options: dict[str, Any] = {"step": _STEPS.get(path, 0.05), "format": "%g"}
    if about.kind == "flag":
        widget, options = st.toggle, {}
    elif about.kind == "choice":
        widget, names = st.selectbox, CHOICES[path]
        options = {"options": list(names), "format_func": names.get, "filter_mode": None}
    elif about.rule:
        options["min_value"] = 0.0

    def edit(scenario: Scenario, new: Any) -> Scenario:
        return with_value(scenario, path, new)

    control(day, widget, label, value, edit, help=about.help or None, **options)


def _travel(day: Day) -> None:
    """How distances and driving times come about."""
    scenario = day.scenario
    for name, label in travel_fields(scenario).items():
        value = getattr(scenario.travel, name)
        _field(day, f"travel.{name}", label, described(Travel)[name], value)
    if scenario.travel.kind == "matrix" and day.roads:
        st.caption("Distances and times come from the roads.")
    elif scenario.travel.kind == "matrix":
        st.caption("Distances come from the scenario's table.")
        if travel := _estimated(scenario):
            label = "Use distances from coordinates"
            edit = day, label, lambda now: now.replace(travel=travel)
            st.button(label, on_click=change_scenario, args=edit)


def _estimated(scenario: Scenario) -> Travel | None:
    if has_lat_lon(scenario):
        return Travel(kind="sphere", speed=30, detour=1.3)
    if all(place.x is not None for place in scenario.places):
        return Travel(kind="lp", speed=scenario.travel.speed)
    return None
