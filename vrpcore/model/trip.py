"""One vehicle's day, as it is really driven. Times are minutes after midnight."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

from vrpcore.messages.formatting import amount, clock, counted
from vrpcore.model.places import Customer, Depot, Window
from vrpcore.model.plan import Work
from vrpcore.model.shipment import Shipment
from vrpcore.model.vehicle import Vehicle

Loads = Mapping[str, float]
"""Amounts by the name of a further measure of load."""


@dataclass(frozen=True, slots=True)
class Visit:
    """One stop. After `begin` come unloading, loading, reshuffling and service, in that order."""

    customer: Customer
    place: int
    """The customer's number in `Scenario.places`."""
    work: Work
    distance: float
    """The length of the leg that ends here."""
    driving: float
    arrive: float
    begin: float
    unloading: float
    loading: float
    reshuffling: float
    leave: float
    delivered: float
    picked_up: float
    deliveries_aboard: float
    pickups_aboard: float
    window: Window = (0, None)
    """The one that the visit meets, or else the last."""
    parking: float = 0
    """Minutes just before `arrive`. Neither they nor breaks are part of `driving`."""
    resting: float = 0
    """Minutes of break between `arrive` and `begin`."""
    shipment: Shipment | None = None
    """What is collected here, if the customer is its sender, or else handed over."""
    shipments_aboard: float = 0
    extra_aboard: Loads = field(default_factory=dict)
    """As `load`, in each further measure."""

    @property
    def waiting(self) -> float:
        return self.begin - self.arrive - self.resting

    @property
    def load(self) -> float:
        """What is aboard when the vehicle leaves."""
        return self.deliveries_aboard + self.pickups_aboard + self.shipments_aboard


@dataclass(frozen=True, slots=True)
class Reload:
    """A return to the depot between two rounds."""

    before: int
    """The position in `Trip.visits` of the next round's first visit."""
    distance: float
    """The length of the leg that ends here."""
    driving: float
    arrive: float
    begin: float
    end: float
    leave: float
    """After `end`, if the next round's goods are not ready by then."""
    load: float
    """What is aboard when the vehicle leaves: the next round's deliveries."""
    extra_aboard: Loads


@dataclass(frozen=True, slots=True)
class TakenBreak:
    """A break, as it is taken."""

    number: int
    """Its position in the vehicle's `breaks`."""
    begin: float
    end: float
    after: int
    """How many visits and reloads lie before it."""
    where: Literal["leaving", "road", "arrived"]
    """At the place before, somewhere on the way, or at the place after."""


@dataclass(frozen=True, slots=True)
class Trip:
    """One vehicle's day."""

    name: str
    """The route's own name, or the vehicle's kind and its number among that kind: "Van 2"."""
    vehicle: Vehicle
    depot: Depot
    place: int
    """The depot's number in `Scenario.places`."""
    start: float
    end: float
    start_load: float
    visits: tuple[Visit, ...]
    distance_back: float
    departure: float = 0
    """When it drives off: after `start`, if the first round's goods are not ready by then."""
    end_depot: Depot | None = None
    """Where it drives after its last visit; `None` if the route is open."""
    end_place: int | None = None
    extra_start_load: Loads = field(default_factory=dict)
    reloads: tuple[Reload, ...] = ()
    breaks: tuple[TakenBreak, ...] = ()
    number: int = 1
    """Which vehicle of its kind it is."""

    def __repr__(self) -> str:
        stops, times = counted(len(self.visits), "stop"), f"{clock(self.start)}–{clock(self.end)}"
        return f"<Trip {self.name!r}: {stops}, {times}, distance {amount(self.distance)}>"

    @property
    def activities(self) -> list[Visit | Reload | TakenBreak]:
        """Visits, reloads and breaks in the order in which they begin."""
        found: list[Visit | Reload | TakenBreak] = list(self.visits)
        for reload in reversed(self.reloads):
            found.insert(reload.before, reload)
        for rest in reversed(self.breaks):
            found.insert(rest.after, rest)
        return found

    @property
    def rounds(self) -> list[tuple[Visit, ...]]:
        """The visits, cut at each reload."""
        cuts = [0, *(reload.before for reload in self.reloads), len(self.visits)]
        return [self.visits[first:end] for first, end in pairwise(cuts)]

    @property
    def places(self) -> list[int]:
        """Everywhere it goes, in order, by the numbers in `Scenario.places`."""
        found = [p for visits in self.rounds for p in (self.place, *(v.place for v in visits))]
        return found if self.end_place is None else [*found, self.end_place]

    @property
    def delivered(self) -> float:
        """What all its rounds take from the depot's stock."""
        return self.start_load + sum(reload.load for reload in self.reloads)

    @property
    def distance(self) -> float:
        to_reloads = sum(reload.distance for reload in self.reloads)
        return sum(visit.distance for visit in self.visits) + self.distance_back + to_reloads

    @property
    def duration(self) -> float:
        return self.end - self.start

    @property
    def peak_load(self) -> float:
        return max(self.start_load, *(stop.load for stop in self.visits + self.reloads))

    def extra_peak(self, measure: str) -> float:
        """As `peak_load`, in a further measure."""
        aboard = self.extra_start_load, *(stop.extra_aboard for stop in self.visits + self.reloads)
        return max(loads.get(measure, 0.0) for loads in aboard)

    @property
    def distance_cost(self) -> float:
        return _charge(self.vehicle.distance_cost, self.distance)

    @property
    def time_cost(self) -> float:
        return _charge(self.vehicle.time_cost, self.duration) / 60

    @property
    def cost(self) -> float:
        return self.vehicle.fixed_cost + self.distance_cost + self.time_cost


def _charge(rate: float, used: float) -> float:
    """A leg without a road is endless, and 0 × ∞ would be no number."""
    return rate * used if rate else 0.0
