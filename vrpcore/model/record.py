"""What all records of the two file formats have in common."""

import datetime
import json
import re
from collections.abc import Mapping
from functools import cache
from typing import Annotated, Any, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ModelWrapValidatorHandler,
    ValidationError,
    model_validator,
)

from vrpcore.messages import Message, suggestion
from vrpcore.model.clock import parse_clock
from vrpcore.model.errors import InputError, explain
from vrpcore.model.fields import described

# Beyond this a float no longer holds every whole number, and products begin to overflow.
LARGEST = 1e15
# What JSON may leave unescaped though a terminal obeys it: DEL, C1, line and direction controls.
_CONTROLS = re.compile(r"[\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]")


def _whole_number_as_text(value: Any) -> Any:
    return str(value) if type(value) is int else value


def _writable(text: str) -> str:
    """JSON can spell half of a character, such as a cut-off emoji, which no file can hold."""
    return text if text.isascii() else text.encode(errors="replace").decode()


def _no_truth_value(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError(Message("truth-value", value=value))
    return value


def _without_nulls(value: Any) -> Any:
    if not isinstance(value, Mapping):
        return value
    return {name: item for name, item in value.items() if item is not None}


Finite = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Number = Annotated[Finite, Field(ge=-LARGEST, le=LARGEST)]
Amount = Annotated[Finite, Field(ge=0, le=LARGEST)]
Positive = Annotated[Finite, Field(ge=1e-9, le=LARGEST)]
Count = Annotated[int, Field(ge=0, le=int(LARGEST)), BeforeValidator(_no_truth_value)]
Flag = Annotated[bool, Field(strict=True)]
Text = Annotated[str, AfterValidator(_writable)]
Id = Annotated[str, Field(min_length=1), BeforeValidator(_whole_number_as_text)]
NoneIfEmpty = AfterValidator(lambda items: items or None)
Skills = Annotated[tuple[Id, ...] | None, NoneIfEmpty]
Measures = Annotated[dict[Id, Amount] | None, BeforeValidator(_without_nulls), NoneIfEmpty]
"""Amounts by the name of a further measure of load."""


class Record(BaseModel):
    """An unchangeable record. A null field takes its default; an unknown one is an error."""

    model_config = ConfigDict(frozen=True, extra="forbid", populate_by_name=True)

    @model_validator(mode="before")
    @classmethod
    def _known_fields(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        known = _field_names(cls)
        for name in data:
            if name not in known:
                hint = suggestion(str(name), known)
                raise ValueError(Message("unknown-field", name=name, hint=hint))
        given = _without_nulls(data)
        for name in _time_fields(cls) & given.keys():
            given[name] = _in_minutes(given[name])
        return given

    def replace(self, **changes: Any) -> Self:
        """A checked copy with some fields changed."""
        try:
            return self.model_validate(dict(self) | changes)
        except ValidationError as error:
            raise explain(error, dict(self) | changes) from None


@cache
def _field_names(record: type[Record]) -> Mapping[str, None]:
    """As Python and as the files spell them."""
    fields = record.model_fields.items()
    return dict.fromkeys(spelt for name, field in fields for spelt in (field.alias or name, name))


@cache
def _time_fields(record: type[Record]) -> frozenset[str]:
    fields = described(record).items()
    return frozenset(n for n, about in fields if about.kind == "clock" or about.of == "window")


def _in_minutes(value: Any, depth: int = 2) -> Any:
    """For "08:30" or a `datetime.time`, also in a list of windows. All else stays as it is."""
    if isinstance(value, str) and ":" in value and (minutes := parse_clock(value)) is not None:
        return minutes
    if isinstance(value, datetime.time):
        return value.hour * 60 + value.minute + value.second / 60
    if isinstance(value, list | tuple) and depth:
        return [_in_minutes(item, depth - 1) for item in value]
    return value


def check_window(record: Record, begins: str, ends: str) -> None:
    first, last = getattr(record, begins), getattr(record, ends)
    if last is not None and last < first:
        raise ValueError(
            Message("backward-window", begins=begins, ends=ends, first=first, last=last)
        )


class Document(Record):
    """A record that is a whole file, with a format name and a version."""

    @model_validator(mode="wrap")
    @classmethod
    def _explained(cls, data: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        if isinstance(data, Mapping):
            cls._check_heading(data)
        try:
            return handler(data)
        except ValidationError as error:
            raise explain(error, data) from None

    @classmethod
    def _check_heading(cls, data: Mapping[str, Any]) -> None:
        # Checked first: the unknown fields of another format or version would only mislead.
        expected, newest = (cls.model_fields[name].default for name in ("format", "version"))
        found, version = data.get("format"), data.get("version")
        if found not in (None, expected):
            raise InputError.of("other-format", expected=expected, found=found)
        if isinstance(version, int | float) and version > newest:
            raise InputError.of("newer-version", version=version, newest=newest)

    @classmethod
    def from_dict(cls, data: Any) -> Self:
        """Check the content of a file. Raises `InputError`."""
        return cls.model_validate(data)

    def to_dict(self) -> dict[str, Any]:
        """The content of the file, in plain lists and dictionaries."""
        return self.model_dump(mode="json")

    def to_json(self) -> str:
        """The text of the file, with one record or matrix row a line."""
        return _layout(self.to_dict(), "") + "\n"


def json_text(value: Any) -> str:
    """JSON on one line, with letters as they are and control characters escaped."""
    text = json.dumps(value, ensure_ascii=False)
    return _CONTROLS.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


def _layout(value: Any, indent: str) -> str:
    inner = indent + "  "
    if isinstance(value, list) and value and isinstance(value[0], dict | list):
        rows = (inner + json_text(row) for row in value)
        return "[\n" + ",\n".join(rows) + f"\n{indent}]"
    if isinstance(value, dict) and any(isinstance(item, list) for item in value.values()):
        fields = (f"{inner}{json.dumps(key)}: {_layout(v, inner)}" for key, v in value.items())
        return "{\n" + ",\n".join(fields) + f"\n{indent}}}"
    return json_text(value)
