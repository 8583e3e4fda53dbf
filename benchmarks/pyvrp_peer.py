"""A scenario solved by PyVRP, with its default settings."""

from typing import Any

import numpy as np
import pyvrp
from numpy.typing import NDArray
from pyvrp.stop import MaxRuntime

from vrpcore import Plan, Route, Scenario, Stop
from vrpcore.travel import distance_matrix, minutes_matrix

_FINEST_SCALE = 10_000


def covers(scenario: Scenario) -> bool:
    other_rules = (
        scenario.traffic,
        scenario.reshuffle,
        scenario.split_visits,
        scenario.open_routes,
        any(depot.stock is not None for depot in scenario.depots),
        any(vehicle.time_cost for vehicle in scenario.vehicles),
    )
    return scenario.objective in ("cost", "distance") and not any(other_rules)


def solve(scenario: Scenario, seconds: float, seed: int) -> Plan:
    """PyVRP has all of `seconds` for its search: building its data does not count."""
    result = pyvrp.solve(_problem(scenario), MaxRuntime(seconds), seed=seed, collect_stats=False)
    routes = []
    for route in result.best.routes():
        customers = [scenario.customers[visit.idx] for visit in route if visit.is_client()]
        stops = tuple(Stop(customer=customer.id) for customer in customers)
        routes.append(Route(vehicle=scenario.vehicles[route.vehicle_type()].id, stops=stops))
    return Plan(method="pyvrp", routes=tuple(routes))


def _scale(values: NDArray[np.float64]) -> int:
    """PyVRP counts in whole numbers. One factor serves distances, times, loads and money alike,
    so that its penalties keep the balance that they have on the original figures."""
    scale = 1
    while scale < _FINEST_SCALE and not np.allclose(values * scale, np.round(values * scale), 0):
        scale *= 10
    return scale


def _problem(scenario: Scenario) -> Any:
    distance = distance_matrix(scenario)
    np.fill_diagonal(distance, 0)
    minutes = minutes_matrix(scenario, distance)
    np.fill_diagonal(minutes, 0)
    priced = scenario.objective == "cost"
    rates = [vehicle.distance_cost if priced else 1.0 for vehicle in scenario.vehicles]
    profiles = sorted(set(rates))
    amounts = [x for c in scenario.customers for x in (c.delivery, c.pickup, c.service)]
    scale = _scale(np.concatenate([*(rate * distance.ravel() for rate in profiles), amounts]))

    # Needs are rounded up and limits down, so that what PyVRP finds feasible really is.
    def need(value: Any) -> Any:
        return np.ceil(value * scale - 1e-6).astype(np.int64)

    def limit(name: str, value: float | None) -> dict[str, int]:
        return {} if value is None else {name: int(value * scale + 1e-6)}

    homes = {depot.id: number for number, depot in enumerate(scenario.depots)}
    loads = sum(c.delivery + c.pickup for c in scenario.customers)
    clients = [
        pyvrp.Client(
            location=place,
            delivery=[need(np.float64(c.delivery))],
            pickup=[need(np.float64(c.pickup))],
            service_duration=need(np.float64(c.service + c.unload_time + c.load_time)),
            tw_early=need(np.float64(c.earliest)),
            **limit("tw_late", c.latest),
        )
        for place, c in enumerate(scenario.customers, len(homes))
    ]
    vehicles = []
    for vehicle, rate in zip(scenario.vehicles, rates, strict=True):
        home = homes[vehicle.depot]
        opens = need(np.float64(scenario.depots[home].open))
        vehicles.append(
            pyvrp.VehicleType(
                num_available=min(vehicle.count or len(clients), len(clients)),
                capacity=[int((vehicle.capacity or loads + 1) * scale + 1e-6)],
                start_depot=home,
                end_depot=home,
                fixed_cost=round(vehicle.fixed_cost * scale) if priced else 0,
                profile=profiles.index(rate),
                tw_early=opens,
                start_late=opens,
                **limit("tw_late", scenario.depots[home].close),
                **limit("shift_duration", vehicle.max_duration),
            )
        )
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(place.x or 0, place.y or 0) for place in scenario.places],
        clients=clients,
        depots=[pyvrp.Depot(location=home) for home in homes.values()],
        vehicle_types=vehicles,
        distance_matrices=[np.round(distance * r * scale).astype(np.int64) for r in profiles],
        duration_matrices=[need(minutes)] * len(profiles),
    )
