"""An answer as the report shows it. All of its text is plain."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from vrpcore.whatif.runs import Run

Rows = Sequence[Mapping[str, Any]]
"""A cell is a text, a number or `None`."""


@dataclass(frozen=True)
class Curve:
    x_title: str
    y_title: str
    values: Mapping[str, float]
    """By the label of each choice, from left to right."""
    best: str = ""


@dataclass(frozen=True)
class Line:
    name: str
    points: Sequence[tuple[float, float | None]]
    """It has a gap where a value is `None`."""
    steps: bool = False
    """It keeps each value until the next."""


@dataclass(frozen=True)
class Lines:
    x_title: str
    y_title: str
    lines: Sequence[Line]
    x_ticks: Mapping[float, str] = field(default_factory=dict)
    y_ticks: Mapping[float, str] = field(default_factory=dict)
    """Without ticks, an axis gets round numbers."""


@dataclass(frozen=True)
class Bars:
    title: str
    labels: Sequence[str]
    series: Mapping[str, Sequence[float | None]]
    """A value for each label."""
    stacked: bool = False
    colours: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Section:
    title: str
    sentence: str
    notes: Sequence[str] = ()
    charts: Sequence[Curve | Lines | Bars] = ()
    tables: Mapping[str, Rows] = field(default_factory=dict)
    runs: Mapping[str, Run] = field(default_factory=dict)
    """Each is drawn as a map."""
