"""VROOM's JSON input. What has no exact counterpart gets a warning, or is refused by name.

- Jobs and a shipment's ends are customers. Vehicles that differ only in id are one kind. No `end`
  is an open route, and no `start` a depot that is no distance from any task.
- The first amount is the load, and the others further measures. Windows come with a flexible start.
- Priorities become weights that keep VROOM's order: their sum, then the number of tasks.
- `setup` is parking; or service, where the task has windows and a place to itself, or a vehicle has
  no `start`.
- `per_hour` and `max_travel_time` become a cost by distance and a range, which is exact while time
  is in proportion to distance. Beside `distances` they apply to the whole route.
- The one table of distances is `distances` if a vehicle prices or limits them; else `durations` for
  a `max_travel_time`; else the first of `costs`, `distances` and `durations`.
- A break is taken only by a route that spans its window, and of several windows the longest.
- `per_task_hour` is paid for the whole route, and times by type are the longest among the vehicles
  with the skills. `steps` are not used.
"""

from collections.abc import Mapping
from typing import Any

from vrpcore.io.reading import Reading, ReadOptions, Remarks
from vrpcore.io.vroom.breaks import working_hours
from vrpcore.io.vroom.clock import Clock
from vrpcore.io.vroom.fleet import depots_of, kinds_of
from vrpcore.io.vroom.legs import Legs
from vrpcore.io.vroom.records import Differences, Problem
from vrpcore.io.vroom.tasks import customers_and_shipments
from vrpcore.messages import Message
from vrpcore.model import InputError, Scenario

_OUR_FIELDS = {"format", "travel", "depots", "customers"}
_SOLUTION = {"code", "summary", "routes"}


def is_vroom(content: Mapping[str, Any]) -> bool:
    marked = content.keys() & {"jobs", "shipments", "matrices"} or content.keys() >= _SOLUTION
    return bool(marked) and not content.keys() & _OUR_FIELDS


def read_vroom(content: Mapping[str, Any], name: str, options: ReadOptions) -> Reading:
    if content.keys() >= _SOLUTION:
        raise InputError.of("vroom-solution")
    remarks, differences = Remarks(notes=[Message("vroom-read")]), Differences()
    problem = Problem.of(content, differences)
    legs = Legs(problem, options, remarks, differences)
    clock = Clock.of(problem, options, remarks)
    hours = {vehicle.id: working_hours(vehicle, clock, differences) for vehicle in problem.vehicles}
    depots = depots_of(legs, hours)
    customers, shipments = customers_and_shipments(problem, legs, clock, remarks, differences)
    fields = {
        "name": name,
        "open_routes": all(ends.end is None for ends in legs.ends.values()),
        # VROOM's vehicles leave as late as spares them waiting.
        "flexible_start": problem.has_windows,
        "travel": legs.travel(list(depots)),
        "depots": list(depots.values()),
        "vehicles": kinds_of(problem, legs, hours, depots, remarks, differences),
        "customers": customers,
        "shipments": shipments,
    }
    doubts = (*remarks.doubts, *differences.messages())
    return Reading(Scenario.from_dict(fields), doubts, tuple(remarks.notes))
