"""A table of the scenario while it is being edited: what was typed is kept, valid or not."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import count
from typing import Any

from pydantic import ValidationError

from vrpcore.model import Customer, Depot, InputError, Scenario, Travel, Vehicle
from vrpcore.model.errors import explain
from vrpcore.travel.roads.measure import straight_lines
from vrpcore.ui.editing.columns import DETAIL, Table, columns_of
from vrpcore.ui.editing.places import carried_traffic, carried_travel, spot

_KINDS: dict[Table, type[Customer | Depot | Vehicle]] = {
    "customers": Customer,
    "depots": Depot,
    "vehicles": Vehicle,
}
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

    def __init__(self, scenario: Scenario, table: Table) -> None:
        self.table = table
        self.columns = columns_of(scenario, table)
        self.records = getattr(scenario, table)
        self.rows = [Row({c.field: c.cell(r) for c in self.columns}, r) for r in self.records]
        self.pending = False
        self.problem = ""
        self._tokens = [row.token for row in self.rows]
        self.reopen()

    def reopen(self) -> None:
        """Start a fresh editor on the rows as they are now."""
        self.shown = self.rows
        self.changes: Mapping[str, Any] = {"edited_rows": {}, "added_rows": [], "deleted_rows": []}
        self.key = f"sheet-{self.table}-{next(_serial)}"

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

    def applied_to(self, scenario: Scenario, on_roads: bool = False) -> Scenario:
        """The scenario with the pending edits, or as it was, with the reason in `problem`."""
        if not self.pending:
            return scenario
        try:
            numbered = self._read()
            changed = self._rebuilt(scenario, numbered, on_roads)
        except InputError as error:
            self.problem = str(error)
            return scenario
        self.records = getattr(changed, self.table)
        self._tokens = [self.rows[number - 1].token for number in numbered]
        self.pending, self.problem = False, ""
        return changed

    def _read(self) -> dict[int, Any]:
        """The record of each row that is not blank, by the row's number."""
        records: dict[int, Any] = {}
        first_use: dict[str, int] = {}
        problems = []
        for number, row in enumerate(self.rows, 1):
            if all(row.cells.get(column.field) in (None, "") for column in self.columns):
                continue
            try:
                record = records[number] = self._record(row)
                if (first := first_use.setdefault(record.id, number)) != number:
                    raise InputError(f"row {first} has the same name.")
            except InputError as error:
                problems.append(f"{self._naming(number)}: {error}")
        if problems:
            more = len(problems) - _MOST_LISTED
            raise InputError(
                "\n".join(problems[:_MOST_LISTED] + [f"… and {more} more."] * (more > 0))
            )
        return records

    def _naming(self, number: int) -> str:
        name = self.rows[number - 1].cells.get("id")
        return f"Row {number} ({name})" if name else f"Row {number}"

    def _record(self, row: Row) -> Any:
        typed = {
            column.field: column.value(row.cells.get(column.field))
            for column in self.columns
            if row.record is None or row.cells.get(column.field) != column.cell(row.record)
        }
        if not typed:
            return row.record
        fields = dict(row.record or {})
        for name, value in typed.items():
            if name.startswith(DETAIL):
                fields["details"] = (fields.get("details") or {}) | {name[len(DETAIL) :]: value}
            else:
                fields[name] = value
        try:
            return _KINDS[self.table].model_validate(fields)
        except ValidationError as error:
            raise InputError(self._with_labels(str(explain(error, fields)))) from None

    def _with_labels(self, message: str) -> str:
        labels = {c.field: c.label for c in self.columns} | {"id": "The name"}
        message = re.sub(r"\S+ \((\d\d:\d\d[^)]*)\)", r"\1", message)
        return re.sub(r"\b\w+(?= (?:is|must)\b)", lambda m: labels.get(m[0], m[0]), message)

    def _rebuilt(self, scenario: Scenario, numbered: dict[int, Any], on_roads: bool) -> Scenario:
        records = tuple(numbered.values())
        if self.table == "vehicles":
            return scenario.replace(vehicles=records)
        known = {token: index for index, token in enumerate(self._tokens)}
        before = [known.get(self.rows[number - 1].token) for number in numbered]
        depots, size = len(scenario.depots), len(scenario.places)
        offset = depots if self.table == "customers" else 0
        own = [
            None if index is None or spot(self.records[index]) != spot(record) else index + offset
            for index, record in zip(before, records, strict=True)
        ]
        changes: dict[str, Any] = {self.table: records}
        if self.table == "customers":
            origins, places = [*range(depots), *own], scenario.depots + records
        else:
            origins, places = [*own, *range(depots, size)], records + scenario.customers
            changes["vehicles"] = self._rehomed(scenario, before, records)
        travel = carried_travel(scenario, origins)
        if travel is None and on_roads:
            # Only until the roads have been fetched again. Nothing is solved meanwhile.
            travel = straight_lines(scenario.travel)
        self._check_coordinates(travel or scenario.travel, numbered)
        if travel is None:
            raise InputError(
                f"{self._naming(list(numbered)[own.index(None)])}: it is new or has moved, so the "
                "scenario's table of distances does not cover it. Under Travel, choose distances "
                "from coordinates, or upload a scenario whose table has it."
            )
        traffic = carried_traffic(scenario, origins, places)
        return scenario.replace(**changes, travel=travel, traffic=traffic)

    def _check_coordinates(self, travel: Travel, numbered: dict[int, Any]) -> None:
        needs = {"sphere": ("lat", "Latitude and Longitude"), "lp": ("x", "x and y")}
        if travel.kind in needs:
            name, labels = needs[travel.kind]
            for number, place in numbered.items():
                if getattr(place, name) is None:
                    raise InputError(f"{self._naming(number)}: {labels} are missing.")

    def _rehomed(
        self, scenario: Scenario, before: list[int | None], depots: tuple[Depot, ...]
    ) -> tuple[Vehicle, ...]:
        """The vehicles, following their depots' new names."""
        names = {depot.id: depot.id for depot in depots} | {
            self.records[index].id: depot.id
            for index, depot in zip(before, depots, strict=True)
            if index is not None
        }
        for vehicle in scenario.vehicles:
            if vehicle.depot not in names:
                raise InputError(
                    f"The depot '{vehicle.depot}' was removed, but '{vehicle.id}' starts there. "
                    "Under Vehicles, remove that vehicle or give it another depot."
                )
        return tuple(vehicle.replace(depot=names[vehicle.depot]) for vehicle in scenario.vehicles)
