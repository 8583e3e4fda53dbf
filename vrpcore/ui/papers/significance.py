"""The statistical tests of the papers' experiments, and their wording."""

from collections.abc import Sequence
from statistics import stdev
from typing import NamedTuple


class Finding(NamedTuple):
    statistic: float
    p: float

    def text(self, symbol: str = "t") -> str:
        p = "p < 0.001" if self.p < 0.001 else f"p = {self.p:.2g}"
        return f"{symbol} = {self.statistic:.2f}, {p}"

    def verdict(self, level: float) -> str:
        return f"{'' if self.p < level else 'not '}significant at {level:.0%}"


def paired_test(first: Sequence[float], second: Sequence[float]) -> Finding | None:
    """Student's t for first minus second, and its two-sided p. `None` if nothing varies."""
    from scipy.stats import ttest_rel  # slow to import

    if not _varies([a - b for a, b in zip(first, second, strict=True)]):
        return None
    return Finding(*map(float, ttest_rel(first, second)))


def variance_test(groups: Sequence[Sequence[float]]) -> Finding | None:
    """The F of a one-way analysis of variance, and its p. `None` if a group does not vary."""
    from scipy.stats import f_oneway  # slow to import

    return Finding(*map(float, f_oneway(*groups))) if all(map(_varies, groups)) else None


def _varies(values: Sequence[float]) -> bool:
    return len(values) > 1 and stdev(values) > 1e-9
