"""A table of the scenario while it is being edited: what was typed is kept, valid or not."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any

from pydantic import ValidationError

from vrpcore.display.columns import Column, columns_of, is_blank
from vrpcore.display.in_view import InView
from vrpcore.display.messages import worded
from vrpcore.messages import Message
from vrpcore.model import InputError, Scenario, Travel
from vrpcore.model.errors import explain, first_few
from vrpcore.travel.places import carried_traffic, carried_travel, spot
from vrpcore.ui.editing.references import following
from vrpcore.whatif.rules import RECORDS

_MOST_LISTED = 5
_serial = count()


@dataclass(frozen=True)
class Row:
    cells: Mapping[str, Any]
    record: Any = None
    """What the cells were made from. An untouched cell keeps its exact value from here."""
    token: int = field(default_factory=lambda: next(_serial))
    """Stays the same through renaming, so that the row keeps its line in a matrix."""


class Sheet:
    """`shown` is what the editor was given, and `rows` is that with the editor's changes."""

    def __init__(
        self, scenario: Scenario, table: str, source: str = "", in_view: InView | None = None
    ) -> None:
        self.table, self.source = table, source
        self.columns = columns_of(scenario, table, in_view)
        self.records = getattr(scenario, table)
        self.rows = [Row({c.key: c.cell(r) for c in self.columns}, r) for r in self.records]
        self.pending = False
        self.problem = ""
        self._tokens = [row.token for row in self.rows]
        self.reopen()

    def reopen(self) -> None:
        """Start a fresh editor on the rows as they are now."""
        self.shown = self.rows
        self.changes: Mapping[str, Any] = {"edited_rows": {}, "added_rows": [], "deleted_rows": []}
        self.key = f"sheet-{self.table}-{next(_serial)}"

    def show(self, columns: list[Column]) -> None:
        """Go on with other columns, and with what was typed into those that stay."""
        new = [column for column in columns if column.key not in {c.key for c in self.columns}]
        self.rows = [
            replace(row, cells={**row.cells, **{c.key: c.cell(row.record) for c in new}})
            if row.record
            else row
            for row in self.rows
        ]
        self.columns = columns
        self.reopen()

    def edit(self, changes: Mapping[str, Any]) -> None:
        """Take in the state of `st.data_editor`: all changes since it was opened."""
        edited = {int(number): cells for number, cells in changes.get("edited_rows", {}).items()}
        deleted = set(changes.get("deleted_rows", ()))
        self.rows = [
            Row({**row.cells, **edited.get(number, {})}, row.record, row.token)
            for number, row in enumerate(self.shown)
            if number not in deleted
        ] + [Row(cells) for cells in changes.get("added_rows", ())]
        self.changes, self.pending = changes, True

    def applied_to(self, scenario: Scenario, estimate: Travel | None = None) -> Scenario:
        """The scenario with the pending edits, or as it was, with the reason in `problem`.

        On roads, `estimate` stands in until those to a new place have been fetched.
        """
        if not self.pending:
            return scenario
        try:
            numbered = self._read()
            changed = self._rebuilt(scenario, numbered, estimate)
        except InputError as error:
            self.problem = worded(*error.messages)
            return scenario
        self.records = getattr(changed, self.table)
        self._tokens = [self.rows[number - 1].token for number in numbered]
        self.pending, self.problem = False, ""
        return changed

    def _read(self) -> dict[int, Any]:
        """The record of each row that is not blank, by the row's number."""
        records: dict[int, Any] = {}
        first_use: dict[str | int, int] = {}
        problems = []
        for number, row in enumerate(self.rows, 1):
            if all(is_blank(row.cells.get(column.key)) for column in self.columns):
                continue
            try:
                record = records[number] = self._record(row)
                if (first := first_use.setdefault(getattr(record, "id", number), number)) != number:
                    raise InputError.of("same-name", number=first)
            except InputError as error:
                problems.append(self._in_row(number, *error.messages))
        if problems:
            raise InputError(*first_few(problems, _MOST_LISTED))
        return records

    def _in_row(self, number: int, *problems: str) -> Message:
        name = self.rows[number - 1].cells.get("id")
        row = (
            Message("named-row", number=number, name=name)
            if name
            else Message("row", number=number)
        )
        return Message("in-row", row=row, problems=problems)

    def _record(self, row: Row) -> Any:
        typed = [
            column
            for column in self.columns
            if row.record is None or row.cells.get(column.key) != column.cell(row.record)
        ]
        if not typed:
            return row.record
        fields = dict(row.record or {})
        for column in typed:
            fields |= column.changes(fields, row.cells.get(column.key))
        try:
            return RECORDS[self.table].model_validate(fields)
        except ValidationError as error:
            raise explain(error, fields) from None

    def _rebuilt(
        self, scenario: Scenario, numbered: dict[int, Any], estimate: Travel | None
    ) -> Scenario:
        records = tuple(numbered.values())
        if self.table == "shipments":
            return scenario.replace(shipments=records)
        known = {token: index for index, token in enumerate(self._tokens)}
        before = [known.get(self.rows[number - 1].token) for number in numbered]
        renamed = {record.id: record.id for record in records} | {
            self.records[index].id: record.id
            for index, record in zip(before, records, strict=True)
            if index is not None
        }
        changes = following(scenario, self.table, renamed) | {self.table: records}
        if self.table == "vehicles":
            return scenario.replace(**changes)
        depots, size = len(scenario.depots), len(scenario.places)
        offset = depots if self.table == "customers" else 0
        own = [
            None if index is None or spot(self.records[index]) != spot(record) else index + offset
            for index, record in zip(before, records, strict=True)
        ]
        if self.table == "customers":
            origins, places = [*range(depots), *own], scenario.depots + records
        else:
            origins, places = [*own, *range(depots, size)], records + scenario.customers
        travel = carried_travel(scenario, origins) or estimate
        self._check_coordinates(travel or scenario.travel, numbered)
        if travel is None:
            number = list(numbered)[own.index(None)]
            raise InputError(self._in_row(number, Message("row-not-in-matrix")))
        traffic = carried_traffic(scenario, origins, places)
        return scenario.replace(**changes, travel=travel, traffic=traffic)

    def _check_coordinates(self, travel: Travel, numbered: dict[int, Any]) -> None:
        first, second = ("lat", "lon") if travel.kind == "sphere" else ("x", "y")
        for number, place in numbered.items() if travel.kind != "matrix" else ():
            if getattr(place, first) is None:
                missing = Message("row-without-position", first=first, second=second)
                raise InputError(self._in_row(number, missing))
