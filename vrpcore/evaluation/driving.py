"""What happens on a route: every leg, wait, load, reload and break, whatever rules they break."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from vrpcore.evaluation.clock import Clock
from vrpcore.model import Customer, Reload, Route, Scenario, Stop, Trip, Vehicle, Visit
from vrpcore.model.plan import usual_name
from vrpcore.model.shift import shifts
from vrpcore.model.trip import Loads
from vrpcore.travel import Network


class Driver:
    """Drives routes of one scenario."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.network = Network(scenario)
        self.day_start = scenario.day_start
        self.measures = scenario.measures
        self.shifts = shifts(scenario)
        self.vehicles = {vehicle.id: vehicle for vehicle in scenario.vehicles}
        self.customers = {customer.id: customer for customer in scenario.customers}
        self.shipments = {end: s for s in scenario.shipments for end in (s.sender, s.receiver)}
        self.depot_place = {depot.id: place for place, depot in enumerate(scenario.depots)}
        self.customer_place = {
            customer.id: place
            for place, customer in enumerate(scenario.customers, len(scenario.depots))
        }

    def drive(self, route: Route, number: int = 1, name: str = "") -> Trip:
        """Follow one route with at least one stop."""
        vehicle, depots = self.vehicles[route.vehicle], self.scenario.depots
        home, end, opening, _ = self.shifts[vehicle.id]
        start = opening if route.start is None else route.start
        clock = Clock(start, vehicle.breaks or (), route.breaks or ())
        cuts = [i for i, stop in enumerate(route.stops) if stop.reload or i == 0]
        visits: list[Visit] = []
        loadings = []
        for first, last in pairwise([*cuts, len(route.stops)]):
            stops = route.stops[first:last]
            distance = driving = 0.0
            arrive = begin = clock.now
            if first:
                distance, driving = self._go(clock, vehicle, visits[-1].place, home)
                arrive = clock.now
                begin, _ = clock.work(vehicle.reload_time)
            loaded = clock.now
            customers = [self.customers[stop.customer] for stop in stops]
            clock.wait_until(max(customer.ready for customer in customers))
            brought = [c for c, stop in zip(customers, stops, strict=True) if stop.work != "pickup"]
            load, extra = math.fsum(c.delivery for c in brought), self._extra_deliveries(brought)
            times = arrive, begin, loaded, clock.now
            loadings.append(Reload(first, distance, driving, *times, load, extra))
            visits += self._round(clock, vehicle, home, stops, loadings[-1])
        back = 0.0 if end is None else self._go(clock, vehicle, visits[-1].place, end)[0]
        return Trip(
            name=name or route.name or usual_name(vehicle.id, number),
            vehicle=vehicle,
            depot=depots[home],
            place=home,
            start=start,
            end=clock.now,
            start_load=loadings[0].load,
            visits=tuple(visits),
            distance_back=back,
            departure=loadings[0].leave,
            end_depot=None if end is None else depots[end],
            end_place=end,
            extra_start_load=loadings[0].extra_aboard,
            reloads=tuple(loadings[1:]),
            breaks=tuple(clock.taken),
            number=number,
        )

    def _extra_deliveries(self, customers: Sequence[Customer]) -> Loads:
        return {
            name: math.fsum((c.extra_delivery or {}).get(name, 0) for c in customers)
            for name in self.measures
        }

    def _go(self, clock: Clock, vehicle: Vehicle, origin: int, target: int) -> tuple[float, float]:
        """Drive a leg. Returns its length, and the minutes at the wheel."""
        network = self.network
        minutes = network.minutes(origin, target) / vehicle.speed_factor
        return network.distance(origin, target), clock.drive(network, origin, target, minutes)

    def _round(
        self, clock: Clock, vehicle: Vehicle, here: int, stops: Iterable[Stop], loading: Reload
    ) -> Iterator[Visit]:
        deliveries, pickups, shipments, extra = loading.load, 0.0, 0.0, loading.extra_aboard
        for stop in stops:
            customer, there = self.customers[stop.customer], self.customer_place[stop.customer]
            distance, driving = self._go(clock, vehicle, here, there)
            if parking := customer.parking if distance else 0.0:
                clock.park(parking)
            delivery, pickup = customer.amounts(stop.work)
            delivers = stop.work != "pickup" and customer.delivers
            picks_up = stop.work != "delivery" and customer.picks_up
            deliveries, pickups = max(deliveries - delivery, 0.0), pickups + pickup
            if extra:
                extra = _changed(extra, customer.extra_delivery, -delivers)
                extra = _changed(extra, customer.extra_pickup, picks_up)
            if shipment := self.shipments.get(customer.id):
                sign = 1 if shipment.sender == customer.id else -1
                shipments = max(shipments + sign * shipment.load, 0.0)
                extra = _changed(extra, shipment.extra_load, sign)

            unloading = customer.unload_time if delivers else 0.0
            loading_time = customer.load_time if picks_up else 0.0
            share = pickup / vehicle.capacity if vehicle.capacity else 0.0
            reshuffling = self.scenario.reshuffle * deliveries * share
            minutes = unloading + loading_time + reshuffling + customer.service
            arrive, rested = clock.now, clock.rested
            # Loading too must begin within the window.
            begin, window = clock.work(minutes, customer.time_windows, unloading * picks_up)
            yield Visit(
                customer=customer,
                place=there,
                work=stop.work,
                distance=distance,
                driving=driving,
                arrive=arrive,
                begin=begin,
                unloading=unloading,
                loading=loading_time,
                reshuffling=reshuffling,
                leave=clock.now,
                delivered=delivery,
                picked_up=pickup,
                deliveries_aboard=deliveries,
                pickups_aboard=pickups,
                window=window,
                parking=parking,
                resting=clock.rested - rested,
                shipment=shipment,
                shipments_aboard=shipments,
                extra_aboard=extra,
            )
            here = there


def _changed(aboard: Loads, goods: Loads | None, sign: int) -> Loads:
    if not goods or not sign:
        return aboard
    return {name: max(load + sign * goods.get(name, 0), 0.0) for name, load in aboard.items()}
