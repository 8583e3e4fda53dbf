"""The question: depots, vehicles, customers and the rules of the day."""

from collections import Counter
from collections.abc import Iterator, Sized
from itertools import chain
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import field_validator, model_validator

from vrpcore.messages import Message, suggestion
from vrpcore.model.errors import InputError, record_name
from vrpcore.model.fields import About, described, referred_ids
from vrpcore.model.limits import MAX_CUSTOMERS, MAX_DEPOTS, MAX_MEASURES, MAX_VEHICLE_KINDS
from vrpcore.model.places import Customer, Depot, Place
from vrpcore.model.record import Amount, Document, Flag, Record, Text
from vrpcore.model.shipment import Shipment, shipment_problems
from vrpcore.model.travel import Traffic, Travel, check_square
from vrpcore.model.vehicle import Vehicle

Objective = Literal["cost", "distance", "duration", "latest_arrival", "longest_route"]
OBJECTIVES: tuple[Objective, ...] = get_args(Objective)
_MOST = {"customers": MAX_CUSTOMERS, "depots": MAX_DEPOTS, "vehicles": MAX_VEHICLE_KINDS}


class Units(Record):
    """Labels for the first measure of load and for money. They change no number."""

    load: Annotated[Text, About("Unit of load", "text")] = ""
    money: Annotated[Text, About("Currency", "text")] = ""


TABLES: dict[str, type[Depot | Vehicle | Customer]] = {
    "depots": Depot,
    "vehicles": Vehicle,
    "customers": Customer,
}

_OPEN = "No drive back to the depot."
_FLEXIBLE = "A vehicle may leave after its depot opens, instead of waiting at a customer."
_SPLIT = "A customer's delivery and pick-up may be two visits, by one vehicle or two."
_RESHUFFLE = (
    "A pick-up takes this many minutes, times the deliveries still aboard, "
    "times the share of the vehicle that the pick-up fills."
)


class Scenario(Document):
    """One day to plan. Building one from bad data raises `InputError`."""

    format: Literal["vrpcore-scenario"] = "vrpcore-scenario"
    version: Literal[1] = 1
    name: Text = ""
    objective: Annotated[Objective, About("Aim", "choice", rule=None)] = "cost"
    open_routes: Annotated[Flag, About("End at the last stop", "flag", _OPEN)] = False
    flexible_start: Annotated[Flag, About("May leave later", "flag", _FLEXIBLE)] = False
    reshuffle: Annotated[
        Amount, About("Reshuffling (min per unit aboard)", "number", _RESHUFFLE)
    ] = 0
    split_visits: Annotated[Flag, About("May pick up separately", "flag", _SPLIT)] = False
    travel: Travel
    traffic: Annotated[Traffic | None, About("Traffic", "mapping")] = None
    depots: tuple[Depot, ...]
    vehicles: tuple[Vehicle, ...]
    customers: tuple[Customer, ...] = ()
    shipments: Annotated[tuple[Shipment, ...], About("Shipments", "list", of="shipment")] = ()
    units: Annotated[Units | None, About("Units", "mapping", rule=None, of="text")] = None

    @field_validator(*_MOST, mode="before")
    @classmethod
    def _within_limits(cls, records: Any, info: Any) -> Any:
        table, most = info.field_name, _MOST[info.field_name]
        if isinstance(records, Sized) and len(records) > most:
            raise InputError.of("too-many-records", count=len(records), table=table, most=most)
        return records

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        shipments = shipment_problems(self.shipments, self.customers)
        places = chain(self._road_problems(), self._place_problems())
        for problem in chain(self._id_problems(), shipments, places):
            raise InputError(problem)
        limited = {name for kind in self.vehicles for name in kind.extra_capacity or ()}
        if len(limited) > MAX_MEASURES:
            raise InputError.of("too-many-measures", names=sorted(limited), most=MAX_MEASURES)
        check_square("travel.distance", self.travel.distance, len(self.places))
        check_square("travel.duration", self.travel.duration, len(self.places))
        check_square("traffic.legs", self.traffic.legs if self.traffic else None, len(self.places))
        return self

    def _id_problems(self) -> Iterator[Message]:
        ids = {table: Counter(record.id for record in getattr(self, table)) for table in _MOST}
        for table, counts in ids.items():
            if not counts and table != "customers":
                yield Message("empty-table", table=table)
            for name, times in counts.items():
                if times > 1:
                    yield Message("repeated-id", name=name, times=times, table=table)
        for table, kind in TABLES.items():
            for field, about in described(kind).items():
                for record in getattr(self, table) if about.refers_to else ():
                    for name in referred_ids(getattr(record, field)):
                        if name not in ids[about.refers_to]:
                            hint = suggestion(name, sorted(ids[about.refers_to]))
                            named = record_name(table, record.id)
                            yield Message(
                                "unknown-reference", record=named, field=field, name=name, hint=hint
                            )

    def _road_problems(self) -> Iterator[Message]:
        measured, places = self.travel.roads, self.places
        if measured is not None and len(measured) != len(places):
            yield Message("roads-for-other-places", measured=len(measured), places=len(places))
        for place, (lat, lon, _) in zip(places, measured or (), strict=False):
            if (place.lat, place.lon) != (lat, lon):
                yield Message("moved-since-roads", record=_named(place))

    def _place_problems(self) -> Iterator[Message]:
        kind = self.travel.kind
        first, second = ("lat", "lon") if kind == "sphere" else ("x", "y")
        for place in self.places if kind != "matrix" else ():
            if getattr(place, first) is None:
                yield Message(
                    "no-position", record=_named(place), first=first, second=second, kind=kind
                )

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """What a notebook shows, instead of every field of every customer."""
        sizes = ", ".join(f"{table}: {len(getattr(self, table)):,}" for table in TABLES)
        printer.text(f"<Scenario {self.name!r}, {sizes}>")

    @property
    def places(self) -> tuple[Place, ...]:
        """Depots, then customers: the numbering of every matrix."""
        return self.depots + self.customers

    @property
    def day_start(self) -> float:
        """The earliest opening of a depot, from which `latest_arrival` counts."""
        return min(depot.open for depot in self.depots)

    @property
    def measures(self) -> tuple[str, ...]:
        """The further measures of load that any record names, those of the vehicles first."""
        given = chain(
            (kind.extra_capacity for kind in self.vehicles),
            (loads for c in self.customers for loads in (c.extra_delivery, c.extra_pickup)),
            (shipment.extra_load for shipment in self.shipments),
        )
        return tuple(dict.fromkeys(name for loads in given if loads for name in loads))

    def may_skip(self, customer: Customer) -> bool:
        """Whether the customer may be left out at its price."""
        return customer.skip_cost is not None and self.objective == "cost"

    def to_dict(self) -> dict[str, Any]:
        """The content of the scenario file, without the fields that have their default."""
        heading = {"format": self.format, "version": self.version, "name": self.name}
        fields = self.model_dump(mode="json", exclude_defaults=True, by_alias=True)
        fields.setdefault("customers", [])
        return heading | {"objective": self.objective} | fields


SETTINGS = {n: f for n, f in described(Scenario).items() if f.kind not in ("list", "mapping")}
"""The scenario's own fields that hold one value."""


def _named(place: Place) -> Message:
    return record_name("depots" if isinstance(place, Depot) else "customers", place.id)
