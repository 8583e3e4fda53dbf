"""How many vehicles of a kind to own, when more can be hired by the day."""

import datetime
import threading
import warnings
from collections.abc import Iterable, Mapping
from functools import partial
from os import PathLike
from pathlib import Path

from vrpcore.io.days import read_days
from vrpcore.io.files import read_bytes
from vrpcore.io.reading import ReadOptions
from vrpcore.io.sources import load
from vrpcore.model import Scenario
from vrpcore.whatif.owning.choice import Choice
from vrpcore.whatif.owning.sizing import Sizing
from vrpcore.whatif.owning.solving import DEFAULT_SECONDS, solve_days
from vrpcore.whatif.study import Effort


def size_fleet(
    days: Mapping[datetime.date, Scenario] | str | PathLike[str],
    *,
    kind: str,
    counts: Iterable[int],
    hire: float,
    own: float | None = None,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    scheduler: str | None = None,
    stop: threading.Event | None = None,
) -> Sizing:
    """The cost over the `days`, or those of a list with dates, for each count of owned vehicles.

    One costs `own` every day, by default its fixed cost, and each further one `hire` on a day when
    it is used. `seconds` and `iterations` are for each day and count. Raises `InputError`.
    """
    if isinstance(days, str | PathLike):
        readings = read_days(partial(read_bytes, load(days), Path(days).name), ReadOptions())
        for doubt in dict.fromkeys(doubt for day in readings.values() for doubt in day.doubts):
            warnings.warn(str(doubt), stacklevel=2)
        days = {date: day.scenario for date, day in readings.items()}
    choice = Choice.checked(days, kind, counts, hire, own)
    if seconds is None and iterations is None:
        seconds = DEFAULT_SECONDS
    return solve_days(choice, Effort(seconds, iterations, seed, scheduler=scheduler), stop)
