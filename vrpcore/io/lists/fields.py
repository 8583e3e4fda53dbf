"""The fields that a column can be read as, and the columns that the user chose for them."""

import re
from collections.abc import Mapping

from vrpcore.io.lists.address_columns import ADDRESS_FIELDS
from vrpcore.io.lists.breaks import BREAK_FIELDS
from vrpcore.io.lists.depot_rows import is_flag
from vrpcore.io.lists.header_matches import matches
from vrpcore.io.lists.measures import FURTHER, LIMITS
from vrpcore.io.lists.several_windows import CLOSED
from vrpcore.io.lists.shipments import SENDER
from vrpcore.io.lists.table import Table
from vrpcore.io.lists.times import SECOND_WINDOW
from vrpcore.io.lists.vocabulary import meanings, squash
from vrpcore.messages import suggestion
from vrpcore.model import InputError

USUAL_FIELDS = (
    *("id", "name", "type", "lat", "lon", "coordinates", "x", "y", "delivery", "pickup"),
    *("earliest", "latest", "window", "service", "unload_time", "load_time"),
)
FIELDS = (
    *USUAL_FIELDS,
    *("date", "route", "sequence"),
    *("volume", "pallets", "priority", "skills", "vehicles", "own_depot", "ready", "parking"),
    *("skip_cost", "depot_cost", *SECOND_WINDOW.values(), *CLOSED.values(), *SENDER.values()),
    "revenue",
    *list(FURTHER)[2:],
    *FURTHER.values(),
    *ADDRESS_FIELDS,
)
"""What a column of a customer list can be read as."""
FLEET_FIELDS = (
    *("id", "count", *LIMITS.values(), "fixed_cost", "distance_cost", "time_cost", "skills"),
    *("shift_start", "shift_end", "shift", "max_duration", "max_stops", "max_distance"),
    *("speed", "speed_factor", "max_reloads", "max_trips", "reload_time", *BREAK_FIELDS),
    *("depot", "lat", "lon", "coordinates", "x", "y", "returns", "open_route", "end_depot"),
    *("end_lat", "end_lon", "end_coordinates", "end_x", "end_y", "co2"),
)
FLEET = "fleet."
"""Stands before a field of the table of vehicles. One that no list has may go without it."""
_SPELLINGS = {"depot": "type", "windows": "window", "needs": "skills", "driver": "vehicles"}


def by_table(given: Mapping[str, str]) -> tuple[dict[str, str], dict[str, str]]:
    """The user's columns of the list, and those of the fleet."""
    own, fleet = {}, {}
    for said, header in given.items():
        name = said.removeprefix(FLEET)
        if name == said and (said in (*FIELDS, *_SPELLINGS) or said not in FLEET_FIELDS):
            own[said] = header
        elif name in FLEET_FIELDS:
            fleet[name] = header
        else:
            hint = suggestion(name, FLEET_FIELDS)
            raise InputError.of("unknown-list-field", said=said, hint=hint, fields=FLEET_FIELDS)
    return own, fleet


def chosen_columns(table: Table, given: Mapping[str, str], *, fleet: bool) -> dict[str, str]:
    """Each field's header. An empty one leaves the field unread."""
    chosen: dict[str, str] = {}
    for said, header in given.items():
        name = said if fleet or said in FIELDS else _field_meant(said)
        header = header and _header(table, header)
        if said.lower() == "depot" and not fleet and header and _names_rows(table, header):
            name = "own_depot"
        chosen[name] = header
    return chosen


def _field_meant(said: str) -> str:
    named = matches(said, "rules") or matches(said, "places")
    name = _SPELLINGS.get(said.lower()) or min(named, key=named.__getitem__, default="")
    if name not in FIELDS:
        hint = suggestion(said, (*FIELDS, *FLEET_FIELDS))
        raise InputError.of("unknown-list-field", said=said, hint=hint, fields=FIELDS)
    return name


def _names_rows(table: Table, header: str) -> bool:
    """Whether a column names each customer's depot, and does not mark the depots."""
    cells = set(table.sample(header))
    if is_flag(cells) or any(meanings(cell) == ("depot",) for cell in cells):
        return False
    names = {*map(squash, cells)}
    return any(
        names <= {*map(squash, table.under(other))} for other in table.headers if other != header
    )


def _header(table: Table, said: str) -> str:
    alike = [header for header in table.headers if squash(header) == squash(said)]
    if alike:
        return said if said in alike else alike[0]
    number = int(said) if re.fullmatch(r"[0-9]{1,4}", said) else 0
    number = ord(said) - ord("A") + 1 if re.fullmatch("[A-Z]", said) else number
    if 1 <= number <= len(table.headers):
        return table.headers[number - 1]
    raise table.question("unknown-column", said=said, headers=table.headers)
