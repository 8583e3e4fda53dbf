"""A table's rows as customers and depots."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from vrpcore.io.lists.columns import candidates
from vrpcore.io.lists.coordinates import read_points, report_outliers
from vrpcore.io.lists.depot_rows import depot_rows
from vrpcore.io.lists.loads import load_of, settle_negative_loads
from vrpcore.io.lists.located_rows import add_found, settle_located_rows
from vrpcore.io.lists.locating import set_column
from vrpcore.io.lists.measures import (
    LOAD_FIELDS,
)
from vrpcore.io.lists.numbers import amounts, is_number, report_unknown_amounts, share
from vrpcore.io.lists.orders import add_up, group_lines, names_order, offer_to_join
from vrpcore.io.lists.rows import check_overfull, drop_other_rows, unique_ids
from vrpcore.io.lists.several_windows import (
    in_order,
    whole_span,
    window_fields,
    without_closed_hours,
)
from vrpcore.io.lists.shipments import AS_SHIPMENTS, both_ends, link_rows, read_senders
from vrpcore.io.lists.statuses import drop_marked_rows
from vrpcore.io.lists.table import Table, is_blank
from vrpcore.io.lists.times import STOP_TIMES, read_windows
from vrpcore.io.lists.vocabulary import meanings
from vrpcore.io.lists.work import Loads, read_work, with_extra_loads
from vrpcore.io.reading import Choice, Fields
from vrpcore.model.limits import MAX_DEPOTS
from vrpcore.travel.network import Point

_ADDRESS = "Whole address"
_ALSO_DETAILS = (
    *("name", "stock", "date", "priority", "skills", "vehicles", "own_depot", "route", "sequence"),
    "revenue",
)


@dataclass
class Places:
    """Records in the scenario file's shape, and what the table showed about them."""

    customers: list[Fields] = field(default_factory=list)
    depots: list[Fields] = field(default_factory=list)
    on_globe: bool = False
    by_the_clock: bool = False
    loads: Loads = field(default_factory=Loads)
    shipments: list[Fields] = field(default_factory=list)
    origins: dict[int, Point | None] = field(default_factory=dict)
    """The place of the depot that a customer's row gives, by the record's `id()`."""
    labels: dict[int, Sequence[str]] = field(default_factory=dict)
    """What another table may call each record, by the record's `id()`, in the file's order."""
    numbers: dict[int, int] = field(default_factory=dict)
    """Each record's row, by the record's `id()`."""
    left_out: dict[int, list[str]] = field(default_factory=dict)
    heaviest_round: float | None = None
    """The most that one of today's routes carries, if the list has routes."""
    most_reloads: int = 0
    """Of one of today's routes."""

    @property
    def axes(self) -> tuple[str, str]:
        return ("lat", "lon") if self.on_globe else ("x", "y")

    def point(self, record: Fields) -> Point | None:
        first, second = self.axes
        return (record[first], record[second]) if first in record else None

    def located(self, point: Point | None) -> Fields:
        return dict(zip(self.axes, point, strict=True)) if point else {}


def read_places(table: Table, beside: Places | None = None, *, placed: bool = True) -> Places:
    """Read a list. With `beside`, it is the table of depots for those customers.

    Unless `placed`, a matrix gives the distances, so a row needs no coordinates.
    """
    drop_marked_rows(table)
    settle_located_rows(table, of_depots=bool(beside))
    drop_other_rows(table, placed=placed)
    points, on_globe = read_points(table, beside.on_globe if beside else None)
    places = Places(on_globe=on_globe, loads=beside.loads if beside else Loads())
    senders, timed_senders = read_senders(table, on_globe=on_globe)
    work: list[Fields] = [{} for _ in table.rows]
    work = work if beside else read_work(table, places.loads, shipments=any(senders))
    windows, by_the_clock = read_windows(table, on_globe=on_globe)
    spans = [tuple(in_order(own)) for own in without_closed_hours(table, windows)]
    places.by_the_clock = by_the_clock or timed_senders
    loads = list(map(load_of, work))
    busy = [load or float(bool(sender)) for load, sender in zip(loads, senders, strict=True)]
    depots = set(range(len(loads)) if beside else depot_rows(table, busy))
    figures = _figures_of_depots(table, depots, places.loads.units.get("delivery"))
    report_outliers(table, [] if beside else points, on_globe=on_globe)
    check_overfull(table)
    settle_negative_loads(table, work, depots)
    rows = table.valid_rows()
    places.left_out = table.left_out | {table.numbers[i]: table.rows[i] for i in table.faults}
    stops = [index for index in rows if index not in depots]
    for name in (*LOAD_FIELDS, *STOP_TIMES):
        report_unknown_amounts(table, name, stops)
    visits = list(zip(points, spans, senders, strict=True))
    if (order := table.order_header) and (orders := group_lines(table, order, stops, visits)):
        add_up(table, order, orders, work)
        rows = sorted(set(rows).difference(*(lines[1:] for lines in orders.values())))
    if loaded := [index for index in rows if index in depots and loads[index]]:
        table.doubt("depot-load-ignored", rows=table.rows_named(loaded))
    if timed := [i for i in rows if i in depots and any(map(work[i].get, STOP_TIMES))]:
        table.doubt("depot-time-ignored", rows=table.rows_named(timed))
    labels = _labels(table)
    if not order and any(loads):
        offer_to_join(table, stops, visits)
    rows = _without_repeated_depots(table, rows, depots, list(zip(labels, points, strict=True)))
    names = table.cells("name")
    for index in depots:  # A depot is no order, so it need have no order number.
        labels[index] = labels[index] or names[index]
    ids = unique_ids(table, labels, rows)
    texts = _detail_columns(table, depots)
    for index in rows:
        record: Fields = {"id": ids[index], **places.located(points[index])}
        records = [record]
        if index in depots:
            record |= zip(("open", "close"), whole_span(spans[index]), strict=True)
            record |= figures[index]
        else:
            row = table.rows[index]
            details = {header: str(row[column]) for header, column in texts if row[column]}
            record |= with_extra_loads(work[index], places.loads.names)
            record |= window_fields(spans[index]) | {"details": details or None}
            if sender := senders[index]:
                *records, shipment = both_ends(table, record, sender, places.located(sender.point))
                places.shipments.append(shipment)
        for record in records:
            (places.depots if index in depots else places.customers).append(record)
            places.labels[id(record)] = record["id"], names[index]
            places.numbers[id(record)] = table.numbers[index]
    add_found(table, places.customers, places.numbers)
    if depots and not beside:
        table.note("depot-rows", rows=table.rows_named([i for i in rows if i in depots]))
    if split := [index for index in rows if index in depots and spans[index][1:]]:
        table.doubt("depot-hours-joined", rows=table.rows_named(split))
    if priced := [index for index in rows if senders[index] and work[index].get("skip_cost")]:
        table.doubt("shipments-not-skipped", rows=table.rows_named(priced))
    if not any(senders) and any(customer.get("pickup") for customer in places.customers):
        header = next(filter(names_order, table.headers), table.columns.get("id"))
        keys = table.under(header or table.headers[0])
        places.shipments = link_rows(
            table, places.customers, [keys[i] for i in rows if i not in depots]
        )
    return places


def _figures_of_depots(table: Table, depots: set[int], unit: str | None) -> list[Fields]:
    costs = table.cells("depot_cost")
    if any(not is_blank(c) and c != "0" for i, c in enumerate(costs) if i not in depots):
        del table.columns["depot_cost"]
    stocks = _stocks(table, depots, unit) if depots else [None] * len(costs)
    rows = zip(stocks, amounts(table, "depot_cost")[0], strict=True)
    return [{"stock": stock, "fixed_cost": cost} for stock, cost in rows]


def _stocks(table: Table, depots: set[int], unit: str | None) -> Sequence[float | None]:
    cells = table.cells("stock")
    of_customers = (cell for index, cell in enumerate(cells) if index not in depots)
    if any(not is_blank(cell) and cell != "0" for cell in of_customers):
        del table.columns["stock"]
        return [None] * len(cells)
    if "stock" in table.columns and "stock" not in meanings(table.columns["stock"]):
        table.doubt("read-as-stock", header=table.columns["stock"])
    return amounts(table, "stock", unit)[0]


def _labels(table: Table) -> list[str]:
    columns = table.columns
    unnamed = "id" not in columns and table.chosen.get("id") != ""
    named = columns.get("name") or columns.get("serial")
    if unnamed and (own := named or _name_like_column(table)):
        columns["id"] = own
        columns.pop("name", None)
    elif unnamed and table.address_headers:
        addresses = {row.row: row.match.address for row in reversed(table.located)}
        set_column(table, _ADDRESS, [addresses.get(number, "") for number in table.numbers])
        columns["id"] = _ADDRESS
    return [re.sub(r"\s", " ", cell) for cell in table.cells("id")]


def _name_like_column(table: Table) -> str | None:
    """The first column of words that tell the rows apart."""
    for header in table.unused:
        if header in table.address_headers:
            continue
        cells = table.under(header)
        words = share(table.sample(header), lambda c: not is_number(c) and any(map(str.isalpha, c)))
        if words > 0.8 and len(set(cells) - {""}) > 0.8 * len(cells):
            return header
    return None


def _without_repeated_depots(
    table: Table, rows: list[int], depots: set[int], identities: Sequence[object]
) -> list[int]:
    """A round trip often lists its depot twice."""
    first = {identities[index]: index for index in reversed(rows) if index in depots}
    again = [index for index in rows if index in depots and first[identities[index]] != index]
    if again:
        table.note("depot-repeated", rows=table.rows_named(again))
    return sorted(set(rows) - set(again))


def _detail_columns(table: Table, depots: set[int]) -> list[tuple[str, int]]:
    for name in ("serial", *(() if depots else ("type", "stock", "depot_cost"))):
        table.columns.pop(name, None)
    carried = {*table.unused, *map(table.columns.get, _ALSO_DETAILS)}
    kinds = {cell for i, cell in enumerate(table.cells("type")) if i not in depots and cell}
    if len(kinds) > 1:
        carried.add(table.columns["type"])
    return [(header, i) for i, header in enumerate(table.headers) if header in carried]


def depots_in_columns(table: Table, places: Places) -> list[Fields]:
    """The depots of a list that gives each row's own in "Depot latitude" and "Depot longitude"."""
    found = candidates(table, "places")
    columns = {
        name: header
        for name in ("lat", "lon")
        for _, header in found.get(name, ())
        if header in table.unused and {"depot", "origin", "pickup"} & set(meanings(header))
    }
    if len(columns) < 2 or not places.on_globe:
        return []
    sites = Table(table.sheet, "", table.headers, table.numbers, table.rows, table.options)
    sites.columns = columns
    by_row = dict(zip(table.numbers, read_points(sites, True)[0], strict=True))
    points = list(dict.fromkeys(filter(None, by_row.values())))
    headers = list(columns.values())
    most = MAX_DEPOTS if table.assumed("origins") else max(1, min(50, len(table.rows) // 2))
    if len(points) > most:
        table.heeded += headers
        table.doubt("depots-too-many", headers=headers)
        return []
    table.heeded += headers
    if len(points) > 1:
        places.origins = {id(c): by_row[places.numbers[id(c)]] for c in places.customers}
        tied = table.chosen.get("own_depot") != ""
        code = "depots-from-columns" if tied else "depots-for-all"
        choice = Choice("column", "own_depot", ("",)) if tied else AS_SHIPMENTS
        table.doubt(code, headers=headers, count=len(points), choice=choice)
    elif points:
        table.note("depot-from-columns", headers=headers)
    return depots_at(points, places)


def depots_at(points: Sequence[Point], places: Places) -> list[Fields]:
    return [
        {"id": f"Depot {number}" if len(points) > 1 else "Depot", **places.located(point)}
        for number, point in enumerate(points, 1)
    ]
