"""A map on which customers are chosen by drawing around them, which pydeck's cannot do."""

from collections.abc import Callable, Collection

import plotly.graph_objects as go
import streamlit as st

from vrpcore.display.colours import PALETTE
from vrpcore.display.escaping import in_chart
from vrpcore.display.map.projection import projection_of
from vrpcore.io.contacts import name_and_id
from vrpcore.model import Scenario
from vrpcore.ui.widgets.controls import inline

_GREY = "#8A94A3"
_HEIGHT = 380


def draw(
    scenario: Scenario, names: Collection[str], key: str, store: Callable[[tuple[str, ...]], None]
) -> None:
    """Each loop or click adds to the choice."""
    projection, depots = projection_of(scenario), len(scenario.depots)
    points, chosen = list(map(projection.flat, projection.points)), set(names)
    names_shown = (*(depot.id for depot in scenario.depots), *map(name_and_id, scenario.customers))
    tips = list(map(in_chart, names_shown))
    # A new chart for each choice, so that the next loop starts with nothing selected.
    chart = f"{key}-lasso-{hash(tuple(names))}"

    def picked() -> None:
        found = st.session_state[chart]["selection"]["points"]
        rows = {point["point_index"] for point in found if point["curve_number"] == 0}
        store(tuple(c.id for n, c in enumerate(scenario.customers) if n in rows or c.id in chosen))

    def dots(places: slice, **style: object) -> go.Scatter:
        xs, ys = zip(*points[places], strict=True)
        return go.Scatter(
            x=xs, y=ys, mode="markers", hovertext=tips[places], hoverinfo="text", **style
        )

    if not scenario.customers:
        return
    inside = [customer.id in chosen for customer in scenario.customers]
    marker = {
        "color": [PALETTE[1] if each else _GREY for each in inside],
        "size": [12 if each else 8 for each in inside],
    }
    squares = {"symbol": "square", "size": 13, "color": PALETTE[0]}
    figure = go.Figure(
        [dots(slice(depots, None), marker=marker), dots(slice(depots), marker=squares)]
    )
    figure.update_layout(
        height=_HEIGHT,
        margin={"l": 0, "r": 0, "t": 0, "b": 0},
        dragmode="lasso",
        showlegend=False,
        plot_bgcolor="rgba(138, 148, 163, 0.1)",
        xaxis={"visible": False},
        yaxis={"visible": False, "scaleanchor": "x"},
    )
    config = {"displaylogo": False, "modeBarButtonsToRemove": ["toImage", "autoScale2d"]}
    st.plotly_chart(figure, key=chart, height=_HEIGHT, on_select=picked, config=config)
    with inline():
        st.caption("Draw around customers, or click them. North is up, and a square is a depot.")
        if names:
            st.button("Choose none", f"{key}-none", type="tertiary", on_click=store, args=((),))
