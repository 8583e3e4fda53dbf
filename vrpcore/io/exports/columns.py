"""The columns of a plan's tables: those that every plan has, and those of further rules."""

from collections.abc import Callable, Container, Iterator, Sequence
from datetime import timedelta
from typing import NamedTuple

from vrpcore.io.exports.handout import Handout
from vrpcore.io.exports.lines import Goods, Line
from vrpcore.io.lists.revenue import says_revenue
from vrpcore.io.sheets.writing import Value
from vrpcore.model import Customer
from vrpcore.model.units import load_unit, money_unit, titled

_LOADS = {"Delivery": "delivery", "Pick-up": "pickup", "Aboard": "aboard"}
_FURTHER_LOADS = {"Unload": "handed_in", "Collect": "collected", "Hand over": "handed_over"}


class Column(NamedTuple):
    title: str
    cell: Callable[[Line], Value]
    unit: str = ""
    """The scenario's own, which a header for other programs must not depend on."""


def time_cell(minutes: float | None) -> Value:
    if minutes is None or minutes > 1e9:
        return minutes
    return timedelta(minutes=round(minutes))


def usual_columns(handout: Handout) -> list[Column]:
    """Other programs rely on their titles and their order."""
    axes = {"Latitude": "lat", "Longitude": "lon"} if handout.on_globe else {"x": "x", "y": "y"}
    distance, unit = titled("Distance", handout.distance_unit), load_unit(handout.scenario)
    return [
        Column("Vehicle", lambda line: line.vehicle),
        Column("Stop", lambda line: line.number),
        Column("Kind", lambda line: line.kind),
        Column("Id", lambda line: line.name or None),
        Column("Arrive", lambda line: time_cell(line.arrive)),
        Column("Begin", lambda line: time_cell(line.begin)),
        Column("Leave", lambda line: time_cell(line.leave)),
        Column("Earliest", lambda line: time_cell(line.window[0] or None)),
        Column("Latest", lambda line: time_cell(line.window[1])),
        *(Column(title, _amount(name, None), unit) for title, name in _LOADS.items()),
        Column(distance, lambda line: line.distance and round(line.distance, 3)),
        *(Column(title, _position(axis)) for title, axis in axes.items()),
        Column("Reason", lambda line: line.reason),
    ]


def detail_columns(
    lines: Sequence[Line], before: Sequence[Column], but: Container[str] = ()
) -> list[Column]:
    def column(name: str) -> Column:
        title = f"{name} (detail)" if name.lower() in taken else name
        return Column(title, lambda line: line.details.get(name))

    taken = {each.title.lower() for each in before}
    names = dict.fromkeys(name for line in lines for name in line.details)
    return [column(name) for name in names if name not in but]


def rule_columns(handout: Handout, repeating: bool = False) -> list[Column]:
    """Those that some line fills. Unless `repeating`, no revenue that a detail tells."""
    lines, told = handout.lines, not repeating and _a_detail_is_the_revenue(handout)
    columns = (c for c in _rule_columns(handout) if not (told and c.title == "Revenue"))
    return [c for c in columns if any(c.cell(line) is not None for line in lines)]


def _a_detail_is_the_revenue(handout: Handout) -> bool:
    paying = [c for c in handout.scenario.customers if c.revenue is not None]
    return any(
        all(says_revenue((c.details or {}).get(name, ""), c) for c in paying)
        for name in (paying[0].details or () if paying else ())
    )


def _rule_columns(handout: Handout) -> Iterator[Column]:
    money = money_unit(handout.scenario)
    yield Column("Broken rule", lambda line: " ".join(line.faults) or None)
    if handout.has_rounds:
        yield Column("Round", lambda line: line.round)
    yield Column("Instruction", lambda line: line.note or None)
    if any(customer.time_windows[1:] for customer in handout.scenario.customers):
        yield Column("Windows", lambda line: line.windows or None)
    for measure in handout.measures:
        for title, name in _LOADS.items():
            yield Column(titled(title, measure), _amount(name, measure))
    for title, name in _FURTHER_LOADS.items():
        yield Column(title, _amount(name, None), load_unit(handout.scenario))
        for measure in handout.measures:
            yield Column(titled(title, measure), _amount(name, measure))
    yield Column("Shipment from", lambda line: line.shipment.sender if line.shipment else None)
    yield Column("Shipment to", lambda line: line.shipment.receiver if line.shipment else None)
    yield Column("Parking (min)", lambda line: line.parking or None)
    yield Column("Goods ready", _of_customer(lambda c: time_cell(c.ready or None)))
    yield Column("Needs", _of_customer(lambda c: ", ".join(c.skills or ()) or None))
    if any(customer.priority != 1 for customer in handout.scenario.customers):
        yield Column("Priority", _of_customer(lambda c: c.priority))
    yield Column("Revenue", _of_customer(lambda c: c.revenue), money)
    yield Column("Skipped at", lambda line: line.skipped_at, money)


def _amount(name: str, measure: str | None) -> Callable[[Line], Value]:
    def cell(line: Line) -> Value:
        goods: Goods | None = getattr(line, name)
        return None if goods is None else goods.of(measure)

    return cell


def _of_customer(cell: Callable[[Customer], Value]) -> Callable[[Line], Value]:
    return lambda line: cell(line.customer) if line.customer else None


def _position(axis: str) -> Callable[[Line], Value]:
    return lambda line: getattr(line.place, axis, None)
