"""Plans made in four ways, all driven under the true speeds. Nothing here draws."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Any

from vrpcore.display.messages import worded
from vrpcore.display.wording import METHOD_NAMES
from vrpcore.examples.traffic import DEPOT_POSITIONS, SIDE
from vrpcore.messages import Message
from vrpcore.model import InputError, Plan, Route, Scenario
from vrpcore.model.rules import RULES, rules_used, without_limits
from vrpcore.model.shift import shifts
from vrpcore.solvers.heuristics.traffic.zones.random_routes import RandomRoutes, random_routes
from vrpcore.solvers.method import PAPERS_RULES, refusal
from vrpcore.travel.speeds import table_of, traffic_of
from vrpcore.ui.papers.studies import Trial
from vrpcore.ui.server.jobs import Job
from vrpcore.whatif.rules import FURTHER_RULES, without_rule
from vrpcore.whatif.runs import Run
from vrpcore.whatif.transforms import with_places

NO_TRAFFIC, SEARCH = "Ignoring traffic", METHOD_NAMES["search"]
ZONE_METHODS = {method: METHOD_NAMES[method] for method in ("zones-symmetric", "zones")}

_AGAINST_REORDERING = (
    RULES - PAPERS_RULES - {"priority", "depot_cost", "skills", "allowed_vehicles", "max_stops"}
)
"""Under the other further rules, a route's stops take as long and may come in any order."""


@dataclass(frozen=True)
class FourPlans:
    runs: dict[str, Run]
    """Their schedules may have faults: that is what ignoring a rule costs."""
    promised: float
    """The working time that the plan which ignores traffic expects."""
    refusals: list[str] = field(default_factory=list)
    random: RandomRoutes | None = None


def four_plans(job: Job[Any], scenario: Scenario, seconds: float) -> FourPlans:
    """The zone methods plan one vehicle, so they reorder each route of the first plan."""
    scenario = scenario.replace(objective="duration")
    ignoring = Trial(scenario.replace(traffic=None), seconds=seconds).run(job).plan
    found = FourPlans({NO_TRAFFIC: Run(scenario, ignoring)}, ignoring.objective)
    further = sorted(rules_used(scenario) & _AGAINST_REORDERING)
    for method, label in ZONE_METHODS.items():
        if further:
            found.refusals.append(worded(Message("uncovered-rule", method=method, rule=further[0])))
            continue
        tours = [one_route(scenario, route) for route in ignoring.routes]
        if refused := next(filter(None, (refusal(method, one) for one in tours)), None):
            found.refusals.append(worded(refused))
            continue
        plans = [Trial(one, method).run(job).plan for one in tours]
        found.runs[label] = Run(scenario, _reordered(ignoring, plans))
    start = min(found.runs.values(), key=lambda run: run.schedule.score).plan
    found.runs[SEARCH] = Trial(scenario, seconds=seconds, start=start).run(job)
    if further:
        return found
    return replace(found, random=random_routes(scenario, ignoring.routes, stopped=job.stop.is_set))


def one_route(scenario: Scenario, route: Route) -> Scenario:
    """One route's stops, named by their positions, with no windows and no limits."""
    scenario = reduce(without_rule, FURTHER_RULES, scenario)
    vehicle = next(kind for kind in scenario.vehicles if kind.id == route.vehicle)
    home = [depot.id for depot in scenario.depots].index(vehicle.depot)
    places = {c.id: place for place, c in enumerate(scenario.customers, len(scenario.depots))}
    visited, customers = [places[stop.customer] for stop in route.stops], []
    for position, (place, stop) in enumerate(zip(visited, route.stops, strict=True)):
        customer = scenario.customers[place - len(scenario.depots)]
        delivery, pickup = customer.amounts(stop.work)
        customers.append(customer.replace(id=str(position), delivery=delivery, pickup=pickup))
    depot = scenario.depots[home]
    alone = with_places(
        scenario,
        [home, *visited],
        flexible_start=False,
        depots=[depot.replace(open=depot.open if route.start is None else route.start, close=None)],
        vehicles=[vehicle.replace(count=1)],
        customers=customers,
    )
    return without_limits(alone, keep={"count"})


def _reordered(plan: Plan, tours: Sequence[Plan]) -> Plan:
    routes, details = [], []
    for route, one in zip(plan.routes, tours, strict=True):
        stop_at = {str(position): stop for position, stop in enumerate(route.stops)}
        routes.append(route.replace(stops=[stop_at[s.customer] for s in one.routes[0].stops]))
        zones = [
            zone | {"customers": [stop_at[name].customer for name in zone["customers"]]}
            for zone in one.details["zones"]
        ]
        details.append({"periods": one.details["periods"], "zones": zones})
    return plan.replace(routes=routes, details={"tours": details})


def at_four_positions(scenario: Scenario, centre: int | None) -> list[Scenario]:
    """The depot at the paper's positions, stretched from its town of 20 by 20 to the customers."""
    if len(scenario.depots) > 1 or scenario.travel.kind == "matrix" or not scenario.customers:
        raise InputError("Moving the depot takes one depot, and distances from coordinates.")
    axes = ("lon", "lat") if scenario.travel.kind == "sphere" else ("x", "y")
    extents = [[getattr(c, axis) for c in scenario.customers] for axis in axes]
    in_papers_town = (scenario.depots[0].x, scenario.depots[0].y) in DEPOT_POSITIONS
    table = table_of(scenario.traffic) if scenario.traffic else None
    moved = []
    for position in DEPOT_POSITIONS:
        where = {
            axis: at if in_papers_town else min(own) + min(at / SIDE, 1) * (max(own) - min(own))
            for axis, at, own in zip(axes, position, extents, strict=True)
        }
        there = scenario.replace(depots=[scenario.depots[0].replace(**where)])
        moved.append(there.replace(traffic=traffic_of(there, table, centre)) if table else there)
    return moved


def first_departure(scenario: Scenario) -> float:
    return min(shift.start for shift in shifts(scenario).values())


def leaving_at(scenario: Scenario, time: float) -> Scenario:
    """Depots' hours and shifts moved, so that the first vehicle may leave then.

    The customers' windows and the drivers' breaks stay.
    """
    delay = time - first_departure(scenario)

    def moved(hour: float | None) -> float | None:
        return hour and max(hour + delay, 0)

    kinds = [
        kind.replace(shift_start=moved(kind.shift_start), shift_end=moved(kind.shift_end))
        for kind in scenario.vehicles
    ]
    depots = [
        depot.replace(open=max(depot.open + delay, 0), close=moved(depot.close))
        for depot in scenario.depots
    ]
    return scenario.replace(
        objective="duration", flexible_start=False, depots=depots, vehicles=kinds
    )
