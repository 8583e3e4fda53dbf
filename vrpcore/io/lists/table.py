"""A table that was found on a sheet, and the state of its reading."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from operator import itemgetter
from typing import TypeVar

from vrpcore.io.lists.vocabulary import cell_words, fold
from vrpcore.io.reading import Choice, LocatedRow, Question, ReadOptions, Remarks, rows_named
from vrpcore.io.sheets.sheet import Sheet
from vrpcore.io.sheets.xlsx import UNCALCULATED
from vrpcore.messages import Message
from vrpcore.model import InputError

Value = TypeVar("Value")
SKIP = Choice("assume", "bad-rows", ("skip",))
_MOST_FAULTS = 6


class BadCell(Exception):
    """Its message completes the sentence "The cell …"."""

    def __init__(self, code: str) -> None:
        self.message = Message(code)
        super().__init__(self.message)


def is_blank(cell: str) -> bool:
    """Whether a cell that should hold a number is empty, or says that it is."""
    if not cell or cell[-1].isdigit():
        return not cell
    return not cell.strip("-–—?.") or fold(cell).replace(".", "") in cell_words("empty")


@dataclass(eq=False)
class Table:
    sheet: Sheet
    name: str
    headers: list[str]
    """Unique, and never empty."""
    numbers: list[int]
    rows: list[list[str]]
    """Each as long as the headers."""
    options: ReadOptions
    headed: bool = True
    room: int = 0
    """How many cells the header has, if rows of delimited text have more."""
    named: bool = False
    """Whether its messages say which table they are about."""
    columns: dict[str, str] = field(default_factory=dict)
    """Each field's header."""
    chosen: dict[str, str] = field(default_factory=dict)
    """The headers that the user gave. An empty one leaves its field unread."""
    guessed: set[str] = field(default_factory=set)
    """The times whose header is vague. A cell there that is no time is passed over."""
    dates: tuple[date, ...] = ()
    """The days on which it has customers."""
    remarks: Remarks = field(default_factory=Remarks)
    faults: dict[int, Message] = field(default_factory=dict)
    order_header: str | None = None
    """The column that the lines of an order share, if any order has several."""
    left_out: dict[int, list[str]] = field(default_factory=dict)
    """The places that were set aside, by their row's number. A matrix may still have them."""
    heeded: list[str] = field(default_factory=list)
    """The columns that have no field, but count, such as a status that left rows out."""
    located: list[LocatedRow] = field(default_factory=list)
    """The rows that have an address in place of coordinates."""
    address_headers: list[str] = field(default_factory=list)
    """The columns that those were looked up by."""
    address_fields: dict[str, str] = field(default_factory=dict)
    """The first column of each part of a stop's own address."""

    def view(self, fields: Mapping[str, str]) -> "Table":
        """The same rows, remarks and faults, with some of its fields under other names."""
        columns = {name: self.columns[own] for name, own in fields.items() if own in self.columns}
        labels = {name: self.columns[name] for name in ("id", "name") if name in self.columns}
        return replace(self, columns=labels | columns, guessed=set())

    def scratch(self) -> "Table":
        """A copy for a first look, whose remarks are made again when the rows are read."""
        return replace(self, remarks=Remarks(), faults={})

    def under(self, header: str) -> list[str]:
        return list(map(itemgetter(self.headers.index(header)), self.rows))

    def cells(self, name: str) -> list[str]:
        """A field's cells, which are all empty if it has no column."""
        return self.under(self.columns[name]) if name in self.columns else [""] * len(self.rows)

    def sample(self, header: str) -> list[str]:
        """Some filled cells, from all over a column."""
        filled = list(filter(None, self.under(header)))
        spread = filled[:: len(filled) // 60 + 1]
        return [c for c in spread if not is_blank(c)] or [c for c in filled if not is_blank(c)][:60]

    @property
    def unused(self) -> list[str]:
        used = set(self.columns.values())
        return [header for header in self.headers if header not in used]

    @cached_property
    def decimal_mark(self) -> str | None:
        """The mark in the table's long fractions, such as coordinates, if they agree."""
        text = "\t".join(cell for row in self.rows[:200] for cell in row if type(cell) is str)
        marks = set(re.findall(r"(?<![^\t])-?\d+([.,])(?:\d{4,}|\d\d?)(?![^\t])", text))
        return marks.pop() if len(marks) == 1 else None

    def parse(self, name: str, read: Callable[[str], Value]) -> list[Value | None]:
        """A field's values. A cell that cannot be read is recorded as a fault of its row."""
        if name not in self.columns:
            return [None] * len(self.rows)
        values: list[Value | None] = []
        passed_over = []
        for index, cell in enumerate(self.cells(name)):
            try:
                values.append(None if is_blank(cell) else read(cell))
            except BadCell as problem:
                if name in self.guessed:
                    passed_over.append(index)
                else:
                    self.fault(index, name, problem.message)
                values.append(None)
        if passed_over:
            rows = self.rows_named(passed_over)
            self.doubt("unusable-times", header=self.columns[name], name=name, rows=rows)
        return values

    def fault(self, index: int, name: str, problem: Message) -> None:
        header = self.columns[name]
        cell = self.rows[index][self.headers.index(header)]
        column = f"'{header}'" if fold(header) == name else f"'{header}' ({name})"
        code = {"": "empty-cell", UNCALCULATED: "uncalculated-cell"}.get(cell, "bad-cell")
        self.refuse(index, code, column=column, cell=cell, problem=problem)

    def refuse(self, index: int, code: str, /, **fields: object) -> None:
        row, why = "R" + self.row_name(index)[1:], Message(code, **fields)
        self.faults.setdefault(index, Message("bad-row", row=row, problem=why))

    def row_name(self, index: int) -> str:
        label = self.columns.get("id") or self.columns.get("name")
        name = self.rows[index][self.headers.index(label)] if label else ""
        return f"row {self.numbers[index]}" + (f" ({name[:40]})" if name else "")

    def rows_named(self, indices: Sequence[int]) -> str:
        indices = list(
            {self.numbers[i]: i for i in sorted(indices, key=self.numbers.__getitem__)}.values()
        )
        if len(indices) <= 2:
            return " and ".join(map(self.row_name, indices))
        return rows_named([self.numbers[index] for index in indices])

    def keep(self, indices: Iterable[int]) -> None:
        kept = list(indices)
        self.rows, self.numbers = [self.rows[i] for i in kept], [self.numbers[i] for i in kept]

    def valid_rows(self) -> list[int]:
        """The rows without a fault. Raises a `Question` unless the others may be left out."""
        lines = [self.faults[index] for index in sorted(self.faults)]
        if lines and not self.assumed("bad-rows"):
            if len(lines) > _MOST_FAULTS:
                lines[_MOST_FAULTS:] = [Message("more-bad-rows", count=len(lines) - _MOST_FAULTS)]
            raise self.question("bad-rows", faults=lines, choice=SKIP)
        if lines:
            self.doubt("rows-left-out", rows=self.rows_named(sorted(self.faults)))
        return [index for index in range(len(self.rows)) if index not in self.faults]

    def assumed(self, key: str) -> str | None:
        return self.options.assume.get(key)

    def doubt(self, code: str, /, **fields: object) -> None:
        self.remarks.doubts.append(self._message(code, fields))

    def note(self, code: str, /, **fields: object) -> None:
        self.remarks.notes.append(self._message(code, fields))

    def question(self, code: str, /, **fields: object) -> Question:
        return Question(self._message(code, fields))

    def error(self, code: str, /, **fields: object) -> InputError:
        return InputError(self._message(code, fields))

    def _message(self, code: str, fields: dict[str, object]) -> Message:
        message = Message(code, **fields)
        if not self.named:
            return message
        offers = {name: fields[name] for name in ("choice", "option") if name in fields}
        return Message("in-table", table=self.name, problem=message, **offers)
