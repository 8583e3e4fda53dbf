"""A plan as map layers: routes with their direction, numbered stops, depots and vehicles."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import pydeck as pdk

from vrpcore.display.escaping import shortened
from vrpcore.display.map.legs import Leg, along, legs_of, whereabouts
from vrpcore.display.map.projection import Frame, Point, Projection
from vrpcore.display.wording import WORK_NAMES, distance_unit, rounded
from vrpcore.evaluation.faults import in_units
from vrpcore.io.contacts import name_of
from vrpcore.messages.formatting import clock, counted
from vrpcore.model import Customer, Scenario, Shipment, Trip, Visit
from vrpcore.ui.map import labels, rule_marks, shapes, tooltips
from vrpcore.ui.map.overlay import Overlay
from vrpcore.ui.widgets.colours import ALERT, NEUTRAL, background, ink
from vrpcore.whatif.runs import Run

_DIMMED = 0.2
_PIXELS_FOR_AN_ARROW = 42
_PIXELS_FOR_A_NUMBER = 3600
_MOST_NUMBERED = 400
_MOST_NAMED = 12
# Between these numbers of routes, colours alone no longer tell them apart and names still fit.
_FEW_COLOURS, _MOST_NAMED_ROUTES = 8, 40


@dataclass
class Drawing:
    scenario: Scenario
    run: Run | None
    projection: Projection
    frame: Frame
    overlay: Overlay
    colours: Mapping[str, str] = field(default_factory=dict)
    picked: str | None = None
    time: float | None = None

    def layers(self) -> list[pdk.Layer]:
        trips = self.run.schedule.trips if self.run and self.overlay.routes else ()
        shown = [trip for trip in trips if self.picked in (None, trip.name)]
        dimmed = [trip for trip in trips if self.picked not in (None, trip.name)]
        numbered = self._numbered(shown)
        radius = 9.5 if numbered else self._plain_radius
        width = 2.5 if numbered else 1.6
        ringed = set(self.overlay.ringed)
        joins, *ends = rule_marks.shipments(
            self.scenario,
            self.projection,
            shown or None,
            None if numbered and shown else self._plain_radius,
        )
        flags = rule_marks.end_places(self.projection, shown, self.colours)
        reloads = [mark for trip in shown for mark in self._reloads(trip)]
        moved = [*ends, flags] if numbered and shown else [flags]
        beside = [self._pixel(row["p"]) for layer in moved for row in layer.data]
        signs = [(across + shapes.BESIDE, up + shapes.BESIDE) for across, up in beside]
        signs += [self._pixel(point) for point, *_ in reloads]
        every = [
            *self.overlay.under,
            joins,
            shapes.lines("other-routes", self._routes(dimmed), 1.5, _DIMMED),
            shapes.dots(
                "other-stops", self._stops(dimmed), min(self._plain_radius, 4), 2 * _DIMMED
            ),
            shapes.lines("routes", self._routes(shown), width, 1 if self.time is None else 0.45),
            shapes.symbols("arrows", "arrow", self._arrows(shown), 13 if numbered else 10),
            shapes.rings("rings", (p for p, c in self._customers() if c.id in ringed), radius + 4),
            shapes.rings("faults", self._faulty(shown), radius + 4, ALERT),
            shapes.dots("stops", self._stops(shown), radius),
            shapes.badges("numbers", self._numbers(shown) if numbered else ()),
            *self._unvisited(),
            *ends,
            shapes.dots("reloads", reloads, 9.5),
            shapes.badges("reload-signs", ((point, colour, "R") for point, colour, _ in reloads)),
            shapes.symbols("depots", "square", self._depots(), 18),
            flags,
            shapes.labels("names", self._names(signs, shown)),
            *self._vehicles(shown),
        ]
        return [layer for layer in every if len(layer.data)]

    @cached_property
    def _legs(self) -> dict[str, list[Leg]]:
        return legs_of(self.run, self.projection) if self.run else {}

    @cached_property
    def _shipments(self) -> dict[str, Shipment]:
        return {end: s for s in self.scenario.shipments for end in (s.sender, s.receiver)}

    @cached_property
    def _plain_radius(self) -> float:
        room = float((self.frame.area / (len(self.scenario.customers) or 1)) ** 0.5)
        return min(max(room / 9, 2.5), 7)

    def _pixel(self, point: Sequence[float]) -> labels.Pixel:
        return self.frame.pixel(self.projection.flat(list(point)))

    def _numbered(self, trips: list[Trip]) -> bool:
        stops = sum(len(trip.visits) for trip in trips)
        if self.picked:
            return stops <= _MOST_NUMBERED
        room = self.frame.area // _PIXELS_FOR_A_NUMBER
        return stops <= room and labels.numbers_fit([*map(self._pixel, self._spots(trips))])

    def _routes(self, trips: list[Trip]) -> Iterator[shapes.Path]:
        unit, recolour = distance_unit(self.scenario) if trips else "", self.overlay.leg_colour
        for trip in trips:
            legs = self._legs[trip.name]
            if recolour:
                for leg in legs:
                    when = f"{clock(leg.depart)}–{clock(leg.arrive)}"
                    tip = f"{trip.name}\n{when}, {rounded(leg.distance)} {unit}"
                    yield list(leg.path), recolour(leg), tip
            else:
                path = [legs[0].path[0], *(point for leg in legs for point in leg.path[1:])]
                size = f"{counted(len(trip.visits), 'stop')}, {rounded(trip.distance)} {unit}"
                tip = f"{trip.name}\n{size}\n{clock(trip.start)}–{clock(trip.end)}"
                tip += "".join(f"\nReload at {clock(each.begin)}" for each in trip.reloads[:6])
                tip += "".join(f"\nBreak at {clock(each.begin)}" for each in trip.breaks)
                tip += "".join(f"\n{text}" for text in self._faults(trip))
                yield path, self.colours[trip.name], tip

    def _arrows(self, trips: list[Trip]) -> Iterator[shapes.TurnedMark]:
        recolour = self.overlay.leg_colour
        for trip in trips:
            legs = self._legs[trip.name]
            middles = [(leg, *along(self.projection, leg.path, 0.5)) for leg in legs]
            longest = max(length for *_, length in middles)
            for leg, point, heading, length in middles:
                if length * self.frame.scale >= _PIXELS_FOR_AN_ARROW or length == longest > 0:
                    yield point, recolour(leg) if recolour else self.colours[trip.name], "", heading

    def _reloads(self, trip: Trip) -> Iterator[shapes.Mark]:
        legs, colour = self._legs[trip.name], self.colours[trip.name]
        return rule_marks.reloads(self.scenario, self.projection, self.frame, legs, colour)

    def _colour(self, trip: Trip, visit: Visit) -> str:
        return self.overlay.customer_colours.get(visit.customer.id, self.colours[trip.name])

    def _spots(self, trips: list[Trip]) -> dict[tuple[float, ...], list[tuple[Trip, int, Visit]]]:
        """The visits at each point: several orders at one address share one dot."""
        spots = defaultdict(list)
        for trip in trips:
            for number, visit in enumerate(trip.visits, 1):
                spots[tuple(self.projection.points[visit.place])].append((trip, number, visit))
        return spots

    def _stops(self, trips: list[Trip]) -> Iterator[shapes.Mark]:
        for point, calls in self._spots(trips).items():
            tips = []
            for trip, number, visit in calls[:3]:
                when = f"{trip.name}, stop {number}, {clock(visit.begin)}"
                faults = self._faults(trip, visit.customer.id)
                tips.append(self._tip(visit.customer, when, *faults, WORK_NAMES[visit.work]))
            more = [f"… and {len(calls) - 3} more here"] * (len(calls) > 3)
            yield point, self._colour(calls[0][0], calls[0][2]), "\n\n".join(tips + more)

    def _faults(self, trip: Trip, customer: str | None = None) -> list[str]:
        found = self.run.schedule.faults_at(trip.name, customer) if self.run else []
        return [in_units(self.scenario, fault) for fault in found]

    def _faulty(self, trips: list[Trip]) -> Iterator[Point]:
        faulty = {fault.customer for fault in self.run.schedule.faults} if self.run else set()
        visits = (visit for trip in trips for visit in trip.visits)
        return (self.projection.points[v.place] for v in visits if v.customer.id in faulty)

    def _numbers(self, trips: list[Trip]) -> Iterator[shapes.Mark]:
        for point, ((trip, number, visit), *others) in self._spots(trips).items():
            yield point, self._colour(trip, visit), f"{number}{'+' * bool(others)}"

    def _tip(self, customer: Customer, *facts: str) -> str:
        shipment = self._shipments.get(customer.id)
        tip = tooltips.customer_tip(self.scenario, customer, shipment, facts)
        return "\n".join(filter(None, (tip, self.overlay.notes.get(customer.id))))

    def _customers(self) -> Iterator[tuple[Point, Customer]]:
        points = self.projection.points[len(self.scenario.depots) :]
        return zip(points, self.scenario.customers, strict=True)

    def _unvisited(self) -> Iterator[pdk.Layer]:
        radius = self._plain_radius
        if not self.run or not self.overlay.routes:
            colours = self.overlay.customer_colours
            plain = [(p, colours.get(c.id, NEUTRAL), self._tip(c)) for p, c in self._customers()]
            yield shapes.dots("customers", plain, radius)
            return
        reasons = {entry.customer: entry.reason for entry in self.run.plan.unserved}

        def marks(customers: Sequence[Customer], colour: str, said: str) -> Iterator[shapes.Mark]:
            names = {customer.id for customer in customers}
            for point, c in self._customers():
                if c.id in names:
                    yield point, colour, self._tip(c, f"{said}. {reasons.get(c.id, '')}")

        skipped = list(marks(self.run.schedule.skipped, background(), "Skipped"))
        yield shapes.dots("skipped", skipped, radius)
        yield shapes.rings("skipped-rings", (point for point, *_ in skipped), radius)
        crosses = [(*mark, 0.0) for mark in marks(self.run.schedule.missed, ALERT, "Not served")]
        yield shapes.symbols("unserved", "cross", crosses, 2 * radius + 2)

    def _depots(self) -> Iterator[shapes.TurnedMark]:
        trips = self.run.schedule.trips if self.run else ()
        for point, depot in zip(self.projection.points, self.scenario.depots, strict=False):
            tip = tooltips.depot_tip(self.scenario, depot, trips)
            yield point, self.overlay.depot_colours.get(depot.id, ink()), tip, 0.0

    def _names(
        self, signs: Sequence[labels.Pixel], trips: list[Trip]
    ) -> Iterator[tuple[Point, str, labels.Pixel]]:
        depots = zip(self.projection.points, self.scenario.depots, strict=False)
        named: list[tuple[Point, str]] = []
        if len(self.scenario.depots) <= _MOST_NAMED:
            named += [(point, labels.caption(depot.id, "Depot")) for point, depot in depots]
        if len(self.scenario.customers) <= _MOST_NAMED:
            named += [(p, labels.caption(name_of(c), "No.", 18)) for p, c in self._customers()]
        if _FEW_COLOURS < len(trips) <= _MOST_NAMED_ROUTES and self.time is None:
            named += [(self._far_end(trip), shortened(trip.name, 14)) for trip in trips]
        dots = [*map(self._pixel, self.projection.points), *signs]
        moves = labels.offsets([(self._pixel(p), text) for p, text in named], dots, self.frame.size)
        return ((point, text, move) for (point, text), move in zip(named, moves, strict=True))

    def _far_end(self, trip: Trip) -> Point:
        """Its stop that is farthest from the depot, where routes crowd each other least."""
        points, depot = self.projection.points, self._pixel(self.projection.points[trip.place])
        stops = (points[visit.place] for visit in trip.visits)
        return max(stops, key=lambda point: math.dist(self._pixel(point), depot))

    def _vehicles(self, trips: list[Trip]) -> Iterator[pdk.Layer]:
        if self.time is None:
            return
        rows, names = [], []
        for trip in trips:
            legs = self._legs[trip.name]
            point, doing = whereabouts(self.scenario, self.projection, legs, self.time)
            rows.append((point, self.colours[trip.name], f"{trip.name} {doing}", 0.0))
            if trip.start < self.time < trip.end:
                names.append((point, shortened(trip.name), (0, 27)))
        edges = [(point, ink(), "", 0.0) for point, *_ in rows]
        yield shapes.symbols("vehicle-edges", "diamond", edges, 31)
        yield shapes.symbols("vehicles", "diamond", rows, 24)
        if len(names) <= _MOST_NAMED:
            yield shapes.labels("vehicle-names", names)
