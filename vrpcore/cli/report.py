"""A plan as a planner reads it."""

from collections.abc import Iterator, Sequence

from rich.cells import cell_len

from vrpcore.evaluate import evaluate
from vrpcore.model import Customer, Objective, Plan, Scenario, Schedule, Trip, Visit
from vrpcore.model.wording import amount, clock, counted, span

_AIMS: dict[Objective, str] = {
    "cost": "the lowest cost",
    "distance": "the shortest distance",
    "duration": "the least time on the road",
    "latest_arrival": "the earliest last visit",
    "longest_route": "the shortest longest route",
}
_WORDY_COLUMNS = ("Stop", "Window", "Details")
_DETAILS_WIDTH = 40


def figure(scenario: Scenario, value: float) -> str:
    """A value of the scenario's objective, in words."""
    if scenario.objective == "latest_arrival":
        return f"last visit at {clock(scenario.day_start + value)}"
    if scenario.objective == "distance":
        return _distance(scenario, value)
    if scenario.objective == "cost":
        return f"cost {amount(value)}"
    return f"{span(value)} {'in all' if scenario.objective == 'duration' else 'at the longest'}"


def describe(scenario: Scenario, plan: Plan) -> str:
    """Each vehicle's day, then who is left out, then the totals, where the eye comes to rest."""
    schedule = evaluate(scenario, plan)
    blocks = [list(_day(scenario, trip)) for trip in schedule.trips]
    if plan.unserved:
        reasons = (f"  {plain(entry.customer)}: {entry.reason}" for entry in plan.unserved)
        blocks.append(["Not served", *reasons])
    blocks.append(list(_summary(scenario, plan, schedule)))
    return "\n\n".join("\n".join(block) for block in blocks) + "\n"


def _summary(scenario: Scenario, plan: Plan, schedule: Schedule) -> Iterator[str]:
    total = len(scenario.customers)
    share = f"{total - len(plan.unserved):,} of " if plan.unserved else ""
    title = f"{plain(scenario.name)}: " if scenario.name else ""
    fleet = counted(len(schedule.trips), "vehicle")
    yield f"{title}{share}{counted(total, 'customer')} served by {fleet}."
    if schedule.trips:
        yield (
            f"Cost {amount(schedule.cost)}, {_distance(scenario, schedule.distance)}, "
            f"{span(schedule.duration)} in all. Longest route {span(schedule.longest_route)}; "
            f"last visit at {clock(scenario.day_start + schedule.latest_arrival)}."
        )
    proof = ""
    if plan.status == "optimal":
        proof = " It is proved optimal."
    elif plan.lower_bound is not None:
        proof = f" No plan that serves everyone beats {figure(scenario, plan.lower_bound)}."
    aim = _AIMS[scenario.objective]
    yield f"Planned for {aim}, by the method '{plan.method}' in {plan.seconds:.1f} s.{proof}"


def _day(scenario: Scenario, trip: Trip) -> Iterator[str]:
    figures = [counted(len(trip.visits), "stop"), _distance(scenario, trip.distance)]
    figures.append(span(trip.duration))
    if trip.peak_load:
        room = "" if trip.vehicle.capacity is None else f" of {amount(trip.vehicle.capacity)}"
        figures.append(f"load up to {amount(trip.peak_load)}{room}")
    yield f"{plain(trip.name)}: {', '.join(figures)}"
    depot = plain(trip.depot.id)
    rows = [{"Stop": depot, "Leave": clock(trip.start), "Aboard": _load(trip.start_load)}]
    rows += [_stop(number, visit) for number, visit in enumerate(trip.visits, 1)]
    if not scenario.open_routes:
        rows.append({"Stop": depot, "Arrive": clock(trip.end)})
    yield from _aligned(rows, [name for name in rows[1] if any(row.get(name) for row in rows)])


def _stop(number: int, visit: Visit) -> dict[str, str]:
    details = ", ".join((visit.customer.details or {}).values())
    return {
        "#": str(number),
        "Stop": plain(visit.customer.id),
        "Arrive": clock(visit.arrive),
        "Wait": span(visit.waiting) if visit.waiting >= 0.5 else "",
        "Leave": clock(visit.leave),
        "Window": _window(visit.customer),
        "Deliver": _load(visit.delivered),
        "Pick up": _load(visit.picked_up),
        "Aboard": _load(visit.load),
        "Details": plain(details[:_DETAILS_WIDTH]) + "…" * (len(details) > _DETAILS_WIDTH),
    }


def _aligned(rows: Sequence[dict[str, str]], names: Sequence[str]) -> Iterator[str]:
    rows = [{name: name for name in names}, *rows]
    widths = {name: max(cell_len(row.get(name, "")) for row in rows) for name in names}
    for row in rows:
        line = ""
        for name, width in widths.items():
            text = row.get(name, "")
            gap = " " * (width - cell_len(text))
            line += "  " + (text + gap if name in _WORDY_COLUMNS else gap + text)
        yield line.rstrip()


def _window(customer: Customer) -> str:
    if customer.latest is None:
        return f"from {clock(customer.earliest)}" if customer.earliest else ""
    return (f"{clock(customer.earliest)}–" if customer.earliest else "by ") + clock(customer.latest)


def _distance(scenario: Scenario, length: float) -> str:
    return f"{length:,.1f} km" if scenario.travel.kind == "sphere" else f"distance {amount(length)}"


def _load(value: float) -> str:
    return amount(value) if value > 1e-9 else ""


def plain(text: str) -> str:
    """Users' text on one line, and with nothing that a terminal would obey."""
    return "".join(letter if letter.isprintable() else " " for letter in text)
