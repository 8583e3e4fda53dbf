"""Pins and locks. They change no figure of a plan."""

from collections.abc import Sequence

from vrpcore.edits.draft import Draft
from vrpcore.edits.rows import StopId, VehicleId
from vrpcore.model import Plan, Scenario


def with_pins(scenario: Scenario, plan: Plan, stops: Sequence[StopId], pinned: bool) -> Plan:
    """Both ends of a shipment are pinned or freed together."""
    draft = Draft(scenario, plan.routes)
    chosen = {StopId.of(end) for stop in stops for end in draft.order(stop)}
    for route in draft.routes.values():
        marked = (
            stop.model_copy(update={"pinned": pinned}) if StopId.of(stop) in chosen else stop
            for stop in route.stops
        )
        draft.put(route.model_copy(update={"stops": tuple(marked)}))
    return plan.model_copy(update={"routes": tuple(draft.routes.values())})


def with_lock(scenario: Scenario, plan: Plan, vehicle: VehicleId, locked: bool) -> Plan:
    draft = Draft(scenario, plan.routes)
    draft.put(draft.route(vehicle).model_copy(update={"locked": locked}))
    return plan.model_copy(update={"routes": tuple(draft.routes.values())})
