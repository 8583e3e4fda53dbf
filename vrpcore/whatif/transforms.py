"""Changes that touch many fields at once."""

from collections.abc import Collection, Sequence
from functools import reduce
from typing import Any, TypeVar

from vrpcore.model import Customer, Depot, InputError, Scenario, Traffic, Vehicle
from vrpcore.model.fields import described
from vrpcore.model.record import Record
from vrpcore.model.scaling import scaled
from vrpcore.travel import Network
from vrpcore.travel.subsets import traffic_among, travel_among

Loaded = TypeVar("Loaded", bound=Record)


def with_demand(scenario: Scenario, factor: float) -> Scenario:
    """Every delivery, pick-up and shipment times a factor, in every measure."""
    return scenario.replace(
        customers=[with_loads_scaled(customer, factor) for customer in scenario.customers],
        shipments=[with_loads_scaled(shipment, factor) for shipment in scenario.shipments],
    )


def with_loads_scaled(record: Loaded, factor: float) -> Loaded:
    changes: dict[str, Any] = {}
    for field, about in described(type(record)).items():
        if about.kind == "load" and (load := getattr(record, field)):
            changes[field] = scaled(load, factor)
        elif about.of == "load" and (loads := getattr(record, field)):
            changes[field] = {name: scaled(load, factor) for name, load in loads.items()}
    return record.replace(**changes)


def has_loads(scenario: Scenario) -> bool:
    shipped = any(s.load or any((s.extra_load or {}).values()) for s in scenario.shipments)
    return shipped or any(c.delivers or c.picks_up for c in scenario.customers)


def with_speed(scenario: Scenario, factor: float) -> Scenario:
    """All driving faster by a factor. A table of times stays as measured: traffic goes on top."""
    travel = scenario.travel
    if factor <= 0:
        raise InputError.of("standstill")
    if factor == 1:
        return scenario
    if travel.duration is None:
        return scenario.replace(travel=travel.replace(speed=scaled(travel.speed, factor)))
    traffic = scenario.traffic or Traffic(starts=(0,), profiles=((1,),))
    profiles = tuple(tuple(scaled(f, factor) for f in profile) for profile in traffic.profiles)
    # The legs stay as they are, and checking a million of them again would be slow.
    checked = traffic.replace(profiles=profiles, legs=None)
    return scenario.replace(traffic=checked.model_copy(update={"legs": traffic.legs}))


def with_wider_windows(scenario: Scenario, minutes: float) -> Scenario:
    if not has_windows(scenario):
        raise InputError.of("no-windows")
    return scenario.replace(customers=[with_wider_window(c, minutes) for c in scenario.customers])


def with_wider_window(customer: Customer, minutes: float) -> Customer:
    """Each window wider at both ends. Negative minutes narrow it, down to a single moment.

    Windows that come to touch become one.
    """
    if customer.windows:
        return customer.replace(windows=_wider(customer.windows, minutes))
    earliest = max(customer.earliest - minutes, 0) if customer.earliest else 0
    if customer.latest is None:
        return customer.replace(earliest=earliest)
    latest = customer.latest + minutes
    if latest < earliest:
        earliest = latest = max((earliest + latest) / 2, 0)
    return customer.replace(earliest=earliest, latest=latest)


def _wider(windows: Sequence[tuple[float, float]], minutes: float) -> list[tuple[float, float]]:
    found: list[tuple[float, float]] = []
    for opens, closes in windows:
        first, last = max(opens - minutes, 0) if opens else 0, closes + minutes
        if last < first:
            first = last = max((first + last) / 2, 0)
        if found and minutes > 0 and first <= found[-1][1]:
            first = found.pop()[0]
        found.append((first, last))
    return found


def has_windows(scenario: Scenario) -> bool:
    return any(map(has_window, scenario.customers))


def has_window(customer: Customer) -> bool:
    return bool(customer.windows or customer.earliest or customer.latest is not None)


def without_records(scenario: Scenario, table: str, names: Collection[str]) -> Scenario:
    """A shipment's two ends go together, and a depot's vehicles go with it."""
    gone = set(names)
    if table == "depots":
        return reduce(without_depot, names, scenario)
    if table == "vehicles":
        if not (left := [kind for kind in scenario.vehicles if kind.id not in gone]):
            raise InputError.of("no-vehicles-left")
        return with_fleet(scenario, left)
    for ends in ({shipment.sender, shipment.receiver} for shipment in scenario.shipments):
        gone |= ends if ends & gone else set()
    depots, places = len(scenario.depots), enumerate(scenario.places)
    return with_places(scenario, [n for n, p in places if n < depots or p.id not in gone])


def nearest_depot(scenario: Scenario, name: str) -> Depot:
    network, names = Network(scenario), [depot.id for depot in scenario.depots]
    here = names.index(name)
    others = [place for place in range(len(names)) if place != here]
    return scenario.depots[min(others, key=lambda place: network.distance(here, place))]


def without_depot(
    scenario: Scenario, name: str, stock_to: str | None = None, vehicles_to: str | None = None
) -> Scenario:
    """A depot closed. Its stock and its vehicles move to the depots named, or go with it.

    Whoever ended there ends at `vehicles_to`, or else as the scenario's vehicles usually do.
    """
    vehicles = [
        vehicle.replace(
            **{f: vehicles_to for f in ("depot", "end_depot") if getattr(vehicle, f) == name}
        )
        for vehicle in scenario.vehicles
        if vehicles_to or vehicle.depot != name
    ]
    if not vehicles:
        raise InputError.of("last-vehicles", depot=name)
    position = [depot.id for depot in scenario.depots].index(name)
    if stock_to:
        scenario = with_stock_moved(scenario, name, stock_to, scenario.depots[position].stock)
    kept = [place for place in range(len(scenario.places)) if place != position]
    return with_places(with_fleet(scenario, vehicles), kept)


def with_fleet(scenario: Scenario, vehicles: Sequence[Vehicle]) -> Scenario:
    """Other kinds of vehicle. A customer who is tied only to kinds that go can have none."""
    names = {kind.id for kind in vehicles}
    customers = [
        c.replace(vehicles=[name for name in c.vehicles if name in names]) if c.vehicles else c
        for c in scenario.customers
    ]
    return scenario.replace(vehicles=vehicles, customers=customers)


def with_stock_moved(
    scenario: Scenario, origin: str, target: str, quantity: float | None
) -> Scenario:
    """A depot without a limit keeps none, and `None` is a quantity without one."""
    stock = {depot.id: depot.stock for depot in scenario.depots}
    if quantity is not None and (held := stock[origin]) is not None and quantity > held:
        raise InputError.of("too-little-stock", depot=origin, stock=held, quantity=quantity)
    for name, sign in ((origin, -1), (target, 1)):
        now = stock[name]
        stock[name] = None if now is None or quantity is None else now + sign * quantity
    return scenario.replace(depots=[d.replace(stock=stock[d.id]) for d in scenario.depots])


def with_places(scenario: Scenario, kept: Sequence[int], **changes: Any) -> Scenario:
    """Only these places, by their numbers and depots first, with their legs as they were.

    A shipment goes when one of its ends does.
    """
    places, first = scenario.places, len(scenario.depots)
    names = {places[place].id for place in kept if place >= first}
    parts = {
        "depots": [places[place] for place in kept if place < first],
        "customers": [places[place] for place in kept if place >= first],
        "shipments": [s for s in scenario.shipments if {s.sender, s.receiver} <= names],
        "travel": travel_among(scenario.travel, kept),
        "traffic": scenario.traffic and traffic_among(scenario.traffic, kept),
    }
    return scenario.replace(**parts | changes)
