"""What a reader is told, and what it gives back."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from vrpcore.messages import Message, suggestion
from vrpcore.messages.formatting import listed
from vrpcore.model import InputError, Scenario, Stop
from vrpcore.travel.addresses.match import Locator, Match

Fields = dict[str, Any]
"""A record in the scenario file's shape, not yet checked."""

ASSUMPTIONS: dict[str, tuple[str, ...]] = {
    "decimal": ("point", "comma"),
    "times": ("minutes", "hours", "seconds", "hhmm"),
    "durations": ("minutes", "hours", "seconds"),
    "backward-windows": ("overnight", "swap", "ignore"),
    "small-hours": ("afternoon", "same-day", "next-day"),
    "dates": ("day-first", "month-first"),
    "time-zone": tuple(f"UTC{hours:+d}".removesuffix("+0") for hours in range(-11, 15)),
    "coordinates": ("lat-lon", "lon-lat", "plane"),
    "depot": ("first-row", "last-row", "none"),
    "matrix": ("km", "m", "miles", "minutes", "hours", "seconds"),
    "grid": ("km", "m", "miles"),
    "huge-legs": ("keep",),
    "zero-legs": ("keep",),
    "single-legs": ("one-way",),
    "order-lines": ("sum", "once", "separate"),
    "negative-loads": ("pickups", "deliveries"),
    "load-types": ("pickups", "ignore"),
    "marked-rows": ("keep", "skip"),
    "priority": ("smallest-first", "largest-first", "weights", "ignore"),
    "origins": ("shipments", "depots"),
    "homes": ("end", "start-and-end"),
    "fleet": ("shared", "each-depot"),
    "large-orders": ("split", "whole"),
    "shared-doors": ("once", "each"),
    "town-matches": ("keep",),
    "bad-rows": ("skip",),
    "encoding": (
        *("utf-8", "cp1252", "cp949", "cp932", "gb18030", "cp950", "cp1251", "cp1250", "cp1254"),
    ),
}
"""What a table can leave open, and the answers that settle it."""


@dataclass(frozen=True)
class ReadOptions:
    """What the user says beside the file. Each option wins over the file."""

    depot: tuple[float, float] | str | None = None
    capacity: float | None = None
    vehicles: int | None = None
    open: float | str | None = None
    speed: float | None = None
    objective: str | None = None
    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    """Each field's header or column number. An empty one leaves the field unread."""
    rounding: str | None = None
    assume: Mapping[str, str] = field(default_factory=dict)
    tables: tuple[tuple[str, bytes], ...] = ()
    """The names and contents of further files: a fleet, depots, distances or times."""
    flexible_start: bool = False
    date: datetime.date | str | None = None
    """The day to plan, of a list that has several."""
    reloads: int | None = None
    locate: Locator | None = field(default=None, compare=False)
    """Finds the addresses of rows that have no coordinates, and a depot's."""

    def __post_init__(self) -> None:
        for key, value in self.assume.items():
            if key not in ASSUMPTIONS:
                hint = suggestion(key, ASSUMPTIONS)
                raise InputError.of("unknown-assumption", key=key, hint=hint)
            if key not in ("encoding", "time-zone") and value not in ASSUMPTIONS[key]:
                allowed = ASSUMPTIONS[key]
                raise InputError.of("bad-assumption", key=key, allowed=allowed, value=value)


class LocatedRow(NamedTuple):
    row: int
    """Its number in the file, or 0 for the depot of the options."""
    label: str
    match: Match


@dataclass(frozen=True)
class Layout:
    """How a table was understood."""

    sheets: tuple[str, ...] = ()
    sheet: str = ""
    headers: tuple[str, ...] = ()
    columns: Mapping[str, str] = field(default_factory=dict)
    """The header of the column that each field was read from."""
    rows: Sequence[tuple[int, Sequence[str]]] = ()
    """Each row's number in the file, and its cells."""
    dates: tuple[datetime.date, ...] = ()
    """All the days on which the list has customers, in order, whichever was chosen."""
    fleet_headers: tuple[str, ...] = ()
    fleet_columns: Mapping[str, str] = field(default_factory=dict)
    addresses: tuple[LocatedRow, ...] = ()
    """The rows that have an address in place of coordinates."""
    address_columns: Mapping[str, str] = field(default_factory=dict)
    """The header of each part of those addresses."""
    needs_map: bool = False
    """Whether there was nothing to look them up with."""


@dataclass(frozen=True)
class ListedRoute:
    """A route as a file describes it, before it is given a vehicle of some scenario."""

    name: str
    stops: tuple[Stop, ...]
    kinds: tuple[str, ...] = ()
    """What its vehicle's kind may be called."""
    depot: str | None = None
    start: float | None = None
    breaks: tuple[float, ...] = ()


@dataclass(frozen=True)
class Reading:
    """A scenario, and what its reader has to say about it.

    A remark's field `choice` offers other readings, and `option` names what overrides a proposal.
    """

    scenario: Scenario
    doubts: tuple[Message, ...] = ()
    """What may be a mistake in the file, with its rows."""
    notes: tuple[Message, ...] = ()
    """What was assumed or proposed where the file is silent."""
    layout: Layout | None = None
    """Only a customer list has one."""
    proposed: frozenset[str] = frozenset()
    """Those of "depot" (its place), "open", "fleet" and "speed" that no table or option gave."""
    routes: tuple[ListedRoute, ...] = ()
    """Those that are driven today, if the file says."""

    @property
    def notices(self) -> tuple[Message, ...]:
        return self.doubts + self.notes


@dataclass(frozen=True)
class Choice:
    """An option that would settle a question, and the values to choose from."""

    option: Literal["sheet", "column", "assume", "date"]
    key: str
    values: tuple[str, ...]

    @property
    def others(self) -> "Choice":
        """Without the column or sheet that was taken, which comes first."""
        return replace(self, values=self.values[self.option != "assume" :] or self.values)

    def answer(self, options: ReadOptions, value: str) -> ReadOptions:
        if self.option == "sheet":
            return replace(options, sheet=value, columns={})
        if self.option == "date":
            return replace(options, date=value)
        if self.option == "column":
            return replace(options, columns={**options.columns, self.key: value})
        return replace(options, assume={**options.assume, self.key: value})


class Question(InputError):
    """A table that cannot be read until the user settles something."""

    layout = Layout()

    @property
    def choice(self) -> Choice | None:
        return getattr(self.messages[0], "fields", {}).get("choice")


@dataclass
class Remarks:
    """The doubts and notes of a reading under way."""

    doubts: list[Message] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)
    proposed: set[str] = field(default_factory=set)


def rows_named(numbers: Sequence[int]) -> str:
    """ "row 4", or "rows 4, 7 and 9"."""
    return f"row{'s' if len(numbers) > 1 else ''} {listed(numbers, most=8, quote='')}"
