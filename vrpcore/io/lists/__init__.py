"""Customer lists as people keep them, with their tables of vehicles, depots and distances.

`loading` and `table_detection` locate the tables, `table_roles` tells what each holds, and
`columns` what each column is. `places`, `fleet` and `legs` read them; `defaults` fills in the rest.
`measures`, `shipments`, `priorities`, `skills`, `ties`, `stations` and `breaks` each read a rule,
and `routes` reads those that are driven today.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from vrpcore.io.lists import defaults, stations, table_roles, ties
from vrpcore.io.lists.capacities import limit_columns, report_unlimited_measures
from vrpcore.io.lists.columns import assign
from vrpcore.io.lists.coordinates import position_fields
from vrpcore.io.lists.dates import keep_one_day
from vrpcore.io.lists.diagnostics import check_positions, note_columns, report_unread_columns
from vrpcore.io.lists.fields import by_table
from vrpcore.io.lists.fleet import (
    common_speed,
    read_fleet,
    report_fleet_columns,
    set_own_speeds,
)
from vrpcore.io.lists.kinds import Kind
from vrpcore.io.lists.legs import travel_from
from vrpcore.io.lists.loading import contents, further_sheets, report_unseen_cells
from vrpcore.io.lists.locating import locate_rows
from vrpcore.io.lists.matrix import Matrix, leg_matrices
from vrpcore.io.lists.money import currency_of
from vrpcore.io.lists.orders import find_orders
from vrpcore.io.lists.places import Places, depots_in_columns, read_places
from vrpcore.io.lists.priorities import read_priorities
from vrpcore.io.lists.routes import heaviest_round, read_routes, with_kinds
from vrpcore.io.lists.several_windows import settle_windows
from vrpcore.io.lists.skills import read_needs
from vrpcore.io.lists.table import Table
from vrpcore.io.lists.table_roles import TableRoles
from vrpcore.io.reading import Fields, Layout, ListedRoute, Question, Reading, ReadOptions, Remarks
from vrpcore.io.sheets.sheet import Sheet
from vrpcore.messages import Message
from vrpcore.model import InputError, Scenario


class _UnusableSheet(Exception):
    """A sheet beside the list cannot be read. The list is then read without it."""

    def __init__(self, sheet: Sheet, error: InputError) -> None:
        self.sheet, self.error = sheet, error


def read_list(
    sheets: Sequence[Sheet], name: str, options: ReadOptions, remarks: Remarks
) -> Reading:
    further = further_sheets(options, remarks)
    while True:
        try:
            return _read(sheets, further, name, options, remarks)
        except _UnusableSheet as problem:
            sheets = [sheet for sheet in sheets if sheet.name != problem.sheet.name]
            cause = problem.error.messages[0]
            remarks.doubts.append(Message("sheet-unused", sheet=problem.sheet.name, problem=cause))


def _read(
    sheets: Sequence[Sheet], further: list[Sheet], name: str, options: ReadOptions, remarks: Remarks
) -> Reading:
    tables, matrices = contents(sheets, options)
    extra, more = contents(further, replace(options, columns={}))
    layout = Layout(sheets=tuple(table.name for table in tables))
    main = fleet = depots = None
    try:
        roles = table_roles.assign_roles(tables, extra, options.sheet)
        for table in (*tables, *extra):
            table.named = table is not roles.customers
        matrices = table_roles.related_tables(more or matrices, roles.customers, ())
        matrices += [matrix for table in roles.legs for matrix in leg_matrices(table)]
        main = roles.customers or _list_of(matrices, options)
        table_roles.join_by_id(main, roles)
        rows = list(zip(main.numbers, main.rows, strict=True))
        layout = replace(layout, sheet=main.name, headers=tuple(main.headers), rows=rows)
        given, of_fleet = by_table(options.columns)
        if of_fleet and not roles.fleet:
            raise InputError.of("no-fleet-table", name=next(iter(of_fleet)))
        if roles.depots:
            given.pop("depot_cost", None)
        fleet, depots = roles.fleet, roles.depots
        if not matrices:
            locate_rows(main, given)
        assign(main, "places", given, limit_columns(fleet) if fleet else {}, matrix=bool(matrices))
        optional = {sheet.name for sheet in sheets} - {main.sheet.name}
        fields, routes = _fields(
            main, roles, matrices, optional if position_fields(main) else set()
        )
    except Question as question:
        question.layout = _as_read(layout, main, fleet, depots) if main else layout
        raise
    table_roles.report_unread_tables(main, roles.unread, extra)
    used = [main, roles.depots, roles.fleet, *(matrix.table for matrix in matrices)]
    for table in dict.fromkeys(filter(None, used)):
        report_unseen_cells(table)
        remarks.doubts += table.remarks.doubts
        remarks.notes += table.remarks.notes
        remarks.proposed |= table.remarks.proposed
    scenario = Scenario.from_dict(fields | {"name": name})
    layout = _as_read(layout, main, fleet, depots)
    said = tuple(remarks.doubts), tuple(remarks.notes)
    return Reading(scenario, *said, layout, frozenset(remarks.proposed), routes)


def _as_read(layout: Layout, table: Table, fleet: Table | None, depots: Table | None) -> Layout:
    if located := (*(depots.located if depots else ()), *table.located):
        layout = replace(layout, addresses=located, needs_map=not table.options.locate)
        layout = replace(layout, address_columns=table.address_fields)
    if fleet:
        layout = replace(layout, fleet_headers=tuple(fleet.headers), fleet_columns=fleet.columns)
    return replace(layout, columns=dict(table.columns), dates=table.dates)


def _list_of(matrices: Sequence[Matrix], options: ReadOptions) -> Table:
    """The places of a matrix that comes without a list."""
    if not matrices:
        raise InputError.of("no-customers")
    labels = matrices[0].labels or [str(number) for number in range(len(matrices[0].values))]
    numbers = list(range(1, len(labels) + 1))
    return Table(Sheet(""), "", ["name"], numbers, [[label] for label in labels], options)


@contextmanager
def _optional_sheet(table: Table, optional: set[str]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        # A sheet of depots is not passed over for an address that can be mended.
        if table.sheet.name in optional and not (table.located and table.options.locate):
            raise _UnusableSheet(table.sheet, error) from None
        raise


def _fields(
    main: Table, roles: TableRoles, matrices: Sequence[Matrix], optional: set[str]
) -> tuple[Fields, tuple[ListedRoute, ...]]:
    """The scenario's content, and today's routes.

    `optional` names the sheets that the list could do without.
    """
    if not matrices:
        check_positions(main)
    find_orders(main)
    keep_one_day(main)
    places = read_places(main, placed=not matrices)
    if not places.customers and not places.depots:
        raise main.question("no-usable-row")
    read_priorities(main, places.customers)
    if roles.depots:
        with _optional_sheet(roles.depots, optional):
            _add_depots(roles.depots, main, places, placed=not matrices)
    elif not places.depots and not matrices:
        places.depots = depots_in_columns(main, places)
    kinds: list[Kind] = []
    if roles.fleet:
        given = by_table(main.options.columns)[1]
        with _optional_sheet(roles.fleet, set() if given else optional):
            kinds = read_fleet(roles.fleet, main, places, given, matrix=bool(matrices))
    if matrices:
        with _optional_sheet(matrices[0].table, optional):
            travel = travel_from(matrices, places, [k.fields for k in kinds], common_speed(kinds))
    else:
        places.depots = places.depots or [defaults.propose_depot(main, places)]
        travel = defaults.propose_travel(main, places, common_speed(kinds))
    drives = defaults.minutes_from_depots(places, travel)
    routes = read_routes(main, places, kinds)
    places.heaviest_round = heaviest_round(routes, places)
    places.most_reloads = max((sum(s.reload for s in r.stops) for r in routes), default=0)
    kinds = _whole_fleet(main, roles.fleet, kinds, places, travel, drives)
    fleet = [kind.fields for kind in kinds]
    report_unlimited_measures(main, places, fleet)
    defaults.follow_night_shift(main, places)
    defaults.propose_opening(main, places, drives)
    later = defaults.must_leave_later(main, places, fleet)
    stations.add_end_places(kinds, places)
    settle_windows(places.customers)
    note_columns(main)
    report_unread_columns(main)
    units = {"load": places.loads.label, "money": currency_of(main, (roles.fleet, roles.depots))}
    fields = {
        "travel": travel,
        "flexible_start": later,
        "depots": places.depots,
        "vehicles": fleet,
        "customers": places.customers,
        "shipments": places.shipments,
        "units": units if any(units.values()) else None,
    }
    return fields, with_kinds(routes, kinds)


def _whole_fleet(
    main: Table,
    table: Table | None,
    kinds: list[Kind],
    places: Places,
    travel: Fields,
    drives: Sequence[float],
) -> list[Kind]:
    """The kinds at their depots, or proposed ones, and which of them may serve whom."""
    customers, own, proposed = places.customers, ties.depots_named(main, places), not kinds
    if table and kinds:
        set_own_speeds(table, kinds, travel)
        kinds = stations.assign_depots(table, kinds, places, own)
        stations.assign_shifts(kinds, places.depots)
    else:
        vans = [Kind(fields) for fields in defaults.propose_fleet(main, places, drives)]
        kinds = ties.vehicles_named(main, customers, vans)
    ties.tie_to_vehicles(main, customers, kinds, table)
    ties.tie_to_depots(main, customers, own, kinds)
    read_needs(main, customers, kinds, proposed=proposed)
    if table:
        report_fleet_columns(table)
    return kinds


def _add_depots(table: Table, main: Table, places: Places, *, placed: bool) -> None:
    if placed:
        locate_rows(table, {})
    assign(table, "places", {n: h for n, h in main.options.columns.items() if n == "depot_cost"})
    if placed:
        check_positions(table)
    more = read_places(table, places, placed=placed)
    table.note("read-as-depots")
    report_unread_columns(table)
    known = {depot["id"] for depot in more.depots} | {*filter(None, map(more.point, more.depots))}
    places.depots = [d for d in places.depots if not known & {d["id"], places.point(d)}]
    places.depots += more.depots
    places.labels = more.labels | places.labels
