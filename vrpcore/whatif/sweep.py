"""A scenario at every combination of the values of one or two fields."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

from vrpcore.model import InputError, Plan, Scenario
from vrpcore.whatif.changes import Changes, changed, split_change
from vrpcore.whatif.study import Study
from vrpcore.whatif.values import MAX_POINTS, Value, check_points, magnitude, read_values

MAX_CUSTOMER_POINTS = 200_000


@dataclass(frozen=True)
class Axis:
    path: str
    values: tuple[Value, ...]

    @classmethod
    def read(cls, text: str) -> "Axis":
        """From `PATH=V1,V2,…` or `PATH+=V1,V2,…`."""
        path, values = split_change(text)
        return cls(path, tuple(read_values(values)))

    def ranks(self) -> list[int]:
        """Each value's place in rising order. No limit comes last, and words stay as given."""
        sizes = [math.inf if (size := magnitude(v)) is None else size for v in self.values]
        rising = sorted(range(len(sizes)), key=sizes.__getitem__)
        return [rising.index(index) for index in range(len(sizes))]


class Sweep:
    """Its points are in the order of the values, the last axis changing fastest."""

    def __init__(
        self,
        base: Scenario,
        axes: Sequence[Axis],
        plan: Plan | None = None,
        apply: Callable[[Scenario, Changes, Plan | None], Scenario] = changed,
    ) -> None:
        """`plan` says how many vehicles are in use, where their number has no limit."""
        paths = [axis.path for axis in axes]
        if not 1 <= len(axes) <= 2:
            raise InputError.of("axis-count", count=len(axes))
        if len(set(paths)) < len(paths):
            raise InputError.of("axis-twice", path=paths[0])
        check_sweep_size(math.prod(len(axis.values) for axis in axes), len(base.customers))
        self.base, self.axes, self.plan = base, tuple(axes), plan
        self.changes: list[Changes] = [
            dict(zip(paths, values, strict=True))
            for values in product(*(axis.values for axis in axes))
        ]
        self.scenarios = [apply(base, changes, plan) for changes in self.changes]

    @cached_property
    def earns_differently(self) -> bool:
        """Whether the points differ in their customers' revenue, and all of that is known."""
        first, *others = ({(c.id, c.revenue) for c in each.customers} for each in self.scenarios)
        differing = [revenue for other in others for _, revenue in first ^ other]
        return bool(differing) and None not in differing

    def study(self, plan: Plan | None = None) -> Study:
        """`plan` is one for the unchanged scenario, which no point that equals it will lose to."""
        positions = list(product(*(axis.ranks() for axis in self.axes)))
        # Row by row, turning at each end, so that every step is to a neighbour.
        path = sorted(
            range(len(positions)),
            key=lambda p: (positions[p][0], positions[p][-1] * (-1) ** positions[p][0]),
        )
        same = [point for point, scenario in enumerate(self.scenarios) if scenario == self.base]
        one_measure = len({scenario.objective for scenario in self.scenarios}) == 1
        repeated = (same or [path[len(path) // 2]])[:1] if one_measure else []
        known = dict.fromkeys(same, plan) if plan else {}
        return Study(self.scenarios, positions, path, repeated, known)


def most_points(customers: int, customer_points: int = MAX_CUSTOMER_POINTS) -> int:
    """Each point holds a scenario and a plan of its own."""
    return min(MAX_POINTS, customer_points // max(customers, 1))


def check_sweep_size(points: int, customers: int, limit: int = MAX_CUSTOMER_POINTS) -> None:
    check_points(points)
    if points > (most := most_points(customers, limit)):
        raise InputError.of("too-large-a-sweep", customers=customers, most=most, count=points)
