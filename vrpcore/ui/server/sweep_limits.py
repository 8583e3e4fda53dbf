"""How long a sweep will take and how large it may be, said before it is started."""

from typing import Any

import streamlit as st

from vrpcore.display.escaping import in_markdown
from vrpcore.messages.formatting import counted, span
from vrpcore.ui.server.jobs import Job
from vrpcore.ui.server.settings import settings
from vrpcore.whatif.study import SEEDS
from vrpcore.whatif.sweep import MAX_CUSTOMER_POINTS, check_sweep_size, most_points
from vrpcore.whatif.values import MAX_POINTS

# Seconds for each customer; benchmarks/sweep_time.py checks them. This work is done in Python, so
# more cores do not shorten it.
_FOR_A_SOLVE, _FOR_A_PAIR_OF_POINTS = 1.5e-4, 5e-6
_TWICE_AT_CUSTOMERS = 20_000
_POINTS_OF_THE_LARGEST_DAY = 20
_LEAST_CUSTOMER_POINTS = 10_000


def check(points: int, customers: int) -> None:
    """Raises `InputError` for a sweep that this server would refuse."""
    check_sweep_size(points, customers, _customer_points())


def expected_seconds(points: int, customers: int, seconds: float, cores: int) -> float:
    """The searches, the setting up and checking of each, and offering every plan to every point.

    A point is solved twice, and the points of one core one after the other.
    """
    searching = max((points + SEEDS) / cores, 1) * seconds
    for_a_solve = _FOR_A_SOLVE * (1 + customers / _TWICE_AT_CUSTOMERS)
    around = (2 * points + SEEDS) * for_a_solve + points**2 * _FOR_A_PAIR_OF_POINTS
    return searching + customers * around


def announce(tried: str, points: int, customers: int, seconds: float) -> None:
    limits, most = settings(), most_points(customers, _customer_points())
    total = expected_seconds(points, customers, seconds, limits.sweep_cores)
    text = f"Tries {tried}: {counted(points, 'point')} at {seconds:g} s each"
    text += f", about {_rounded(total)} in all."
    if most < MAX_POINTS:
        text += f" With {counted(customers, 'customer')}, a sweep may have {most} points."
    st.caption(in_markdown(text))
    if total > limits.max_job_seconds:
        st.warning(
            f"This server stops a sweep after {_rounded(limits.max_job_seconds)}, with the points "
            "that it has by then. Take fewer points, or less time for each.",
            icon=":material/timer:",
        )


def time_left(job: Job[Any], fraction: float) -> str:
    """By the pace so far, which a slow or busy computer sets."""
    if not 0.1 <= fraction < 1 or job.worked < 5:
        return ""
    return f" · about {_rounded(job.worked * (1 - fraction) / fraction)} left"


def _customer_points() -> int:
    """A server that takes only small days has little memory."""
    own = _POINTS_OF_THE_LARGEST_DAY * settings().max_customers
    return min(max(own, _LEAST_CUSTOMER_POINTS), MAX_CUSTOMER_POINTS)


def _rounded(seconds: float) -> str:
    return f"{max(seconds, 1):.0f} s" if seconds < 120 else span(seconds / 60)
