"""What a path such as `vehicles.Van.count` or `customers[Group=Kiosk].latest+` names."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

from vrpcore.messages import suggestion
from vrpcore.model import Break, InputError, Scenario
from vrpcore.model.fields import About, described
from vrpcore.whatif.rules import RECORDS
from vrpcore.whatif.selection import Filter, chosen, name_of, read_filters

EVERY = "*"
REMOVE, DEMAND, MERGE = "remove", "demand", "merge"
_ACTIONS = {"customers": (REMOVE, DEMAND), "depots": (REMOVE, MERGE)}
"""What stands in a path like a field, and is none."""
_TABLE = re.compile(rf"({'|'.join(RECORDS)})(?=[.\[]|\+?\Z)")


def fields_of(table: str) -> list[str]:
    return [name for name in described(RECORDS[table]) if name != "id"]


def table_of(path: str) -> str:
    """The table with which the path begins, or nothing."""
    return found[1] if (found := _TABLE.match(path)) else ""


def about_of(path: str) -> About | None:
    """That of the table's field in which a path ends, if it does."""
    record = RECORDS.get(table_of(path))
    return described(record).get(path.rpartition(".")[2]) if record else None


@dataclass(frozen=True)
class Path:
    """A path in its parts. Without a field, it stands for adding to its table."""

    table: str
    """Empty for a setting of the whole scenario, such as `travel.p`."""
    filters: tuple[Filter, ...] = ()
    field: str = ""
    part: str = ""
    """A measure of load; or a field of every break, or of one, as in `2.duration`."""
    adds: bool = False
    """The value is added to the present one."""

    @classmethod
    def read(cls, scenario: Scenario, text: str) -> Self:
        """Whether the scenario has what it names is for `records` to say."""
        table, adds, bare = table_of(text), text.endswith("+"), text.removesuffix("+")
        if not table or bare == table:
            return cls(table, field="" if table else bare, adds=adds)
        filters, rest = read_filters(table, bare.removeprefix(table))
        rest, fields = rest.removeprefix("."), described(RECORDS[table])
        nested = [name for name, about in fields.items() if about.of in ("load", "break")]
        if filters:
            field, _, part = rest.partition(".")
            return cls(table, filters, *((field, part) if field in nested else (rest, "")), adds)
        names = [name_of(record) for record in getattr(scenario, table)]
        # A name may hold dots of its own, so the field follows the last, unless it has parts.
        name, _, field = rest.rpartition(".")
        part = ""
        for each in nested:
            if f".{each}." in rest and not (name in names and field in fields):
                name, _, part = rest.rpartition(f".{each}.")
                field = each
        every = name == EVERY and name not in names
        return cls(table, () if every else (Filter("id", "=", (name,)),), field, part, adds)

    def __str__(self) -> str:
        name = self.name
        which = f".{name}" if name and name != EVERY else "".join(map(str, self.filters))
        head = self.table + (which or f".{EVERY}") * bool(self.table and self.field)
        return ".".join(filter(None, (head, self.field, self.part))) + "+" * self.adds

    @property
    def name(self) -> str | None:
        """That of its one record, if it names one."""
        match self.filters:
            case [Filter("id", "=", [name])]:
                return name
        return None

    @property
    def about(self) -> About | None:
        return described(RECORDS[self.table]).get(self.field) if self.table else None

    def records(self, scenario: Scenario) -> list[Any]:
        """Raises `InputError` if they or the field do not exist."""
        kind, records = self.table[:-1], list(getattr(scenario, self.table))
        names = list(map(name_of, records))
        if self.name is not None:
            records = [record for record in records if name_of(record) == self.name]
        if not records and (self.name is not None or self.table == "shipments"):
            name = EVERY if self.name is None else self.name
            raise self._lacking("no-such-record", kind, name, nearest(name, names))
        known = [*fields_of(self.table), *_ACTIONS.get(self.table, (REMOVE,))]
        if self.field not in known:
            raise self._lacking("no-such-field", kind, self.field, suggestion(self.field, known))
        holds, last = self.about and self.about.of, self.part.rpartition(".")[2]
        if holds == "break" and self.part and last not in described(Break):
            raise self._lacking("no-such-field", "break", last, suggestion(last, described(Break)))
        if holds == "load" and self.part not in scenario.measures:
            # A new measure may be named, but one that only looks new would change nothing.
            for measure in (m for m in scenario.measures if _plain(m) == _plain(self.part)):
                hint = suggestion(self.part, [measure])
                raise self._lacking("no-such-record", "measure", self.part, hint)
        if self.name is not None or not self.filters:
            return records
        try:
            return chosen(scenario, self.table, self.filters)
        except InputError as error:
            raise InputError.of("in-path", path=str(self), problems=error.messages) from None

    def _lacking(self, code: str, kind: str, name: str, hint: str) -> InputError:
        return InputError.of(code, path=str(self), kind=kind, name=name, hint=hint)


def _plain(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold()


def nearest(word: str, known: Sequence[str]) -> str:
    alike = [name for name in known if name.lower().rpartition(".")[2] == word.lower()]
    return suggestion(word, alike or known)
