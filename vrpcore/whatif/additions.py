"""Adding customers, vehicles or depots to a scenario."""

import json
from collections.abc import Callable, Mapping, Sequence
from itertools import count
from typing import Any

from pydantic import ValidationError

from vrpcore.messages import suggestion
from vrpcore.model import InputError, Scenario, Travel
from vrpcore.model.errors import explain
from vrpcore.model.record import Record
from vrpcore.travel.places import carried_traffic, origins_by_name
from vrpcore.travel.roads.measure import straight_lines
from vrpcore.whatif.rules import RECORDS

Records = Sequence[Mapping[str, Any] | Record]
"""Their fields as in a scenario file. `like` names a record that gives the others."""
Measure = Callable[[Scenario], Travel]
"""Gives the roads between the places of a scenario."""
LIKE = "like"


def records_in(value: Any) -> Records:
    """From one record or several, or their JSON. Nothing is no records."""
    if isinstance(value, str):
        try:
            value = json.loads(value)
        except (ValueError, RecursionError):
            raise InputError.of("not-records") from None
    records = [] if value is None else [value] if isinstance(value, Mapping | Record) else value
    if not isinstance(records, Sequence) or not all(
        isinstance(record, Mapping | Record) for record in records
    ):
        raise InputError.of("not-records")
    return records


def with_added(
    scenario: Scenario, table: str, records: Records, measure: Measure | None = None
) -> Scenario:
    """On roads, new places need `measure`. Under traffic they have that of their nearest."""
    if not records:
        return scenario
    new = [_record(scenario, table, record, row) for row, record in enumerate(records)]
    more = {table: (*getattr(scenario, table), *new)}
    if table not in ("customers", "depots"):
        return scenario.replace(**more)
    travel = scenario.travel
    if travel.kind == "matrix" and not (travel.roads and measure):
        raise InputError.of("add-on-roads" if travel.roads else "add-to-table")
    estimate = straight_lines(travel) if travel.roads else travel
    larger = scenario.replace(**more, travel=estimate, traffic=None)
    traffic = carried_traffic(scenario, origins_by_name(scenario, larger), larger.places)
    return larger.replace(
        travel=measure(larger) if travel.roads and measure else travel, traffic=traffic
    )


def free_name(name: str, taken: set[str]) -> str:
    """The name, or "name (2)" and so on. It is taken from then on."""
    names = (name if number == 1 else f"{name} ({number})" for number in count(1))
    taken.add(free := next(each for each in names if each not in taken))
    return free


def _record(scenario: Scenario, table: str, given: Mapping[str, Any] | Record, row: int) -> Any:
    fields = dict(given)
    if (like := fields.pop(LIKE, None)) is not None:
        known = {getattr(record, "id", ""): record for record in getattr(scenario, table)}
        if not isinstance(like, str) or like not in known:
            hint = suggestion(str(like), known)
            raise InputError.of("like-unknown", kind=table[:-1], name=like, hint=hint)
        fields = dict(known[like]) | {"id": None} | fields
    if table == "vehicles" and len(scenario.depots) == 1:
        fields.setdefault("depot", scenario.depots[0].id)
    try:
        return RECORDS[table].model_validate(fields)
    except ValidationError as error:
        named = {"name": fields.get("id") or row + 1, "kind": table[:-1]}
        problems = explain(error, fields).messages
        raise InputError.of("in-new-record", **named, problems=problems) from None
