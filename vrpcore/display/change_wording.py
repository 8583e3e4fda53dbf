"""A change in a planner's words: "Customers with Group Kiosk: latest +60 min"."""

from collections.abc import Iterable, Sequence

from vrpcore.display.wording import CHOICES
from vrpcore.messages.formatting import amount, clock, counted, listed
from vrpcore.model import Scenario, Travel
from vrpcore.model.fields import About, described
from vrpcore.model.scenario import SETTINGS
from vrpcore.whatif.additions import records_in
from vrpcore.whatif.changes import WITHOUT, Change, adds_records
from vrpcore.whatif.paths import DEMAND, MERGE, REMOVE, Path
from vrpcore.whatif.rules import RECORDS, rule_name
from vrpcore.whatif.selection import RANKS, Filter, columns
from vrpcore.whatif.values import Value, percent_of, value_text

TESTS = {
    "=": "is",
    "!=": "is not",
    "<": "is below",
    "<=": "is at most",
    ">": "is above",
    ">=": "is at least",
}
_NO_FIELDS = {
    DEMAND: "Demand",
    MERGE: "Closed, moving to",
    REMOVE: "Removed",
    WITHOUT: "Without the rule",
    "speed": "Driving speed",
    "windows": "Windows",
}


def about_field(path: Path) -> About | None:
    """Also for the scenario's own settings, and those of its travel."""
    if path.table:
        return path.about
    head, _, rest = path.field.partition(".")
    return described(Travel).get(rest) if head == "travel" else SETTINGS.get(path.field)


def field_text(path: Path) -> str:
    about = about_field(path)
    label = about.label if about else _NO_FIELDS.get(path.field, path.field)
    return f"{label} ({path.part})" if path.part else label


def records_text(scenario: Scenario, path: Path) -> str:
    """ "The 10 smallest customers by delivery"."""
    if path.name is not None:
        return path.name
    labels, text = columns(scenario, path.table), path.table
    for each in path.filters:
        text = _narrowed(text, each, labels.get(each.column, each.column))
    return _capital(text) if path.filters else f"All {text}"


def path_text(scenario: Scenario, path: Path) -> str:
    """What a change or a sweep varies."""
    if not path.field:
        return f"{path.table.capitalize()} added"
    field, about = field_text(path), about_field(path)
    if path.field == "windows" and (path.adds or not path.table):
        field = "Windows wider at each end (min)"
    elif path.adds:
        field += " plus" + " (min)" * bool(about and about.kind == "clock")
    return f"{records_text(scenario, path)}: {_lower(field)}" if path.table else field


def change_texts(scenario: Scenario, changes: Iterable[Change]) -> list[str]:
    return [change_text(scenario, change) for change in changes]


def change_text(scenario: Scenario, change: Change) -> str:
    path, value = Path.read(scenario, change.path), change.value
    if adds_records(change.path):
        return _added(path.table, [dict(record) for record in records_in(value)])
    if path.field == WITHOUT:
        return f"Without {rule_name(value)}" if value else "With every rule"
    if path.field == REMOVE:
        first = "" if value in (True, "all") and not _is_number(value) else f" ({value or 0})"
        return f"Without {_lower(records_text(scenario, path), path.name is not None)}{first}"
    text = f"{field_text(path).removesuffix(' (min)')} {_new_value(path, value)}"
    if path.field == "windows" and (path.adds or not path.table) and _is_number(value):
        text = f"Windows {abs(value):g} min {'narrower' if value < 0 else 'wider'} at each end"
    return f"{records_text(scenario, path)}: {_lower(text)}" if path.table else text


def _new_value(path: Path, value: Value) -> str:
    about = about_field(path)
    kind = about.kind if about else ""
    if value is None:
        return "without a limit" if about and about.limit else "not set"
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, str):
        word = CHOICES.get(path.field, {}).get(value, value)
        return word if percent_of(value) is not None or not about else "=+"[path.adds] + f" {word}"
    size = amount(abs(value)) + " min" * (kind in ("clock", "duration"))
    if path.adds:
        return "+-"[value < 0] + size
    return f"= {clock(value) if kind == 'clock' else '-' * (value < 0) + size}"


def _narrowed(records: str, rule: Filter, label: str) -> str:
    label = _lower(label, label == rule.column)
    if rule.test in RANKS:
        return f"the {' '.join((*rule.values, rule.test))} {records} by {label}"
    values = listed(rule.values, "or", most=3, quote="")
    if rule.column == "id" and rule.test == "=":
        return f"{len(rule.values):,} chosen {records}"
    return f"{records} with {label}{TESTS[rule.test].removeprefix('is')} {values}"


def _added(table: str, records: Sequence[dict[str, object]]) -> str:
    names = listed((record.get("id", "") for record in records), most=3, quote="")
    if table != "vehicles":
        return f"{counted(len(records), f'more {table[:-1]}')}: {names}".removesuffix(": ")
    labels, texts = described(RECORDS[table]), []
    for record in records:
        figures = [
            f"{_lower(labels[name].label)} {value_text(value)}"
            for name, value in record.items()
            if name in labels and isinstance(value, int | float) and value != labels[name].default
        ]
        like = [f"like {record['like']}"] if record.get("like") else []
        texts.append(f"{record.get('id')} ({', '.join(like + figures)})".removesuffix(" ()"))
    return f"New vehicles: {'; '.join(texts)}"


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _lower(text: str, is_name: bool = False) -> str:
    return text if is_name or text[:2].isupper() else text[:1].lower() + text[1:]
