"""What a page adds to the map, or changes on it."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from vrpcore.display.map.legs import Leg
from vrpcore.display.map.projection import Point, projection_of
from vrpcore.model import Scenario
from vrpcore.ui.map import shapes

Group = tuple[list[int], str, str]
"""Numbers in `Scenario.places`, a colour and a tooltip."""


@dataclass(frozen=True)
class Overlay:
    """Colours are "#RRGGBB", customers are named by their id, and all text is plain text."""

    under: Sequence[Any] = ()
    """Drawn below the routes. `hulls` makes such layers."""
    routes: bool = True
    """Without routes, only the places are drawn."""
    customer_colours: Mapping[str, str] = field(default_factory=dict)
    depot_colours: Mapping[str, str] = field(default_factory=dict)
    leg_colour: Callable[[Leg], str] | None = None
    ringed: Collection[str] = ()
    """Customers to mark with a ring."""
    notes: Mapping[str, str] = field(default_factory=dict)
    """A further line for a customer's tooltip."""
    legend: Mapping[str, str] = field(default_factory=dict)
    """Labels and their colours, shown below the map."""
    caption: str = ""


def convex_hull(points: Iterable[Point]) -> list[Point]:
    """The corners, anticlockwise. Points on a line give its two ends, and one point itself."""
    from scipy.spatial import ConvexHull, QhullError  # slow to import

    distinct: list[Point] = [*sorted({(x, y) for x, y in points})]
    if len(distinct) < 3:
        return distinct
    try:
        return [distinct[corner] for corner in ConvexHull(distinct).vertices]
    except QhullError:
        return [distinct[0], distinct[-1]]


def hulls(name: str, scenario: Scenario, groups: list[Group], opacity: float = 0.16) -> list[Any]:
    """The map layers for these groups. A hull without area is a broad line."""
    points = projection_of(scenario).points
    rows = [(convex_hull(points[p] for p in places), colour, tip) for places, colour, tip in groups]
    return [
        shapes.areas(name, [row for row in rows if len(row[0]) > 2], opacity),
        shapes.lines(f"{name}-thin", [row for row in rows if len(row[0]) == 2], 10, 2 * opacity),
    ]
