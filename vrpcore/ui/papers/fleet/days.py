"""The other days of the visitor's list, with the fleet, depots and rules of the open day."""

import datetime
from collections.abc import Mapping
from functools import partial
from typing import Any

from vrpcore.examples.fleet import two_weeks
from vrpcore.io import read_bytes
from vrpcore.io.days import read_day
from vrpcore.model import Scenario
from vrpcore.ui.server.jobs import Job, Stopped
from vrpcore.ui.server.settings import settings
from vrpcore.ui.sidebar.roads import Connect, fetched_table
from vrpcore.ui.state.day import Day
from vrpcore.ui.upload.setup import differing, edited_parts, setup_of, with_parts
from vrpcore.whatif.saved_answers import OWNING

Days = Mapping[datetime.date, Scenario]


def listed_dates(day: Day) -> tuple[datetime.date, ...]:
    return day.upload.layout.dates if day.upload else ()


def example_days(day: Day) -> Days | None:
    return two_weeks() if day.source == OWNING else None


def every_day(day: Day, known: Days | None, connect: Connect | None, job: Job[Any]) -> Days:
    """Those that are `known`, or else those of the list. Raises `InputError` and `Stopped`."""
    setup, parts, upload = setup_of(day).scenario, edited_parts(day) | {"fleet"}, day.upload
    if upload:
        read = partial(read_bytes, upload.data, upload.name)
        # What was proposed for the open day, or taken from an earlier list, holds for all.
        parts |= differing(upload.reading.scenario, day.original)
        parts |= upload.reading.proposed - {"open"}
    dates, days = list(known or listed_dates(day)), {}
    for number, date in enumerate(dates, 1):
        if job.stop.is_set():
            raise Stopped
        job.report(0, f"Reading day {number} of {len(dates)}…")
        if known:
            own, is_open = known[date], _orders(known[date]) == _orders(day.original)
        else:
            assert upload
            own = read_day(read, upload.full_options, date).scenario
            is_open = own == upload.reading.scenario
        settings().check_size(own)
        days[date] = day.scenario if is_open else with_parts(own, setup, parts)
        if connect and not days[date].travel.roads:
            days[date] = days[date].replace(travel=fetched_table(connect, days[date], job))
    return days


def _orders(scenario: Scenario) -> list[tuple[str, float]]:
    return [(customer.id, customer.delivery) for customer in scenario.customers]
