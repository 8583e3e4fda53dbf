"""Today's routes: the columns that give each stop's driver, vehicle or route, and its turn."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from vrpcore.io.lists.clock import parse_time
from vrpcore.io.lists.kinds import Kind
from vrpcore.io.lists.places import Places
from vrpcore.io.lists.route_columns import RouteColumns, are_headings, route_columns
from vrpcore.io.lists.table import BadCell, Table, is_blank
from vrpcore.io.lists.vocabulary import cell_words, fold, squash
from vrpcore.io.reading import Choice, ListedRoute
from vrpcore.model import Stop

_FIGURES = re.compile(r"\d{1,15}(?:[.,]\d+)?")


class _Call(NamedTuple):
    """A row of a route."""

    round: str
    turn: float
    customers: Sequence[str]
    """Two for a shipment, and none at a depot."""
    depot: str | None
    labels: Sequence[str]
    """Its driver and its vehicle."""


def read_routes(table: Table, places: Places, kinds: Sequence[Kind]) -> tuple[ListedRoute, ...]:
    """Their `kinds` are still what the list calls them: see `with_kinds`."""
    customers: dict[int, list[str]] = defaultdict(list)
    for customer in places.customers:
        customers[places.numbers[id(customer)]].append(customer["id"])
    stops = [index for index, number in enumerate(table.numbers) if number in customers]
    if not (columns := route_columns(table, stops, kinds)):
        return ()
    depots, ids = {depot["id"] for depot in places.depots}, table.cells("id")
    calls: dict[str, list[_Call]] = defaultdict(list)
    spelt: dict[str, str] = {}
    left_out, unnumbered = [], []
    rows = zip(_owners(table, columns), _turns(table, columns.sequence), strict=True)
    for index, ((name, part, labels), turn) in enumerate(rows):
        own = customers.get(table.numbers[index], [])
        depot = ids[index] if not own and ids[index] in depots else None
        if name and (own or (depot and (turn is not None or not columns.sequence))):
            key = spelt.setdefault(fold(name).rstrip("."), name)
            calls[key].append(_Call(part, math.inf if turn is None else turn, own, depot, labels))
        left_out += [index] * bool(own and not name)
        unnumbered += [index] * bool(own and name and columns.sequence and turn is None)
    routes = tuple(route for name, own in calls.items() if (route := _route(name, own)).stops)
    if routes:
        _report(table, columns, len(routes), left_out, unnumbered)
    return routes


def with_kinds(routes: Sequence[ListedRoute], kinds: Sequence[Kind]) -> tuple[ListedRoute, ...]:
    """Each route with the ids of the kinds that go by its vehicle's name, or else its driver's."""
    known: dict[str, list[str]] = defaultdict(list)
    for kind in kinds:
        for name in {*map(squash, kind.names.values())}:
            known[name].append(kind.fields["id"])
    found = (next(filter(None, map(known.get, map(squash, r.kinds))), r.kinds) for r in routes)
    return tuple(replace(r, kinds=tuple(ids)) for r, ids in zip(routes, found, strict=True))


def heaviest_round(routes: Sequence[ListedRoute], places: Places) -> float | None:
    """The most that any of the routes has aboard."""
    by_id, most = {customer["id"]: customer for customer in places.customers}, 0.0
    shipped = {
        s[end]: sign * (s["load"] or 0)
        for s in places.shipments
        for end, sign in (("from", 1), ("to", -1))
    }
    for route in routes:
        cuts = [at for at, stop in enumerate(route.stops) if stop.reload or not at]
        for first, end in pairwise([*cuts, len(route.stops)]):
            own = [by_id[stop.customer] for stop in route.stops[first:end]]
            most = max(most, aboard := sum(c.get("delivery") or 0 for c in own))
            for c in own:
                aboard += (
                    (c.get("pickup") or 0) - (c.get("delivery") or 0) + shipped.get(c["id"], 0)
                )
                most = max(most, aboard)
    return float(f"{most:.12g}") if routes else None


def _owners(table: Table, columns: RouteColumns) -> Iterator[tuple[str, str, list[str]]]:
    """For each row: its route's name, its round, and what its vehicle may be called."""
    drivers, vehicles, routes, rounds, kinds = (
        _names(table, header, heads=columns.route in (None, header)) for header in columns[:5]
    )
    if not any(columns[:3]):
        routes = _counted_routes(_turns(table, columns.sequence))
    noun = columns.vehicle if columns.vehicle and columns.vehicle.isalpha() else "Vehicle"
    people = [
        _called("Driver", d) or _called(noun, v) for d, v in zip(drivers, vehicles, strict=True)
    ]
    # A route's driver may be named on its first row alone.
    of_route: dict[str, set[str]] = defaultdict(set)
    for person, route in zip(people, routes, strict=True):
        of_route[route] |= {person} if person and route else set()
    for index, (person, route) in enumerate(zip(people, routes, strict=True)):
        known = of_route[route]
        name = person or (min(known) if len(known) == 1 else _called("Route", route))
        labels = [cells[index] for cells in (vehicles, drivers, routes, kinds) if cells[index]]
        yield name, f"{route} {rounds[index]}", labels


def _called(what: str, cell: str) -> str:
    return f"{what} {cell}" if cell.isdecimal() else cell


def _names(table: Table, header: str | None, *, heads: bool) -> list[str]:
    """If it `heads` the routes, a name that stands once above empty cells holds for those too."""
    if header is None:
        return [""] * len(table.rows)
    cells = [" ".join(cell.split()) for cell in table.under(header)]
    cells = [
        "" if is_blank(cell) or squash(cell) in cell_words("nobody") else cell for cell in cells
    ]
    if heads and are_headings(cells):
        for index in range(1, len(cells)):
            cells[index] = cells[index] or cells[index - 1]
    return cells


def _counted_routes(turns: Sequence[float | None]) -> list[str]:
    """Without names, a route begins wherever the sequence begins again."""
    first = min((turn for turn in turns if turn is not None), default=None)
    names, count = [], 0
    for turn in turns:
        count += turn == first
        names.append("" if turn is None else str(max(count, 1)))
    return names


def _turns(table: Table, header: str | None) -> list[float | None]:
    return list(map(_turn, table.under(header))) if header else [None] * len(table.rows)


def _turn(cell: str) -> float | None:
    """A number, as in "3", "3rd" or "Stop 3"; or a time."""
    if ":" in cell:
        with suppress(BadCell):
            time = parse_time(cell.partition(";")[0])
            return time.value + 1440 * (time.day or 0)
    figures = _FIGURES.findall(cell.partition(";")[0])
    return float(figures[-1].replace(",", ".")) if figures else None


def _route(name: str, calls: Sequence[_Call]) -> ListedRoute:
    """A driver's further routes, and a call at the depot, are reloads."""
    turns = [call.turn for call in calls if call.customers]
    counts_on = len(set(turns)) == len(turns)
    order = sorted(calls, key=lambda c: ([] if counts_on else _natural(c.round), c.turn))
    stops: list[Stop] = []
    due, last = False, order[0].round
    for call in order:
        due, last = due or call.depot is not None or call.round != last, call.round
        for customer in call.customers:
            stops.append(Stop(customer=customer, reload=due and bool(stops)))
            due = False
    labels = dict.fromkeys(label for call in calls for label in call.labels)
    return ListedRoute(name, tuple(stops), tuple(labels), order[0].depot)


def _natural(text: str) -> list[str]:
    """Sorts "Trip 2" before "Trip 10"."""
    return [part.zfill(15) if part.isdecimal() else part for part in re.split(r"(\d+)", text)]


def _report(
    table: Table, columns: RouteColumns, count: int, left_out: list[int], unnumbered: list[int]
) -> None:
    headers, choice = [header for header in columns if header], Choice("column", "route", ("",))
    table.doubt("routes-read", headers=headers, count=count, choice=choice)
    if not columns.sequence:
        table.doubt("routes-in-row-order")
    if unnumbered:
        table.doubt("routes-unnumbered", header=columns.sequence, rows=table.rows_named(unnumbered))
    if left_out:
        table.doubt("routes-leave-out", rows=table.rows_named(left_out))
