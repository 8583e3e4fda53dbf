"""The one way to change a workspace, and each day's steps to undo and redo."""

from collections import defaultdict, deque
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from vrpcore.ui.state.day import Day
from vrpcore.ui.state.workspace import Workspace
from vrpcore.whatif.runs import Run

_MOST_STEPS = 100


class Step(NamedTuple):
    label: str
    """What the visitor did, in their words."""
    day: Day
    """As it is on the other side of that."""


class History:
    """Each source has its own steps, so Undo changes only what is in view. Named runs all stay."""

    def __init__(self) -> None:
        self.current = Workspace()
        self.done: dict[str, deque[Step]] = defaultdict(lambda: deque(maxlen=_MOST_STEPS))
        self.undone: dict[str, deque[Step]] = defaultdict(deque)

    def change(
        self, label: str, edit: Callable[[Workspace], Workspace], joined: bool = False
    ) -> None:
        """A change of a day's data or plan is a step, unless it is `joined` to the one before."""
        before = self.current
        if (after := edit(before)) is before:
            return
        self.current = replace(after, revision=before.revision + 1)
        for day in () if joined else after.days:
            earlier = before.day(day.source)
            if earlier and _with_settings(earlier, day, day.run_revision) != day:
                self.done[day.source].append(Step(label, _light(earlier)))
                self.undone[day.source].clear()

    def undo(self, source: str) -> str | None:
        """Returns the label of the step, if there was one."""
        return self._go(self.done[source], self.undone[source])

    def redo(self, source: str) -> str | None:
        return self._go(self.undone[source], self.done[source])

    def forget(self, identity: str) -> None:
        """Remove a day and its runs, so that no step brings it back."""
        now = self.current
        for steps in (*self.done.values(), *self.undone.values()):
            others = [step for step in steps if step.day.identity != identity]
            steps.clear()
            steps.extend(others)
        for named in (named for named in now.runs if named.day == identity):
            now = now.without(named)
        for gone in (day for day in now.days if day.identity == identity):
            self.done[gone.source].clear()
            self.undone[gone.source].clear()
            now = replace(now, days=tuple(day for day in now.days if day is not gone))
        self.current = replace(now, revision=now.revision + 1)

    def last(self, source: str) -> Step | None:
        return self.done[source][-1] if self.done[source] else None

    def earlier_run(self, source: str) -> Run | None:
        """The plan that was last shown before the present step."""
        return next((step.day.run for step in reversed(self.done[source]) if step.day.run), None)

    def _go(self, ahead: deque[Step], behind: deque[Step]) -> str | None:
        if not ahead:
            return None
        label, day = ahead.pop()
        now, revision = self.current.day(day.source), self.current.revision + 1
        assert now
        behind.append(Step(label, _light(now)))
        restored = self.current.with_day(_with_settings(day, now, revision))
        self.current = replace(restored, revision=revision)
        return label


def _with_settings(day: Day, other: Day, run_revision: int) -> Day:
    """How to solve is neither data nor plan, and Undo leaves it alone. So are a day's answers."""
    day = replace(day, linked=other.linked) if day.key == other.key else day
    return replace(day, method=other.method, seconds=other.seconds, run_revision=run_revision)


def _light(day: Day) -> Day:
    """Without the schedules that its runs have cached, which take most of the memory."""
    run, previous = (each and replace(each) for each in (day.run, day.previous))
    return replace(day, run=run, previous=previous)
