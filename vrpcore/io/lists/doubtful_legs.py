"""Legs that cannot be meant as they are written: huge, negative, all zero, or missing.

Legs that are mostly given once hold both ways. An empty one, -1, or a number far above the rest is
no road, as are all zeros to or from a stop that is no depot. Up to 50 m or 30 s below zero is 0.
"""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from vrpcore.io.lists.table import Table
from vrpcore.io.reading import Choice
from vrpcore.messages import Message
from vrpcore.travel.matrices import Floats

_SURELY_HUGE = 1e9 - 1
_TINY_KM, _TINY_MINUTES = 0.05, 0.5


def _legs(marked: NDArray[np.bool_], ids: Sequence[str]) -> list[Message]:
    legs = [Message("leg", ends=(ids[i], ids[j])) for i, j in np.argwhere(marked)[:4]]
    more = int(marked.sum()) - len(legs)
    return legs + ([Message("more-legs", count=more)] if more else [])


def close_marked_legs(table: Table, values: Floats, ids: Sequence[str]) -> Floats:
    """Programs that cannot write "no road" write a huge number, or -1."""
    written = np.unique(values[np.isfinite(values) & (values != 0)])
    marked = np.zeros(values.shape, dtype=bool)
    if written[written < 0].tolist() == [-1]:
        marked |= values == -1
    if not table.assumed("huge-legs"):
        marked |= np.isfinite(values) & (values >= _least_huge(written[written > 0]))
    if marked.any():
        choice = Choice("assume", "huge-legs", ("keep",))
        value, legs = float(values[marked].max()), _legs(marked, ids)
        code = "legs-huge" if value > 0 else "legs-minus-one"
        table.doubt(code, value=value, legs=legs, **({"choice": choice} if value > 0 else {}))
    return np.where(marked, np.inf, values)


def _least_huge(rising: Floats) -> float:
    """The first value that stands far above the rest. A number such as 9999 need not be as far."""
    for below in np.flatnonzero(rising[1:] >= 5 * rising[:-1]):
        value = rising[below + 1]
        ratio, digits = float(value) / float(rising[below]), f"{value:.0f}"
        if (
            re.fullmatch(r"9{4,}|32767|65535", digits)
            or (ratio >= 10 and digits == "999")
            or (ratio >= 50 and re.fullmatch(r"10{3,}", digits) and value == rising[-1])
            or (ratio >= 1000 and value >= 1e6)
        ):
            return min(float(value), _SURELY_HUGE)
    return _SURELY_HUGE


def fill_other_direction(table: Table, values: Floats, ids: Sequence[str]) -> Floats:
    """Where most legs are given once, they hold for both directions."""
    apart = ~np.eye(len(values), dtype=bool)
    # Some tables fill their unused half with zeros.
    if (values[apart] != 0).any() and ((values == 0) | (values.T == 0)).all():
        values = np.where((values == 0) & (values.T != 0), np.nan, values)
    empty = np.isnan(values)
    once = empty & ~empty.T
    twice = np.triu(~empty & ~empty.T & ((values != 0) | (values.T != 0)), 1)
    if once.sum() > twice.sum() and not table.assumed("single-legs"):
        values = np.where(empty, values.T, values)
        if twice.any():
            choice = Choice("assume", "single-legs", ("one-way",))
            table.doubt("legs-mostly-once", legs=_legs(twice, ids), choice=choice)
        else:
            table.note("legs-both-ways")
    if len(gaps := np.argwhere(np.isnan(values))):
        table.doubt("legs-empty", count=len(gaps), ends=[ids[place] for place in gaps[0]])
    return values


def close_zero_legs(table: Table, values: Floats, ids: Sequence[str], depots: int) -> Floats:
    """A place at no distance from all others was not found, and would be a short cut."""
    if len(values) < 3 or table.assumed("zero-legs"):
        return values
    zero = values == 0
    leaving, arriving = zero.all(axis=1), zero.all(axis=0)
    places = np.flatnonzero(leaving | arriving).tolist()
    if zero.all():
        table.doubt("legs-all-zero")
        return values
    # Zeros at a depot are a usual way to let routes begin or end anywhere.
    if free := [ids[place] for place in places if place < depots]:
        table.doubt("depot-legs-zero", names=free)
    if lost := [ids[place] for place in places if place >= depots]:
        table.doubt("stop-legs-zero", names=lost, choice=Choice("assume", "zero-legs", ("keep",)))
    leaving[:depots] = arriving[:depots] = False
    closed = (leaving[:, None] | arriving) & ~np.eye(len(values), dtype=bool)
    return np.where(closed, np.inf, values)


def raise_negative_legs(table: Table, values: Floats, ids: Sequence[str], is_time: bool) -> Floats:
    """Routers put neighbours a little below zero. The values are kilometres or minutes."""
    if (wrong := values < -(_TINY_MINUTES if is_time else _TINY_KM)).any():
        raise table.error("legs-negative", legs=_legs(wrong, ids))
    if (tiny := values < 0).any():
        table.doubt("legs-just-negative", legs=_legs(tiny, ids))
    return np.where(tiny, 0, values)
