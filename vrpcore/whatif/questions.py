"""The questions that planners ask most, and how one is answered fairly."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from vrpcore.model import Plan, Scenario, Schedule, Vehicle
from vrpcore.solvers.properties import limit
from vrpcore.travel.units import distance_unit
from vrpcore.whatif import transforms
from vrpcore.whatif.changes import WITHOUT, Change
from vrpcore.whatif.paths import MERGE, REMOVE, Path
from vrpcore.whatif.rules import rule_name, rules_to_price
from vrpcore.whatif.selection import Filter
from vrpcore.whatif.study import Effort, Study
from vrpcore.whatif.values import Value, value_text

_MOST_OF_A_KIND = 4
_SHORTER_BY = 0.15


@dataclass(frozen=True)
class Question:
    topic: Literal["fleet", "customers", "day", "depots"]
    text: str
    """What is different, as it follows "What if": "One more Van"."""
    changes: Sequence[Change]
    obstacle: str = ""
    """Why it makes no sense to ask this of the scenario."""


def ready_questions(scenario: Scenario, schedule: Schedule) -> list[Question]:
    """Every question for this scenario. Some depend on what its plan uses."""
    kinds, no_loads = scenario.vehicles, not transforms.has_loads(scenario)
    larger = [
        Change(f"vehicles.*.{field}", "+20%")
        for field in ("capacity", "extra_capacity")
        if any(getattr(kind, field) is not None for kind in kinds)
    ]
    return [
        *_fleet_questions(scenario, schedule),
        Question(
            "fleet",
            "Vehicles 20% larger",
            larger,
            "The vehicles have no limit on their load." * (not larger),
        ),
        *(
            Question(
                "customers",
                f"Demand {word} 20%",
                [Change("customers.*.demand", f"{sign}20%")],
                "No customer has a delivery or a pick-up." * no_loads,
            )
            for word, sign in (("up", "+"), ("down", "-"))
        ),
        Question(
            "customers",
            "Windows 30 min wider at each end",
            [Change("customers.*.windows+", 30)],
            "No customer has a time window." * (not transforms.has_windows(scenario)),
        ),
        Question("day", "Traffic 20% slower", [Change("speed", "-20%")]),
        _shorter_shift(scenario, schedule),
        Question(
            "day",
            f"{'A kilometre' if distance_unit(scenario) == 'km' else 'Distance'} 25% dearer",
            [Change("vehicles.*.distance_cost", "+25%")],
            "Distance costs these vehicles nothing." * (not any(k.distance_cost for k in kinds)),
        ),
        *_depot_questions(scenario),
    ]


def rule_questions(scenario: Scenario) -> dict[str, Question]:
    """What each rule in use costs, by the rule: the day as it would be without it."""
    return {
        rule: Question("day", f"Without {rule_name(rule)}", [Change(WITHOUT, rule)])
        for rule in rules_to_price(scenario)
    }


def fair_trial(scenarios: Sequence[Scenario], plans: Sequence[Plan | None]) -> Study:
    """Solve each from the other's plan and from scratch, so that none has had an easier time."""
    points = list(range(len(scenarios)))
    known = {point: plan for point, plan in enumerate(plans) if plan}
    return Study(scenarios, [(point,) for point in points], points[::-1], points, known)


def joint_trial(scenarios: Sequence[Scenario], plan: Plan) -> Study:
    """For several variants of the first scenario, each of which starts from that one's plan."""
    points = range(len(scenarios))
    # Each on an axis of its own, so that the first is the nearest to every other.
    positions = [[float(0 < point == axis) for axis in points] for point in points]
    return Study(scenarios, positions, [*points[1:], 0], points, {0: plan})


def first_plan(scenario: Scenario, effort: Effort) -> Plan:
    """What questions start from where there is no plan yet."""
    return Study([scenario], [(0,)], [0]).run(effort).plans[0]


def further_trial(scenarios: Sequence[Scenario], plans: Sequence[Plan], base: int) -> Study:
    """For one more scenario, the last, beside others that have had their trial.

    It is solved in turn with the `base` that it was made from. The rest are offered their plans.
    """
    new = len(plans)
    positions = [(0 if point == base else 1 if point == new else 9,) for point in range(new + 1)]
    return Study(scenarios, positions, [new, base], [new], dict(enumerate(plans)))


def _of(table: str, name: str, field: str, value: Value) -> list[Change]:
    return [Change(str(Path(table, (Filter("id", "=", (name,)),), field)), value)]


def _fleet_questions(scenario: Scenario, schedule: Schedule) -> Iterator[Question]:
    def in_use(vehicle: Vehicle) -> int:
        return sum(trip.vehicle.id == vehicle.id for trip in schedule.trips)

    for vehicle in sorted(scenario.vehicles, key=in_use, reverse=True)[:_MOST_OF_A_KIND]:
        name, used, count = vehicle.id, in_use(vehicle), vehicle.count
        yield Question(
            "fleet",
            f"One more {name}" + f" than the {used} in use" * (count is None and used > 0),
            _of("vehicles", name, "count", (used if count is None else count) + 1),
        )
        # Taking away one that stands idle would change nothing.
        spare = count is None or used < count
        yield Question(
            "fleet",
            f"One {name} fewer" + f" than the {used} in use" * (spare and used > 0),
            _of("vehicles", name, "count", max(used - 1, 0)),
            "The plan uses none." * (not used),
        )


def _shorter_shift(scenario: Scenario, schedule: Schedule) -> Question:
    """Shorter than the longest route, since a limit that nobody reaches changes nothing."""
    minutes = schedule.longest_route * (1 - _SHORTER_BY)
    shift = float(minutes // 15 * 15 if minutes >= 120 else round(minutes, 1))
    hours, rest = divmod(shift, 60)
    length = f"{hours:g} h {rest:02g} min".removesuffix(" 00 min") if hours else f"{rest:g} min"
    every = all(limit(kind.max_duration) > shift for kind in scenario.vehicles)
    longer = () if every else (Filter("max_duration", ">", (value_text(shift),)),)
    change = Change(str(Path("vehicles", longer, "max_duration")), shift)
    obstacle = "The plan has no routes to shorten." * (not shift)
    return Question("day", f"A shorter shift: {length}", [change], obstacle)


def _depot_questions(scenario: Scenario) -> Iterator[Question]:
    if len(scenario.depots) == 1:
        yield Question("depots", "A depot closed", [], "There is only one depot.")
        return
    for name in (depot.id for depot in scenario.depots[:_MOST_OF_A_KIND]):
        nearest = transforms.nearest_depot(scenario, name).id
        move = _of("depots", name, MERGE, nearest)
        yield Question("depots", f"{name} closed, moving to {nearest}", move)
        if any(vehicle.depot != name for vehicle in scenario.vehicles):
            close = _of("depots", name, REMOVE, True)
            yield Question("depots", f"{name} closed, losing its vehicles", close)
