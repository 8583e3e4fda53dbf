"""The answer: who visits whom, in what order."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import product
from typing import Annotated, Any, Literal

from pydantic import Field, WrapValidator

from vrpcore.messages import Message
from vrpcore.model.record import Count, Document, Finite, Flag, Id, Record, Text

Work = Literal["both", "delivery", "pickup"]


class Stop(Record):
    """One visit to a customer."""

    customer: Id
    work: Work = "both"
    reload: Flag = False
    """Whether the vehicle goes back to its depot before this stop."""
    pinned: Flag = False
    """Whether it stays with its vehicle when the plan is the start of a solve."""


class Route(Record):
    """One vehicle's stops. Without a `start` it leaves as soon as it may."""

    vehicle: Id
    number: Annotated[Count, Field(ge=1)] | None = None
    """Which vehicle of its kind it is: the 2 of "Van 2". By default the lowest that is free."""
    name: Id | None = None
    """Its driver's name or its own, which stands in place of "Van 2"."""
    start: Finite | None = None
    breaks: tuple[Finite | None, ...] | None = None
    """When each of its vehicle's breaks begins; `None` for one that is not taken."""
    locked: Flag = False
    """Whether it stays as it is when the plan is the start of a solve."""
    stops: tuple[Stop, ...]

    @property
    def held(self) -> bool:
        """Whether it is locked, or has a pinned stop."""
        return self.locked or any(stop.pinned for stop in self.stops)


def _keep_message(reason: Any, as_text: Any) -> Any:
    """Checked as text, it would lose its code and fields."""
    return reason if isinstance(reason, Message) else as_text(reason)


class Unserved(Record):
    """A customer who is left out, and why."""

    customer: Id
    reason: Annotated[Text, WrapValidator(_keep_message)] = ""


class Plan(Document):
    """Routes for a scenario, with what the method that made them claims."""

    format: Literal["vrpcore-plan"] = "vrpcore-plan"
    version: Literal[1] = 1
    method: Text = ""
    status: Literal["optimal", "feasible", "partial"] = "feasible"
    seconds: Finite = 0
    objective: Finite = 0
    lower_bound: Finite | None = None
    routes: tuple[Route, ...] = ()
    unserved: tuple[Unserved, ...] = ()
    details: dict[str, Any] = Field(default_factory=dict)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """What a notebook shows, instead of every stop."""
        sizes = f"routes: {len(self.routes):,}, unserved: {len(self.unserved):,}"
        printer.text(f"<Plan, {self.status}, objective {self.objective:,.2f}, {sizes}>")

    @property
    def held(self) -> bool:
        """Whether it has a locked route or a pinned stop."""
        return any(route.held for route in self.routes)

    def to_dict(self) -> dict[str, Any]:
        """The content of the plan file. Optional fields stand only where needed."""
        content = super().to_dict()
        for route, written in zip(least_numbered(self.routes), content["routes"], strict=True):
            if route.number is None:
                del written["number"]
            if route.name is None:
                del written["name"]
            if route.breaks is None:
                del written["breaks"]
            if not route.locked:
                del written["locked"]
            for stop, flag in product(written["stops"], ("reload", "pinned")):
                if not stop[flag]:
                    del stop[flag]
        return content


def released(plan: Plan) -> Plan:
    """The plan without its pins and locks."""

    def free(route: Route) -> Route:
        stops = tuple(stop.model_copy(update={"pinned": False}) for stop in route.stops)
        return route.model_copy(update={"locked": False, "stops": stops})

    return plan.model_copy(update={"routes": tuple(free(r) if r.held else r for r in plan.routes)})


def vehicle_numbers(routes: Sequence[Route]) -> list[int]:
    """Each route's number. Of two that claim the same, the later gets a free one."""
    first: dict[tuple[str, int | None], int] = {}
    for position, route in enumerate(routes):
        first.setdefault((route.vehicle, route.number), position)
    numbers, last = [], Counter[str]()
    for position, route in enumerate(routes):
        number = route.number
        if number is None or first[route.vehicle, number] != position:
            number = last[route.vehicle] + 1
            while (route.vehicle, number) in first:
                number += 1
            last[route.vehicle] = number if route.stops else last[route.vehicle]
        numbers.append(number)
    return numbers


def usual_name(kind: str, number: int) -> str:
    return f"{kind} {'' if kind[-1].isalpha() else '#'}{number}"


def vehicle_names(routes: Sequence[Route]) -> list[str]:
    """What each route is called. Of two with one name, the later gets a number behind it."""
    names: dict[str, None] = {}
    for route, number in zip(routes, vehicle_numbers(routes), strict=True):
        name = wanted = route.name or usual_name(route.vehicle, number)
        copies = 1
        while name in names:
            copies += 1
            name = f"{wanted} ({copies})"
        names[name] = None
    return list(names)


def renumbered(routes: Sequence[Route], numbers: Iterable[int | None]) -> tuple[Route, ...]:
    return tuple(r.model_copy(update={"number": n}) for r, n in zip(routes, numbers, strict=False))


def least_numbered(routes: Sequence[Route]) -> Sequence[Route]:
    """The routes without their numbers, if their order gives the same."""
    bare = renumbered(routes, [None] * len(routes))
    return bare if vehicle_numbers(bare) == vehicle_numbers(routes) else routes
