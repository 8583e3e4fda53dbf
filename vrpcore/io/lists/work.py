"""What is to be done at each row's place: its loads, its times, and the price of leaving it out."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from vrpcore.io.lists.clock import DAY
from vrpcore.io.lists.loads import move_typed_pickups
from vrpcore.io.lists.measures import FURTHER, MEASURES, header_of, measures_read, unit_label
from vrpcore.io.lists.numbers import amounts
from vrpcore.io.lists.revenue import optional_amounts
from vrpcore.io.lists.table import Table
from vrpcore.io.lists.times import STOP_TIMES, durations, read_windows, window_dates
from vrpcore.io.lists.vocabulary import meanings
from vrpcore.io.options import date_of
from vrpcore.io.reading import Choice, Fields

Column = list[float | None]


@dataclass
class Loads:
    """A list's measures of load. Each goes by the field of its delivery."""

    units: dict[str, str | None] = field(default_factory=dict)
    """Each one's unit of mass or volume."""
    amounts: dict[str, list[float]] = field(default_factory=dict)
    names: dict[str, str] = field(default_factory=dict)
    """The name that each further measure has in the scenario."""
    label: str = ""
    """The unit of the first measure as it is shown, if the file states it."""


def read_work(table: Table, loads: Loads, *, shipments: bool) -> list[Fields]:
    """Each row's fields. What the columns say about their measures goes to `loads`."""
    columns = table.columns
    for time, load in (("unload_time", "delivery"), ("load_time", "pickup")):
        # These are only spent where there is such a load.
        if time in columns and not columns.keys() & {load, "service"} and not shipments:
            columns["service"] = columns.pop(time)
    values = _amounts(table, loads) | {name: durations(table, name) for name in STOP_TIMES}
    for name, read in (("ready", _ready_times), ("skip_cost", _skip_costs)):
        values |= {name: read(table)} if name in columns else {}
    if "revenue" in columns:
        values["revenue"] = optional_amounts(table, "revenue")
    work = [dict(zip(values, row, strict=True)) for row in zip(*values.values(), strict=True)]
    move_typed_pickups(table, work)
    return work


def _amounts(table: Table, loads: Loads) -> dict[str, Column]:
    values: dict[str, Column] = {way: [None] * len(table.rows) for way in ("delivery", "pickup")}
    for name, measure in measures_read(table).items():
        unit, ways = None, (name, MEASURES[name])
        for way in ways:
            values[way], unit = amounts(table, way, unit, signed=True)
        loads.units[name], label = unit, unit_label(measure, unit)
        loads.amounts[name] = [abs(value) for way in ways for value in values[way] if value]
        if name == "delivery":
            loads.label = label
        elif label and label not in (loads.label, *loads.names.values()):
            loads.names[name] = label
        else:
            loads.names[name] = header_of(table, name)
    return values


def _ready_times(table: Table) -> Column:
    """Goods from an earlier day are ready from the start."""
    view = table.view({"earliest": "ready"})
    times = [own[0][0] if own else None for own in read_windows(view, on_globe=True)[0]]
    dates = window_dates(view.scratch())
    days = [both and (both.day_first or both.month_first) for both in dates]
    if not any(days):
        return times
    planned = date_of(table.options) if table.dates[1:] else next(iter(table.dates), None)
    today = planned.toordinal() if planned else max(filter(None, days))
    for index, both in enumerate(dates):
        if both and (time := times[index]) is not None:
            times[index] = max(0, time + DAY * min((day - today for day in both if day), key=abs))
    return times


def _skip_costs(table: Table) -> Column:
    header, costs = table.columns["skip_cost"], amounts(table, "skip_cost")[0]
    if "skip_cost" not in table.chosen and "skip" not in meanings(header):
        table.doubt("skip-costs", header=header, choice=Choice("column", "skip_cost", ("",)))
    if zeros := [index for index, cost in enumerate(costs) if cost == 0]:
        table.doubt("zero-skip-costs", header=header, rows=table.rows_named(zeros))
    return [cost or None for cost in costs]


def with_extra_loads(work: Fields, names: Mapping[str, str]) -> Fields:
    """A row's work, with its further measures under their names."""
    if not names:
        return work
    further = {*FURTHER, *FURTHER.values()}
    return {name: value for name, value in work.items() if name not in further} | {
        "extra_delivery": {label: work[name] or None for name, label in names.items()},
        "extra_pickup": {label: work[FURTHER[name]] or None for name, label in names.items()},
    }
