"""An answer as the report shows it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from vrpcore.whatif.runs import Run


@dataclass(frozen=True)
class Curve:
    x_title: str
    y_title: str
    values: Mapping[str, float]
    """By the label of each choice, from left to right."""
    best: str = ""


@dataclass(frozen=True)
class Section:
    """An answer as the report shows it. All of its text is plain."""

    title: str
    sentence: str
    notes: Sequence[str] = ()
    curve: Curve | None = None
    tables: Mapping[str, Sequence[Mapping[str, str]]] = field(default_factory=dict)
    runs: Mapping[str, Run] = field(default_factory=dict)
    """Each is drawn as a map."""
