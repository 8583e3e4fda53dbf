"""Several solves side by side: how the papers' pages run them, and the table that shows them."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from vrpcore.display.escaping import in_markdown
from vrpcore.display.messages import obstacle
from vrpcore.display.wording import aim_title
from vrpcore.messages.formatting import clock
from vrpcore.model import InputError, Plan, Scenario
from vrpcore.model.plan import released
from vrpcore.model.units import money_unit, titled
from vrpcore.ui.answers.recording import say
from vrpcore.ui.server.jobs import Job, Stopped
from vrpcore.ui.server.settings import settings
from vrpcore.ui.server.study_jobs import carry_out
from vrpcore.ui.widgets import charts
from vrpcore.ui.widgets.colours import PALETTE
from vrpcore.ui.widgets.controls import table
from vrpcore.whatif.runs import Run, opened_run
from vrpcore.whatif.study import Findings, Study

Runs = dict[str, Run]
Results = dict[str, Run | str]
"""Under each label a run, or why its method does not cover the scenario."""

# Up to this size a proof takes less time than the shortest search.
_QUICKLY_PROVED = 16
_COLUMNS: dict[str, Callable[[Run], Any]] = {
    "Cost": lambda run: None if run.schedule.missed else run.schedule.cost,
    "Working time (min)": lambda run: run.schedule.duration,
    "Longest route (min)": lambda run: run.schedule.longest_route,
    "Last visit": lambda run: clock(run.last_visit),
    "Last back": lambda run: clock(run.last_back),
    "Vehicles": lambda run: len(run.schedule.trips),
    "Seconds": lambda run: run.plan.seconds,
}


@dataclass(frozen=True)
class Trial:
    """One method's solve. Without `seconds` it runs until the method ends by itself."""

    scenario: Scenario
    method: str = "search"
    seconds: float | None = None
    options: Mapping[str, Any] = field(default_factory=dict)
    start: Plan | None = None

    def run(self, job: Job[Any]) -> Run:
        seconds = self.seconds or settings().max_seconds
        start = self.start and released(self.start)  # A study compares methods on equal terms.
        limits = {"seconds": seconds, "options": self.options, "start": start}
        plan = job.solve(self.scenario, method=self.method, **limits)
        return Run(self.scenario, plan, job.origin)


def in_turn(job: Job[Results], trials: Mapping[str, Trial]) -> Results:
    """Compare methods, none of which may learn from another. Each result is shown as it comes."""
    results: Results = {}
    for label, trial in trials.items():
        job.report(len(results) / len(trials), f"{label}…", dict(results) or None)
        result = results[label] = obstacle(trial.method, trial.scenario) or trial.run(job)
        job.runs += [(label, result)] if isinstance(result, Run) else []
    return results


def sweep(
    job: Job[Any],
    scenarios: Mapping[str, Scenario],
    seconds: float,
    so_far: Callable[[Runs], Any] | None = None,
    starts: Mapping[str, Plan] | None = None,
    prove: bool = False,
    keep: bool = False,
) -> Runs:
    """Solve variants of a scenario as one study, in which each may take the others' plans.

    `so_far` makes the job's result of the runs that are there. A point is never worse than its
    plan in `starts`, if that keeps its rules. With `prove`, small ones go to the exact method.
    With `keep`, the runs join those of the visit.
    """
    points, known = list(scenarios.items()), {}
    for point, (label, scenario) in enumerate(points):
        small = len(scenario.customers) <= _QUICKLY_PROVED
        if prove and (small or seconds >= 3) and not obstacle("exact", scenario):
            job.report(point / len(points), f"{label}…")
            known[point] = job.solve(scenario, method="exact", seconds=max(seconds, 3))
        elif starts and label in starts:
            with suppress(InputError):
                if not (start := opened_run(scenario, released(starts[label]))).schedule.faults:
                    known[point] = start.plan

    def runs(found: Findings) -> Runs:
        plans = sorted(found.plans.items())
        return {points[p][0]: Run(points[p][1], plan, job.origin) for p, plan in plans}

    def report(found: Findings) -> None:
        text = f"{len(found.plans)} of {len(points)} plans…"
        job.report(found.fraction, text, so_far(runs(found)) if so_far and found.plans else None)

    # A proof that was cut short has a note: an equally early plan may be cheaper.
    settled = [p for p in known if known[p].status == "optimal" and "note" not in known[p].details]
    path = [p for p in range(len(points)) if p not in settled]
    study = Study([*scenarios.values()], [(p,) for p in range(len(points))], path, known=known)
    found = carry_out(study, seconds, job, report)
    if len(found.plans) < len(points):
        raise Stopped
    finished = runs(found)
    job.runs += finished.items() if keep else ()
    return finished


def solved(results: Mapping[str, Run | str]) -> Runs:
    """The runs among the results. Says once why any others are missing."""
    for refusal in dict.fromkeys(r for r in results.values() if isinstance(r, str)):
        say(in_markdown(refusal), st.info)
    return {label: run for label, run in results.items() if isinstance(run, Run)}


def percent_above(value: float, base: float) -> float:
    return 100 * (value / base - 1) if base else 0.0


def results_table(runs: Runs, heading: str, *columns: str | tuple[str, Sequence[Any]]) -> None:
    """A row for each run. A column is one of `_COLUMNS`, or a title with a value for each run."""
    cells: dict[str, Sequence[Any]] = {heading: list(runs)} if heading else {}
    money = next((money_unit(run.scenario) for run in runs.values()), "")
    for column in columns:
        if isinstance(column, str):
            values = [_COLUMNS[column](run) for run in runs.values()]
            column = titled(column, money if column == "Cost" else ""), values
        cells[column[0]] = column[1]
    if any(missed := [len(run.schedule.missed) for run in runs.values()]):
        cells["Not served"] = missed
    if any(skipped := [len(run.schedule.skipped) for run in runs.values()]):
        cells["Skipped"] = skipped
    table([dict(zip(cells, row, strict=True)) for row in zip(*cells.values(), strict=True)])


def methods_table(runs: Runs, heading: str, against_best: bool = True) -> None:
    if not runs:
        return
    scores = [run.schedule.score for run in runs.values()]
    best, fewest = min(scores).objective, min(scores).missed
    aim = aim_title(next(iter(runs.values())).scenario), [score.objective for score in scores]
    above = [percent_above(s.objective, best) if s.missed == fewest else None for s in scores]
    columns: list[Any] = [aim, *[("Above the best (%)", above)] * against_best]
    results_table(runs, heading, *columns, "Working time (min)", "Vehicles", "Seconds")


def bars(values: Mapping[str, float], title: str, key: str) -> None:
    """A labelled bar for each value, from the top down."""
    bar = charts.row_bars(None, values.values(), PALETTE[0], texttemplate="%{x:,.4~r}")
    charts.show_rows(bar.update(hoverinfo="skip"), key, values, xaxis_title=title)
