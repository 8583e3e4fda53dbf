"""Choosing records by a column or by rank: `[Group=Kiosk|Bar]`, `[smallest 10 by delivery]`."""

import math
import operator
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from vrpcore.io.lists.numbers import split, value_of
from vrpcore.io.lists.table import BadCell
from vrpcore.messages import suggestion
from vrpcore.model import InputError, Scenario
from vrpcore.model.clock import parse_clock
from vrpcore.model.fields import described
from vrpcore.travel import Network
from vrpcore.whatif.rules import RECORDS
from vrpcore.whatif.values import value_text

RANKS = ("smallest", "largest")
ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
DISTANCE = "distance"
"""A customer's, from the nearest depot."""

_LETTER = r"(?:\\.|[^\\\]])"
_BRACKETS = re.compile(rf"\[({_LETTER}*)\]", re.DOTALL)
_TEST = re.compile(r"((?:\\.|[^\\=<>!])+)(!=|<=|>=|[=<>])(.*)", re.DOTALL)
_RANK = re.compile(r"\s*(smallest|largest)(?: +(\d{1,9}))?(?: +by +(.+))?\s*", re.DOTALL)
_VALUE = re.compile(r"(?:^|\|)((?:\\.|[^\\|])*)", re.DOTALL)
_SIZES = {"customers": "delivery", "vehicles": "capacity", "depots": "stock", "shipments": "load"}
_NO_NUMBERS = ("text", "reference", "choice", "flag", "list")

Cell = float | str | tuple[str, ...] | None


@dataclass(frozen=True)
class Filter:
    column: str
    test: str = "="
    """Or "!=", or one of `ORDERS` or `RANKS`."""
    values: tuple[str, ...] = ()
    """Any of these. A rank has its count here; without one it only puts the records in order."""

    def __str__(self) -> str:
        if self.test in RANKS:
            return f"[{' '.join((self.test, *self.values))} by {_escaped(self.column)}]"
        return f"[{_escaped(self.column)}{self.test}{'|'.join(map(_escaped, self.values))}]"


def read_filters(table: str, text: str) -> tuple[tuple[Filter, ...], str]:
    """The filters with which the text begins, and what follows them."""
    filters = []
    while text.startswith("["):
        found = _BRACKETS.match(text)
        test, rank = (found and pattern.fullmatch(found[1]) for pattern in (_TEST, _RANK))
        if test:
            values = tuple(filter(None, map(_unescaped, _VALUE.findall(test[3]))))
            filters.append(Filter(_unescaped(test[1]), test[2], values))
        elif rank:
            count = (rank[2],) if rank[2] else ()
            filters.append(Filter(_unescaped(rank[3] or _SIZES[table]), rank[1], count))
        if not (found and (test or rank)):
            raise InputError.of("not-a-selection", text=text)
        text = text[found.end() :]
    return tuple(filters), text


def name_of(record: Any) -> str:
    """A shipment goes by its sender."""
    return str(getattr(record, "id", None) or record.sender)


def columns(scenario: Scenario, table: str) -> dict[str, str]:
    """The label of all that the records can be chosen by, the list's own columns first."""
    found: dict[str, str] = {}
    for name, about in described(RECORDS[table]).items():
        if about.of == "load":
            found |= {f"{name}.{m}": f"{about.label} ({m})" for m in scenario.measures}
        elif about.of not in ("window", "break"):
            found[name] = about.label
    if table != "customers":
        return found
    own = {name: name for customer in scenario.customers for name in customer.details or ()}
    return own | found | {DISTANCE: "Distance from the depot"} | own


def cells(scenario: Scenario, table: str, column: str) -> list[Cell]:
    """Each record's value in the column. No limit is an endless one."""
    records, field = getattr(scenario, table), column.partition(".")[0]
    if table == "customers" and any(column in (c.details or ()) for c in records):
        return [(c.details or {}).get(column, "").strip() or None for c in records]
    if column == DISTANCE:
        network, depots = Network(scenario), range(len(scenario.depots))
        places = range(len(depots), len(scenario.places))
        return [min(network.distance(depot, place) for depot in depots) for place in places]
    about, values = described(RECORDS[table])[field], [getattr(r, field) for r in records]
    if table == "customers" and field in ("earliest", "latest"):
        end = -(field == "latest")
        values = [customer.time_windows[end][end] for customer in records]
    if about.of == "load":
        values = [(loads or {}).get(column[len(field) + 1 :]) for loads in values]
    unset = math.inf if about.limit else 0 if about.of == "load" else None
    if about.kind in _NO_NUMBERS:
        return [value_text(value) if isinstance(value, bool) else value for value in values]
    return [unset if value is None else value for value in values]


def number_in(cell: Cell) -> float | None:
    """Also in a text such as "1.250,50 €" or "08:30"."""
    if not isinstance(cell, str):
        return None if isinstance(cell, tuple) else cell
    if ":" in cell:
        return parse_clock(cell)
    try:
        return value_of(parts, ".") if (parts := split(cell)) else None
    except BadCell:
        return None


def chosen(scenario: Scenario, table: str, filters: Sequence[Filter]) -> list[Any]:
    """Those that pass each filter in turn, in the order of the last rank. There is at least one."""
    records = getattr(scenario, table)
    rows = list(range(len(records)))
    for each in filters:
        column = _column(scenario, table, each.column)
        rows = _passing(each, rows, cells(scenario, table, column))
    if not rows:
        raise InputError.of("nothing-chosen", table=table)
    return [records[row] for row in rows]


def _column(scenario: Scenario, table: str, typed: str) -> str:
    known = columns(scenario, table)
    spelt = {name.casefold(): name for name in reversed(known)}
    if typed not in known and typed.casefold() not in spelt:
        hint = suggestion(typed, known)
        raise InputError.of("no-such-column-to-choose", table=table, name=typed, hint=hint)
    return typed if typed in known else spelt[typed.casefold()]


def _passing(rule: Filter, rows: list[int], column: Sequence[Cell]) -> list[int]:
    if rule.test not in RANKS and not rule.values:
        raise InputError.of("no-value-chosen", column=rule.column)
    if rule.test in ("=", "!="):
        equal = _equal(rule, column)
        return [row for row in rows if (row in equal) == (rule.test == "=")]
    numbers = {row: size for row in rows if (size := number_in(column[row])) is not None}
    if rows and not numbers:
        raise InputError.of("no-numbers-in-column", column=rule.column)
    if rule.test in RANKS:
        ranked = sorted(numbers, key=numbers.__getitem__, reverse=rule.test == "largest")
        return ranked[: int(rule.values[0])] if rule.values else ranked
    if (bound := number_in(rule.values[0])) is None or rule.values[1:]:
        raise InputError.of("not-a-bound", text="|".join(rule.values))
    return [row for row, size in numbers.items() if ORDERS[rule.test](size, bound)]


def _equal(rule: Filter, column: Sequence[Cell]) -> set[int]:
    """Names must be spelt exactly. In other columns "kiosk" and "Kiosk" are one value."""

    def key(value: str | float) -> str | float:
        return value.casefold() if isinstance(value, str) and rule.column != "id" else value

    rows: dict[str | float, list[int]] = {}
    for row, cell in enumerate(column):
        for value in cell if isinstance(cell, tuple) else () if cell is None else (cell,):
            rows.setdefault(key(value), []).append(row)
    found = set()
    for value in rule.values:
        if not (equal := rows.get(key(value)) or rows.get(number_in(value))):  # type: ignore[arg-type]
            hint = suggestion(value, {cell for cell in column if isinstance(cell, str)})
            raise InputError.of("no-such-value", column=rule.column, value=value, hint=hint)
        found.update(equal)
    return found


def _escaped(text: str) -> str:
    return re.sub(r"[\\\]|=<>!]|^\s|\s\Z", r"\\\g<0>", text)


def _unescaped(text: str) -> str:
    """Without the spaces around it, unless they are escaped."""
    letters = re.findall(r"\\.|.", text.lstrip(), re.DOTALL)
    while letters and letters[-1].isspace():
        letters.pop()
    return "".join(letter[-1] for letter in letters)
