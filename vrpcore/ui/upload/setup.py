"""Taking yesterday's vehicles, depots and rules along to today's list."""

from contextlib import suppress

import streamlit as st

from vrpcore.model import InputError, Scenario
from vrpcore.ui.desk import Desk
from vrpcore.ui.essentials import common_service, with_service
from vrpcore.ui.text import in_markdown, shortened
from vrpcore.ui.upload.state import uploads

_RULES = ("objective", "open_routes", "flexible_start", "split_visits", "reshuffle")


def with_setup(day: Scenario, earlier: Scenario) -> Scenario:
    """The day's customers with all else from `earlier`; unchanged if the two do not go together."""
    changes = {name: getattr(earlier, name) for name in (*_RULES, "depots", "vehicles")}
    if day.travel.kind == "matrix":
        if [depot.id for depot in day.depots] != [depot.id for depot in earlier.depots]:
            return day
    elif day.travel.kind == earlier.travel.kind:
        changes["travel"] = earlier.travel
    if earlier.traffic and earlier.traffic.legs is None:
        changes["traffic"] = earlier.traffic
    with suppress(InputError):
        day = day.replace(**changes)
        if common_service(day) == 0 and (minutes := common_service(earlier)):
            day = with_service(day, minutes)
    return day


def offer(desk: Desk) -> None:
    """Asked and not done unasked, since the new list may be another firm's."""
    earlier = uploads().earlier
    if earlier is None or desk.run:
        return
    kept = with_setup(desk.scenario, earlier)
    if kept == desk.scenario:
        return

    def answer(keep: bool) -> None:
        uploads().earlier = None
        if keep:
            desk.scenario = with_setup(desk.scenario, earlier)

    name = in_markdown(shortened(earlier.name, 40) or "Untitled")
    with st.container(horizontal=True, vertical_alignment="center"):
        text = f"Keep the vehicles, depots and rules that you had for “{name}”?"
        st.info(text, icon=":material/history:")
        st.button("Keep them", type="primary", on_click=answer, args=(True,))
        st.button("Start afresh", on_click=answer, args=(False,))
