"""Giving the vehicles of a plan their drivers' names."""

from dataclasses import replace

import streamlit as st

from vrpcore.display.escaping import in_markdown
from vrpcore.model.plan import usual_name
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import change
from vrpcore.ui.state.workspace import Workspace
from vrpcore.ui.widgets.controls import paged
from vrpcore.whatif.runs import Run

_LONGEST, _AT_ONCE = 40, 40


def drivers_names(day: Day, run: Run) -> None:
    popover = st.popover(
        "Drivers", icon=":material/badge:", type="tertiary", key="drivers", on_change="rerun"
    )
    if not popover.open:
        return
    with popover:
        routes = paged(run.plan.routes, _AT_ONCE, "drivers-page")
        with st.form(f"drivers-{day.key}", border=False, width=460):
            keys, grid = {}, st.grid(3, min_column_width=120, gap="xsmall")
            for route in routes:
                # With the name in it, a field starts afresh once that changes elsewhere.
                key = f"driver-{route.vehicle}-{route.number}-{route.name}"
                label = in_markdown(usual_name(route.vehicle, route.number or 1))
                grid.text_input(label, route.name or "", _LONGEST, key, placeholder="Driver's name")
                keys[route.vehicle, route.number] = key
            st.form_submit_button("Use these names", on_click=_rename, args=(day, keys))


def _rename(day: Day, keys: dict[tuple[str, int | None], str]) -> None:
    typed = {vehicle: " ".join(st.session_state[key].split()) for vehicle, key in keys.items()}

    def renamed(workspace: Workspace) -> Workspace:
        if not (now := workspace.current(day)) or not (run := now.run):
            return workspace
        routes = tuple(
            route.replace(name=typed.get((route.vehicle, route.number), route.name) or None)
            for route in run.plan.routes
        )
        # Only a plan that is as the list has it may be made again from the list.
        origin = "edited" if run.origin in ("today", "saved") else run.origin
        named = replace(run, plan=run.plan.replace(routes=routes), origin=origin)
        return workspace if routes == run.plan.routes else workspace.with_fields(day, run=named)

    change("Name the drivers", renamed)
    st.session_state["drivers"] = False
    st.rerun()  # The whole page, and not just the fragment that holds the form.
