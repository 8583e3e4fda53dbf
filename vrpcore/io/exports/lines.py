"""A vehicle's day line by line: what every table and sheet of stops is made of."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

from vrpcore.evaluation.faults import in_units
from vrpcore.io.contacts import name_of
from vrpcore.messages.formatting import clock, window
from vrpcore.model import (
    Customer,
    Place,
    Reload,
    Scenario,
    Schedule,
    Shipment,
    TakenBreak,
    Trip,
    Visit,
    Work,
)
from vrpcore.model.places import Window
from vrpcore.model.trip import Loads
from vrpcore.model.units import load_text

Kind = Literal["start", "stop", "reload", "break", "end", "unserved"]


class Goods(NamedTuple):
    """Something carried, in the first measure of load and in the further ones."""

    load: float
    further: Loads

    def __bool__(self) -> bool:
        return bool(self.load or any(self.further.values()))

    def of(self, measure: str | None) -> float:
        """`None` is the first measure."""
        return self.load if measure is None else self.further.get(measure, 0.0)


@dataclass(frozen=True)
class Line:
    """What a vehicle does at one time, or a customer who is left out. Times are minutes."""

    kind: Kind
    place: Place | None
    """`None` for a break."""
    vehicle: str | None = None
    number: int | None = None
    round: int | None = None
    arrive: float | None = None
    begin: float | None = None
    leave: float | None = None
    waiting: float = 0
    """For a window, or at the depot for goods."""
    ready: float | None = None
    """When a round's goods are ready, if it has to wait for them."""
    parking: float = 0
    window: Window = (0, None)
    """The one that is met. For someone who is left out, from the first to the last."""
    work: Work = "both"
    delivery: Goods | None = None
    pickup: Goods | None = None
    shipment: Shipment | None = None
    handed_in: Goods | None = None
    """The pick-ups that a reload takes out."""
    aboard: Goods | None = None
    distance: float | None = None
    note: str = ""
    """Where a break is taken, or which stops a round has and when its goods are ready."""
    reason: str | None = None
    skipped_at: float | None = None
    faults: tuple[str, ...] = ()
    """The rules that are broken at a stop; at the start, by the route as a whole."""

    @property
    def name(self) -> str:
        return self.place.id if self.place else ""

    @property
    def title(self) -> str:
        """What people call the place, where `name` may be the number of an order."""
        return name_of(self.place) if self.place else ""

    @property
    def customer(self) -> Customer | None:
        return self.place if isinstance(self.place, Customer) else None

    @property
    def details(self) -> Mapping[str, str]:
        return (self.customer.details if self.customer else None) or {}

    @property
    def windows(self) -> str:
        return windows_text(self.customer) if self.customer else ""

    @property
    def collected(self) -> Goods | None:
        return self._shipped if self.shipment and self.shipment.sender == self.name else None

    @property
    def handed_over(self) -> Goods | None:
        return self._shipped if self.shipment and self.shipment.receiver == self.name else None

    @property
    def _shipped(self) -> Goods | None:
        return _goods(self.shipment.load, self.shipment.extra_load) if self.shipment else None

    def task(self, scenario: Scenario) -> str:
        """What to load and unload: "Deliver 120 kg, Pick up 5 kg"."""
        if self.shipment:
            return shipment_text(scenario, self.shipment, self.name)
        loads = [("Deliver", self.delivery), ("Pick up", self.pickup), ("Unload", self.handed_in)]
        loads += [("Load", self.aboard)] * (self.kind in ("start", "reload"))
        return ", ".join(f"{verb} {load_text(scenario, *goods)}" for verb, goods in loads if goods)

    def remark(self, in_rounds: bool) -> str:
        """The few words that a table with columns of loads still needs."""
        if shipment := self.shipment:
            sends = shipment.sender == self.name
            return f"for {shipment.receiver}" if sends else f"from {shipment.sender}"
        notes = [f"round {self.round}"] * (in_rounds and self.kind in ("start", "reload"))
        return ", ".join(notes + ([f"goods ready {clock(self.ready)}"] if self.ready else []))


def windows_text(customer: Customer) -> str:
    return " or ".join(window(*each) for each in customer.time_windows)


def shipment_text(scenario: Scenario, shipment: Shipment, at: str) -> str:
    """What happens at one of its ends: "Collect 3 kg for Bakery"."""
    goods = _goods(shipment.load, shipment.extra_load)
    what = load_text(scenario, *goods) if goods else "the shipment"
    if at == shipment.sender:
        return f"Collect {what} for {shipment.receiver}"
    return f"Hand over {what} from {shipment.sender}"


def day_lines(trip: Trip) -> list[Line]:
    """The start, every stop, reload and break in their order, and the end unless it is open."""
    calls = list(_calls(trip))
    lines = list(calls)
    for rest in reversed(trip.breaks):
        # One of the calls is the start, and a break is never taken after the last.
        lines.insert(rest.after + 1, _break_line(rest, *calls[rest.after : rest.after + 2]))
    return lines


def with_faults(day: Sequence[Line], scenario: Scenario, schedule: Schedule) -> list[Line]:
    """One vehicle's lines, each with the rules that are broken there."""

    def marked(line: Line) -> Line:
        if line.kind not in ("start", "stop"):
            return line
        found = schedule.faults_at(line.vehicle, line.name if line.kind == "stop" else None)
        return replace(line, faults=tuple(in_units(scenario, fault) for fault in found))

    return list(map(marked, day) if schedule.faults else day)


def unserved_line(
    customer: Customer, reason: str, shipment: Shipment | None, skipped: bool
) -> Line:
    windows = customer.time_windows
    return Line(
        "unserved",
        customer,
        window=(windows[0][0], windows[-1][1]),
        shipment=shipment,
        reason=reason,
        skipped_at=customer.skip_cost if skipped else None,
        **_own_goods(customer, "both"),
    )


def _calls(trip: Trip) -> Iterator[Line]:
    rounds, stops = trip.rounds, 0
    for count, visits in enumerate(rounds, 1):
        if count == 1:
            aboard = Goods(trip.start_load, trip.extra_start_load)
            line = Line("start", trip.depot, leave=trip.departure, aboard=aboard)
            free = trip.start
            line = replace(line, begin=free) if trip.departure > free else line
        else:
            reload = trip.reloads[count - 2]
            line, free = _reload_line(trip, reload, rounds[count - 2][-1]), reload.end
        notes = [_round_text(count, len(rounds), stops + 1, stops + len(visits))] * bool(rounds[1:])
        if (ready := max(visit.customer.ready for visit in visits)) > free:
            notes.append(f"Wait for goods, ready at {clock(ready)}")
            rested = (min(b.end, ready) - max(b.begin, free) for b in trip.breaks)
            waiting = ready - free - sum(max(part, 0) for part in rested)
            line = replace(line, ready=ready, waiting=waiting)
        yield replace(line, vehicle=trip.name, round=count, note=". ".join(notes))
        for visit in visits:
            stops += 1
            yield _stop_line(trip, visit, stops, count)
    if trip.end_depot:
        end = Line("end", trip.end_depot, trip.name, round=len(rounds))
        yield replace(end, arrive=trip.end, distance=trip.distance_back)


def _round_text(number: int, rounds: int, first: int, last: int) -> str:
    stops = f"stop {first}" if first == last else f"stops {first} to {last}"
    return f"Round {number} of {rounds}: {stops}"


def _reload_line(trip: Trip, reload: Reload, last: Visit) -> Line:
    return Line(
        "reload",
        trip.depot,
        arrive=reload.arrive,
        begin=reload.begin,
        leave=reload.leave,
        handed_in=_goods(last.load, last.extra_aboard),
        aboard=Goods(reload.load, reload.extra_aboard),
        distance=reload.distance,
    )


def _stop_line(trip: Trip, visit: Visit, number: int, count: int) -> Line:
    return Line(
        "stop",
        visit.customer,
        trip.name,
        number,
        count,
        arrive=visit.arrive,
        begin=visit.begin,
        leave=visit.leave,
        waiting=visit.waiting,
        parking=visit.parking,
        window=visit.window,
        work=visit.work,
        shipment=visit.shipment,
        aboard=_goods(visit.load, visit.extra_aboard),
        distance=visit.distance,
        **_own_goods(visit.customer, visit.work),
    )


def _own_goods(customer: Customer, work: Work) -> dict[str, Any]:
    delivery, pickup = customer.amounts(work)
    return {
        "delivery": Goods(delivery, (work != "pickup" and customer.extra_delivery) or {}),
        "pickup": Goods(pickup, (work != "delivery" and customer.extra_pickup) or {}),
    }


def _goods(load: float, further: Loads | None) -> Goods:
    """Without what a sum of fractions leaves behind."""
    rounded = {name: max(round(value, 9), 0) for name, value in (further or {}).items()}
    return Goods(max(round(load, 9), 0), rounded)


def _break_line(rest: TakenBreak, before: Line, after: Line) -> Line:
    work = "reload" if after.kind == "reload" else "visit"
    where = {
        "leaving": f"At {before.title}, before driving on",
        "road": f"On the way to {after.title}",
        "arrived": f"At {after.title}, before the {work}",
    }[rest.where]
    if rest.where == "arrived" and after.arrive is not None and after.arrive <= rest.begin - 1:
        where += f". Arrive at {clock(after.arrive)}"
    line = Line("break", None, before.vehicle, round=before.round, note=where)
    return replace(line, begin=rest.begin, leave=rest.end)
