"""Which vehicle has each stop of an edited export, and in what order.

People move a stop by changing its Vehicle or Stop cell, or by moving its row and leaving the cells
as they were. The planned times, which nobody edits, tell the two apart.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from vrpcore.io.reading import ListedRoute, Remarks
from vrpcore.io.reimport.rows import Entry, Export
from vrpcore.messages import Message
from vrpcore.model import Stop, Work


def routes_in(export: Export, remarks: Remarks) -> tuple[ListedRoute, ...]:
    blocks: dict[str | None, list[Entry]] = defaultdict(list)
    for entry in export.entries:
        blocks[entry.block].append(entry)
    members: dict[str, list[Entry]] = {
        e["Vehicle"]: [] for e in export.entries if e.kind == "start"
    }
    for entry in export.customers:
        name = _vehicle_of(entry, blocks[entry.block])
        if name:
            members.setdefault(name, []).append(entry)
        if name and entry.block and entry["Vehicle"] not in ("", entry.block):
            code = "export-row-moved" if name == entry.block else "export-cell-changed"
            fields = {"name": entry["Id"], "cell": entry["Vehicle"], "block": entry.block}
            remarks.notes.append(Message(code, **fields))
    works = _split_visits(export)
    return tuple(
        _route(name, stops, blocks.get(name, []), export, works)
        for name, stops in members.items()
        if stops
    )


def _vehicle_of(entry: Entry, block: Sequence[Entry]) -> str:
    """Empty if the stop is left out."""
    cell, was_planned = entry["Vehicle"], bool(entry["Arrive"])
    if entry.block == "":
        return "" if was_planned else cell
    if was_planned and (entry.kind == "unserved" or not cell):
        return ""
    if entry.block and cell and cell != entry.block and was_planned:
        return cell if _is_in_place(entry, block) else entry.block
    return cell or entry.block or ""


def _is_in_place(entry: Entry, block: Sequence[Entry]) -> bool:
    """Whether the row was exported where it stands: its times fill a gap that its number leaves."""
    at = block.index(entry)
    before, after = ([e for e in p if e["Vehicle"] == e.block] for p in (block[:at], block[at:]))
    left = next((t for e in reversed(before) if (t := e.planned("Leave")) is not None), -math.inf)
    due = next((t for e in after if (t := e.planned("Arrive")) is not None), math.inf)
    last = next((n for e in reversed(before) if (n := _number(e))), 0)
    following = next((n for e in after if (n := _number(e))), math.inf)
    arrive, leave = (entry.planned(header) or 0 for header in ("Arrive", "Leave"))
    if not (left <= arrive and leave <= due) or following == last + 1:
        return False
    # Two rows that changed places may fill each other's gaps, and then only the loads tell.
    neighbours = (
        block[at - 1 : at + 2] if at and _number(entry) == last + 1 == following - 1 else ()
    )
    known = [pair for pair in pairwise(neighbours) if all(e["Arrive"] or e["Leave"] for e in pair)]
    return not known or any(_loads_follow(*pair) for pair in known)


def _loads_follow(before: Entry, entry: Entry) -> bool:
    def load(row: Entry, title: str) -> float:
        return row.worked_out(next((h for h in row.cells if h.startswith(title)), title))

    change = load(entry, "Pick-up") - load(entry, "Delivery")
    unknown = entry["Shipment from"] or not {before.kind, entry.kind} <= {"start", "stop"}
    return bool(unknown) or abs(load(before, "Aboard") + change - load(entry, "Aboard")) < 1e-3


def _number(entry: Entry) -> float | None:
    return entry.number("Stop") if entry.is_customer else None


def _in_order(name: str, stops: Sequence[Entry], block: Sequence[Entry]) -> list[Entry]:
    here = [entry for entry in stops if entry.block == name] if _is_unsorted(block) else []
    if not here:
        return _by_number(stops)
    order = _by_number(here) if _goes_by_number(name, here) else list(here)
    numbers = {entry: _number(entry) or 0 for entry in here}
    arrivals = {entry: _number(entry) or math.inf for entry in stops if entry not in numbers}
    for entry in sorted(arrivals, key=arrivals.__getitem__):
        later = (at for at, other in enumerate(order) if numbers.get(other, 0) >= arrivals[entry])
        order.insert(next(later, len(order)), entry)
    return order


def _is_unsorted(block: Sequence[Entry]) -> bool:
    """Sorting a sheet by another column takes its start and its end from their places."""
    kinds = [entry.kind for entry in block]
    return kinds[:1] == ["start"] and kinds[1:2] != ["end"]


def _goes_by_number(name: str, stops: Sequence[Entry]) -> bool:
    """Whether no row has been moved, or all have been numbered anew in another order."""
    own = [entry for entry in stops if entry["Arrive"] and entry["Vehicle"] == name]
    if len(own) == sum(bool(entry["Arrive"]) for entry in stops) and _times_follow(own):
        return True
    numbered = _by_number(stops)
    return list(map(_number, numbered)) == [*range(1, len(stops) + 1)] and not _times_follow(
        [entry for entry in numbered if entry in own]
    )


def _times_follow(rows: Sequence[Entry]) -> bool:
    return all((a.planned("Leave") or 0) <= (b.planned("Arrive") or 0) for a, b in pairwise(rows))


def _by_number(stops: Sequence[Entry]) -> list[Entry]:
    """A row without a number follows the one above it.

    Of two with one number the later goes first, which puts the changed one in that very place.
    """
    keys, number = {}, 0.0
    for entry in stops:
        own = _number(entry)
        number = number if own is None else own
        keys[entry] = number, own is None, -(entry.planned("Arrive") or 0)
    return sorted(stops, key=keys.__getitem__)


def _route(
    name: str,
    stops: Sequence[Entry],
    block: Sequence[Entry],
    export: Export,
    works: Mapping[Entry, Work],
) -> ListedRoute:
    order = _in_order(name, stops, block)
    own = [entry for entry in export.entries if entry["Vehicle"] == name]
    if not _is_unsorted(block):
        block = sorted(own, key=lambda entry: entry.planned("Arrive") or 0)
    reloads = set(_after_reloads(block, stops))
    start = next((entry for entry in own if entry.kind == "start"), None)
    begins = (entry.planned("Begin") for entry in own if entry.kind == "break")
    return ListedRoute(
        name,
        tuple(
            Stop(customer=e["Id"], work=works.get(e, "both"), reload=bool(n) and e in reloads)
            for n, e in enumerate(order)
        ),
        depot=start["Id"] if start else None,
        start=start.planned("Begin" if start["Begin"] else "Leave") if start else None,
        breaks=tuple(sorted(begin for begin in begins if begin is not None)),
    )


def _after_reloads(block: Sequence[Entry], stops: Sequence[Entry]) -> Iterator[Entry]:
    due = False
    for entry in block:
        due = due or entry.kind == "reload"
        if due and entry in stops:
            yield entry
            due = False


def _split_visits(export: Export) -> dict[Entry, Work]:
    """The two rows of a customer whose delivery and pick-up are separate visits."""
    rows: dict[str, list[Entry]] = defaultdict(list)
    for entry in export.customers:
        rows[entry["Id"]] += [entry] * (entry.kind == "stop")
    ways: dict[str, Work] = {"Delivery": "delivery", "Pick-up": "pickup"}
    headers = {way: [title, *export.titled(title)] for title, way in ways.items()}
    found: dict[Entry, Work] = {}
    for pair in (own for own in rows.values() if len(own) == 2):
        works = [[w for w, own in headers.items() if any(map(e.number, own))] for e in pair]
        if sorted(works) == [["delivery"], ["pickup"]]:
            found |= {entry: work for entry, (work,) in zip(pair, works, strict=True)}
    return found
