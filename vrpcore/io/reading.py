"""What a reader is told, and what it gives back."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from vrpcore.model import Scenario


@dataclass(frozen=True)
class ReadOptions:
    """What the user says beside the file. Each option wins over the file."""

    depot: tuple[float, float] | str | None = None
    capacity: float | None = None
    vehicles: int | None = None
    open: float | str | None = None
    speed: float | None = None
    objective: str | None = None
    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    rounding: str | None = None


@dataclass(frozen=True)
class Reading:
    """A scenario, and what its reader has to say about it."""

    scenario: Scenario
    doubts: tuple[str, ...] = ()
    """What may be a mistake in the file, with its rows."""
    notes: tuple[str, ...] = ()
    """What was assumed or proposed where the file is silent."""

    @property
    def notices(self) -> tuple[str, ...]:
        return self.doubts + self.notes
