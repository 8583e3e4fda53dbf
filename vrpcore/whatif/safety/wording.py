"""A plan's risk in a planner's words, as plain text for the terminal, the page and the report."""

import math

from vrpcore.evaluation.simulation import Risk
from vrpcore.io.contacts import name_and_id
from vrpcore.messages.formatting import clock, counted, window
from vrpcore.model import Schedule, Visit

_MOST_AT_RISK = 10
_PROMISE_MINUTES = 5


def chance(share: float) -> str:
    """Only what always or never happened is 100% or 0%."""
    if 0 < share < 0.01 or 0.99 < share < 1:
        return "under 1%" if share < 0.5 else "over 99%"
    return f"{share:.0%}"


def percent(share: float) -> str:
    return f"{100 * share:.4g}%"


def sentence(risk: Risk, schedule: Schedule) -> str:
    if all(visit.window[1] is None for trip in schedule.trips for visit in trip.visits):
        return "No stop has a latest time, so no window can be missed."
    text = f"The chance of a day without a missed window is {chance(risk.on_time)}."
    if worst := at_risk(risk):
        name = stop_rows(risk, schedule)[worst[0]]["Customer"]
        text += f" Most at risk is {name}, late on {chance(risk.late[worst[0]])} of days."
    return text


def notes(risk: Risk, schedule: Schedule) -> list[str]:
    runs = f"{counted(risk.runs, 'run')} with times that vary by {percent(risk.spread)}"
    found = [f"Noise: ±{100 * risk.margin:.1f} percentage points, from {runs}."]
    if risk.overtime:
        found.append(f"On {chance(risk.overtime)} of days a vehicle ends after its hours.")
    if missed := len(schedule.missed):
        found.append(f"That does not count {counted(missed, 'customer')} whom the plan leaves out.")
    return found


def at_risk(risk: Risk) -> list[str]:
    """The customers who are most often late, the worst first."""
    names = sorted(filter(risk.late.get, risk.late), key=lambda name: -risk.late[name])
    return names[:_MOST_AT_RISK]


def stop_rows(risk: Risk, schedule: Schedule) -> dict[str, dict[str, str]]:
    """By customer, in the order of the routes."""
    first: dict[str, tuple[str, Visit]] = {}
    for trip in schedule.trips:
        for visit in trip.visits:
            name = visit.customer.id
            if name not in first or visit.begin < first[name][1].begin:
                first[name] = trip.name, visit
    return {
        name: {
            "Customer": name_and_id(visit.customer),
            "Vehicle": vehicle,
            "Window": window(*visit.window),
            "Planned": clock(visit.begin),
            "Tell the customer": _promise(*risk.arrivals[name]),
            "Late": chance(risk.late[name]),
        }
        for name, (vehicle, visit) in first.items()
    }


def _promise(first: float, last: float) -> str:
    begin = math.floor(round(first / _PROMISE_MINUTES, 6)) * _PROMISE_MINUTES
    end = math.ceil(round(last / _PROMISE_MINUTES, 6)) * _PROMISE_MINUTES
    return clock(begin) + f"–{clock(end)}" * (end > begin)
