"""A plan's figures, and where it comes from."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from vrpcore.display.messages import worded
from vrpcore.display.wording import (
    MEASURES,
    distance_unit,
    money,
    objective_text,
    proof_text,
    rounded,
)
from vrpcore.evaluation.faults import in_units
from vrpcore.io.contacts import names_of, with_names
from vrpcore.io.exports import totals
from vrpcore.messages.formatting import clock, counted, listed, span
from vrpcore.model import TOLERANCE, Fault, Objective, Schedule, Trip
from vrpcore.model.units import load_unit, money_text, money_unit, titled
from vrpcore.whatif.runs import Run


@dataclass(frozen=True)
class Figure:
    label: str
    value: float
    text: str
    write: Callable[[float], str]
    """Writes a difference in this figure."""

    def against(self, base: "Figure") -> str:
        """The difference with its sign; empty where there is none to speak of."""
        change = self.value - base.value
        size = self.write(abs(change))
        same = not 1e-6 <= abs(change) < math.inf or size == "0 min"
        return "" if same else f"{'+' if change > 0 else '-'}{size}"


def figures_of(run: Run) -> dict[str, Figure]:
    """Every figure that its scenario has. The five aims go by their objectives' names."""
    schedule, unit, size = run.schedule, distance_unit(run.scenario), len(run.scenario.customers)
    served, vehicles = size - len(schedule.unserved), len(schedule.trips)
    share = f"{served:,}" + (f" of {size:,}" if served < size else "")
    skipped, missed = len(schedule.skipped), len(schedule.missed)
    revenue, co2 = totals.revenue(run.scenario, schedule), totals.total_co2(schedule)

    def aim(name: Objective, write: Callable[[float], str]) -> Figure:
        value = getattr(schedule, name)
        return Figure(MEASURES[name], value, write(value), write)

    last_visit = clock(run.last_visit) if vehicles else "none"
    figures = {
        "served": Figure("Served", served, share, rounded),
        "vehicles": Figure("Vehicles", vehicles, rounded(vehicles), rounded),
        "cost": aim("cost", partial(money, run.scenario)),
        "distance": aim("distance", lambda value: f"{rounded(value)} {unit}"),
        "duration": aim("duration", span),
        "longest_route": aim("longest_route", span),
        "latest_arrival": Figure(MEASURES["latest_arrival"], run.last_visit, last_visit, span),
    }
    if any(map(run.scenario.may_skip, run.scenario.customers)):
        figures["skipped"] = Figure("Skipped at a price", skipped, f"{skipped:,}", rounded)
        figures["missed"] = Figure("Not served", missed, f"{missed:,}", rounded)
    if broken := len(schedule.faults):
        figures["broken"] = Figure("Broken rules", broken, f"{broken:,}", rounded)
    if revenue is not None:
        write = figures["cost"].write
        figures["revenue"] = Figure("Revenue", revenue, write(revenue), write)
        margin = revenue - schedule.cost
        figures["margin"] = Figure("Margin", margin, write(margin), write)
    if co2 is not None:
        partly = any(trip.vehicle.co2 is None for trip in schedule.trips)
        figures["co2"] = Figure("CO₂ (kg)", co2, "at least " * partly + rounded(co2), rounded)
    return figures | _rates(run)


def _rates(run: Run) -> dict[str, Figure]:
    """They leave out the price of skipped customers, who are neither a stop nor a load."""
    scenario, schedule = run.scenario, run.schedule
    visits = [visit for trip in schedule.trips for visit in trip.visits]
    shipped = (v.shipment.load for v in visits if v.shipment and v.shipment.sender == v.customer.id)
    load = math.fsum(visit.delivered + visit.picked_up for visit in visits) + math.fsum(shipped)
    sizes = {"per_stop": ("stop", len(visits)), "per_unit": (load_unit(scenario) or "unit", load)}
    cost, write = schedule.cost - schedule.skip_cost, partial(money_text, scenario)
    return {
        name: Figure(f"Cost per {what}", cost / size, write(cost / size), write)
        for name, (what, size) in sizes.items()
        if size and math.isfinite(cost)
    }


def kind_rows(run: Run) -> list[dict[str, Any]]:
    """The totals of each kind of vehicle that is used."""
    scenario, schedule, unit = run.scenario, run.schedule, money_unit(run.scenario)
    brought = list(zip(schedule.trips, totals.trip_revenues(schedule), strict=True))
    rows = []
    for kind in scenario.vehicles:
        if not (trips := [trip for trip in schedule.trips if trip.vehicle.id == kind.id]):
            continue
        distance, cost = math.fsum(t.distance for t in trips), math.fsum(t.cost for t in trips)
        row: dict[str, Any] = {
            "Kind": kind.id,
            "Vehicles": len(trips),
            "Stops": sum(len(trip.visits) for trip in trips),
            f"Distance ({distance_unit(scenario)})": distance,
            titled("Cost", unit): cost,
        }
        if totals.revenue_is_given(scenario):
            revenue = math.fsum(value for trip, value in brought if trip.vehicle.id == kind.id)
            row |= {titled("Revenue", unit): revenue, titled("Margin", unit): revenue - cost}
        if totals.total_co2(schedule) is not None:
            row["CO₂ (kg)"] = None if kind.co2 is None else kind.co2 * distance
        rows.append(row)
    return rows


def figure_rows(runs: Mapping[str, Run]) -> Mapping[str, Sequence[str]]:
    """Each figure of several runs, with its difference from the first."""
    every, rows = [figures_of(run) for run in runs.values()], defaultdict(list)
    for name, label in {n: f.label for figures in every for n, f in figures.items()}.items():
        for figures in every:
            figure, first = figures.get(name), every[0].get(name)
            change = figure.against(first).replace("-", "−") if figure and first else ""
            lacking = "0" * (name == "broken")
            rows[label].append(figure.text + (change and f"  ({change})") if figure else lacking)
    return rows


def provenance(run: Run) -> str:
    """Where a plan comes from, and what is proved about it."""
    plan = run.plan
    source = {
        "saved": "A saved plan, checked against the rules.",
        "opened": "An opened plan, checked against the rules.",
        "today": "Today's routes, as the list has them.",
        "first": "A first plan, made while the solver was compiling. Solve again to improve it.",
        "edited": "Edited by hand, and checked against the rules.",
        "fitted": "The earlier routes, fitted to the changed data.",
        "live": "The best plan so far.",
        "stopped": f"Stopped after {plan.seconds:.1f} s, with the best plan until then.",
        "solved": f"Solved in {plan.seconds:.1f} s.",
    }[run.origin] + _holds(run)
    proof, bound = proof_text(run), plan.lower_bound
    if proof and bound and plan.objective > bound + TOLERANCE:
        proof += f": no plan can beat {objective_text(run.scenario, bound)}"
    return f"{source} Its {proof}." if proof else source


def _holds(run: Run) -> str:
    routes = run.plan.routes
    locked, pinned = sum(r.locked for r in routes), sum(s.pinned for r in routes for s in r.stops)
    kinds = {"locked route": locked, "pinned stop": pinned}
    parts = [counted(number, noun) for noun, number in kinds.items() if number]
    return f" It has {' and '.join(parts)}." if parts else ""


def cost_sentence(run: Run) -> str:
    """Empty if the vehicles' costs are all that there is."""
    scenario, parts = run.scenario, totals.cost_parts(run.schedule)
    shares = (f"{money_text(scenario, cost)} for {name}" for name, cost in parts.items())
    whole = money_text(scenario, run.schedule.cost)
    return f"The cost of {whole} is {listed(shares, quote='', width=200)}." * bool(parts)


def fault_texts(run: Run, faults: Iterable[Fault]) -> list[str]:
    messages = [in_units(run.scenario, fault) for fault in faults]
    names = names_of(run.scenario) if messages else {}
    return [worded(with_names(message, names)) for message in messages]


def cost_parts(schedule: Schedule) -> dict[str, float]:
    """They add up to its cost."""
    others = {"Depots used": schedule.depot_cost, "Skipped customers": schedule.skip_cost}
    return trip_cost_parts(schedule.trips) | others


def trip_cost_parts(trips: Sequence[Trip]) -> dict[str, float]:
    return {
        "Vehicles used": sum(trip.vehicle.fixed_cost for trip in trips),
        "Distance": sum(trip.distance_cost for trip in trips),
        "Time": sum(trip.time_cost for trip in trips),
    }
