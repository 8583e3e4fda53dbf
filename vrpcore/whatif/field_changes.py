"""Setting a field of some records, adding to it, or scaling it."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, TypeVar

from vrpcore.messages import Message
from vrpcore.model import Customer, InputError, Plan, Scenario
from vrpcore.model.errors import record_name
from vrpcore.model.fields import described
from vrpcore.model.record import Record
from vrpcore.model.scaling import scaled
from vrpcore.whatif.notation import read_list
from vrpcore.whatif.paths import Path
from vrpcore.whatif.selection import name_of
from vrpcore.whatif.transforms import has_window, with_wider_window
from vrpcore.whatif.values import Value, factor_of, magnitude, percent_of, value_text

Changed = TypeVar("Changed", bound=Record)
_ENDS = ("earliest", "latest")


def with_fields(
    scenario: Scenario, path: Path, chosen: Sequence[Any], value: Value, plan: Plan | None
) -> Scenario:
    """Vehicles without a limit to their number count from those that `plan` uses."""
    if plan and path.field == "count" and (path.adds or percent_of(value) is not None):
        used = Counter(route.vehicle for route in plan.routes)
        chosen = [k.replace(count=used[k.id]) if k.count is None else k for k in chosen]
    _check(scenario, path, chosen, value)
    new, refused = [], []
    for record in chosen:
        try:
            new.append(_changed(path, record, value))
        except InputError as error:
            refused.append((record, error))
    for record, problem in refused[:1]:
        # A value that suits none is wrong in itself, and naming one of them would mislead.
        who = [record_name(path.table, name_of(record))]
        named = (Message("in-record", records=who, problem=each) for each in problem.messages)
        raise InputError(*named) if new else problem
    return with_records(scenario, path.table, new)


def with_records(scenario: Scenario, table: str, records: Sequence[Any]) -> Scenario:
    """These in place of those of the same name."""
    new = {name_of(record): record for record in records}
    return scenario.replace(**{table: [new.get(name_of(r), r) for r in getattr(scenario, table)]})


def with_field(record: Changed, field: str, value: Value, adds: bool = False) -> Changed:
    about, now = described(type(record))[field], getattr(record, field)
    if percent_of(value) is None and not adds:
        if about.kind == "list" and value is not None:
            return record.replace(**{field: read_list(about, value_text(value))})
        return record.replace(**{field: value})
    if about.kind == "list" and percent_of(value) is None:
        more = [] if value is None else read_list(about, value_text(value))
        # A customer that names no vehicles may have any already.
        unlimited = now is None and about.of == "reference"
        return record.replace(**{field: None if unlimited else _joined(now, more)})
    if now is None:
        return record
    if magnitude(now) is None:
        raise InputError.of("add-to-text" if adds else "percent-of-text", field=field)
    new = _moved(now, value, signed=about.kind == "position")
    whole = about.kind == "count" and percent_of(value) is not None
    return record.replace(**{field: int(new + 0.5) if whole else new})


def amount_of(value: Value) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise InputError.of("not-an-addend")
    return value


def _joined(items: Sequence[Any] | None, more: Sequence[Any]) -> list[Any]:
    return list(dict.fromkeys([*(items or ()), *more]))


def _moved(now: float, value: Value, signed: bool = False) -> float:
    """Times a percentage, or plus an amount. Taking away more than there is leaves 0."""
    if percent_of(value) is not None:
        return scaled(now, factor_of(value))
    total = float(f"{now + amount_of(value):.15g}")
    return total if signed else max(total, 0)


def _check(scenario: Scenario, path: Path, chosen: Sequence[Any], value: Value) -> None:
    about, relative = path.about, path.adds or percent_of(value) is not None
    assert about
    if about.kind == "position" and scenario.travel.kind == "matrix":
        raise InputError.of("move-in-table")
    if about.of == "window" and path.adds:
        if not any(map(has_window, chosen)):
            raise InputError.of("no-windows-among")
        return
    listed = path.field in _ENDS and any(record.windows for record in chosen)
    if not listed and all(getattr(record, path.field) is None for record in chosen):
        if about.of == "break" and path.part:
            raise InputError.of("no-break")
        if percent_of(value) is not None:
            raise InputError.of("percent-of-nothing", field=path.field)
        if path.adds and about.kind != "list" and (about.limit or about.of != "load"):
            raise InputError.of("add-to-nothing", field=path.field)
    if about.of == "load" and path.part and path.part not in scenario.measures and relative:
        code = "add-to-nothing" if path.adds else "percent-of-nothing"
        raise InputError.of(code, field=f"{path.field}.{path.part}")
    if about.of == "break" and (number := path.part.rpartition(".")[0]):
        most = max(len(getattr(record, path.field) or ()) for record in chosen)
        if number not in map(str, range(1, most + 1)):
            raise InputError.of("no-such-break", number=number, count=most)


def _changed(path: Path, record: Any, value: Value) -> Any:
    about, now = path.about, getattr(record, path.field)
    assert about
    if about.of == "window" and path.adds:
        return with_wider_window(record, amount_of(value))
    if path.field in _ENDS and path.adds and record.windows:
        return _with_end_moved(record, path.field, value)
    if about.of == "load" and (path.part or value is not None):
        return record.replace(**{path.field: _loads(path, now or {}, value)})
    if path.part:
        number, _, field = path.part.rpartition(".")
        breaks = [
            with_field(rest, field, value, path.adds) if number in ("", str(position)) else rest
            for position, rest in enumerate(now or (), 1)
        ]
        return record.replace(**{path.field: breaks})
    return with_field(record, path.field, value, path.adds)


def _with_end_moved(customer: Customer, field: str, value: Value) -> Customer:
    """The start of its first window, or the end of its last."""
    windows, end = [list(window) for window in customer.windows or ()], -(field == "latest")
    windows[end][end] = _moved(windows[end][end], value)
    return customer.replace(windows=windows)


def _loads(path: Path, loads: dict[str, float], value: Value) -> dict[str, Any]:
    if percent_of(value) is not None:
        names = [path.part] if path.part else loads
        return {name: _moved(v, value) if name in names else v for name, v in loads.items()}
    if not path.part:
        raise InputError.of("which-measure", field=path.field)
    if not path.adds:
        return loads | {path.part: value}
    unlimited = path.part not in loads and path.about and path.about.limit
    return loads if unlimited else loads | {path.part: _moved(loads.get(path.part, 0), value)}
