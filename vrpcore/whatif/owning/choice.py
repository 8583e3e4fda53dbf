"""The days, counts and prices to choose by, and the scenario of one day with one count."""

import datetime
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any, Self

from vrpcore.model import InputError, Route, Scenario
from vrpcore.whatif.sweep import MAX_CUSTOMER_POINTS

MAX_COUNTS = 50
_MOST_OWNED = 100_000


@dataclass(frozen=True)
class Choice:
    days: Mapping[datetime.date, Scenario]
    kind: str
    counts: tuple[int, ...]
    hire: float
    """What a hired vehicle costs on a day when it is used."""
    own: float
    """What an owned one costs every day."""

    @classmethod
    def checked(cls, days: Any, kind: str, counts: Any, hire: Any, own: Any = None) -> Self:
        """`own` defaults to the kind's fixed cost. Raises `InputError`."""
        if not (isinstance(days, Mapping) and all(isinstance(d, Scenario) for d in days.values())):
            wanted = "a list's path, or a dictionary from dates to scenarios"
            raise InputError.of(
                "argument-type", name="days", wanted=wanted, type=type(days).__name__
            )
        if not days:
            raise InputError.of("no-dates")
        for date, day in days.items():
            kinds = {each.id: each for each in day.vehicles}
            if kind not in kinds:
                raise InputError.of("no-such-kind", name=kind, date=str(date), kinds=list(kinds))
        own = kinds[kind].fixed_cost if own is None else own
        for name, price in (("hire", hire), ("own", own)):
            if not (isinstance(price, Real) and 0 <= float(price) < math.inf):
                raise InputError.of("not-an-amount", name=name, value=price)
        wanted_counts = checked_counts(counts)
        orders = sum(len(day.customers) for day in days.values())
        if len(wanted_counts) > (most := 5 * MAX_CUSTOMER_POINTS // max(orders, 1)):
            raise InputError.of(
                "too-large-a-sweep", customers=orders, most=most, count=len(wanted_counts)
            )
        return cls(dict(days), kind, wanted_counts, float(hire), float(own))

    def hired_kind(self, date: datetime.date) -> str:
        name, taken = f"Hired {self.kind}", {each.id for each in self.days[date].vehicles}
        while name in taken:
            name += "+"
        return name

    def scenario(self, date: datetime.date, count: int) -> Scenario:
        """Owned vehicles have no fixed cost in it, since that is paid whatever the plan."""
        day, hired = self.days[date], self.hired_kind(date)
        vehicles = []
        for each in day.vehicles:
            vehicles.append(
                each.replace(count=count, fixed_cost=0) if each.id == self.kind else each
            )
            if each.id == self.kind:
                vehicles.append(each.replace(id=hired, count=None, fixed_cost=self.hire))
        customers = [
            c.replace(vehicles=[*c.vehicles, hired])
            if c.vehicles and self.kind in c.vehicles
            else c
            for c in day.customers
        ]
        return day.replace(objective="cost", vehicles=vehicles, customers=customers)

    def owned_first(
        self, date: datetime.date, routes: Iterable[Route], count: float = math.inf
    ) -> tuple[Route, ...]:
        """The same routes, with a hired vehicle only where the owned ones do not suffice."""
        hired, used, found = self.hired_kind(date), 0, []
        for route in routes:
            vehicle = route.vehicle
            if vehicle in (self.kind, hired):
                used += 1
                vehicle = self.kind if used <= count else hired
            found.append(route.model_copy(update={"vehicle": vehicle, "number": None}))
        return tuple(found)


def checked_counts(counts: Any) -> tuple[int, ...]:
    given = list(counts) if isinstance(counts, Iterable) else []
    whole = all(isinstance(n, Integral) and 0 <= int(n) <= _MOST_OWNED for n in given)
    if not (whole and 1 <= len(set(given)) <= MAX_COUNTS):
        raise InputError.of("bad-counts", most=MAX_COUNTS, value=counts)
    return tuple(dict.fromkeys(map(int, given)))
