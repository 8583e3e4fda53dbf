"""A plan as a planner reads it."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from rich.cells import cell_len

from vrpcore.cli.terminal import plain, worded
from vrpcore.evaluation.evaluator import evaluate
from vrpcore.evaluation.faults import in_units
from vrpcore.io.exports import totals
from vrpcore.io.exports.lines import Goods, Line, day_lines
from vrpcore.messages import Message
from vrpcore.messages.formatting import amount, clock, counted, listed, span
from vrpcore.model import Objective, Plan, Scenario, Schedule, Trip
from vrpcore.model.units import load_unit, load_units, money_text, quantity
from vrpcore.travel.units import distance_text, distance_unit, map_credit

_AIMS: dict[Objective, str] = {
    "cost": "the lowest cost",
    "distance": "the shortest distance",
    "duration": "the least time on the road",
    "latest_arrival": "the earliest last visit",
    "longest_route": "the shortest longest route",
}
_TEXT_COLUMNS = ("Stop", "Window", "Note", "Details")
_DETAILS_WIDTH = 40


class _Column(NamedTuple):
    title: str
    measure: str | None = None
    unit: str = ""


_ASIDE = _Column("")
"""Follows a row's last cell, so that a long text widens no column."""


def objective_text(scenario: Scenario, value: float) -> str:
    """A value of the scenario's objective, in words."""
    if scenario.objective == "latest_arrival":
        return f"last visit at {clock(scenario.day_start + value)}"
    if scenario.objective == "distance":
        return distance_text(value, distance_unit(scenario))
    if scenario.objective == "cost":
        return f"cost {_money(scenario, value)}"
    return f"{span(value)} {'in all' if scenario.objective == 'duration' else 'at the longest'}"


def describe(scenario: Scenario, plan: Plan) -> str:
    """Each vehicle's day, then who is left out, and last the totals, which stay on screen."""
    schedule = evaluate(scenario, plan)
    unit = distance_unit(scenario)
    blocks = [list(_route_table(scenario, trip, unit)) for trip in schedule.trips]
    skipped = {customer.id for customer in schedule.skipped}
    for title, paid in (("Skipped at a price", True), ("Not served", False)):
        if entries := [entry for entry in plan.unserved if (entry.customer in skipped) == paid]:
            blocks.append([title, *(plain(f"  {e.customer}: {worded(e.reason)}") for e in entries)])
    if schedule.faults:
        blocks.append(_broken_rules(scenario, schedule))
    blocks.append([*_summary(scenario, schedule, unit), *_provenance(scenario, plan)])
    return _joined(blocks)


def audit(scenario: Scenario, schedule: Schedule) -> str:
    """A line for each vehicle, the totals, and every rule that is broken."""
    unit = distance_unit(scenario)
    routes = [next(_route_table(scenario, trip, unit)) for trip in schedule.trips]
    verdict = _broken_rules(scenario, schedule) if schedule.faults else ["No rule is broken."]
    return _joined([routes, list(_summary(scenario, schedule, unit)), verdict])


def _joined(blocks: Sequence[Sequence[str]]) -> str:
    return "\n\n".join("\n".join(block) for block in blocks if block) + "\n"


def _broken_rules(scenario: Scenario, schedule: Schedule) -> list[str]:
    lines = (plain(f"  {worded(in_units(scenario, fault))}") for fault in schedule.faults)
    return [Message("plan-breaks-rules", count=len(schedule.faults)), *lines]


def _summary(scenario: Scenario, schedule: Schedule, unit: str) -> Iterator[str]:
    total = len(scenario.customers)
    share = f"{total - len(schedule.unserved):,} of " if schedule.unserved else ""
    title = f"{plain(scenario.name)}: " if scenario.name else ""
    left_out = ""
    if schedule.skipped:
        left_out = f"; {len(schedule.skipped):,} skipped at a price"
        left_out += f", {len(schedule.missed):,} not served" * bool(schedule.missed)
    fleet = counted(len(schedule.trips), "vehicle")
    yield f"{title}{share}{counted(total, 'customer')} served by {fleet}{left_out}."
    if schedule.trips:
        yield (
            f"Cost {_money(scenario, schedule.cost)}, {distance_text(schedule.distance, unit)}, "
            f"{span(schedule.duration)} in all. Longest route {span(schedule.longest_route)}; "
            f"last visit at {clock(scenario.day_start + schedule.latest_arrival)}."
        )
    yield from _further_totals(scenario, schedule)


def _provenance(scenario: Scenario, plan: Plan) -> Iterator[str]:
    proof = ""
    if plan.status == "optimal":
        proof = " It is proved optimal."
    elif plan.lower_bound is not None:
        proof = f" No plan that serves everyone beats {objective_text(scenario, plan.lower_bound)}."
    aim = _AIMS[scenario.objective]
    yield f"Planned for {aim}, by the method '{plan.method}' in {plan.seconds:.1f} s.{proof}"
    if credit := map_credit(scenario):
        yield credit


def _further_totals(scenario: Scenario, schedule: Schedule) -> Iterator[str]:
    sentences = []
    if parts := totals.cost_parts(schedule):
        shares = (f"{_money(scenario, cost)} for {name}" for name, cost in parts.items())
        sentences.append(f"The cost is {listed(shares, quote='', width=200)}.")
    if (revenue := totals.revenue(scenario, schedule)) is not None:
        margin = _money(scenario, revenue - schedule.cost)
        sentences.append(f"Revenue {_money(scenario, revenue)}. Margin {margin}.")
    if (co2 := totals.total_co2(schedule)) is not None:
        sentences.append(f"CO2 {amount(co2)} kg.")
    if sentences:
        yield " ".join(sentences)


def _route_table(scenario: Scenario, trip: Trip, unit: str) -> Iterator[str]:
    stops = counted(len(trip.visits), "stop")
    stops += f" in {len(trip.reloads) + 1} rounds" * bool(trip.reloads)
    figures = [stops, distance_text(trip.distance, unit), span(trip.duration)]
    measures, limits = list(trip.extra_start_load), trip.vehicle.extra_capacity or {}
    peaks = [(trip.peak_load, trip.vehicle.capacity, load_unit(scenario))]
    peaks += [(trip.extra_peak(name), limits.get(name), name) for name in measures]
    if fullest := [_share(*peak) for peak in peaks if peak[0]]:
        figures.append(f"load up to {' and '.join(fullest)}")
    yield plain(f"{trip.name}: {', '.join(figures)}")
    units = load_units(scenario)
    yield from _aligned([_row(line, units, bool(trip.reloads)) for line in day_lines(trip)])


def _share(load: float, capacity: float | None, unit: str) -> str:
    if capacity is None:
        return quantity(load, unit)
    return f"{amount(load)} of {quantity(capacity, unit)}"


def _row(line: Line, units: Mapping[str | None, str], in_rounds: bool) -> dict[_Column, str]:
    arrive = line.begin if line.arrive is None else line.arrive
    texts = {
        "#": str(line.number or ""),
        "Stop": {"reload": f"Reload at {line.name}", "break": "Break"}.get(line.kind, line.name),
        "Arrive": "" if arrive is None else clock(arrive),
        "Wait": span(line.waiting) if line.waiting >= 0.5 else "",
        "Leave": "" if line.leave is None else clock(line.leave),
        "Window": line.windows,
    }
    row = {_Column(title): text for title, text in texts.items()}
    loads = {
        "Deliver": line.delivery or line.handed_over,
        "Pick up": line.pickup or line.collected,
        "Aboard": line.aboard,
    }
    for title, goods in loads.items():
        row |= {_Column(title, name, unit): _load(goods, name) for name, unit in units.items()}
    details = ", ".join(filter(None, line.details.values()))
    row[_Column("Note")] = line.remark(in_rounds)
    row[_Column("Details")] = details[:_DETAILS_WIDTH] + "…" * (len(details) > _DETAILS_WIDTH)
    row[_ASIDE] = line.note if line.kind == "break" else ""
    return {column: plain(text) for column, text in row.items()}


def _aligned(rows: Sequence[dict[_Column, str]]) -> Iterator[str]:
    """Without the empty columns. Units stand below the titles, and a title is not repeated."""
    shown = [column for column in rows[0] if column != _ASIDE and any(r[column] for r in rows)]
    before = ["", *(column.title for column in shown)]
    heads = [{c: c.title * (c.title != last) for c, last in zip(shown, before, strict=False)}]
    if any(column.unit for column in shown):
        heads.append({column: plain(column.unit) for column in shown})
    rows = [*heads, *rows]
    widths = {column: max(cell_len(row[column]) for row in rows) for column in shown}
    for row in rows:
        line = ""
        for column, width in widths.items():
            gap = " " * (width - cell_len(row[column]))
            line += "  " + (
                row[column] + gap if column.title in _TEXT_COLUMNS else gap + row[column]
            )
        yield f"{line.rstrip()}  {row.get(_ASIDE, '')}".rstrip()


def _load(goods: Goods | None, measure: str | None) -> str:
    return amount(goods.of(measure)) if goods and goods.of(measure) > 1e-9 else ""


def _money(scenario: Scenario, value: float) -> str:
    return plain(money_text(scenario, value))
