"""A report's figures as a workbook, with numbers as numbers."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import Any

from vrpcore.display.figures import cost_parts
from vrpcore.display.report import tables
from vrpcore.display.report.contents import Report
from vrpcore.display.report.section import Rows
from vrpcore.display.runs_table import run_rows
from vrpcore.io.exports.handout import Handout
from vrpcore.io.exports.tables import line_rows, vehicle_row
from vrpcore.io.sheets.writing import Heading, TwoPlaces, Value, write_workbook
from vrpcore.model.units import money_unit, titled
from vrpcore.travel.units import map_credit

_MOST_ROWS = 1_000_000
"""A sheet of Excel's takes hardly more."""
_FIGURE = re.compile(r"[-+]?(0|[1-9]\d{0,2}(,\d{3})*)(\.\d+)?")


def as_workbook(report: Report) -> bytes:
    unit = money_unit(report.scenario)
    sheets = [(title, _sheet(rows[:_MOST_ROWS])) for title, rows in _of_runs(report)]
    sheets[1:1] = [
        (title.strip() or section.title, _sheet(rows, unit))
        for section in report.sections
        for title, rows in section.tables.items()
    ]
    return write_workbook([("Summary", _summary(report)), *(s for s in sheets if s[1])])


def _summary(report: Report) -> list[list[Value]]:
    texts = [f"{name}: {verdict}" for name, verdict in report.verdicts().items()]
    lines = [*report.conclusion.splitlines(), report.date.isoformat(), ""]
    rows: list[list[Value]] = [Heading([report.title])]
    rows += ([line] for line in lines)
    rows += [Heading(["Cost rates"]), *_sheet(tables.rate_rows(report.scenarios)), []]
    rows += ([text] for text in (*texts, report.noise_note()) if text)
    for section in report.sections:
        rows += [[], Heading([section.title])]
        rows += ([text] for text in (section.sentence, *section.notes) if text)
    return [*rows, [], [map_credit(*report.scenarios)]]


def _of_runs(report: Report) -> Iterator[tuple[str, Rows]]:
    if not (runs := report.runs):
        return
    unit, rows = money_unit(report.scenario), run_rows(runs, report.noise)
    for row, (name, run) in zip(rows, runs.items(), strict=True):
        parts = cost_parts(run.schedule).items()
        row |= {titled(f"Cost of {part.lower()}", unit): cost or None for part, cost in parts}
        row["Asked"] = "; ".join(report.questions.get(name, ()))
    yield "Runs", rows
    yield "What changed", tables.change_rows(runs)
    yield "Added and removed", tables.customer_rows(runs)
    yield "Kinds of vehicle", tables.kinds_of_runs(runs)
    plans = {name: Handout(run.scenario, run.plan) for name, run in runs.items()}
    trips = ((name, each, trip) for name, each in plans.items() for trip in each.schedule.trips)
    yield "Vehicles", [{"Run": name} | vehicle_row(each, trip) for name, each, trip in trips]
    yield "Stops", [{"Run": n} | row for n, each in plans.items() for row in line_rows(each, "Run")]


def _sheet(rows: Rows, unit: str | None = None) -> list[list[Value]]:
    """With the `unit` of money, a column of figures that were written as text becomes numbers."""
    heads, columns = [], []
    for number, (head, cells) in enumerate(tables.columns_of(rows).items()):
        numbers = _as_numbers(cells, unit) if unit is not None and number else None
        in_money = numbers and unit and any(unit in (cell or "") for cell in cells)
        heads.append(titled(head, unit or "") if in_money else head)
        columns.append(numbers or list(map(_finite, cells)))
    return [Heading(heads), *map(list, zip(*columns, strict=True))] if heads else []


def _as_numbers(cells: Sequence[Any], unit: str) -> list[Value] | None:
    if not all(cell is None or isinstance(cell, str) for cell in cells):
        return None
    texts = [(cell or "").replace(unit, "", 1).strip() for cell in cells]
    if not all(_FIGURE.fullmatch(text) for text in texts if text):
        return None
    return [float(text.replace(",", "")) if text else None for text in texts]


def _finite(cell: Any) -> Any:
    if not isinstance(cell, float):
        return cell
    if not math.isfinite(cell):
        return None
    cell = float(cell)
    # What has been worked out has all its digits; what was given or rounded is shown as it is.
    return cell if round(cell, 7) == cell else TwoPlaces(cell)
