"""`vrpcore sweep`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import click

from vrpcore.cli.addresses import locator
from vrpcore.cli.effort import effort_options, effort_with
from vrpcore.cli.on_roads import on_chosen_roads, wants_roads, with_road_shapes
from vrpcore.cli.report import objective_text
from vrpcore.cli.source import load_named, reads_scenario
from vrpcore.cli.terminal import aligned, fraction_bar, plain, stop_on_interrupt, warn
from vrpcore.io import ReadOptions
from vrpcore.messages import Message
from vrpcore.messages.formatting import amount, counted, span
from vrpcore.model import TOLERANCE, Plan, Scenario
from vrpcore.model.record import json_text
from vrpcore.model.units import money_text
from vrpcore.whatif.added_files import Addition, changed_with_files, read_addition
from vrpcore.whatif.changes import WITHOUT, Change, counts_from_plan, doubt_about, split_change
from vrpcore.whatif.questions import fair_trial, first_plan
from vrpcore.whatif.runs import Run
from vrpcore.whatif.study import Effort, Findings, Noise, Study
from vrpcore.whatif.sweep import Axis, Sweep
from vrpcore.whatif.values import value_text
from vrpcore.whatif.verdict import earn_differently, judge, judge_by_margin, missed_in, served_noise

DEFAULT_SECONDS = 2.0


@click.command()
@reads_scenario
@click.option(
    "--vary",
    metavar="PATH=V1,V2,…",
    multiple=True,
    help="A field and its values, such as vehicles.Van.count=3,4,5 or demand=-20%..20%/10; "
    "PATH+=… adds, and without=none,breaks says what a rule costs. "
    "Give it twice for every combination of two.",
)
@click.option(
    "--change",
    metavar="PATH=VALUE",
    multiple=True,
    help="A change to make first, such as customers[Group=Kiosk].latest+=60 or "
    "customers+=prospects.csv. Repeatable. Without --vary, the result is compared with FILE.",
)
@effort_options("point", DEFAULT_SECONDS)
@click.option("--json", "as_json", is_flag=True, help="Print each point's scenario and plan.")
def sweep(
    scenario: Scenario, vary: Sequence[str], change: Sequence[str], as_json: bool, **effort: Any
) -> None:
    """Solve a scenario with some changes, or for several values of one or two fields."""
    if not vary and not change:
        raise click.UsageError("Give --vary or --change.")
    for text in (*change, *vary):
        if doubt := doubt_about(*split_change(text)):
            warn(doubt)
    limits = effort_with(effort, DEFAULT_SECONDS)
    points = _points(scenario, list(map(Change.read, change)), list(map(Axis.read, vary)), limits)
    with stop_on_interrupt() as stop, fraction_bar("Solving (Ctrl-C stops)") as show:
        found = points.study.run(limits, stop, lambda now: show(now.fraction))
    if stop.is_set():
        done = f"{len(found.plans)} of {counted(len(points.scenarios), 'point')}"
        click.echo(f"Stopped early: {done} have a plan.", err=True)
    click.echo(_as_json(points, found) if as_json else "\n".join(_table(points, found)))
    if found.noise:
        click.echo(_noise(points.scenarios[0], found.noise), err=as_json)


@dataclass(frozen=True)
class _Points:
    study: Study
    changes: Sequence[Mapping[str, Any]]
    headings: Sequence[str]
    labels: Sequence[Sequence[str]]

    @property
    def scenarios(self) -> Sequence[Scenario]:
        return self.study.scenarios


def _points(
    scenario: Scenario, first: Sequence[Change], axes: Sequence[Axis], effort: Effort
) -> _Points:
    said: set[str] = set()

    def read(scenario: Scenario, table: str, file: Any) -> Addition:
        with locator(click.get_current_context().params["geocoder"]) as locate:
            found = read_addition(
                scenario, table, *load_named(str(file)), ReadOptions(locate=locate)
            )
        for remark in (remark for remark in found.remarks if remark not in said):
            warn(Message("in-added-file", name=file, remark=remark))
        said.update(found.remarks)
        return found

    def apply(scenario: Scenario, changes: Any, plan: Plan | None) -> Scenario:
        measure = (lambda more: on_chosen_roads(more).travel) if wants_roads() else None
        return changed_with_files(scenario, changes, plan, read, measure)[0]

    varied = [(axis.path, value) for axis in axes for value in axis.values]
    plan = first_plan(scenario, effort) if counts_from_plan(scenario, [*first, *varied]) else None
    base = apply(scenario, first, plan)
    if not axes:
        study = fair_trial([scenario, base], [plan, None])
        return _Points(study, [{}, dict(first)], ["Run"], [["As it is"], ["Changed"]])
    grid = Sweep(base, axes, plan, apply)
    labels = [[plain(value_text(value)) for value in each.values()] for each in grid.changes]
    changes = [{**dict(first), **each} for each in grid.changes]
    return _Points(grid.study(), changes, [axis.path for axis in axes], labels)


def _as_json(grid: _Points, found: Findings) -> str:
    points = (
        {
            "changes": grid.changes[point],
            "scenario": grid.scenarios[point].to_dict(),
            "plan": with_road_shapes(grid.scenarios[point], plan).to_dict(),
        }
        for point, plan in sorted(found.plans.items())
    )
    return "[\n" + ",\n".join(map(json_text, points)) + "\n]"


def _table(grid: _Points, found: Findings) -> Iterator[str]:
    # Each rule that is taken away is a change from the same scenario, not from the one before.
    from_first = grid.headings == [WITHOUT]
    against = "Against the first row" if from_first else "Against the row above"
    rows = [[*grid.headings, "Vehicles", "Result", against]]
    above = None
    for point, score in sorted(found.scores.items()):
        scenario = grid.scenarios[point]
        result = objective_text(scenario, score.objective)
        plan = found.plans[point]
        missed = len(missed_in(scenario, plan))
        if skipped := len(plan.unserved) - missed:
            result += f", with {skipped:,} skipped"
        if missed:
            result = f"{counted(missed, 'customer')} not served; the rest: {result}"
        step = "" if above is None else _step(grid, found, above, point)
        rows.append([*grid.labels[point], str(len(plan.routes)), result, step])
        above = point if above is None or not from_first else above
    return aligned(rows)


def _step(grid: _Points, found: Findings, *points: int) -> str:
    first, second = (Run(grid.scenarios[p], found.plans[p]) for p in points)
    if earn_differently(first, second):
        return _step_in_margin(first, second, found.noise)
    (one, before), (other, after) = ((grid.scenarios[p], found.scores[p]) for p in points)
    was, now = (missed_in(grid.scenarios[p], found.plans[p]) for p in points)
    verdict = judge((one, before), (other, after), found.noise, (was, now))
    if verdict.outcome in ("same", "different aims"):
        return "the same" if verdict.outcome == "same" else ""
    if verdict.by_priority:
        change = f"{'less' if verdict.outcome == 'better' else 'more'} priority left out"
    elif verdict.served:
        change = f"{abs(verdict.served)} {'more' if verdict.served > 0 else 'fewer'} served"
    else:
        rise = verdict.objective or 0
        change = ("+" if rise > 0 else "-") + _size(other, abs(rise))
    return change + ", within the noise" * bool(verdict.within_noise)


def _step_in_margin(first: Run, second: Run, noise: Noise | None) -> str:
    verdict = judge_by_margin(first, second, noise)
    if verdict.margin is None:
        return "other customers, so no verdict"
    change = f"margin {'+' * (verdict.margin > 0)}{money_text(second.scenario, verdict.margin)}"
    return change + ", within the noise" * bool(verdict.within_noise)


def _noise(scenario: Scenario, noise: Noise) -> str:
    solves = f"of {noise.seeds} solves of one point from scratch, the best {noise.seeds - 1}"
    if noise.objective <= TOLERANCE and not noise.served:
        return f"Noise: none seen; {solves} agreed."
    served = served_noise(scenario, noise)
    return f"Noise: {solves} ended up to {_size(scenario, noise.objective)}{served} apart."


def _size(scenario: Scenario, difference: float) -> str:
    if scenario.objective == "cost":
        return money_text(scenario, difference)
    return amount(difference) if scenario.objective == "distance" else span(difference)
