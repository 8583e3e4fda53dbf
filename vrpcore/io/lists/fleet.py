"""A table of vehicles."""

from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise

from vrpcore.io.lists import stations
from vrpcore.io.lists.breaks import assign_breaks, read_breaks
from vrpcore.io.lists.capacities import choose_limits, read_limits
from vrpcore.io.lists.columns import assign
from vrpcore.io.lists.distance_units import costs_in, distances_in, plane_unit, speeds_in
from vrpcore.io.lists.emissions import emissions_header, read_emissions
from vrpcore.io.lists.kinds import Kind
from vrpcore.io.lists.measures import LIMITS
from vrpcore.io.lists.numbers import amounts, report_unknown_amounts
from vrpcore.io.lists.places import Places
from vrpcore.io.lists.rows import drop_other_rows, unique_ids
from vrpcore.io.lists.several_windows import in_order, whole_span
from vrpcore.io.lists.skills import read_equipment
from vrpcore.io.lists.statuses import drop_marked_rows
from vrpcore.io.lists.table import Table
from vrpcore.io.lists.times import durations, read_windows
from vrpcore.io.lists.vocabulary import cell_words, has_word, meanings, squash
from vrpcore.io.lists.work import Column
from vrpcore.io.reading import Fields
from vrpcore.messages import Message
from vrpcore.model.limits import MAX_VEHICLE_KINDS

_SHIFT = {"earliest": "shift_start", "latest": "shift_end", "window": "shift"}
_PLAIN = {"id", "count", "capacity", "fixed_cost", "distance_cost", "time_cost", "depot"}
_NAMING = {"id", "name", "vehicle", "driver", "type", "serial"}
_ANY_RELOADS = 9
"""For a vehicle that may reload, without a word on how often."""


def read_fleet(
    table: Table, main: Table, places: Places, given: Mapping[str, str], *, matrix: bool
) -> list[Kind]:
    """The kinds of vehicle. Their starting points are added as depots.

    `given` are the user's columns. A kind has no `depot` if the table does not say where it stands.
    """
    _assign_columns(table, main, places, given, matrix=matrix)
    table.note("read-as-fleet")
    _check_bare_rows(table)
    _spell_out_limits(table)
    table.heeded += drop_marked_rows(table)
    drop_other_rows(table)
    if len(table.rows) > MAX_VEHICLE_KINDS:
        raise table.error("too-many-kinds", most=MAX_VEHICLE_KINDS)
    limits = read_limits(table, main, places)
    unit = plane_unit(main, table, places) if not matrix and not places.on_globe else "km"
    values = _costs(table, unit) | _route_limits(table, unit) | _reloads(table)
    values |= {"count": _counts(table), "co2": read_emissions(table, unit)}
    speeds = speeds_in(unit, table, amounts(table, "speed")[0])
    homes = stations.read_starts(table, places, table.cells("id"))
    ends = stations.read_ends(table, places)
    shifts = [in_order(own) for own in read_windows(table.view(_SHIFT), on_globe=True)[0]]
    breaks = read_breaks(table, shifts)
    skills = read_equipment(table, main, wanted=given.get("skills") != "")
    rows = table.valid_rows()
    ids = unique_ids(table, table.cells("id"), rows)
    for name in (*LIMITS.values(), "count", "fixed_cost", "distance_cost", "time_cost"):
        report_unknown_amounts(table, name, rows)
    titles = [h for h in table.unused if _NAMING & set(meanings(h))]
    names = {h: table.under(h) for h in (*titles, *filter(None, [table.columns.get("id")]))}
    kinds = []
    for index in rows:
        fields = {name: column[index] for name, column in values.items()} | limits[index]
        fields |= {"id": ids[index], "depot": homes[index], **ends[index][0]}
        fields |= {"breaks": breaks[index], "skills": skills[index]}
        own = {header: cells[index] for header, cells in names.items() if cells[index]}
        kinds.append(Kind(fields, own, whole_span(shifts[index]), speeds[index], ends[index][1]))
    return kinds


def _assign_columns(
    table: Table, main: Table, places: Places, given: Mapping[str, str], *, matrix: bool
) -> None:
    emissions = emissions_header(table, given)
    unclaimed = emissions and emissions not in given.values()
    assign(table, "fleet", {**given, "co2": emissions} if emissions and unclaimed else given)
    columns = table.columns
    if {"shift_start", "shift_end"} <= columns.keys() and "shift" not in given:
        columns.pop("shift", None)
    if {"max_reloads", "max_trips"} <= columns.keys():
        del columns["max_reloads" if given.get("max_trips") else "max_trips"]
    # A time for loading counts only between two rounds.
    reloading = columns.keys() & {"max_reloads", "max_trips"} or table.options.reloads
    if not (
        reloading or "reload_time" in given or "reload" in meanings(columns.get("reload_time", ""))
    ):
        columns.pop("reload_time", None)
    stations.settle_homes(table, places, given)
    for name in stations.END_FIELDS[:-1] if matrix else ():
        columns.pop(name, None)  # The table of distances has no legs to such a place.
    assign_breaks(table, given)
    choose_limits(table, main, given)
    _find_count(table, given)


def report_fleet_columns(table: Table) -> None:
    read = {name: header for name, header in table.columns.items() if name not in _PLAIN}
    if columns := [Message("fleet-field-from", field=n, header=h) for n, h in read.items()]:
        table.note("fleet-rules-read", columns=columns)
    unread = [h for h in table.unused if table.sample(h) and h not in table.heeded]
    if unread := [header for header in unread if not has_word(header, "unit")]:
        table.doubt("unread-fleet-columns", unread=unread)


def _check_bare_rows(table: Table) -> None:
    """A line or a footnote below the table would be a vehicle with no limit and no fixed cost."""
    table.keep(i for i, row in enumerate(table.rows) if any(map(str.isalnum, "".join(row))))
    filled = [sum(map(bool, row)) for row in table.rows]
    bare = [i for i, name in enumerate(table.cells("id")) if name and filled[i] == 1]
    if bare and max(filled) > 2:
        table.doubt("vehicles-without-figures", rows=table.rows_named(bare))


def _spell_out_limits(table: Table) -> None:
    """ "Unlimited" is an empty cell, except for reloads, where that would mean none."""
    counts = {table.columns.get("max_reloads"): 0, table.columns.get("max_trips"): 1}
    endless = []
    for index, row in enumerate(table.rows):
        for column, (header, word) in enumerate(zip(table.headers, map(squash, row), strict=True)):
            unlimited, number = word in cell_words("unlimited"), word[:1].isdigit()
            if header in counts and not number and (unlimited or word in cell_words("yes")):
                row[column] = str(_ANY_RELOADS + counts[header])
                endless.append(index)
            elif unlimited or (header in counts and word in cell_words("no")):
                row[column] = ""
    if endless:
        table.note("reloads-without-number", rows=table.rows_named(endless), most=_ANY_RELOADS)


def _costs(table: Table, unit: str | None) -> dict[str, Column]:
    costs = {name: amounts(table, name)[0] for name in ("fixed_cost", "distance_cost", "time_cost")}
    if "minutes" in meanings(table.columns.get("time_cost", "")):
        costs["time_cost"] = [value and value * 60 for value in costs["time_cost"]]
    return costs | {"distance_cost": costs_in(unit, table, costs["distance_cost"])}


def _route_limits(table: Table, unit: str | None) -> dict[str, Column]:
    limits = {
        "max_stops": _whole_numbers(table, "max_stops"),
        "max_distance": distances_in(unit, table, "max_distance"),
        "speed_factor": amounts(table, "speed_factor")[0],
    }
    for name, values in limits.items():
        if zeros := [index for index, value in enumerate(values) if value == 0]:
            table.doubt(
                "zero-is-no-limit", header=table.columns[name], rows=table.rows_named(zeros)
            )
    limits = {name: [value or None for value in values] for name, values in limits.items()}
    return limits | {"max_duration": durations(table, "max_duration")}


def _reloads(table: Table) -> dict[str, Column]:
    trips = [count and count - 1 for count in _whole_numbers(table, "max_trips")]
    reloads = trips if "max_trips" in table.columns else _whole_numbers(table, "max_reloads")
    minutes = durations(table, "reload_time")
    if (
        any(minutes)
        and table.options.reloads is None
        and not {"max_trips", "max_reloads"} & {*table.columns}
    ):
        table.doubt("reload-time-alone", header=table.columns["reload_time"], option="reloads")
    return {"max_reloads": reloads, "reload_time": minutes}


def _counts(table: Table) -> Column:
    if "count" in table.columns:
        return _whole_numbers(table, "count")
    by_kind = "type" in meanings(table.columns.get("id", ""))
    table.note("rows-are-kinds" if by_kind else "rows-are-vehicles")
    return [None if by_kind else 1.0] * len(table.rows)


def _whole_numbers(table: Table, name: str) -> Column:
    values = amounts(table, name)[0]
    for index, count in enumerate(values):
        if count and count % 1:
            table.fault(index, name, Message("cell-not-whole"))
    return values


def _find_count(table: Table, given: Collection[str]) -> None:
    """A column "Number" counts the vehicles, unless it numbers the rows."""
    for header in () if "count" in (*table.columns, *given) else table.headers:
        cells = table.under(header)
        if squash(header) in ("number", "num", "vehicles") and all(map(str.isdecimal, cells)):
            numbers = [float(cell) for cell in cells]
            if len(cells) == 1 or any(b != a + 1 for a, b in pairwise(numbers)):
                table.columns = {name: h for name, h in table.columns.items() if h != header}
                table.columns["count"] = header


def common_speed(kinds: Sequence[Kind]) -> float | None:
    """The highest speed, if every kind states one. The others drive at a part of it."""
    speeds = [kind.speed or 0 for kind in kinds]
    return max(speeds) if speeds and all(speeds) else None


def set_own_speeds(table: Table, kinds: Sequence[Kind], travel: Fields) -> None:
    if not (given := [kind.speed for kind in kinds if kind.speed]):
        return
    timed = "duration" in travel
    usual = max(given) if timed or common_speed(kinds) else travel["speed"]
    for kind in kinds:
        if kind.speed and kind.speed != usual:
            factor = kind.speed / usual * (kind.fields["speed_factor"] or 1)
            kind.fields["speed_factor"] = float(f"{factor:.12g}")
    if timed and len(set(given)) > 1:
        table.doubt("times-of-the-fastest")
    elif not timed and (silent := [kind.fields["id"] for kind in kinds if not kind.speed]):
        table.doubt("speed-not-given", names=silent, speed=usual, option="speed")
