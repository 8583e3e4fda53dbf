"""The one error that users see, and how the schema's findings are worded for it."""

from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from typing import Any

from pydantic import ValidationError

_MOST_LISTED = 8
_RECORD_NAMES = {
    "customers": "Customer",
    "depots": "Depot",
    "vehicles": "Vehicle",
    "routes": "Route",
    "stops": "stop",
    "unserved": "Unserved entry",
}
_DEMANDS = {
    "float_type": "must be a number",
    "finite_number": "must be a finite number",
    "int_type": "must be a whole number",
    "int_parsing": "must be a whole number",
    "int_from_float": "must be a whole number",
    "bool_type": "must be true or false",
    "string_type": "must be text",
    "string_unicode": "must be valid text",
    "string_too_short": "must not be empty",
    "tuple_type": "must be a list",
    "dict_type": "must be an object of names and values",
    "model_type": "must be an object of names and values",
    "greater_than": "must be more than {gt:g}",
    "greater_than_equal": "must be at least {ge:g}",
    "less_than_equal": "must be at most {le:g}",
    "literal_error": "must be {expected}",
}


class InputError(Exception):
    """Something is wrong with what the user gave us. The message says what, and where."""


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that names the known word nearest to a mistyped one."""
    nearest = get_close_matches(word.lower()[:100], list(known), n=1, cutoff=0)
    return f"Did you mean '{nearest[0]}'?" if nearest else ""


def explain(error: ValidationError, data: Any) -> InputError:
    """Word the schema's findings, one a line, each with its record and its field."""
    findings = error.errors(include_url=False)
    lines = [_sentence(finding, data) for finding in findings[:_MOST_LISTED]]
    if len(findings) > _MOST_LISTED:
        lines.append(f"… and {len(findings) - _MOST_LISTED} more.")
    return InputError("\n".join(lines))


def _sentence(finding: Mapping[str, Any], data: Any) -> str:
    record, field = _locate(finding["loc"], data)
    kind = finding["type"]
    if kind == "value_error":
        text = ": ".join(filter(None, [field, str(finding["ctx"]["error"])]))
    elif kind == "missing":
        text = f"{field} is missing."
    elif kind == "too_short":
        text = f"{field} must not be empty."
    elif kind in _DEMANDS:
        demand = _DEMANDS[kind].format(**finding.get("ctx", {}))
        text = f"{field or 'it'} {demand}, but is {repr(finding['input'])[:60]}."
    else:
        text = f"{field}: {finding['msg']}."
    return f"{record}: {text}" if record else text


def _locate(path: Sequence[int | str], data: Any) -> tuple[str, str]:
    """Split a path into the record as its author would name it, and the field within it."""
    records: list[str] = []
    steps = list(path)
    while len(steps) >= 2 and steps[0] in _RECORD_NAMES and isinstance(steps[1], int):
        table, row = str(steps[0]), steps[1]
        rows = data.get(table) if isinstance(data, Mapping) else None
        data = rows[row] if isinstance(rows, Sequence) else None
        name = data.get("id") if isinstance(data, Mapping) else None
        label = f"number {row + 1}" if name in (None, "") else f"'{str(name)[:60]}'"
        records.append(f"{_RECORD_NAMES[table]} {label}")
        steps = steps[2:]
    field = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in steps)
    return ", ".join(records), field.lstrip(".")
