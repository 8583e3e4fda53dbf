"""Names on the map: what they say, and the side of its point on which each is in nobody's way."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial import KDTree

from vrpcore.display.escaping import shortened

Pixel = tuple[float, float]
"""Across and up the screen."""

_LETTER, _HALF_HEIGHT, _DOT, _GAP = 6.6, 8.0, 10.0, 3.0
_MOST_COVERED = 24
_SIDES = ((0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1))


def caption(name: str, kind: str, most: int = 28) -> str:
    """A bare number would pass for the number of a stop, so `kind` says what it is."""
    return f"{kind} {name}" if name.isdecimal() and len(name) < 5 else shortened(name, most)


def numbers_fit(dots: Sequence[Pixel]) -> bool:
    """Whether so few of these dots would cover each other that their numbers help."""
    if len(dots) < 2:
        return True
    nearest = KDTree(dots).query(dots, k=2)[0][:, 1]
    return bool(np.sum(nearest < 1.5 * _DOT) <= _MOST_COVERED)


def offsets(names: Sequence[tuple[Pixel, str]], dots: Sequence[Pixel], size: Pixel) -> list[Pixel]:
    """How far to move each name from its point, so that it hides least of the dots and the others.

    Points are measured from the middle of a map of this `size`.
    """
    middles, halves = np.array(dots, dtype=float).reshape(-1, 2), np.full((len(dots), 2), _DOT)
    found = []
    for point, text in names:
        half = np.array([_LETTER * len(text) / 2 + 4, _HALF_HEIGHT])
        moves = np.array(_SIDES) * (half + _DOT + _GAP)
        moves[4:] -= np.array(_SIDES[4:]) * _DOT / 2  # A round dot leaves its corners free.
        spots = moves + point
        shared = np.minimum(spots[:, None] + half, middles + halves) - np.maximum(
            spots[:, None] - half, middles - halves
        )
        beyond = (np.abs(spots) + half - np.array(size) / 2).clip(0, 2 * half)
        best = np.argmin(shared.clip(0).prod(2).sum(1) + beyond @ (2 * half[::-1]))
        middles, halves = np.vstack([middles, spots[best]]), np.vstack([halves, half])
        found.append((float(moves[best, 0]), float(moves[best, 1])))
    return found
