"""Which columns of a list describe the routes that are driven today."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from vrpcore.io.lists.cell_kinds import is_clock_time
from vrpcore.io.lists.depot_rows import is_flag
from vrpcore.io.lists.kinds import Kind
from vrpcore.io.lists.numbers import share
from vrpcore.io.lists.table import Table, is_blank
from vrpcore.io.lists.vocabulary import cell_words, has_word, meanings, squash, words_of

_LABELS = {"id", "name", "serial", "filler", "delivery", "0"}
"""The words that may stand beside "driver" or "route" in the header of their names."""
_COMPOUND = re.compile(r"(.+?)(?:n|en)?(?:nr|nummer|name|naam|id|code)")
_READ_AS_TEXT = ("id", "name", "type", "vehicles", "route", "sequence")


class RouteColumns(NamedTuple):
    driver: str | None = None
    vehicle: str | None = None
    route: str | None = None
    round: str | None = None
    """A second column of routes, such as "Trip"."""
    kind: str | None = None
    """One that says "Van" or "Truck", which names no single vehicle."""
    sequence: str | None = None


def route_columns(table: Table, stops: Sequence[int], kinds: Sequence[Kind]) -> RouteColumns | None:
    """`stops` are the rows of customers. The user's choice of "route" or "sequence" wins."""
    chosen = table.chosen
    if chosen.get("route") == "" or not stops:
        return None
    cells = _cells(table, stops)
    sequence = chosen.get("sequence", next(filter(_is_sequence, cells), None)) or None

    def named(what: str, *, beside: str | None = None) -> str | None:
        found = [
            h for h in cells if h != beside and _names(h, what) and _groups(cells[h], sequence)
        ]
        return max(found, key=lambda header: "name" in meanings(header), default=None)

    driver, vehicle, route = named("driver"), named("vehicle"), named("route")
    kind = None
    if vehicle and _names_kinds(cells[vehicle], kinds) and (driver or route or not sequence):
        vehicle, kind = None, vehicle
    if own := chosen.get("route"):
        driver, vehicle, route = (own if _names(own, "driver") else None), None, own
    owner = driver or vehicle or route
    if "sequence" not in chosen and not sequence and owner and owner in cells:
        sequence = _implied_sequence(cells, owner, route)
    if not owner:
        single = "sequence" in chosen or any(len({*cells[h]}) == 1 for h in cells if _is_id(h))
        numbered = sequence and (single or _begins_again(cells.get(sequence, [])))
        return RouteColumns(sequence=sequence) if numbered else None
    if not (sequence or chosen.get("route") or _covers(cells[route or owner])):
        return None
    return RouteColumns(driver, vehicle, route, named("route", beside=route), kind, sequence)


def sequence_beside(table: Table, header: str) -> str | None:
    """The column that gives the order of each driver's stops, if one does."""
    cells = _cells(table, range(len(table.rows)))
    called = table.chosen.get("sequence") or next(filter(_is_sequence, cells), None)
    return called or (_implied_sequence(cells, header, None) if header in cells else None)


def _cells(table: Table, rows: Sequence[int]) -> dict[str, list[str]]:
    """Those of each column that is filled, and is not read as a figure or a position."""
    free = {*table.unused, *map(table.columns.get, _READ_AS_TEXT)}
    columns = ((h, at) for at, h in enumerate(table.headers) if h in free)
    cells = {header: [table.rows[row][at] for row in rows] for header, at in columns}
    return {header: own for header, own in cells.items() if not all(map(is_blank, own))}


def _implied_sequence(cells: dict[str, list[str]], owner: str, route: str | None) -> str | None:
    return _counting_for_each(cells, owner, route) or _planned_times(cells)


def _names(header: str, what: str) -> bool:
    """Whether it is "Driver", "Current route" or "Van no.", but not "Driver's phone"."""
    words = words_of(header)
    if what == "driver" and squash(header).removesuffix("to") in cell_words("assigned"):
        return True
    if what == "route":
        own = {word for word in words if squash(word) in cell_words("route")}
        # As in "Tournummer".
        own = own or {
            w for w in words if (m := _COMPOUND.fullmatch(w)) and m[1] in cell_words("route")
        }
    else:
        own = {word for word, found in words.items() if what in found}
    others = (w for w, found in words.items() if w not in own and not set(found) <= _LABELS)
    today = cell_words("today") | cell_words("assigned")
    return bool(own) and not has_word(header, "demanded") and set(map(squash, others)) <= today


def _is_id(header: str) -> bool:
    return meanings(header) == ("id",)


def _is_sequence(header: str) -> bool:
    return "sequence" in meanings(header) or has_word(header, "seq")


def _groups(cells: Sequence[str], sequence: str | None) -> bool:
    """Whether they are names that several stops share, or that stand beside a sequence."""
    filled = [cell for cell in cells if not is_blank(cell)]
    denied = any(squash(cell) in cell_words("no") and not cell.isdecimal() for cell in filled)
    flags = is_flag(filled) and (denied or (len({*filled}) == 1 and len(filled) < len(cells)))
    return not flags and (bool(sequence) or len(set(filled)) <= max(0.8 * len(cells), 2))


def _names_kinds(cells: Sequence[str], kinds: Sequence[Kind]) -> bool:
    several = {squash(k.fields["id"]) for k in kinds if k.fields.get("count") != 1}
    single = {squash(k.fields["id"]) for k in kinds} - several
    names = {cell for cell in cells if not is_blank(cell) and squash(cell) not in single}
    return any(squash(name) in several or meanings(name) == ("vehicle",) for name in names)


def are_headings(cells: Sequence[str]) -> bool:
    """Whether each name stands once, above the empty cells of its further stops."""
    filled = [cell for cell in cells if cell]
    apart = sum(bool(cell and not below) for cell, below in pairwise(cells)) > len(filled) / 2
    return any(cells[:2]) and apart and len(set(filled)) == len(filled) > 1


def _covers(cells: Sequence[str]) -> bool:
    """A few names here and there, or several in a cell, say who may serve a customer."""
    filled = [cell for cell in cells if not is_blank(cell)]
    lists = any(part.strip() in filled for cell in {*filled} for part in cell.split(",")[1:])
    return not lists and (are_headings(cells) or len(filled) > len(cells) / 2)


def _counting_for_each(cells: dict[str, list[str]], owner: str, route: str | None) -> str | None:
    """A column such as "Stop" or "#" that counts up from the beginning for each driver."""
    keys = list(zip(cells[owner], cells.get(route or owner, cells[owner]), strict=True))
    for header, written in cells.items():
        own = [re.sub(r"[.,]0*$", "", cell) for cell in written]
        words = set(meanings(header))
        numbered = "serial" in words or has_word(header, "turn")
        if header in (owner, route) or not all(c.isdecimal() and len(c) < 6 for c in own if c):
            continue
        counts: dict[tuple[str, str], list[int]] = defaultdict(list)
        for key, cell in zip(keys, own, strict=True):
            counts[key] += [int(cell)] if cell and key[0] else []
        runs = [sorted(numbers) for numbers in counts.values() if numbers]
        exact = all(run == list(range(1, len(run) + 1)) for run in runs)
        restarts = len(runs) > 1 and all(
            run[0] <= 10 and len({*run}) > 0.7 * len(run) for run in runs
        )
        if sum(map(len, runs)) > len(runs) and (
            exact or (numbered and restarts) or _is_turn(header)
        ):
            return header
    return None


def _is_turn(header: str) -> bool:
    """ "Stop" and "Order" may just as well head the customers' numbers, but "Position" cannot."""
    return squash(header) in cell_words("position")


def _planned_times(cells: dict[str, list[str]]) -> str | None:
    times = (h for h in cells if has_word(h, "eta") or "arrival" in meanings(h))
    return next((h for h in times if share([*filter(None, cells[h])], is_clock_time) > 0.8), None)


def _begins_again(cells: Sequence[str]) -> bool:
    """Whether they run 1, 2, 3, 1, 2."""
    numbers = [int(cell) if cell.isdecimal() and len(cell) < 6 else 0 for cell in cells]
    steps = zip([0, *numbers], numbers, strict=False)
    return 1 < numbers.count(1) < len(numbers) and all(b in (1, a + 1) for a, b in steps)
