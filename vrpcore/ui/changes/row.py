"""One change while it is being put together: what was typed is kept, valid or not."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self
from uuid import uuid4

from vrpcore.display.change_wording import about_field
from vrpcore.messages.formatting import clock
from vrpcore.model import InputError, Scenario
from vrpcore.model.clock import parse_clock
from vrpcore.whatif.added_files import Addition
from vrpcore.whatif.additions import LIKE
from vrpcore.whatif.changes import Change, typed_value
from vrpcore.whatif.paths import DEMAND, REMOVE, Path
from vrpcore.whatif.values import Value, percent_of, value_text

_DECIMAL_COMMA = re.compile(r"[+-]?\d+,(\d\d?|\d{4,}) ?%?")


@dataclass(frozen=True)
class Row:
    path: Path
    amount: str = ""
    scales: bool = False
    """The amount is in per cent."""
    record: Mapping[str, str] = field(default_factory=dict)
    """The fields of the one that is added by hand."""
    file: tuple[str, Addition] | None = None
    """The name and content of the file that is added instead."""
    problem: str = ""
    """Why the last file could not be read."""
    key: str = field(default_factory=lambda: uuid4().hex[:8])

    @classmethod
    def of(cls, scenario: Scenario, change: Change) -> Self:
        path, percent = Path.read(scenario, change.path), percent_of(change.value)
        if percent is not None:
            return cls(path, f"{percent:+g}", scales=True)
        return cls(path, text_of(path, change.value))

    def with_path(self, **parts: object) -> Self:
        return replace(self, path=replace(self.path, **parts))  # type: ignore[arg-type]

    def changes(self) -> tuple[Change, ...]:
        """Raises `InputError` while something is missing."""
        path, text = self.path, self.amount.strip()
        if not path.field:
            return self.file[1].changes if self.file else (Change(str(path), self._by_hand()),)
        if path.field == REMOVE:
            return (Change(str(path), True),)
        about = about_field(path)
        if not text and (self.scales or path.adds or not (about and about.limit)):
            raise InputError.of("amount-missing")
        text = text.removesuffix("%").strip() + "%" if self.scales else text
        return (Change(str(path), value_of(path, text)),)

    def _by_hand(self) -> dict[str, Value]:
        if not self.record.get("id", "").strip():
            raise InputError.of("new-record-missing")
        return {
            name: text.strip()
            if name in ("id", LIKE)
            else value_of(replace(self.path, field=name, adds=False), text.strip())
            for name, text in self.record.items()
        }


def only_scales(path: Path) -> bool:
    about = about_field(path)
    all_measures = bool(about and about.of == "load" and not path.part)
    return all_measures or path.field in (DEMAND, "speed")


def value_of(path: Path, text: str) -> Value:
    """As in the tables: "8" is a time of day where one is wanted, and nothing is the default."""
    about = about_field(path)
    if about and about.kind == "clock" and not path.adds and (time := parse_clock(text)):
        return time
    text = text.replace(",", ".") if _DECIMAL_COMMA.fullmatch(text) else text
    return typed_value(str(path), text) if text else None


def text_of(path: Path, value: Value) -> str:
    about = about_field(path)
    if about and about.kind == "clock" and not path.adds and isinstance(value, int | float):
        return clock(value)
    return "" if value is None else value_text(value)
