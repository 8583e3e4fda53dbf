"""Clicks on a map's customers, each reported once."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import pydeck as pdk
import streamlit as st

from vrpcore.display.map.projection import projection_of
from vrpcore.model import Scenario
from vrpcore.ui.map import shapes

_KEY = "picking-map"

OnPick = Callable[[list[str]], None]
"""Gets the ids of the customers at the spot that was clicked."""


@dataclass
class _Clicks:
    counts: Counter[str] = field(default_factory=Counter)
    """By the name of the layer."""
    reported: set[tuple[str, int]] = field(default_factory=set)
    """The layers and rows of the map's last selection."""


def chart_options(scenario: Scenario, layers: Sequence[pdk.Layer], on_pick: OnPick) -> Any:
    """For `st.pydeck_chart`. A layer is renamed after a click, so that the map forgets that."""
    clicks: _Clicks = st.session_state.setdefault("map-clicks", _Clicks())
    for layer in layers:
        layer.id = f"{layer.id}#{clicks.counts[layer.id]}"

    def clicked() -> None:
        selection = st.session_state[_KEY]["selection"]
        rows = {
            (layer, index): row
            for layer, indices in selection["indices"].items()
            for index, row in zip(indices, selection["objects"].get(layer, ()), strict=False)
        }
        for key in rows.keys() - clicks.reported:
            clicks.counts[key[0].partition("#")[0]] += 1
            if customers := _customers_at(scenario, rows[key].get("p")):
                on_pick(customers)
        clicks.reported = set(rows)

    return {"key": _KEY, "on_select": clicked, "selection_mode": "multi-object"}


def _customers_at(scenario: Scenario, point: Any) -> list[str]:
    """Nobody for a line, or for a mark that is not a customer's."""
    points = projection_of(scenario).points[len(scenario.depots) :]
    placed = zip(scenario.customers, points, strict=True)
    return [customer.id for customer, own in placed if shapes.is_at(point, own)]
