"""All of a visitor's work as one unchangeable value. Each method gives a new one."""

from dataclasses import dataclass, replace
from typing import Any, Self

from pydantic import ConfigDict, with_config

from vrpcore.display.colours import coloured_like
from vrpcore.examples import EXAMPLES
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.today import todays_run
from vrpcore.whatif.runs import Run, saved_run, with_returning_names
from vrpcore.whatif.study import Noise


@dataclass(frozen=True)
class NamedRun:
    title: str
    run: Run
    page: str = "plan"
    """The key of the page that it was made on."""
    number: int = 0
    """Counts the workspace's runs from 1."""
    renamed: bool = False
    question: tuple[str, ...] = ()
    """The changes that it answers, in words."""
    day: str = ""
    """The identity of the visitor's own day, if it was made for that, and is saved with it."""

    @property
    def name(self) -> str:
        return self.title if self.renamed or not self.number else f"{self.number}. {self.title}"


@dataclass(frozen=True)
class Comparison:
    runs: tuple[NamedRun, ...]
    noise: Noise | None = None
    note: str = ""
    worked: bool = False
    """It is the built-in example, not the visitor's own."""


@with_config(ConfigDict(ser_json_bytes="base64", val_json_bytes="base64"))
@dataclass(frozen=True)
class Workspace:
    """`pydantic.TypeAdapter(Workspace)` writes it as JSON and reads it back."""

    revision: int = 0
    days: tuple[Day, ...] = ()
    runs: tuple[NamedRun, ...] = ()
    """Every solve of the visit, oldest first."""
    runs_so_far: int = 0
    comparison: Comparison | None = None

    def day(self, source: str) -> Day | None:
        """An example that has not been touched is there too, with its saved plan."""
        found = next((day for day in self.days if day.source == source), None)
        if found or source not in EXAMPLES:
            return found
        scenario = EXAMPLES[source].scenario
        return Day(source, source, scenario, scenario, saved_run(source))

    def current(self, day: Day) -> Day | None:
        """The day as it is now, unless another has taken its place."""
        found = self.day(day.source)
        return found if found and found.key == day.key else None

    def with_day(self, day: Day) -> Self:
        return replace(self, days=(*(d for d in self.days if d.source != day.source), day))

    def with_fields(self, day: Day, **fields: Any) -> Self:
        """Today's routes, while they are shown, are priced again for a changed scenario."""
        now = self.current(day)
        if now is None or _has(now, fields):
            return self
        new = replace(now, **fields)
        if new.run and new.run.origin == "today" and new.out_of_date:
            today = todays_run(new.upload, new.scenario) or new.run
            new = replace(new, run=coloured_like(new.run, today))
        return self.with_day(new)

    def showing(self, day: Day, run: Run, since: int | None = None) -> Self:
        """The run as the day's plan, unless that was chosen after the revision `since`."""
        now = self.current(day)
        if now is None or now.run == run or (since is not None and now.run_revision > since):
            return self
        run = coloured_like(now.run, with_returning_names(now.run, run))
        return self.with_fields(day, run=run, previous=now.run, run_revision=self.revision + 1)

    def named(self, run: Run) -> NamedRun | None:
        return next((named for named in self.runs if named.run == run), None)

    def adding(self, run: Run, title: str, page: str, most: int) -> Self:
        """With the run as the last of the named ones, of which the oldest go beyond `most`."""
        new = NamedRun(title or run.scenario.name or "Untitled", run, page, self.runs_so_far + 1)
        if (own := self.day("upload")) and own.scenario.name == run.scenario.name:
            new = replace(new, day=own.identity)
        kept = replace(self, runs=(*self.runs, new)[-most:], runs_so_far=new.number)
        return kept.renaming(new, new.name)

    def renaming(self, named: NamedRun, wanted: str) -> Self:
        taken = {other.name for other in self.runs if other.number != named.number}
        names = (wanted, *(f"{wanted} ({number})" for number in range(2, len(taken) + 2)))
        name = next(each for each in names if each not in taken)
        new = named if name == named.name else replace(named, title=name, renamed=True)

        def swapped(runs: tuple[NamedRun, ...]) -> tuple[NamedRun, ...]:
            return tuple(new if other.number == named.number else other for other in runs)

        shown = self.comparison and replace(self.comparison, runs=swapped(self.comparison.runs))
        return replace(self, runs=swapped(self.runs), comparison=shown)

    def without(self, named: NamedRun) -> Self:
        runs = tuple(other for other in self.runs if other.number != named.number)
        shown = self.comparison
        if shown and named in shown.runs:
            rest = tuple(other for other in shown.runs if other != named)
            shown = replace(shown, runs=rest) if len(rest) > 1 else None
        return replace(self, runs=runs, comparison=shown)


def _has(day: Day, fields: dict[str, Any]) -> bool:
    return all(getattr(day, name) == value for name, value in fields.items())
