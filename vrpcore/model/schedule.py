"""What really happens when a plan is driven."""

import math
from dataclasses import dataclass

from vrpcore.messages.formatting import amount, counted, span
from vrpcore.model.places import Customer
from vrpcore.model.scenario import Objective
from vrpcore.model.score import Score
from vrpcore.model.trip import Trip


@dataclass(frozen=True, slots=True)
class Fault:
    """A broken rule."""

    rule: str
    """One of unknown, visits, start, window, road, capacity, close, duration, count, stock, shift,
    distance, stops, skills, vehicle, reloads, shipment, break."""
    message: str
    trip: str | None = None
    customer: str | None = None
    excess: float = 0
    """By how much the limit is passed, in the limit's own unit."""


@dataclass(frozen=True, slots=True)
class Schedule:
    """A plan's trips, its totals under all five objectives, and every rule that it breaks."""

    trips: tuple[Trip, ...]
    unserved: tuple[Customer, ...]
    faults: tuple[Fault, ...]
    stock_used: dict[str, float]
    minimises: Objective
    cost: float
    distance: float
    duration: float
    latest_arrival: float
    longest_route: float
    skipped: tuple[Customer, ...] = ()
    """Those of `unserved` who are left out at their price."""
    depot_cost: float = 0
    """The part of `cost` that is the fixed cost of the depots in use."""
    skip_cost: float = 0
    """The part of `cost` that is the price of `skipped`."""

    def __repr__(self) -> str:
        """A summary, since a notebook would show every field of every visit."""
        stops = sum(len(trip.visits) for trip in self.trips)
        return (
            f"<Schedule: {counted(len(self.trips), 'trip')}, {counted(stops, 'stop')}, "
            f"{len(self.unserved):,} unserved, {counted(len(self.faults), 'fault')}, "
            f"cost {amount(self.cost)}, distance {amount(self.distance)}, {span(self.duration)}>"
        )

    def faults_at(self, trip: str | None, customer: str | None = None) -> list[Fault]:
        """Those of one stop; without a customer, the route's own; without either, the fleet's."""
        trips = (trip, None) if customer else (trip,)
        return [f for f in self.faults if f.trip in trips and f.customer == customer]

    @property
    def missed(self) -> tuple[Customer, ...]:
        """Those who had to be served and are not."""
        skipped = {customer.id for customer in self.skipped}
        return tuple(customer for customer in self.unserved if customer.id not in skipped)

    @property
    def objective(self) -> float:
        value: float = getattr(self, self.minimises)
        return value

    @property
    def score(self) -> Score:
        missed = math.fsum(customer.priority for customer in self.missed)
        return Score.of(len(self.faults), missed, self.objective, self.cost)

    @property
    def rank(self) -> tuple[float, float, float]:
        """The score in the three parts in which it was released."""
        broken, missed, objective, cost = self.score
        return math.inf if broken else missed, objective, cost
