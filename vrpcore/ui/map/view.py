"""Putting maps on the page."""

import json
from collections.abc import Mapping
from typing import Any

import pydeck as pdk
import streamlit as st
from pydeck.bindings.json_tools import default_serialize

from vrpcore.display.escaping import in_markdown, swatch
from vrpcore.display.map.projection import projection_of
from vrpcore.display.map.signs import legend
from vrpcore.display.map.streets import streets_under
from vrpcore.display.wording import summary
from vrpcore.model import Scenario
from vrpcore.travel.roads.geometry import lacks_shapes
from vrpcore.travel.roads.measure import on_the_map
from vrpcore.travel.units import MAP_CREDIT, map_credit
from vrpcore.ui.answers.recording import recorded
from vrpcore.ui.app import viewport
from vrpcore.ui.map import picking, sketch
from vrpcore.ui.map.layers import Drawing
from vrpcore.ui.map.overlay import Overlay
from vrpcore.ui.map.streets import street_files, street_layers
from vrpcore.ui.server.settings import settings
from vrpcore.ui.widgets.colours import vehicle_colours
from vrpcore.whatif.runs import Run

_TOOLTIP = {
    "text": "{tip}",
    "style": {"fontSize": "13px", "borderRadius": "6px", "color": "#fff", "maxWidth": "300px"},
}


class _CompactDeck(pdk.Deck):  # type: ignore[misc]
    def to_json(self) -> str:
        # pydeck indents its JSON, which makes it five times as large and as slow.
        return json.dumps(self, default=default_serialize, separators=(",", ":"))


def draw_map(
    subject: Run | Scenario,
    overlay: Overlay | None = None,
    *,
    picked: str | None = None,
    time: float | None = None,
    colours: Mapping[str, str] | None = None,
    height: int = 500,
    share: float = 1,
    on_pick: picking.OnPick | None = None,
    key: str = "",
) -> None:
    """Draw a plan, or a scenario's places alone.

    `picked` names the trip to highlight, `time` shows where the vehicles are then, and `share` is
    how much of the page's width the map has. With `on_pick`, customers can be clicked.
    The map that a page opens with has a `key`, and shows a still picture until it is ready.
    """
    run, scenario = (subject, subject.scenario) if isinstance(subject, Run) else (None, subject)
    overlay, projection = overlay or Overlay(), projection_of(scenario)
    width = max(round(viewport.content_width() * (1 if viewport.narrow() else share)), 160)
    height = min(height, max(width, 300))
    trips = [trip for trip in run.schedule.trips if trip.name == picked] if run else []
    followed = [place for trip in trips for place in trip.places]
    frame = projection.fitted(width, height, followed or on_the_map(scenario))
    colours = colours or (vehicle_colours(run) if run else {})
    picked = picked if trips else None
    drawing = Drawing(scenario, run, projection, frame, overlay, colours, picked, time)
    base_map = settings().base_map if projection.geographic else "none"
    # Streamlit keeps the visitor's zoom until the view's name changes.
    name = f"view {hash(scenario.name)} " + " ".join(map(str, frame.view.values()))
    if projection.geographic:
        view = pdk.View("MapView", id=name, controller=True, repeat=True)
    else:
        view = pdk.View("OrthographicView", id=name, controller=True, flip_y=False)
    options: dict[str, Any] = {"tooltip": _TOOLTIP, "map_provider": None}
    if base_map != "none":
        # Without a style, Streamlit takes Carto's light or dark one to suit the theme.
        options |= {"map_provider": "carto", "map_style": None if base_map == "carto" else base_map}
    early = bool(key) and viewport.first_screen_only()
    streets = () if early else streets_under(projection, frame, street_files())
    layers = [*street_layers(streets), *drawing.layers()]
    if key:
        st.html(sketch.style(key, layers, projection, frame))
    deck = _CompactDeck(layers, views=[view], initial_view_state=frame.view, **options)
    clicks = picking.chart_options(scenario, deck.layers, on_pick) if on_pick else {}
    alt = "Map of the routes" if run else "Map of the places"
    with st.container(key=key or None):
        if early:
            st.html(f'<div class="map-to-come" style="height: {height}px"></div>')
        else:
            st.pydeck_chart(deck, height=height, alt=alt, **clicks)
    if overlay.legend:  # A caption would fade the colours.
        entries = (swatch(colour, name) for name, colour in overlay.legend.items())
        st.markdown(" &emsp;".join(entry.replace(" ", "\N{NO-BREAK SPACE}") for entry in entries))
    signs = legend(scenario, run.schedule if run and overlay.routes else None)
    key = " &emsp;".join(sign.replace(" ", "\N{NO-BREAK SPACE}") for sign in signs)
    note = projection.note if share > 0.5 else ""  # `side_by_side` says it once for all its maps.
    if run and lacks_shapes(scenario, run.plan, run.schedule):
        note = "The figures are those of the roads; the legs are drawn straight."
    credit = map_credit(scenario) or MAP_CREDIT * bool(streets)
    if notes := [text for text in (key, in_markdown(overlay.caption), note, credit) if text]:
        st.caption("  \n".join(notes))


def side_by_side(
    runs: Mapping[str, Run], overlays: Mapping[str, Overlay] | None = None, *, height: int = 340
) -> None:
    """Maps next to each other, under their titles. A vehicle has one colour on all of them."""
    recorded().runs.update(runs)
    colours = vehicle_colours(*runs.values())
    across = 2 if len(runs) == 4 else min(len(runs), 3)
    titles = list(runs)
    for first in range(0, len(titles), across or 1):
        for title, column in zip(titles[first:], st.columns(across), strict=False):
            with column:
                line = in_markdown(summary(runs[title]))
                st.markdown(f"**{in_markdown(title)}**  \n:small[{line}]")
                overlay = (overlays or {}).get(title)
                draw_map(runs[title], overlay, colours=colours, height=height, share=0.97 / across)
    if across > 1 and (note := max(projection_of(run.scenario).note for run in runs.values())):
        st.caption(note)
