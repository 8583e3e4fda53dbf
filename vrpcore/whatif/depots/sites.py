"""New candidate sites: one at a given point, or several proposed among the customers' places."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from itertools import count

import numpy as np

from vrpcore.model import Depot, InputError, Scenario, Travel, Vehicle
from vrpcore.solvers.facility_location import sample_of
from vrpcore.travel.subsets import traffic_among, travel_among

_RECENTRING_ROUNDS = 10
_POSITION = ("lat", "lon", "x", "y")


@dataclass(frozen=True)
class Terms:
    """What a new site has. Its hours and vehicles are a copy of those of the depot `like`."""

    like: str
    rent: float = 0
    stock: float | None = None


def with_site(
    scenario: Scenario,
    terms: Terms,
    customer: int,
    position: Mapping[str, float] | None = None,
) -> Scenario:
    """A site at this customer's place, or at a `position` near it.

    In a table of distances or of traffic it gets the customer's legs.
    """
    depots, near = scenario.depots, scenario.customers[customer]
    like = next((depot for depot in depots if depot.id == terms.like), None)
    if like is None:
        raise InputError.of("site-like-unknown", name=terms.like)
    name = _unused(f"Site near {near.id}", {depot.id for depot in depots})
    if position is None or scenario.travel.kind == "matrix":
        position = {field: getattr(near, field) for field in _POSITION}
    where = dict.fromkeys(_POSITION) | dict(position)
    site = like.replace(id=name, fixed_cost=terms.rent, stock=terms.stock, **where)
    copies = _copied_fleet(scenario, like, name)
    customers = [
        c.replace(vehicles=[*c.vehicles, *(copies[k].id for k in c.vehicles if k in copies)])
        if c.vehicles
        else c
        for c in scenario.customers
    ]
    rows = list(range(len(scenario.places)))
    rows.insert(len(depots), len(depots) + customer)
    return scenario.replace(
        depots=[*depots, site],
        vehicles=[*scenario.vehicles, *copies.values()],
        customers=customers,
        travel=_adjoining(travel_among(scenario.travel, rows), len(depots), customer),
        traffic=scenario.traffic and traffic_among(scenario.traffic, rows),
    )


def with_proposed_sites(scenario: Scenario, terms: Terms, number: int) -> Scenario:
    """Up to so many more sites, where they bring the customers nearest to a depot."""
    if not (chosen := _medians(scenario, number) if scenario.customers else []):
        raise InputError.of("no-site-to-propose")
    for customer in chosen:
        scenario = with_site(scenario, terms, customer)
    return scenario


def _medians(scenario: Scenario, number: int) -> list[int]:
    """The p-median problem beside today's depots: add greedily, then move each while that helps."""
    sample, distance, _ = sample_of(scenario)
    depots = len(scenario.depots)
    both_ways = (distance + distance.T)[:, depots:]
    finite = np.isfinite(both_ways)
    both_ways[~finite] = 2 * both_ways.max(initial=1, where=finite)
    among = both_ways[depots:]
    np.fill_diagonal(among, 0)
    loads = np.array([max(c.delivery, c.pickup) for c in scenario.customers])[sample]
    # Either the loads or the stops fill a route, so both count.
    weights = 1 + loads / (loads.mean() or 1)
    homes = {kind.depot for kind in scenario.vehicles if kind.count != 0}
    used = [n for n, depot in enumerate(scenario.depots) if depot.id in homes]

    def best_beside(others: list[int]) -> list[int]:
        rows = both_ways[[*used, *(depots + other for other in others)]]
        nearest = rows.min(axis=0, initial=both_ways.max())
        gains = np.maximum(nearest - among, 0) @ weights
        return [int(gains.argmax())] if gains.max() > 0 else []

    chosen: list[int] = []
    for _ in range(number):
        chosen += best_beside(chosen)
    for _ in range(_RECENTRING_ROUNDS * len(chosen)):
        chosen = chosen[1:] + best_beside(chosen[1:])
    return [sample[n] for n in chosen]


def _copied_fleet(scenario: Scenario, like: Depot, site: str) -> dict[str, Vehicle]:
    """By the name of the kind that each is a copy of."""
    taken, copies = {kind.id for kind in scenario.vehicles}, {}
    for kind in scenario.vehicles:
        if kind.depot == like.id:
            name = kind.id.replace(like.id, site) if like.id in kind.id else f"{kind.id} ({site})"
            end = site if kind.end_depot == like.id else kind.end_depot
            copies[kind.id] = kind.replace(id=_unused(name, taken), depot=site, end_depot=end)
            taken.add(copies[kind.id].id)
    return copies


def _adjoining(travel: Travel, site: int, customer: int) -> Travel:
    """No way between the two, whatever the table had on its diagonal."""
    place, tables = site + 1 + customer, {}
    for name in ("distance", "duration"):
        if table := getattr(travel, name):
            rows = list(table)
            for one, other in ((site, place), (place, site)):
                rows[one] = (*rows[one][:other], 0, *rows[one][other + 1 :])
            tables[name] = tuple(rows)
    return travel.model_copy(update=tables)


def _unused(name: str, taken: Collection[str]) -> str:
    names = (name if number == 1 else f"{name} {number}" for number in count(1))
    return next(each for each in names if each not in taken)
