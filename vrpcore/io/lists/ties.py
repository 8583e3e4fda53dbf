"""Customers whom only a certain vehicle, driver or depot may serve."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from vrpcore.io.lists.kinds import Kind
from vrpcore.io.lists.places import Places
from vrpcore.io.lists.route_columns import sequence_beside
from vrpcore.io.lists.table import Table, is_blank
from vrpcore.io.lists.vocabulary import cell_words, has_word, meanings, squash
from vrpcore.io.reading import Choice, Fields
from vrpcore.model.limits import MAX_VEHICLE_KINDS

_BETWEEN = re.compile(r"[,;/|+\n、，；]")
_NO_NAMES = {"cost", "time", "capacity", "count", "lat", "lon", "x", "y", "distance", "event"}
Known = Mapping[str, Sequence[str]]
"""The ids of the records that a squashed name stands for."""


def tie_to_vehicles(
    table: Table, customers: Sequence[Fields], kinds: Sequence[Kind], fleet: Table | None
) -> None:
    """A column that names the fleet's vehicles or drivers, unless it describes today's routes."""
    chosen = table.chosen.get("vehicles")
    known: dict[str, list[str]] = defaultdict(list)
    for kind in kinds:
        for name in {*map(squash, kind.names.values())}:
            known[name].append(kind.fields["id"])
    named = [h for h in table.unused if _may_name_vehicles(h) and _fit(customers, h, known) >= 0.5]
    named.sort(key=lambda header: not has_word(header, "demanded"))
    header = table.columns.get("vehicles") or next(iter(named), None)
    if chosen == "" or header is None:
        return
    demanded = chosen or has_word(header, "demanded")
    if not demanded and (sequence := sequence_beside(table, header)):
        choice = Choice("column", "vehicles", (header,))
        table.doubt("routes-not-ties", header=header, sequence=sequence, choice=choice)
        return
    table.columns["vehicles"] = header
    found = _looked_up(table, customers, header, known, "vehicles")
    for customer, ids in zip(customers, found, strict=True):
        customer["vehicles"] = ids if 0 < len(ids) < len(kinds) else None
    count = sum(bool(customer["vehicles"]) for customer in customers)
    if count and not demanded:
        table.doubt("tied-to-vehicles", header=header, count=count, choice=_unread("vehicles"))
    if fleet:
        said = {squash(name) for cell in _cells(customers, header) for name in _names(cell, known)}
        used = {title for k in kinds for title, name in k.names.items() if squash(name) in said}
        fleet.heeded += used


def vehicles_named(table: Table, customers: Sequence[Fields], vans: Sequence[Kind]) -> list[Kind]:
    """Without a fleet, each name in the column that the user chose is one van."""
    cells = set(_cells(customers, table.columns.get("vehicles", "")))
    names = {squash(name): name for cell in sorted(cells) for name in _names(cell, {})}
    if not names or len(names) + len(vans) > MAX_VEHICLE_KINDS:
        return list(vans)
    own = [
        replace(vans[0], fields=vans[0].fields | {"id": name, "count": 1}, names={"": name})
        for name in names.values()
    ]
    table.note("vans-from-names", header=table.columns["vehicles"])
    others = [van for van in vans if squash(van.fields["id"]) not in names]
    return own if all(_names(cell, {}) for cell in cells) else own + others


def depots_named(table: Table, places: Places) -> list[list[str]]:
    """The depots that each customer is tied to, by a column of their names or their places."""
    customers, chosen = places.customers, table.chosen.get("own_depot")
    known: dict[str, list[str]] = defaultdict(list)
    for depot in places.depots:
        for name in {*map(squash, (depot["id"], *places.labels.get(id(depot), ())))} - {""}:
            known[name].append(depot["id"])
    named = (h for h in table.unused if _may_name_depots(h) and _fit(customers, h, known) >= 0.5)
    header = table.columns.get("own_depot") or next(named, None)
    if chosen == "":
        return [[] for _ in customers]
    if header is None:
        at = {places.point(depot): [depot["id"]] for depot in places.depots}
        return [at.get(p, []) if (p := places.origins.get(id(c))) else [] for c in customers]
    table.columns["own_depot"] = header
    return _looked_up(table, customers, header, known, "depots")


def tie_to_depots(
    table: Table, customers: Sequence[Fields], own: Sequence[Sequence[str]], kinds: Sequence[Kind]
) -> None:
    """A customer of a depot is served only by the vehicles that start there."""
    if not any(own):
        return
    based = {
        depots: [kind.fields["id"] for kind in kinds if kind.fields["depot"] in depots]
        for depots in set(map(tuple, own))
    }
    untied = []
    for customer, depots in zip(customers, own, strict=True):
        there, wanted = based[tuple(depots)], customer.get("vehicles")
        ids = [name for name in there if name in wanted] if wanted else there
        if ids and len(ids) < len(kinds):
            customer["vehicles"] = ids
        elif depots and not ids:
            untied.append(customer["id"])
    if untied:
        table.doubt("no-vehicle-at-own-depot", names=untied)


def _may_name_vehicles(header: str) -> bool:
    words = set(meanings(header))
    # "Driver no." numbers a driver, and "No driver" bars one.
    barred = has_word(header, "barred") and meanings(header)[-1] != "serial"
    named = words & {"vehicle", "driver"} or has_word(header, "assigned")
    return bool(named) and not words & _NO_NAMES and not barred


def _may_name_depots(header: str) -> bool:
    words = set(meanings(header))
    named = words & {"depot", "origin"} or has_word(header, "branch")
    return bool(named) and not words & {*_NO_NAMES, "end"}


def _unread(name: str) -> Choice:
    return Choice("column", name, ("",))


def _cells(customers: Iterable[Fields], header: str) -> list[str]:
    return [(customer.get("details") or {}).get(header, "") for customer in customers]


def _names(cell: str, known: Known) -> list[str]:
    parts = [cell] if squash(cell) in known else [part.strip() for part in _BETWEEN.split(cell)]
    free = cell_words("no_need")
    return [p for p in parts if squash(p) in known or not (is_blank(p) or squash(p) in free)]


def _fit(customers: Sequence[Fields], header: str, known: Known) -> float:
    """The part of a column's names that are known."""
    found: Counter[bool] = Counter()
    for cell, rows in Counter(_cells(customers, header)).items():
        for name in _names(cell, known):
            found[squash(name) in known] += rows
    return found[True] / max(found.total(), 1)


def _looked_up(
    table: Table, customers: Sequence[Fields], header: str, known: Known, what: str
) -> list[list[str]]:
    cells = _cells(customers, header)
    names = {cell: _names(cell, known) for cell in set(cells)}
    if unknown := sorted({n for own in names.values() for n in own if squash(n) not in known}):
        table.doubt("ties-unknown", header=header, said=unknown, what=what)
    ids = {
        cell: list(dict.fromkeys(i for name in own for i in known.get(squash(name), ())))
        for cell, own in names.items()
    }
    return [ids[cell] for cell in cells]
