"""A plan for spreadsheets: one CSV table, or a workbook with a sheet for each vehicle."""

import csv
import io
import re
from collections.abc import Sequence
from datetime import timedelta

from vrpcore.io.exports import totals
from vrpcore.io.exports.columns import (
    Column,
    detail_columns,
    rule_columns,
    time_cell,
    usual_columns,
)
from vrpcore.io.exports.handout import Handout
from vrpcore.io.exports.lines import Line
from vrpcore.io.lists.revenue import revenue_columns
from vrpcore.io.sheets.writing import Heading, Value, write_workbook
from vrpcore.messages.formatting import clock
from vrpcore.model import Trip
from vrpcore.model.units import load_unit, money_unit, titled

_SIGN = "[-=+@＝＋－＠]"
_FORMULA = re.compile(rf"[\t\r\n]|\s*{_SIGN}")
# A spreadsheet that splits on semicolons or tabs ignores our quotes, and begins a cell here too.
_INNER_CELL = re.compile(rf'([;\t\r\n][\s"]*)({_SIGN})?')
_NEGATIVE_NUMBER = re.compile(r"-\d+(\.\d+)?")


def as_csv(handout: Handout) -> bytes:
    text, lines, columns = io.StringIO(), handout.lines, usual_columns(handout)
    columns += detail_columns(lines, columns)
    if handout.credit:
        # A column, since a line of its own would be taken for a stop by other programs.
        columns.append(Column("Attribution", lambda line: handout.credit))
    # Last, and under another title if need be, so that the other columns stay as they are.
    taken = {column.title.lower() for column in columns}
    for column in rule_columns(handout) + _unit_columns(handout):
        columns.append(
            column._replace(title=column.title + " (plan)" * (column.title.lower() in taken))
        )
    csv.writer(text).writerows(map(csv_cell, row) for row in _table(columns, lines))
    # The mark is what makes Excel read the file as UTF-8.
    return text.getvalue().encode("utf-8-sig", errors="replace")


def _unit_columns(handout: Handout) -> list[Column]:
    load, money = load_unit(handout.scenario), money_unit(handout.scenario)
    columns = Column("Unit of load", lambda line: load), Column("Currency", lambda line: money)
    return [column for column, unit in zip(columns, (load, money), strict=True) if unit]


def csv_cell(value: Value) -> str:
    if isinstance(value, str):
        runs = _FORMULA.match(value) and not _NEGATIVE_NUMBER.fullmatch(value)
        text = _INNER_CELL.sub(lambda cut: f"{cut[1]}'{cut[2]}" if cut[2] else cut[1], value)
        return "'" + text if runs else text
    if isinstance(value, timedelta):
        return clock(value.total_seconds() / 60)
    return "" if value is None else f"{value:.15g}"


def as_workbook(handout: Handout) -> bytes:
    columns = _with_units(handout)
    groups = [("Not served", handout.missed), ("Skipped", handout.skipped)]
    groups += [(trip.name, day) for trip, day in handout.days]
    sheets = [
        (name, _filled(_table(columns + detail_columns(lines, columns), lines)))
        for name, lines in groups
        if lines
    ]
    return write_workbook([("Summary", _summary(handout)), *sheets])


def line_rows(handout: Handout, *taken: str) -> list[dict[str, Value]]:
    """Every line of a plan, by its columns' titles. No detail gets one of the titles `taken`."""
    columns, lines = _with_units(handout, repeating=True), handout.lines
    paid = totals.revenue_is_given(handout.scenario)
    copies = revenue_columns(handout.scenario.customers) if paid else ()
    before = [*columns, *(Column(title, lambda line: None) for title in taken)]
    columns += detail_columns(lines, before, copies)
    return [{column.title: column.cell(line) for column in columns} for line in lines]


def _with_units(handout: Handout, repeating: bool = False) -> list[Column]:
    columns = usual_columns(handout) + rule_columns(handout, repeating)
    return [column._replace(title=titled(column.title, column.unit)) for column in columns]


def _table(columns: Sequence[Column], lines: Sequence[Line]) -> list[list[Value]]:
    rows = ([column.cell(line) for column in columns] for line in lines)
    return [Heading(column.title for column in columns), *rows]


def _filled(table: Sequence[Sequence[Value]]) -> list[list[Value]]:
    """The table without its empty columns."""
    header, *body = table
    kept = [column for column in range(len(header)) if any(row[column] is not None for row in body)]
    return [Heading(header[column] for column in kept), *([row[c] for c in kept] for row in body)]


def _summary(handout: Handout) -> list[list[Value]]:
    scenario, schedule, money = handout.scenario, handout.schedule, money_unit(handout.scenario)
    parts = totals.cost_parts(schedule).items()
    figures: dict[str, Value] = {
        "Customers served": len(scenario.customers) - len(handout.unserved),
        "Not served": len(handout.missed),
        "Skipped at their price": len(handout.skipped) or None,
        "Vehicles": len(schedule.trips),
        titled("Distance", handout.distance_unit): round(schedule.distance, 3),
        "Working time": time_cell(schedule.duration),
        titled("Cost", money): round(schedule.cost, 2),
        **{titled(f"Cost of {name}", money): round(cost, 2) for name, cost in parts},
        titled("Revenue", money): _two_places(totals.revenue(scenario, schedule)),
        titled("Margin", money): _two_places(totals.margin(scenario, schedule)),
        "CO₂ (kg)": _two_places(totals.total_co2(schedule)),
    }
    rows: list[list[Value]] = [Heading([handout.name])]
    rows += [[label, value] for label, value in figures.items() if value is not None]
    if vehicles := [vehicle_row(handout, trip) for trip in schedule.trips]:
        titles = [title for title in vehicles[0] if any(v[title] is not None for v in vehicles)]
        rows += [[], Heading(titles), *([v[title] for title in titles] for v in vehicles)]
    if handout.faults:
        rows.insert(1, Heading([handout.warning]))
        rows += [[], Heading(["Broken rules"])]
        rows += [[text] for text in handout.faults]
    return [*rows, [], [handout.credit]] if handout.credit else rows


def vehicle_row(handout: Handout, trip: Trip) -> dict[str, Value]:
    unit, end = load_unit(handout.scenario), trip.end_depot
    capacity = trip.vehicle.capacity
    row: dict[str, Value] = {
        "Vehicle": trip.name,
        "Depot": trip.depot.id,
        "Stops": len(trip.visits),
        "Leaves": time_cell(trip.start),
        "Ends": time_cell(trip.end),
        "Duration": time_cell(trip.duration),
        titled("Distance", handout.distance_unit): round(trip.distance, 3),
        titled("Highest load", unit): round(trip.peak_load, 9),
        # An empty text keeps the column.
        titled("Capacity", unit): "" if capacity is None else capacity,
        titled("Cost", money_unit(handout.scenario)): round(trip.cost, 2),
        "Ends at": end.id if end and end != trip.depot else None,
        "Reloads": len(trip.reloads) if handout.has_rounds else None,
        "Breaks": ", ".join(f"{clock(b.begin)}–{clock(b.end)}" for b in trip.breaks) or None,
    }
    for measure in handout.measures:
        row[titled("Highest load", measure)] = round(trip.extra_peak(measure), 9)
        row[titled("Capacity", measure)] = (trip.vehicle.extra_capacity or {}).get(measure)
    return row | {"CO₂ (kg)": _two_places(totals.co2(trip))}


def _two_places(value: float | None) -> float | None:
    return None if value is None else round(value, 2)
