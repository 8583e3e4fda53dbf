"""A plan as tables: its vehicles, and one vehicle's stops in clock times."""

from collections.abc import Mapping
from typing import Any

from vrpcore.display.figures import kind_rows
from vrpcore.display.wording import WORK_NAMES, distance_unit
from vrpcore.io.exports import totals
from vrpcore.io.exports.lines import Goods, Line, day_lines, with_faults
from vrpcore.messages.formatting import clock, span
from vrpcore.model import Trip
from vrpcore.model.units import load_unit, load_units, money_unit, titled
from vrpcore.ui.widgets.controls import table
from vrpcore.whatif.runs import Run

_SPARSE = ("Window", "Note", "Broken rule", "Broken rules")
_RULES = {"close": "closing time", "duration": "working time", "road": "no road"}
"""A fault's rule in a planner's words, where they differ."""


def vehicles(run: Run) -> None:
    _show([_vehicle(run, trip) for trip in run.schedule.trips])
    given = totals.revenue_is_given(run.scenario) or totals.total_co2(run.schedule) is not None
    if given and len(run.scenario.vehicles) > 1:
        table(kind_rows(run))


def _vehicle(run: Run, trip: Trip) -> dict[str, Any]:
    scenario, end, co2 = run.scenario, trip.end_depot, totals.co2(trip)
    broken = dict.fromkeys(
        _RULES.get(f.rule, f.rule) for f in run.schedule.faults if f.trip == trip.name
    )
    return {
        "Vehicle": trip.name,
        "Broken rules": ", ".join(broken),
        "Depot": trip.depot.id,
        "Ends at": end.id if end and end != trip.depot else "",
        "Stops": len(trip.visits),
        "Reloads": len(trip.reloads),
        "Leaves": clock(trip.start),
        "Break": ", ".join(clock(rest.begin) for rest in trip.breaks),
        "Ends": clock(trip.end),
        "Working time": span(trip.duration),
        f"Distance ({distance_unit(scenario)})": round(trip.distance, 1),
        titled("Highest load", load_unit(scenario)): round(trip.peak_load, 3),
        **{titled("Highest load", m): round(trip.extra_peak(m), 3) for m in trip.extra_start_load},
        "CO₂ (kg)": co2 and round(co2, 1),
        titled("Cost", money_unit(scenario)): round(trip.cost, 2),
    }


def stops(run: Run, trip: Trip) -> None:
    units = load_units(run.scenario)
    leg = f"Leg ({distance_unit(run.scenario)})"
    lines = with_faults(day_lines(trip), run.scenario, run.schedule)
    _show([_stop(line, units, leg, bool(trip.reloads)) for line in lines])


def _stop(line: Line, units: Mapping[str | None, str], leg: str, in_rounds: bool) -> dict[str, Any]:
    arrive = line.begin if line.arrive is None else line.arrive
    row: dict[str, Any] = {
        "Stop": str(line.number or line.kind.capitalize()),
        "Place": line.title,
        "Id": line.name * (line.name != line.title),
        "Broken rule": " ".join(line.faults),
        "Work": WORK_NAMES[line.work],
        "Arrives": None if arrive is None else clock(arrive),
        "Waits": span(line.waiting) if line.waiting >= 0.05 else "",
        "Leaves": None if line.leave is None else clock(line.leave),
        "Window": line.windows,
    }
    loads = {
        "Delivers": line.handed_over or line.delivery,
        "Picks up": line.collected or line.pickup,
        "Aboard": line.aboard,
    }
    for title, goods in loads.items():
        row |= {titled(title, unit): _amount(goods, name) for name, unit in units.items()}
    note = line.note[:1].lower() + line.note[1:] if line.kind == "break" else line.remark(in_rounds)
    return row | {leg: line.distance and round(line.distance, 2), "Note": note}


def _amount(goods: Goods | None, measure: str | None) -> float | None:
    return None if goods is None else round(goods.of(measure), 3)


def _show(rows: list[dict[str, Any]]) -> None:
    """A table without the columns that say nothing."""
    columns = [name for name in rows[0] if any(row[name] for row in rows)]
    table([{name: row[name] for name in columns} for row in rows], decimals=None, whole=_SPARSE)
