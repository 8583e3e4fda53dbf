"""Which customers are served differently in a second plan."""

from collections import defaultdict
from dataclasses import dataclass

from vrpcore.model import Schedule, Trip

NOTICEABLE_MINUTES = 15


@dataclass(frozen=True)
class Service:
    """Who serves a customer, from where, and when the first visit begins."""

    vehicle: str
    depot: str
    time: float


@dataclass(frozen=True)
class Move:
    customer: str
    before: Service | None
    after: Service | None

    @property
    def what(self) -> tuple[str, ...]:
        before, after = self.before, self.after
        if before is None or after is None:
            return ("now served",) if after else ("no longer served",) if before else ()
        differs = {
            "depot": before.depot != after.depot,
            "vehicle": before.vehicle != after.vehicle,
            "time": abs(before.time - after.time) >= NOTICEABLE_MINUTES,
        }
        return tuple(name for name, moved in differs.items() if moved)


def moves(first: Schedule, second: Schedule) -> list[Move]:
    """Those who gained or lost their visit come first. Pass a second that is `named_like`."""
    before, after = _services(first), _services(second)
    found = [Move(name, before.get(name), after.get(name)) for name in before | after]
    return sorted((m for m in found if m.what), key=lambda m: bool(m.before and m.after))


def _services(schedule: Schedule) -> dict[str, Service]:
    calls: dict[str, list[tuple[float, Trip]]] = defaultdict(list)
    for trip in schedule.trips:
        for visit in trip.visits:
            calls[visit.customer.id].append((visit.begin, trip))
    return {
        customer: Service(
            " and ".join(sorted({trip.name for _, trip in visits})),
            " and ".join(sorted({trip.depot.id for _, trip in visits})),
            min(begin for begin, _ in visits),
        )
        for customer, visits in calls.items()
    }
