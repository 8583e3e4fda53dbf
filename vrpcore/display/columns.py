"""The columns of the editable tables, and how a cell becomes a field and back."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from vrpcore.display.escaping import in_markdown
from vrpcore.display.in_view import InView
from vrpcore.io.exports.totals import revenue_is_given
from vrpcore.io.lists.revenue import revenue_columns
from vrpcore.messages import Message
from vrpcore.messages.formatting import clock, window
from vrpcore.model import InputError, Scenario
from vrpcore.model.clock import parse_clock
from vrpcore.model.fields import About, described
from vrpcore.model.units import load_unit, money_unit, titled
from vrpcore.travel.units import distance_unit
from vrpcore.whatif.notation import list_text, read_list
from vrpcore.whatif.rules import FURTHER_RULES, RECORDS, rule_of

YES, NO = "yes", "no"
_NAMES = ("text", "reference")
_EXAMPLES = {
    "window": "Such as 8-12 / 14-18",
    "break": "Such as 30 min 11:30-13:00: its length, and when it may begin",
}


@dataclass(frozen=True)
class Column:
    field: str
    about: About
    entry: str | None = None
    """Its key, if the field is a mapping: a measure of load, or one of a customer's details."""
    unit: str = ""
    known: tuple[str, ...] = ()
    """For a list of names: those that it may hold, or that other tables have in the same field."""

    @property
    def key(self) -> str:
        return self.field if self.entry is None else f"{self.field}.{self.entry}"

    @property
    def title(self) -> str:
        return titled(self.about.label, self.unit)

    @property
    def is_yes_or_no(self) -> bool:
        """A flag that may also be left empty, which a tick box could not show."""
        return self.about.kind == "flag" and self.about.default is None

    @property
    def help(self) -> str | None:
        about = self.about
        example = _EXAMPLES.get(about.of or "")
        if about.kind == "list" and about.of in _NAMES:
            example = f"Names such as {in_markdown(', '.join(self.known[:6] or ('cold', 'lift')))}"
        parts = about.help, example, "Empty: no limit" * about.limit
        return ". ".join(filter(None, parts)) or None

    def cell(self, record: Any) -> Any:
        value = getattr(record, self.field)
        if self.entry is not None:
            return (value or {}).get(self.entry)
        if value is not None and self.is_yes_or_no:
            return YES if value else NO
        if value is not None and self.about.kind == "list":
            return list_text(self.about, value)
        return clock(value) if value is not None and self.about.kind == "clock" else value

    def value(self, cell: Any) -> Any:
        """The field's value for what was typed. An empty cell gives `None`, the default."""
        if isinstance(cell, str):
            cell = cell.strip()
        if is_blank(cell):
            return None
        if self.about.kind == "list" and self.about.of in _NAMES:
            return self._names(cell) or None
        if self.is_yes_or_no:
            return cell == YES
        if self.about.kind == "list":
            return read_list(self.about, cell)
        if self.about.kind != "clock":
            return cell
        if (minutes := parse_clock(str(cell))) is None:
            raise InputError.of("typed-not-a-time", label=self.about.label, cell=cell)
        return minutes

    def _names(self, cell: str) -> list[str]:
        """A known name counts in any case, and whole even if it has a comma."""
        spelt = {name.casefold(): name for name in self.known} | {name: name for name in self.known}
        names = [
            name.strip()
            for part in read_list(self.about, cell)
            for name in ([part] if part.casefold() in spelt else re.split("[,;]", part))
        ]
        return list(dict.fromkeys(spelt.get(n) or spelt.get(n.casefold(), n) for n in names if n))

    def changes(self, fields: Mapping[str, Any], cell: Any) -> dict[str, Any]:
        """What becomes of a record's fields when this is typed."""
        value = self.value(cell)
        if self.entry is not None:
            value = (fields.get(self.field) or {}) | {self.entry: value}
        return {self.field: value}


class _Windows(Column):
    """Takes the place of Earliest and Latest, which a customer with a list must not have."""

    def cell(self, record: Any) -> Any:
        return super().cell(record) or window(record.earliest, record.latest) or None

    def changes(self, fields: Mapping[str, Any], cell: Any) -> dict[str, Any]:
        windows = self.value(cell) or [(None, None)]
        if len(windows) == 1:
            return {"windows": None, "earliest": windows[0][0], "latest": windows[0][1]}
        if any(last is None for _, last in windows):
            raise InputError.of("typed-open-window", cell=cell)
        return {"windows": windows, "earliest": None, "latest": None}


def is_blank(cell: Any) -> bool:
    return cell in (None, "")


def columns_of(scenario: Scenario, table: str, in_view: InView | None = None) -> list[Column]:
    """Those of every scenario, and those of the further rules in view: by default its own."""
    columns = list(_columns(scenario, table, in_view or InView().with_those_of(scenario)))
    # A measure stands beside the first one. Times at the stop are the least looked at.
    labels = [column.about.label for column in columns]
    columns.sort(key=lambda column: labels.index(column.about.label))
    if table == "vehicles":  # The further rules come before the costs, so as to be in sight.
        usual = [c for c in columns if rule_of(c.field, c.about) not in FURTHER_RULES]
        columns.sort(key=lambda c: c in usual and c.about.kind in ("money", "duration"))
    if table == "customers":
        if any(isinstance(column, _Windows) for column in columns):
            columns = [column for column in columns if column.about.rule != "windows"]
        columns.sort(key=lambda c: (c.about.kind == "duration") * (1 + (c.field != "service")))
        names = dict.fromkeys(name for c in scenario.customers for name in c.details or ())
        # The list's own column of revenue is no second place to edit it.
        copies = revenue_columns(scenario.customers) if revenue_is_given(scenario) else set()
        columns += [Column("details", About(n, "text"), n) for n in names if n not in copies]
    return columns


def _columns(scenario: Scenario, table: str, in_view: InView) -> Iterator[Column]:
    units = {"load": load_unit(scenario), "money": money_unit(scenario)}
    for name, about in described(RECORDS[table]).items():
        if (rule := rule_of(name, about)) in FURTHER_RULES and rule not in in_view.rules:
            continue
        if name == "id":
            yield Column(name, replace(about, label=Message(f"one-of-{table}")))
        elif about.of == "load":
            one = replace(about, kind="load", of=None)
            yield from (Column(name, one, measure, measure) for measure in in_view.measures)
        elif about.of == "window":
            yield _Windows(name, about)
        elif about.kind == "list":
            yield Column(name, about, known=_known(scenario, table, name, about))
        elif name == "max_distance":
            yield Column(name, about, unit=distance_unit(scenario) or "")
        elif about.kind != "position" or any(getattr(p, name) is not None for p in scenario.places):
            yield Column(name, about, unit=units.get(about.kind, ""))


def _known(scenario: Scenario, table: str, field: str, about: About) -> tuple[str, ...]:
    if about.refers_to:
        return tuple(record.id for record in getattr(scenario, about.refers_to))
    others = (t for t, kind in RECORDS.items() if t != table and field in described(kind))
    records = (record for other in others for record in getattr(scenario, other))
    return tuple(sorted({name for record in records for name in getattr(record, field) or ()}))
