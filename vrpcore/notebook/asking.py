"""Questions and sweeps."""

import threading
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any

from vrpcore.display.change_wording import change_texts
from vrpcore.display.runs_table import run_rows
from vrpcore.display.sweep_offers import own_offer
from vrpcore.display.sweep_results import Results
from vrpcore.evaluation.matching import named_like
from vrpcore.io.sources import content_of
from vrpcore.model import InputError, Plan, Scenario
from vrpcore.notebook.tables import frame
from vrpcore.whatif.added_files import Addition, addition_from, changed_with_files, read_addition
from vrpcore.whatif.changes import (
    Change,
    adds_records,
    counts_from_plan,
    doubt_about,
    split_change,
    typed_value,
)
from vrpcore.whatif.questions import first_plan, joint_trial
from vrpcore.whatif.runs import Run, opened_run
from vrpcore.whatif.study import Effort, Noise
from vrpcore.whatif.sweep import Axis, Sweep

if TYPE_CHECKING:
    from pandas import DataFrame

Question = str | Mapping[str, Any] | Iterable[str | Mapping[str, Any]]
"""`"PATH=VALUE"`, values by their paths, or a list of either."""
AS_IT_IS = "As it is"
_SECONDS = 2.0


@dataclass(frozen=True, repr=False, eq=False)
class Answers(Mapping[str, tuple[Scenario, Plan]]):
    """Each run's scenario and plan, by its name. The others are judged against the first."""

    _runs: Mapping[str, Run]
    _noise: Noise | None
    _questions: Mapping[str, Sequence[str]] = field(default_factory=dict)
    _sweep: Results | None = None

    @property
    def noise(self) -> float | None:
        """How far apart the objectives of fresh solves ended; `None` if it was stopped before."""
        return self._noise.objective if self._noise else None

    def table(self) -> "DataFrame":
        """A row for each run, with its verdict and its figures."""
        return frame(run_rows(self._runs, self._noise), "Run")

    def __getitem__(self, name: str) -> tuple[Scenario, Plan]:
        return self._runs[name].scenario, self._runs[name].plan

    def __iter__(self) -> Iterator[str]:
        return iter(self._runs)

    def __len__(self) -> int:
        return len(self._runs)

    def __repr__(self) -> str:
        return repr(self.table().round(2))

    def _repr_html_(self) -> str:
        return str(self.table().round(2).to_html(na_rep=""))


def changed(scenario: Scenario, changes: Question, plan: Plan | None = None) -> Scenario:
    """The scenario after these changes. `plan` says how many vehicles are in use."""
    return changed_with_files(scenario, _changes(changes), plan, _read)[0]


def ask(
    scenario: Scenario,
    questions: Mapping[str, Question],
    *,
    plan: Plan | None = None,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    stop: threading.Event | None = None,
) -> Answers:
    """The scenario as it is, and with the changes of each question, all solved alike.

    `plan` is one to start from. Raises `InputError`.
    """
    if not isinstance(questions, Mapping) or AS_IT_IS in questions:
        raise InputError.of("not-questions", name=AS_IT_IS)
    asked = {str(name): _changes(question) for name, question in questions.items()}
    effort = _effort(seconds, iterations, seed)
    start = _start(scenario, plan, [c for each in asked.values() for c in each], effort)
    scenarios, words = {AS_IT_IS: scenario}, {}
    for name, changes in asked.items():
        try:
            scenarios[name], made = changed_with_files(scenario, changes, start, _read)
        except InputError as error:
            raise InputError.of("in-question", name=name, problems=error.messages) from None
        words[name] = change_texts(scenario, made)
    trial = joint_trial(list(scenarios.values()), start or first_plan(scenario, effort))
    found = trial.run(effort, stop)
    runs = {
        name: Run(scenarios[name], named_like(found.plans[0], found.plans[point]))
        for point, name in enumerate(scenarios)
        if point in found.plans
    }
    return Answers(runs, found.noise, words)


def sweep(
    scenario: Scenario,
    vary: Question,
    *,
    plan: Plan | None = None,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    stop: threading.Event | None = None,
) -> Answers:
    """A run for every combination of the values of one or two paths. Raises `InputError`."""
    axes, effort = [_axis(*each) for each in _pairs(vary)], _effort(seconds, iterations, seed)
    start = _start(scenario, plan, [(a.path, v) for a in axes for v in a.values], effort)
    grid = Sweep(scenario, axes, start, lambda s, c, p: changed_with_files(s, c, p, _read)[0])
    found = grid.study(start).run(effort, stop)
    results = Results(grid, [own_offer(scenario, axis.path) for axis in axes], found)
    runs = {results.label(n): Run(grid.scenarios[n], p) for n, p in sorted(found.plans.items())}
    return Answers(runs, found.noise, {}, results)


def _effort(seconds: float | None, iterations: int | None, seed: int) -> Effort:
    """Iterations alone are spent on one core, so that a seed gives the same answers again."""
    for name, value in {"seconds": seconds, "iterations": iterations}.items():
        if value is not None and not (isinstance(value, Real) and 0 <= float(value) < 1e12):
            raise InputError.of("not-an-amount", name=name, value=value)
    if seconds is None and iterations is not None:
        return Effort(None, iterations, seed, cores=1)
    return Effort(_SECONDS if seconds is None else seconds, iterations, seed)


def _start(
    scenario: Scenario, plan: Plan | None, changes: Iterable[tuple[str, Any]], effort: Effort
) -> Plan | None:
    if plan is not None:
        return opened_run(scenario, plan).plan
    return first_plan(scenario, effort) if counts_from_plan(scenario, changes) else None


def _pairs(question: Question) -> Iterator[tuple[str, Any]]:
    parts = [question] if isinstance(question, str | Mapping) else question
    for part in parts if isinstance(parts, Iterable) else [parts]:
        if not isinstance(part, str | Mapping):
            raise InputError.of("not-an-axis", text=part)
        for path, value in [split_change(part)] if isinstance(part, str) else part.items():
            if isinstance(value, str) and (doubt := doubt_about(str(path), value)):
                warnings.warn(str(doubt), stacklevel=4)
            yield str(path), value


def _changes(question: Question) -> list[Change]:
    return [Change(path, _value(path, value)) for path, value in _pairs(question)]


def _axis(path: str, values: Any) -> Axis:
    if isinstance(values, str):
        return Axis.read(f"{path}={values}")
    listed = list(values) if isinstance(values, Iterable) else [values]
    if not listed:
        raise InputError.of("missing-value", text=path)
    # A point is named by its value, so what is added must be a file's name.
    return Axis(path, tuple(_value(path, each, records=False) for each in listed))


def _value(path: str, value: Any, records: bool = True) -> Any:
    """Text is read as the command line reads it, and NumPy's numbers become Python's."""
    if isinstance(value, str):
        return value if adds_records(path) and value != "none" else typed_value(path, value)
    if value is None or isinstance(value, bool) or (records and adds_records(path)):
        return value
    if not isinstance(value, Real) or not abs(float(value)) < float("inf"):
        raise InputError.of("not-a-value", path=path, value=value)
    return int(value) if isinstance(value, Integral) else float(value)


def _read(scenario: Scenario, table: str, source: Any) -> Addition:
    if isinstance(source, Scenario):
        found = addition_from(scenario, table, source)
    else:
        data, name = content_of(source)
        found = read_addition(scenario, table, data, name or "table")
    for remark in found.remarks:
        warnings.warn(str(remark), stacklevel=4)
    return found
