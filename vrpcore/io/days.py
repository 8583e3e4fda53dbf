"""Every day of a list with dates."""

import datetime
from collections.abc import Callable, Mapping
from dataclasses import replace

from vrpcore.io.options import date_of
from vrpcore.io.reading import Question, Reading, ReadOptions
from vrpcore.model import InputError


def read_days(
    read: Callable[[ReadOptions], Reading], options: ReadOptions
) -> dict[datetime.date, Reading]:
    """Each day as `read` gives it, or only that of the options. Raises `InputError`."""
    try:
        only = read(options)
    except Question as question:
        if options.date or not question.choice or question.choice.option != "date":
            raise
        dates = map(datetime.date.fromisoformat, question.choice.values)
        return _with_one_setup({date: read_day(read, options, date) for date in dates})
    if not (only.layout and only.layout.dates):
        raise InputError.of("no-dates")
    return {date_of(options) or only.layout.dates[0]: only}


def read_day(
    read: Callable[[ReadOptions], Reading], options: ReadOptions, date: datetime.date
) -> Reading:
    try:
        return read(replace(options, date=date))
    except InputError as error:
        raise InputError.of("on-date", date=str(date), problems=error.messages) from None


def _with_one_setup(days: Mapping[datetime.date, Reading]) -> dict[datetime.date, Reading]:
    """What the reader proposes suits one day's orders, but a firm has the same on all days.

    The day with the largest vehicles gives them, and its notes say what they are.
    """

    def size(day: Reading) -> tuple[float, int]:
        return day.scenario.vehicles[0].capacity or 0, len(day.scenario.customers)

    model = max(days.values(), key=size)
    depot = model.scenario.depots[0]

    def alike(day: Reading) -> Reading:
        scenario, both = day.scenario, day.proposed & model.proposed
        if "depot" in both:
            place = {name: getattr(depot, name) for name in ("x", "y", "lat", "lon")}
            scenario = scenario.replace(depots=[d.replace(**place) for d in scenario.depots])
        if "fleet" in both and {d.id for d in scenario.depots} == {
            d.id for d in model.scenario.depots
        }:
            scenario = scenario.replace(vehicles=model.scenario.vehicles)
        if "speed" in both:
            scenario = scenario.replace(
                travel=scenario.travel.replace(speed=model.scenario.travel.speed)
            )
        notes = tuple(note for note in model.notes if note.code != "one-date")
        doubts = [doubt for doubt in day.doubts if "option" not in doubt.fields]
        doubts += (doubt for doubt in model.doubts if "option" in doubt.fields)
        return replace(day, scenario=scenario, doubts=tuple(doubts), notes=notes)

    return {date: alike(day) for date, day in days.items()}
