"""Work in the background. Every solve and experiment starts here."""

import logging
import os
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Generic, TypeVar

import streamlit as st

from vrpcore.display.messages import worded
from vrpcore.model import InputError, Plan, Scenario
from vrpcore.solve import first_plan, search_must_compile, solve
from vrpcore.solvers.method import Part, further_part
from vrpcore.ui.server import cleanup, warmup
from vrpcore.ui.server.job_queue import JobQueue
from vrpcore.ui.server.settings import settings
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import change, keeping, visitor
from vrpcore.whatif.runs import Origin, Run

Result = TypeVar("Result")
POLL_SECONDS = 0.5
_MOST_EACH = 3
_queues: dict[tuple[int, int], JobQueue] = {}


class Stopped(Exception):
    """Ends a job quietly. It keeps the result that it last reported."""


@dataclass(eq=False)
class Job(Generic[Result]):
    """Shared by the page and the thread that does the work. The work must not call Streamlit."""

    inputs: Any = None
    """What the work was started for, to tell when its result is out of date."""
    fraction: float = 0.0
    text: str = "Starting…"
    result: Result | None = None
    error: str = ""
    preparing: tuple[str, Part | None] | None = None
    """The method whose compilation the work is waiting for."""
    compiles: bool = False
    """The wait is known to be for compiling, and not just for loading."""
    runs: list[tuple[str, Run]] = field(default_factory=list)
    """Named runs that have yet to enter the workspace."""
    page: str = ""
    day: Day | None = None
    """If its Stop is shown only with this day. It is stopped when another takes the day's place."""
    revision: int = 0
    """The workspace's when the job began, so that its result can give way to what is newer."""
    finish: "Callable[[Job[Result]], None] | None" = None
    """Takes the result into the workspace, before the next page is drawn."""
    worked: float = 0.0
    """The seconds so far, without those in the queue or waiting for a compilation."""
    overran: bool = False
    """It was stopped by the server's limit on a job's time."""
    stop: threading.Event = field(default_factory=threading.Event)
    done: threading.Event = field(default_factory=threading.Event)

    @property
    def running(self) -> bool:
        return not self.done.is_set()

    @property
    def origin(self) -> Origin:
        return "stopped" if self.stop.is_set() else "solved"

    def report(self, fraction: float, text: str, result: Result | None = None) -> None:
        """Say how far the work is. A result so far is drawn at once, so pass a copy."""
        self.fraction, self.text = min(max(fraction, 0.0), 1.0), text
        if result is not None:
            self.result = result

    def allow(self, seconds: float) -> None:
        """Stop the job once it has worked for this long. Waiting for a compilation is free."""

        def count_down() -> None:
            last = time.monotonic()
            while not self.done.wait(POLL_SECONDS):
                now = time.monotonic()
                self.worked, last = self.worked + (0 if self.preparing else now - last), now
                if self.worked > seconds and not self.stop.is_set():
                    self.overran = True
                    self.stop.set()

        threading.Thread(target=count_down, daemon=True).start()

    def wait_for(self, method: str, scenario: Scenario) -> None:
        """Wait until a method is compiled for a scenario. Raises `Stopped` after Stop."""
        part = further_part(method, scenario)
        self.preparing, self.compiles = (method, part), search_must_compile(method, scenario)
        while not self.stop.is_set() and not warmup.prepare(method, bool(part)).wait(0.1):
            pass
        self.preparing = None
        if self.stop.is_set():
            raise Stopped

    def first_plan(self, scenario: Scenario, method: str, start: Plan | None) -> Plan | None:
        """A plan to show meanwhile, if `solve` would have to wait for the search to compile."""
        settings().check_size(scenario)
        if not search_must_compile(method, scenario):
            return None
        warmup.prepare(method, bool(further_part(method, scenario)))
        return first_plan(scenario, start)

    def solve(self, scenario: Scenario, *, method: str = "search", **limits: Any) -> Plan:
        """`vrpcore.solve`, tied to this job's Stop. After Stop, the next call ends the job."""
        settings().check_size(scenario)
        if limits.get("seconds") is not None:
            limits["seconds"] = min(limits["seconds"], settings().max_seconds)
        self.wait_for(method, scenario)
        return solve(scenario, method=method, stop=self.stop, **limits)


def start(
    name: str,
    work: Callable[[Job[Result]], Result],
    inputs: Any = None,
    finish: Callable[[Job[Result]], None] | None = None,
    day: Day | None = None,
) -> Job[Result]:
    """Run `work(job)` on a thread when its turn comes, in place of the earlier job of this name.

    A job that is turned away is done at once, with the reason in its `error`.
    """
    guest = visitor()
    job: Job[Result] = Job(
        inputs, page=guest.page, day=day, revision=guest.workspace.revision, finish=finish
    )
    earlier = find(name)
    forget(name)
    try:
        if sum(other.running for other in every()) >= _MOST_EACH:
            raise InputError(f"You have {_MOST_EACH} solves under way. Wait for one, or stop it.")
        queue = _queue()
        queue.join(job, guest.secret)
    except InputError as error:
        job.error = worded(*error.messages)
        if earlier and not earlier.running and earlier.inputs == inputs:
            job.result = earlier.result
        job.done.set()
    else:
        threading.Thread(target=_run, args=(job, work, queue), name=name, daemon=True).start()
    of_visit()[name] = job
    return job


def collect() -> None:
    """Take in what the visitor's jobs have finished, whichever page is open."""
    for job in every():
        if job.running and job.day and not visitor().workspace.current(job.day):
            job.stop.set()
        while job.runs:
            title, run = job.runs.pop(0)
            change(title, partial(keeping, run=run, title=title, page=job.page))
        if job.finish and not job.running:
            finish, job.finish = job.finish, None
            finish(job)


def of_visit() -> dict[str, Job[Any]]:
    jobs: dict[str, Job[Any]] = st.session_state.setdefault("jobs", {})
    return jobs


def find(name: str) -> Job[Any] | None:
    return of_visit().get(name)


def every() -> list[Job[Any]]:
    return list(of_visit().values())


def forget(name: str) -> None:
    if job := of_visit().pop(name, None):
        job.stop.set()


def place(job: Job[Any]) -> int:
    """Its place in the queue, or 0 if it is not waiting."""
    return _queue().place(job)


def tie_to_visit() -> None:
    """Have the visitor's jobs stopped once their tab has gone, and their data freed after that."""
    jobs = of_visit()

    def stop() -> bool:
        running = [job for job in list(jobs.values()) if job.running]
        for job in running:
            job.stop.set()
        return not running

    cleanup.on_closing(stop, _queue().anyone_waits)


def _run(job: Job[Result], work: Callable[[Job[Result]], Result], queue: JobQueue) -> None:
    def in_turn(job: Job[Result]) -> Result:
        try:
            if not queue.wait(job, job.stop):
                raise Stopped
            job.allow(settings().max_job_seconds)
            return work(job)
        finally:
            queue.leave(job)

    carry_out(job, in_turn)


def carry_out(job: Job[Result], work: Callable[[Job[Result]], Result]) -> None:
    """Do the work on this thread, and leave its result or its error in the job."""
    try:
        _give_way()
        job.result = work(job)
    except Stopped:
        pass
    except InputError as error:
        job.error = worded(*error.messages)
    except Exception:
        logging.getLogger(__name__).exception("A background job failed")
        job.error = "Something went wrong on our side. Your data is safe; the log has the details."
    finally:
        job.done.set()
        cleanup.return_memory()


def _give_way() -> None:
    """Let pages go before this thread's work. Only on Linux has a thread a priority of its own."""
    if sys.platform == "linux":
        with suppress(OSError):
            os.nice(10)


def _queue() -> JobQueue:
    size = settings().solves, settings().queue
    return _queues.setdefault(size, JobQueue(*size))
