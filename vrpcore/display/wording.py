"""The words and units that all pages share."""

import math

from vrpcore.messages.formatting import amount, clock, counted, span
from vrpcore.model import Objective, Scenario, Travel, Work
from vrpcore.model.fields import described
from vrpcore.model.travel import KIND_OF_FIELD
from vrpcore.model.units import money_text, money_unit, titled
from vrpcore.travel import units
from vrpcore.whatif.runs import Run

METHOD_NAMES = {
    "search": "Search",
    "exact": "Exact",
    "mip": "Integer model",
    "columns": "Column generation",
    "gamp": "Genetic algorithm (GAMP)",
    "dethloff": "Dethloff",
    "wade-salhi": "Wade and Salhi",
    "savings": "Savings alone",
    "three-stage": "Three stages",
    "zones": "Zones",
    "zones-symmetric": "Zones, symmetric",
}
OBJECTIVE_NAMES = {
    "cost": "Lowest cost",
    "distance": "Shortest distance",
    "duration": "Least working time",
    "latest_arrival": "Earliest last visit",
    "longest_route": "Shortest longest route",
}
CHOICES = {
    "objective": OBJECTIVE_NAMES,
    "travel.rounding": {
        "none": "Exact",
        "nearest": "To whole numbers",
        "tenths_down": "Down to tenths",
    },
}
"""The words for the values of each field that is a choice, by its path."""
WORK_NAMES: dict[Work, str] = {"both": "", "delivery": "delivery only", "pickup": "pick-up only"}
MEASURES: dict[Objective, str] = {
    "cost": "Cost",
    "distance": "Distance",
    "duration": "Working time",
    "latest_arrival": "Last visit",
    "longest_route": "Longest route",
}


def distance_unit(scenario: Scenario) -> str:
    """Kilometres where places have a latitude and a longitude; else the data's own unit."""
    return units.distance_unit(scenario) or "units"


def travel_fields(scenario: Scenario) -> dict[str, str]:
    """The labels of the fields that this scenario's travel makes use of."""
    travel = scenario.travel
    own = {n: f.label for n, f in described(Travel).items() if KIND_OF_FIELD.get(n) == travel.kind}
    return own if travel.duration else {"speed": f"Speed ({distance_unit(scenario)}/h)"} | own


def distances_text(scenario: Scenario) -> str:
    """Where the distances come from, for places on a map."""
    if scenario.travel.roads:
        return "Distances and times are those of the roads."
    return "Distances are estimated from straight lines." * (scenario.travel.kind == "sphere")


def rounded(value: float) -> str:
    """A total, to about four digits. It is endless if a route has a leg without a road."""
    if not math.isfinite(value):
        return "endless"
    return amount(round(value, 0 if abs(value) >= 1000 else 1) if abs(value) >= 10 else value)


def money(scenario: Scenario, value: float) -> str:
    """A total in the scenario's currency. Like all that has a user's unit, it needs escaping."""
    if not money_unit(scenario) or not math.isfinite(value):
        return rounded(value)
    return money_text(scenario, round(value) if abs(value) >= 1000 else value)


def objective_text(scenario: Scenario, value: float) -> str:
    """A value of the scenario's objective, with its unit: "14:20", "312 km"."""
    match scenario.objective:
        case "cost":
            return money(scenario, value)
        case "distance":
            return f"{rounded(value)} {distance_unit(scenario)}"
        case "latest_arrival":
            return clock(scenario.day_start + value)
    return span(value)


def size_of(scenario: Scenario, difference: float) -> str:
    """A difference in the scenario's objective, with its unit."""
    size = abs(difference)
    if scenario.objective in ("cost", "distance"):
        return objective_text(scenario, size)
    return span(size) if size >= 0.1 else f"{max(60 * size, 0.1):.1f} s"


def aim_title(scenario: Scenario) -> str:
    """Heads an axis or a column of the objective's own values."""
    match scenario.objective:
        case "cost":
            return titled("Cost", money_unit(scenario))
        case "distance":
            return f"Distance ({distance_unit(scenario)})"
        case "latest_arrival":
            return "Until the last visit (min)"
    return f"{MEASURES[scenario.objective]} (min)"


def gap_text(objective: float, bound: float) -> str:
    """How far a plan can be from the optimum, rounded up. `bound` is more than 0."""
    gap = max(100 * (objective / bound - 1), 0)
    scale = 100 if gap < 1 else 10 if gap < 10 else 1
    return f"at most {math.ceil(gap * scale - 1e-7) / scale:,g}% above the best possible"


def proof_text(run: Run) -> str:
    """What is proved, and of which figure: "cost is at most 2% above the best possible"."""
    plan, figure = run.plan, MEASURES[run.scenario.objective].lower()
    if plan.status == "optimal":
        return f"{figure} is proved to be the best possible"
    if plan.status == "partial" or not plan.lower_bound:
        return ""
    figure = "time to the last visit" if run.scenario.objective == "latest_arrival" else figure
    return f"{figure} is {gap_text(plan.objective, plan.lower_bound)}"


def summary(run: Run) -> str:
    """A plan in one line."""
    scenario, schedule = run.scenario, run.schedule
    parts = [
        counted(len(schedule.trips), "vehicle"),
        f"{rounded(schedule.distance)} {distance_unit(scenario)}",
        f"last visit {clock(run.last_visit)}",
        f"cost {money(scenario, schedule.cost)}",
    ]
    parts += [counted(len(schedule.faults), "broken rule")] * bool(schedule.faults)
    parts += [f"{len(schedule.missed):,} not served"] * bool(schedule.missed)
    return " · ".join(parts + [f"{len(schedule.skipped):,} skipped"] * bool(schedule.skipped))
