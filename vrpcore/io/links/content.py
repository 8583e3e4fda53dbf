"""What a link holds, as JSON that compresses well.

Tables are written column by column, and a plan names its stops by number. Of a plan only the
routes are kept: its figures are computed again, and its status and bound are dropped.
"""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from vrpcore.messages import Message
from vrpcore.model import MAX_CUSTOMERS, InputError, Plan, Route, Scenario, Stop, Work
from vrpcore.model.plan import least_numbered
from vrpcore.model.record import Amount, Finite, Record
from vrpcore.model.scenario import TABLES
from vrpcore.travel.roads.shapes import shapes_of, with_shapes

MAX_ENTRIES = 101
"""A visit's 100 runs, and its open plan."""
_WORKS: tuple[Work, ...] = ("both", "delivery", "pickup")
_DETAIL = "details."


@dataclass(frozen=True)
class Entry:
    scenario: Scenario
    plan: Plan | None = None
    name: str = ""
    """The name of the run, in a comparison."""
    answers: Mapping[str, dict[str, Any]] = field(default_factory=dict)
    """To questions about the scenario, by their topic. The page that shows one checks it."""
    noise: Mapping[str, Any] | None = None
    """The fields of the noise that was measured among the runs of a comparison, on the first."""
    question: tuple[str, ...] = ()
    """The changes that the run was asked with, in words."""


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid")


_Index = Annotated[int, Field(strict=True, ge=0)]
_Further = dict[str, Any]
"""The other fields of a stop or a route. Written only where one differs from its default."""
_Stop = _Index | tuple[_Index, _Further]
"""3 × the customer's number + the work's."""
NumberedRoute = (
    tuple[_Index, Finite | None, list[_Stop]] | tuple[_Index, Finite | None, list[_Stop], _Further]
)
"""The vehicle's number, the start and the stops."""


class _Plan(_Strict):
    method: Annotated[str, Field(max_length=100)]
    seconds: Amount
    routes: list[NumberedRoute]
    roads: dict[str, str] = {}


class _Noise(_Strict):
    objective: Amount
    served: Amount
    seeds: Annotated[int, Field(ge=2, le=1000)]
    cost: Amount | None = None


class _Entry(_Strict):
    name: str = ""
    scenario: dict[str, Any]
    tables: dict[str, dict[str, Annotated[list[Any], Field(max_length=MAX_CUSTOMERS)]]]
    plan: _Plan | None = None
    answers: dict[str, dict[str, Any]] = {}
    noise: _Noise | None = None
    question: tuple[str, ...] = ()


class _Content(_Strict):
    entries: Annotated[list[_Entry], Field(min_length=1, max_length=MAX_ENTRIES)]


def to_json(entries: Sequence[Entry]) -> bytes:
    content = {"entries": list(map(packed_entry, entries))}
    return json.dumps(content, ensure_ascii=False, separators=(",", ":")).encode()


def from_json(data: bytes) -> list[Entry]:
    try:
        content = _Content.model_validate_json(data)
        return list(map(_unpacked, content.entries))
    except (ValidationError, IndexError):
        raise InputError.of("link-of-other-content") from None
    except InputError as error:
        raise InputError(Message("link-unusable"), *error.messages) from None


def packed_entry(entry: Entry) -> dict[str, Any]:
    scenario = entry.scenario.to_dict()
    tables = {table: _columns(scenario.pop(table)) for table in TABLES}
    packed = {"name": entry.name, "scenario": scenario, "tables": tables}
    if plan := entry.plan:
        routes = numbered_routes(entry.scenario, plan)
        facts = {"method": plan.method[:100], "seconds": max(plan.seconds, 0)}
        packed["plan"] = facts | {"routes": routes, "roads": shapes_of(plan)}
    further = {"answers": dict(entry.answers), "noise": entry.noise, "question": entry.question}
    return packed | {name: value for name, value in further.items() if value}


def unpacked_entry(data: Any) -> Entry:
    """Raises `ValueError`, `IndexError` or `InputError`."""
    return _unpacked(_Entry.model_validate(data))


def _unpacked(entry: _Entry) -> Entry:
    tables = {table: _rows(columns) for table, columns in entry.tables.items()}
    scenario = Scenario.from_dict(entry.scenario | tables)
    plan, noise = None, entry.noise.model_dump() if entry.noise else None
    if entry.plan is not None:
        routes = named_routes(scenario, entry.plan.routes)
        bare = Plan(method=entry.plan.method, seconds=entry.plan.seconds, routes=routes)
        plan = with_shapes(bare, entry.plan.roads)
    return Entry(scenario, plan, entry.name, entry.answers, noise, entry.question)


def numbered_routes(scenario: Scenario, plan: Plan) -> list[NumberedRoute]:
    vehicles = {vehicle.id: number for number, vehicle in enumerate(scenario.vehicles)}
    customers = {customer.id: number for number, customer in enumerate(scenario.customers)}

    def numbered_stop(stop: Stop) -> _Stop:
        number = 3 * customers[stop.customer] + _WORKS.index(stop.work)
        return (number, further) if (further := _further(stop, "customer", "work")) else number

    def numbered_route(route: Route) -> NumberedRoute:
        packed = vehicles[route.vehicle], route.start, list(map(numbered_stop, route.stops))
        further = _further(route, "vehicle", "start", "stops")
        return (*packed, further) if further else packed

    return list(map(numbered_route, least_numbered(plan.routes)))


def _further(record: Record, *packed: str) -> _Further:
    return record.model_dump(mode="json", exclude=set(packed), exclude_defaults=True)


def named_routes(scenario: Scenario, routes: Sequence[NumberedRoute]) -> tuple[Route, ...]:
    """Raises `IndexError` for a number that the scenario lacks, `ValueError` for a bad field."""
    if sum(max(len(route[2]), 1) for route in routes) > 2 * len(scenario.customers):
        raise IndexError("more stops than any plan can have")

    def named_stop(stop: _Stop) -> dict[str, Any]:
        number, further = (stop, {}) if isinstance(stop, int) else stop
        customer, work = divmod(number, 3)
        return further | {"customer": scenario.customers[customer].id, "work": _WORKS[work]}

    def named_route(route: NumberedRoute) -> Route:
        vehicle, stops = scenario.vehicles[route[0]].id, list(map(named_stop, route[2]))
        further = route[3] if len(route) == 4 else {}
        named = {"vehicle": vehicle, "start": route[1], "stops": stops}
        return Route.model_validate(further | named)

    return tuple(map(named_route, routes))


def _columns(records: list[dict[str, Any]]) -> dict[str, list[Any]]:
    columns: dict[str, list[Any]] = {}
    for number, record in enumerate(records):
        if details := record.get("details"):
            del record["details"]
            record |= {_DETAIL + name: text for name, text in details.items()}
        for name, value in record.items():
            whole = isinstance(value, float) and value.is_integer()
            if name not in columns:
                columns[name] = [None] * len(records)
            columns[name][number] = int(value) if whole else value
    return columns


def _rows(columns: Mapping[str, list[Any]]) -> list[dict[str, Any]]:
    if len(set(map(len, columns.values()))) > 1:
        raise IndexError("columns of different lengths")
    records = []
    for cells in zip(*columns.values(), strict=True):
        given = {name: cell for name, cell in zip(columns, cells, strict=True) if cell is not None}
        details = {n[len(_DETAIL) :]: given.pop(n) for n in list(given) if n.startswith(_DETAIL)}
        records.append(given | {"details": details} if details else given)
    return records
