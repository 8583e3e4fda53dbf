"""What becomes of the rows whose address was looked up: none is routed to a guess in silence."""

from collections.abc import Mapping, Sequence

from vrpcore.io.lists.depot_rows import depot_rows
from vrpcore.io.lists.table import Table
from vrpcore.io.reading import Choice, Fields
from vrpcore.messages import Message
from vrpcore.travel.addresses.match import FOUND_DETAIL, LEVELS, MATCH_DETAIL, Match

_AT_CENTRES = Choice("assume", "town-matches", ("keep",))
_MOST_NAMED = 10


def settle_located_rows(table: Table, *, of_depots: bool) -> None:
    """Name the doubtful rows, and leave out those that have no street."""
    _report_earlier_search(table)
    indices = {number: index for index, number in enumerate(table.numbers)}
    labels = table.cells("id" if "id" in table.columns else "name")
    table.located = [
        row._replace(label=labels[indices[row.row]]) for row in table.located if row.row in indices
    ]
    if not table.located:
        return
    if not table.options.locate:
        table.note("addresses-need-map", count=len(table.located))
        return
    houses = sum(not row.match.doubtful for row in table.located)
    table.note("addresses-found", houses=houses, count=len(table.located))
    routed = ("house", "street", "town") if table.assumed("town-matches") else ("house", "street")
    doubtful = [(indices[row.row], row.match) for row in table.located if row.match.doubtful]
    placed = [(index, match) for index, match in doubtful if match.level in routed]
    lost = [(index, match) for index, match in doubtful if match.level not in routed]
    depots = depot_rows(table.scratch(), [0.0] * len(table.rows)) if lost else []
    for index, match in lost:
        if (of_depots or index in depots) and table.options.depot is None:
            raise table.question(
                "addresses-depot-missing", address=match.address, why=match.why or ""
            )
    if placed:
        table.doubt("addresses-roughly", count=len(placed), rows=_each(table, placed))
    if lost:
        fields = {"count": len(lost), "rows": _each(table, lost)}
        if any(match.level == "town" for _, match in lost):
            table.doubt("addresses-left-out-towns", choice=_AT_CENTRES, **fields)
        else:
            table.doubt("addresses-left-out", **fields)
    gone = {index for index, _ in lost}
    table.keep(index for index in range(len(table.rows)) if index not in gone)


def _each(table: Table, rows: Sequence[tuple[int, Match]]) -> list[str]:
    """The first few with their reasons, and the numbers of the others."""
    lines: list[str] = [
        Message("address-of-row", row=table.numbers[i], address=match.address, why=match.why or "")
        for i, match in rows[:_MOST_NAMED]
    ]
    if rest := [index for index, _ in rows[_MOST_NAMED:]]:
        lines.append(Message("address-of-further-rows", rows=table.rows_named(rest)))
    return lines


def _report_earlier_search(table: Table) -> None:
    """A list that was saved with its matches has the town's centre in some rows."""
    if {"match", "found"} <= {*table.headers} and {*table.under("match")} <= {*LEVELS, ""}:
        again = {row.row for row in table.located}
        levels = zip(table.numbers, table.under("match"), strict=True)
        rows = [i for i, (n, level) in enumerate(levels) if level == "town" and n not in again]
        if rows:
            table.doubt("rows-at-town-centre", rows=table.rows_named(rows))


def add_found(table: Table, customers: Sequence[Fields], numbers: Mapping[int, int]) -> None:
    """Put what was found among the details. `numbers` has each record's row by its `id()`."""
    matches: dict[int, list[Match]] = {}
    for row in table.located if table.options.locate else ():
        matches.setdefault(row.row, []).append(row.match)
    for customer in customers:
        point = customer.get("lat"), customer.get("lon")
        own = matches.get(numbers[id(customer)], ())
        # A shipment's row has two addresses.
        if match := next((match for match in own if match.point == point), own and own[0]):
            found = {MATCH_DETAIL: match.level, FOUND_DETAIL: match.found}
            customer["details"] = (customer["details"] or {}) | found
