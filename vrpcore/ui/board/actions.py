"""Carrying out what the planner does on the board."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Annotated, Literal

from pydantic import BaseModel, Field

from vrpcore.display.messages import worded
from vrpcore.edits import holds, moves
from vrpcore.edits.draft import Draft
from vrpcore.io.contacts import names_of
from vrpcore.messages.formatting import counted
from vrpcore.model import InputError, Plan
from vrpcore.ui.app import undo
from vrpcore.ui.board import keys
from vrpcore.ui.board.content import difference
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import change, visitor
from vrpcore.whatif.runs import Run


class Action(BaseModel):
    """As the script sends it, with the keys of `keys.py`."""

    number: int
    """Counts the actions of one board."""
    do: Literal[
        "pick", "move", "shift", "reload", "pin", "lock", "ask", "place", "undo", "redo", "refresh"
    ]  # fmt: skip
    stops: list[Annotated[str, Field(pattern=r"(?s)^[bdp]:.")]] = []
    vehicle: Annotated[str, Field(pattern=r"(?s)^([1-9][0-9]{0,14}:.|unserved$)")] = keys.UNSERVED
    before: str | None = None
    """The row before which the stops go: "" for the route's end, `None` for their best place."""
    on: bool = True
    """To pin, lock or reload, or to shift to later; or else the opposite."""
    choice: int = 0


@dataclass
class Question:
    """Where a stop could go. It holds for this plan only."""

    plan: Plan
    stop: str
    options: list[moves.Option]


@dataclass
class Board:
    """What one day's board holds beside the plan."""

    day: str
    picked: list[str] = field(default_factory=list)
    question: Question | None = None
    said: tuple[int, str] = (0, "")
    """What the last action came to, with the workspace's revision for which that holds."""
    refused: bool = False

    def pick_customers(self, run: Run, customers: Sequence[str]) -> None:
        """All their stops; or none of them, if they were picked."""
        stops = [s for route in run.plan.routes for s in route.stops if s.customer in customers]
        own = [keys.of_stop(stop.customer, stop.work) for stop in stops]
        own += [keys.of_stop(c.id) for c in run.schedule.unserved if c.id in customers]
        others = [key for key in self.picked if key not in own]
        self.picked = others if set(own) <= set(self.picked) else others + own
        self.question = None

    def carry_out(self, drawn: Day, action: Action) -> None:
        day = visitor().workspace.current(drawn)
        if day is None or day.run is None or action.do == "refresh":
            return
        asked, self.question = self.question, None
        try:
            said, self.refused = self._answer(day, day.run, action, asked), False
        except InputError as error:
            said, self.refused = worded(*error.messages), True
        self.said = visitor().workspace.revision, said

    def _answer(self, day: Day, run: Run, action: Action, asked: Question | None) -> str:
        scenario, plan = run.scenario, run.plan
        stops = list(map(keys.stop, action.stops))
        names = names_of(scenario)
        whom = names.get(stops[0].customer) if len(stops) == 1 else counted(len(stops), "stop")
        match action.do, stops:
            case "pick", _:
                self.picked = action.stops
            case "undo" | "redo", _:
                return undo.step(day, action.do == "undo")
            case "move", [_, *_]:
                edited, where = _moved(run, action)
                self.picked = [key for key in self.picked if key not in action.stops]
                return _show(day, run, edited, f"{whom} moved to {where}")
            case "shift", [stop]:
                label = f"{whom} moved {'later' if action.on else 'earlier'}"
                return _show(day, run, moves.shifted(scenario, plan, stop, action.on), label)
            case "reload", [stop]:
                label = f"{'Reload' if action.on else 'No reload'} before {whom}"
                return _show(day, run, moves.with_reload(scenario, plan, stop, action.on), label)
            case "pin", [_, *_]:
                label = f"{whom} {'pinned' if action.on else 'unpinned'}"
                return _hold(day, run, holds.with_pins(scenario, plan, stops, action.on), label)
            case "lock", _ if action.vehicle != keys.UNSERVED:
                vehicle = keys.vehicle(action.vehicle)
                name = Draft(scenario, plan.routes).name(vehicle)
                edited = holds.with_lock(scenario, plan, vehicle, action.on)
                return _hold(day, run, edited, f"{name} {'locked' if action.on else 'unlocked'}")
            case "ask", [stop]:
                self.question = Question(plan, action.stops[0], moves.options(scenario, plan, stop))
                return "" if self.question.options else f"There is no other place for {whom}."
            case "place", _ if asked and asked.plan.routes == plan.routes:
                for option in asked.options[action.choice :][:1]:
                    self.picked = []
                    label = f"{names[keys.stop(asked.stop).customer]} moved to {option.trip}"
                    return _show(day, run, option.plan, label)
        return ""


def _moved(run: Run, action: Action) -> tuple[Plan, str]:
    scenario, plan, stops = run.scenario, run.plan, list(map(keys.stop, action.stops))
    if action.vehicle == keys.UNSERVED:
        return moves.left_out(scenario, plan, [stop.customer for stop in stops]), "the unserved"
    draft, vehicle = Draft(scenario, plan.routes), keys.vehicle(action.vehicle)
    rows = [*keys.of_rows(draft.route(vehicle)), ""]
    position = rows.index(action.before) if action.before in rows else None
    return moves.moved(scenario, plan, stops, vehicle, position), draft.name(vehicle)


def _show(day: Day, run: Run, plan: Plan, label: str) -> str:
    if plan is run.plan:
        return "Nothing has moved."
    edited = Run(run.scenario, plan, "edited")
    before, after = run.schedule, edited.schedule
    change(label, lambda workspace: workspace.showing(day, edited))
    extra = difference(run.scenario, after.objective - before.objective, after.cost - before.cost)
    broken = f"The plan breaks {counted(len(after.faults), 'rule')}."
    return f"{label}: {extra}. {broken if after.faults else 'Every rule is kept.'}"


def _hold(day: Day, run: Run, plan: Plan, label: str) -> str:
    # A link leaves out an example's saved plan, and would lose the pin or lock with it.
    held = replace(run, plan=plan, origin="edited" if run.origin == "saved" else run.origin)
    change(label, lambda workspace: workspace.showing(day, held))
    return f"{label}." + " Solving again keeps what is pinned or locked." * plan.held
