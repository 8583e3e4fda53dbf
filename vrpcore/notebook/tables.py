"""A plan as DataFrames."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from vrpcore.io.exports.handout import Handout
from vrpcore.io.exports.tables import line_rows, vehicle_row
from vrpcore.model import Plan, Scenario

if TYPE_CHECKING:
    from pandas import DataFrame


def stop_table(scenario: Scenario, plan: Plan) -> "DataFrame":
    """A row for each start, stop, reload, break and end, and for each customer left out."""
    return frame(line_rows(Handout(scenario, plan)))


def route_table(scenario: Scenario, plan: Plan) -> "DataFrame":
    """A row for each vehicle in use, by its name."""
    handout = Handout(scenario, plan)
    rows = [vehicle_row(handout, trip) for trip in handout.schedule.trips]
    return frame([{n: None if v == "" else v for n, v in row.items()} for row in rows], "Vehicle")


def frame(rows: Sequence[Mapping[str, Any]], index: str | None = None) -> "DataFrame":
    """Without the columns that are empty."""
    import pandas as pd  # slow to import

    table = pd.DataFrame(list(rows)).dropna(axis="columns", how="all")
    return table.set_index(index) if index in table else table
