"""What a report holds."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from vrpcore.display.report.section import Section
from vrpcore.display.verdicts import UNMEASURED, judged, noise_text, same_routes
from vrpcore.model import Scenario
from vrpcore.whatif.runs import Run
from vrpcore.whatif.study import Noise


@dataclass(frozen=True)
class Report:
    """One plan or several against the first, and the answers to any further questions."""

    runs: Mapping[str, Run]
    noise: Noise | None = None
    sections: Sequence[Section] = ()
    conclusion: str = ""
    """The author's own words."""
    questions: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """The changes that each run was asked with, in words."""
    map_files: Sequence[Path] = ()
    """Where the streets beneath the routes may come from."""
    subject: Scenario | None = None
    """What it is about, if there is no run."""
    date: datetime.date = field(default_factory=datetime.date.today)

    @property
    def scenario(self) -> Scenario:
        return self.subject or next(iter(self.runs.values())).scenario

    @property
    def scenarios(self) -> list[Scenario]:
        return [self.scenario, *(run.scenario for run in self.runs.values())]

    @property
    def title(self) -> str:
        return self.scenario.name or "Routes"

    def verdicts(self) -> dict[str, str]:
        """The words that follow the name of each run but the first."""
        runs = list(self.runs.items())
        return {name: judged(runs[0][1], run, self.noise)[1] for name, run in runs[1:]}

    def noise_note(self) -> str:
        runs = list(self.runs.values())
        if all(same_routes(runs[0], run) for run in runs[1:]):
            return ""
        return noise_text(self.noise, self.scenario) if self.noise else UNMEASURED
