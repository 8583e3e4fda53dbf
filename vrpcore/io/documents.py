"""JSON files: scenarios and plans."""

import json
import re
from collections import Counter
from typing import Any

import numpy as np

from vrpcore.io.limits import MAX_JSON_DEPTH, check_file_size
from vrpcore.io.text import decode
from vrpcore.model import InputError, Plan

_STRING = re.compile(r'"[^"\\]*+(?:\\.[^"\\]*+)*+"?', re.DOTALL)
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))
_MOST_VALUES = 9_000_000
_MOST_CONTAINERS = 500_000


def looks_like_json(text: str) -> bool:
    if re.search(r'\{\s*"format"\s*:\s*"vrpcore-', text[:500]):
        return True
    return re.match(r'\s*(\{|\[\s*([\[{"\]]|[-\d.]+\s*,))', text) is not None


def load_json(text: str) -> Any:
    _check_nesting(text)
    if text.count(",") > _MOST_VALUES:
        raise InputError(f"The JSON file is past the limit of {_MOST_VALUES:,} values.")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(
            f"The file is not valid JSON at line {error.lineno}, column {error.colno}: {error.msg}."
        ) from None
    except ValueError:
        raise InputError("The JSON file holds a number with too many digits.") from None


def read_plan(data: bytes) -> Plan:
    """The plan in a plan file. Raises `InputError`."""
    check_file_size(len(data))
    content = load_json(decode(data))
    if not isinstance(content, dict) or not {"format", "routes"} & content.keys():
        raise InputError("This is not a plan file: it has no routes.")
    return Plan.from_dict(content)


def _check_nesting(text: str) -> None:
    brackets = _STRING.sub("", text).encode(errors="replace").translate(None, _NOT_BRACKETS)
    codes = np.frombuffer(brackets[: 2 * _MOST_CONTAINERS], dtype=np.uint8)
    depth = np.cumsum(np.where((codes == ord("[")) | (codes == ord("{")), 1, -1))
    if depth.max(initial=0) > MAX_JSON_DEPTH:
        raise InputError(
            f"The JSON file is nested too deeply: the limit is {MAX_JSON_DEPTH} levels."
        )
    if len(brackets) > 2 * _MOST_CONTAINERS:
        raise InputError(
            f"The JSON file is past the limit of {_MOST_CONTAINERS:,} records and lists."
        )


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        name = Counter(name for name, _ in pairs).most_common(1)[0][0]
        where = f" (id {str(fields['id'])[:60]!r})" if "id" in fields else ""
        raise InputError(f"The field {name[:60]!r} is given twice in one record{where}.")
    return fields
