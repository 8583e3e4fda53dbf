"""What the board shows, as JSON for its script. All texts are plain."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from vrpcore.display.colours import vehicle_colours
from vrpcore.display.figures import fault_texts
from vrpcore.display.wording import WORK_NAMES, distance_unit, money, rounded, size_of
from vrpcore.edits.draft import Draft
from vrpcore.edits.moves import Option
from vrpcore.edits.rows import VehicleId
from vrpcore.io.contacts import name_of, names_of
from vrpcore.io.exports.lines import windows_text
from vrpcore.messages.formatting import clock, counted
from vrpcore.model import TOLERANCE, Customer, Route, Scenario, Trip
from vrpcore.model.units import load_text
from vrpcore.ui.board import keys
from vrpcore.ui.widgets.colours import ALERT, NEUTRAL
from vrpcore.whatif.runs import Run

Json = dict[str, Any]


def columns(run: Run) -> list[Json]:
    """One for each route, one for a spare vehicle of each kind, and one for the unserved."""
    draft, colours = Draft(run.scenario, run.plan.routes), vehicle_colours(run)
    faults: dict[tuple[str | None, str | None], list[str]] = defaultdict(list)
    for fault, text in zip(run.schedule.faults, fault_texts(run, run.schedule.faults), strict=True):
        faults[fault.trip, fault.customer].append(text)
    routes = [
        {
            "key": keys.of_vehicle(vehicle),
            "name": trip.name,
            "colour": colours[trip.name],
            "facts": _facts(run.scenario, trip),
            "faults": faults[trip.name, None],
            "locked": route.locked,
            "reloads": bool(trip.vehicle.max_reloads or trip.reloads),
            "rows": list(_rows(draft, route, trip, faults)),
        }
        for (vehicle, route), trip in zip(draft.routes.items(), run.schedule.trips, strict=True)
    ]
    spare = [_spare(draft, vehicle) for vehicle in draft.spare()]
    unserved = _unserved(run, draft)
    return [unserved, *routes, *spare] if run.schedule.unserved else [*routes, *spare, unserved]


def _facts(scenario: Scenario, trip: Trip) -> list[str]:
    distance = f"{rounded(trip.distance)} {distance_unit(scenario)}"
    room = trip.vehicle.capacity
    load = [f"Load {rounded(trip.peak_load)} of {load_text(scenario, room)}"] if room else []
    return [
        f"{counted(len(trip.visits), 'stop')} · {distance}",
        f"{clock(trip.start)}–{clock(trip.end)} · cost {money(scenario, trip.cost)}",
        *load,
    ]


def _rows(draft: Draft, route: Route, trip: Trip, faults: Any) -> Iterator[Json]:
    reloads = {reload.before: reload for reload in trip.reloads}
    for position, (stop, visit) in enumerate(zip(route.stops, trip.visits, strict=True)):
        key = keys.of_stop(stop.customer, stop.work)
        if reload := reloads.get(position):
            yield {"key": keys.of_reload(key), "reload": f"Reload at {clock(reload.begin)}"}
        row = {
            "key": key,
            "name": name_of(visit.customer),
            "number": position + 1,
            "time": clock(visit.begin),
            "note": _note(draft, visit.customer, WORK_NAMES[stop.work]),
            "pinned": stop.pinned,
            "faults": faults[trip.name, stop.customer] + faults[None, stop.customer],
        }
        yield {name: value for name, value in row.items() if value}


def _note(draft: Draft, customer: Customer, *more: str) -> str:
    parts = [customer.id * (name_of(customer) != customer.id), windows_text(customer), *more]
    if shipment := draft.evaluator.shipments.get(customer.id):
        sends = shipment.sender == customer.id
        parts.append(f"for {shipment.receiver}" if sends else f"from {shipment.sender}")
    return " · ".join(filter(None, parts))


def _spare(draft: Draft, vehicle: VehicleId) -> Json:
    name = draft.name(vehicle)
    column = {"key": keys.of_vehicle(vehicle), "name": name, "colour": NEUTRAL}
    return column | {"facts": ["Not in use"], "rows": []}


def _unserved(run: Run, draft: Draft) -> Json:
    skipped = {customer.id for customer in run.schedule.skipped}
    rows = [
        {
            "key": keys.of_stop(customer.id),
            "name": name_of(customer),
            "note": _note(draft, customer, "skipped at its price" * (customer.id in skipped)),
        }
        for customer in run.schedule.unserved
    ]
    column = {"key": keys.UNSERVED, "name": "Not served", "rows": rows}
    colour = ALERT if run.schedule.missed else NEUTRAL
    return column | {"colour": colour, "facts": [counted(len(rows), "stop")]}


def places(run: Run, options: Sequence[Option]) -> list[Json]:
    """The answer to "Where could this stop go?"."""

    names = names_of(run.scenario) if options else {}

    def place(option: Option) -> Json:
        after = (
            f"after {names.get(option.after, option.after)}"
            if option.after
            else "straight from the depot"
        )
        return {
            "text": f"{option.trip}, {after}, at {clock(option.begin)}",
            "extra": difference(run.scenario, option.extra, option.extra_cost),
            "faults": fault_texts(run, option.faults),
        }

    return list(map(place, options))


def difference(scenario: Scenario, objective: float, cost: float) -> str:
    """In cost, and before that in the aim if it is another."""

    def sign(value: float) -> str:
        return "−" if round(value, 2) < 0 else "+"

    if not math.isfinite(objective + cost):
        return "no price, as a road is missing"
    in_cost = f"cost {sign(cost)}{money(scenario, abs(round(cost, 2)))}"
    if scenario.objective == "cost" or not abs(objective) > TOLERANCE:
        return in_cost
    return f"{sign(objective)}{size_of(scenario, objective)}, {in_cost}"
