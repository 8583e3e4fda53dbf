"""A day's own solve: starting it, following it live, and taking in its plan."""

import time
from collections.abc import Mapping
from functools import partial
from typing import Any

from vrpcore.display.wording import MEASURES, gap_text, objective_text
from vrpcore.evaluation.matching import named_like
from vrpcore.solve import Progress
from vrpcore.ui.server import jobs
from vrpcore.ui.server.jobs import Job
from vrpcore.ui.server.settings import settings
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import change, keeping, visitor
from vrpcore.ui.state.workspace import Workspace
from vrpcore.whatif.runs import Run

# Checking a live plan holds the GIL, so it may take only this share of the time.
_LIVE_SHARE = 0.05


def job_of(day: Day) -> Job[Run] | None:
    return jobs.find(f"solve-{day.key}")


def abandon(day: Day) -> None:
    jobs.forget(f"solve-{day.key}")


def request() -> None:
    visitor().wants_solve = True


def request_as_part_of_last_step(day: Day) -> None:
    """One Undo then takes back the change and its plan."""
    guest = visitor()
    guest.wants_solve, guest.step_of_solve = True, guest.history.last(day.source)


def requested() -> bool:
    """Whether Solve has been pressed since this was last asked."""
    wanted, visitor().wants_solve = visitor().wants_solve, False
    return wanted


def seconds_of(day: Day) -> float:
    return min(day.seconds, settings().max_seconds)


def begin(day: Day, method: str, options: Mapping[str, Any]) -> None:
    """Solve the day's scenario. The search goes on from the plan shown, and all keep its locks."""
    scenario, seed = day.scenario, visitor().workspace.runs_so_far
    goes_on = day.run and (method in ("search", "columns") or day.run.plan.held)
    start = day.run.plan if day.run and goes_on else None
    current = None if day.out_of_date else day.run

    # A method that starts afresh knows nothing of the vehicles' names.
    like_shown = partial(named_like, day.run.plan if day.run and not start else None)

    def work(job: Job[Run]) -> Run:
        curve: list[tuple[float, float]] = []
        bounds: list[tuple[float, float]] = []
        shown: tuple[int, float, float | None] | None = None
        due = 0.0

        def follow(progress: Progress) -> None:
            nonlocal shown, due
            if progress.stage == "preparing" or progress.objective is None:
                aim = "a better" if job.result else "a first"
                job.report(progress.fraction, f"Looking for {aim} plan…")
                return
            bound = None if progress.unserved else progress.lower_bound
            best = progress.unserved, progress.objective, bound
            if bound and (not bounds or bounds[-1][1] != bound):
                bounds.append((progress.seconds, bound))
            if not curve or curve[-1][1] != progress.objective:
                curve.append((progress.seconds, progress.objective))
            live, now = None, time.monotonic()
            if best != shown and now >= due and progress.plan:
                live, shown = (
                    Run(scenario, like_shown(progress.plan), "live", (*curve,), (*bounds,)),
                    best,
                )
                # The page drives the plan once more to draw it.
                due = now + max(2 * (time.monotonic() - now) / _LIVE_SHARE, jobs.POLL_SECONDS / 2)
            figure = MEASURES[scenario.objective].lower()
            text = f"Best so far: {figure} {objective_text(scenario, progress.objective)}"
            text += f", {gap_text(progress.objective, bound)}" if bound else ""
            job.report(progress.fraction, f"{text}, after {progress.seconds:.0f} s", live)

        if first := job.first_plan(scenario, method, start):
            run = Run(scenario, first, "first")
            # Stop keeps what is reported, which must not displace a plan that is as good.
            if not current or run.schedule.score < current.schedule.score:
                job.report(0, "Starting…", run)
        plan = job.solve(
            scenario,
            method=method,
            seconds=day.seconds,
            seed=seed if method == "search" else 0,
            start=start,
            options=options,
            on_progress=follow,
        )
        curve.append((plan.seconds, plan.objective))
        if plan.lower_bound and plan.status != "partial":
            bounds.append((plan.seconds, plan.lower_bound))
        return Run(scenario, like_shown(plan), job.origin, (*curve,), (*bounds,))

    jobs.start(f"solve-{day.key}", work, finish=partial(_take_in, day), day=day)


def _take_in(day: Day, job: Job[Run]) -> None:
    abandon(day)
    guest = visitor()
    guest.problems[day.key] = job.error
    step, guest.step_of_solve = guest.step_of_solve, None
    joined = step is not None and step is guest.history.last(day.source)
    if run := job.result:

        def solved(workspace: Workspace) -> Workspace:
            return keeping(workspace, run, page=job.page).showing(day, run, job.revision)

        change("Solve", solved, joined)
