"""What the cost of a plan, or of a vehicle's day, is made of."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import streamlit as st

from vrpcore.display.colours import COST_COLOURS
from vrpcore.display.escaping import in_markdown
from vrpcore.display.figures import cost_parts, cost_sentence, trip_cost_parts
from vrpcore.display.wording import rounded
from vrpcore.model import Scenario, Trip
from vrpcore.ui.widgets import charts
from vrpcore.ui.widgets.colours import legible_on
from vrpcore.whatif.runs import Run

_LABELS = {"textposition": "inside", "textangle": 0}


def in_words(run: Run) -> None:
    if text := cost_sentence(run):
        st.caption(in_markdown(text))


def of_runs(runs: Mapping[str, Run], key: str) -> None:
    """A plan that misses customers is hatched, since its cost is not that of the whole day."""
    partial = [name for name, run in runs.items() if run.schedule.missed]
    scenario = next((run.scenario for run in runs.values()), None)
    _bars({name: cost_parts(run.schedule) for name, run in runs.items()}, key, scenario, partial)


def stacked(
    groups: Mapping[str, Sequence[Trip]], key: str, scenario: Scenario | None = None
) -> None:
    """A bar for each group of trips, in the scenario's currency."""
    _bars({name: trip_cost_parts(trips) for name, trips in groups.items()}, key, scenario, ())


def _bars(
    groups: Mapping[str, Mapping[str, float]],
    key: str,
    scenario: Scenario | None,
    partial: Collection[str],
) -> None:
    shapes = ["/" * (name in partial) for name in groups]
    hatching = {"shape": shapes, "solidity": 0.15, "fillmode": "overlay"}
    bars = []
    for part, colour in COST_COLOURS.items():
        sums = [parts.get(part, 0) for parts in groups.values()]
        if any(sums):
            bar = charts.row_bars(part, sums, colour, marker_pattern=hatching, **_LABELS)
            bar.update(text=[rounded(value) for value in sums], textfont_color=legible_on(colour))
            bars.append(bar.update(hovertemplate=part + ": %{x:,.2f}<extra></extra>"))
    ticks = [charts.row_label(name) + "<br>(not all served)" * (name in partial) for name in groups]
    layout: dict[str, Any] = {"uniformtext": {"minsize": 10, "mode": "hide"}, "showlegend": True}
    layout |= {"barmode": "stack", "yaxis_ticktext": ticks}
    charts.show_rows(bars, key, groups, xaxis_title=charts.cost_axis(scenario), **layout)
