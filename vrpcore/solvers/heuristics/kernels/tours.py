"""Improving one tour when a change shifts every later leg to another hour."""

from vrpcore.solvers.arrays import Integers
from vrpcore.solvers.compiling import kernel, subroutine
from vrpcore.solvers.heuristics.kernels.route_evaluation import GAIN, RouteData, drive, put

_LONGEST_STRING = 3


@kernel
def improve_at(data: RouteData, stops: Integers, first: int, reach: Integers) -> bool:
    """Make the best 2-opt or or-opt move that begins at a position. Say whether one saves.

    `reach` has a row for each job: the first and the last position that it may take.
    """
    size, trial = len(stops), data.trial
    least, best = drive(data, put(trial, 0, stops, 0, size)) - GAIN, stops.copy()
    improved = False
    for move in range(2 * _LONGEST_STRING + 1):
        length, backwards = (move + 1) // 2, move % 2 == 0
        if first + length > size or move == 2:
            continue
        for other in range(size - length + 1):
            put(trial, 0, stops, 0, size)
            if move == 0:  # 2-opt: from `first` up to `other` is driven backwards
                if other < first + 2:
                    continue
                begin, end = first, other
            else:  # or-opt: the string then begins at `other`
                if other < first:
                    put(trial, other + length, stops, other, first)
                else:
                    put(trial, first, stops, first + length, other + length)
                begin, end = other, put(trial, other, stops, first, first + length)
            for step in range((end - begin) // 2 if backwards else 0):
                i, j = begin + step, end - 1 - step
                trial[i], trial[j] = trial[j], trial[i]
            price = drive(data, size)
            if price < least and _within_reach(trial, size, reach):
                least, improved = price, True
                put(best, 0, trial, 0, size)
    put(stops, 0, best, 0, size)
    return improved


@subroutine
def _within_reach(stops: Integers, size: int, reach: Integers) -> bool:
    at = 0
    while at < size and reach[stops[at], 0] <= at <= reach[stops[at], 1]:
        at += 1
    return at == size
