"""Fitting in changed data with nobody else moved, beside what a fresh plan would save."""

from collections.abc import Mapping
from dataclasses import dataclass

import streamlit as st

from vrpcore.display.escaping import in_markdown
from vrpcore.display.wording import size_of
from vrpcore.edits.fitting import Fit, changed_customers, fitted
from vrpcore.io.contacts import names_of
from vrpcore.messages.formatting import counted, listed
from vrpcore.model import TOLERANCE
from vrpcore.solve import Progress
from vrpcore.ui.editing import editors
from vrpcore.ui.server import jobs
from vrpcore.ui.state import solving
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import change, keeping, visitor
from vrpcore.ui.widgets import progress
from vrpcore.ui.widgets.controls import inline
from vrpcore.whatif.plan_differences import moves
from vrpcore.whatif.runs import Run

_MOST_CHANGES = 100
_HELP = "New orders go to their best places, cancelled ones leave, and everyone else stays put."


@dataclass(frozen=True)
class _Fitted:
    fit: Fit
    run: Run


def button(day: Day, enabled: bool) -> None:
    """For a day whose plan is out of date, or whose list is a newer version of the last one."""
    if (earlier := _earlier(day)) is None:
        return
    same = earlier.scenario.customers == day.scenario.customers
    label = "Keep these routes" if same else "Fit in, move nobody else"
    label = label if day.run else "Fit into the last plan"
    st.button(label, "fit-in", _HELP, disabled=not enabled, on_click=_fit, args=(day,))


def _earlier(day: Day) -> Run | None:
    run = day.run or visitor().history.earlier_run(day.source)
    if run is None or not run.plan.routes:
        return None
    most = _MOST_CHANGES if day.run else min(_MOST_CHANGES, len(day.scenario.customers) // 2)
    return run if len(changed_customers(run.scenario, day.scenario)) <= most else None


def _fit(drawn: Day) -> None:
    editors.take_edits(new_page=False)
    day = visitor().workspace.current(drawn)
    if not day or (day.run and not day.out_of_date) or not (earlier := _earlier(day)):
        return
    fit = fitted(earlier.scenario, earlier.plan, day.scenario)
    run = Run(day.scenario, fit.plan, "fitted")
    change("Fit in the changes", lambda w: w.with_fields(day, run=earlier).showing(day, run))
    seed = visitor().workspace.runs_so_far

    def fresh(job: jobs.Job[Run]) -> Run:
        def follow(progress: Progress) -> None:
            job.report(progress.fraction, "Seeing what a fresh plan would save…")

        limits = {"seconds": day.seconds, "seed": seed, "start": fit.plan, "on_progress": follow}
        return Run(run.scenario, job.solve(run.scenario, method="search", **limits), job.origin)

    jobs.start(_name(day), fresh, _Fitted(fit, run), day=day)
    st.rerun()  # The whole page, and not just the fragment that holds the button.


def choice(day: Day) -> None:
    """It stands until the planner has chosen, or the plan or the data change again."""
    if (job := jobs.find(_name(day))) is None:
        return
    run: Run = job.inputs.run
    shown = day.run and day.run.plan.routes == run.plan.routes and day.scenario == run.scenario
    if not shown or solving.job_of(day):
        jobs.forget(_name(day))
        return
    lines = [f"**{in_markdown(_outcome(job.inputs.fit, names_of(day.scenario)))}**"]
    if job.running:
        st.success(lines[0], icon=":material/push_pin:")
        progress.follow(job, "fresh")
        return
    better = job.result and job.result.schedule.score < run.schedule.score
    if job.result:
        lines.append(in_markdown(_gain(run, job.result) if better else "No better plan was found."))
    with inline():
        st.success("  \n".join([*lines, in_markdown(job.error)]), icon=":material/push_pin:")
        st.button("Keep this plan", on_click=jobs.forget, args=(_name(day),))
        if better:
            st.button("Take the fresh plan", on_click=_take, args=(day, job.result))


def _outcome(fit: Fit, names: Mapping[str, str]) -> str:
    parts = {"Fitted in": fit.placed, "No place for": fit.unplaced, "Taken out": fit.cancelled}
    said = [
        f"{what}: {listed([names.get(each, each) for each in ids], most=3, quote='')}."
        for what, ids in parts.items()
        if ids
    ]
    return " ".join([*said, "Nobody else has moved." if said else "The routes are as they were."])


def _gain(kept: Run, fresh: Run) -> str:
    before, after = kept.schedule, fresh.schedule
    saving, served = before.objective - after.objective, len(before.missed) - len(after.missed)
    mended = len(before.faults) - len(after.faults)
    gains = [f"break {counted(mended, 'rule')} fewer"] * (mended > 0)
    gains += [f"serve {served:,} {'more' if served > 0 else 'fewer'}".replace("-", "")] * bool(
        served
    )
    if abs(saving) > TOLERANCE:
        share = f" ({abs(saving) / before.objective:.1%})" if before.objective else ""
        gains.append(f"{'save' if saving > 0 else 'add'} {size_of(kept.scenario, saving)}{share}")
    changes = [move.what for move in moves(before, after)]
    elsewhere, retimed = sum("vehicle" in what for what in changes), changes.count(("time",))
    moved = f"It would move {counted(elsewhere, 'stop')} to another vehicle"
    moved += f", and {retimed:,} more to another time" * bool(retimed)
    return f"A fresh plan would {' and '.join(gains) or 'be slightly better'}. {moved}."


def _take(day: Day, fresh: Run) -> None:
    jobs.forget(_name(day))
    change("Take the fresh plan", lambda workspace: keeping(workspace, fresh).showing(day, fresh))
    st.rerun()


def _name(day: Day) -> str:
    return f"fresh-{day.key}"
