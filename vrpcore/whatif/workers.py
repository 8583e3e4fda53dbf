"""Where the solves of a study run. This machine's cores are the default."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from queue import SimpleQueue
from typing import Protocol

from vrpcore.model import Plan, Scenario
from vrpcore.solve import solve


@dataclass(frozen=True)
class Order:
    """One solve. It names its scenario by number, so that it is small enough to send often."""

    point: int
    seed: int
    seconds: float | None
    iterations: int | None
    start: Plan | None = None

    def carry_out(self, scenarios: Sequence[Scenario], stop: threading.Event) -> Plan:
        return solve(
            scenarios[self.point],
            seconds=self.seconds,
            iterations=self.iterations,
            seed=self.seed,
            start=self.start,
            stop=stop,
        )


Finished = tuple[Order, Callable[[], Plan]]
"""An order, and what fetches its plan or raises its error."""


class Workers(Protocol):
    count: int
    finished: SimpleQueue[Finished]

    def submit(self, order: Order) -> None: ...

    def check(self) -> None:
        """Raise `InputError` if waiting for a result has become pointless."""

    def close(self) -> None:
        """End the solves that are under way."""


class Cores:
    """A thread for each core. The search releases the GIL, so they need no processes."""

    def __init__(self, scenarios: Sequence[Scenario], count: int | None = None) -> None:
        self.count = count or usable_cores()
        self.finished: SimpleQueue[Finished] = SimpleQueue()
        self._scenarios = scenarios
        self._stop = threading.Event()
        self._threads = ThreadPoolExecutor(self.count, "sweep")

    def submit(self, order: Order) -> None:
        future = self._threads.submit(order.carry_out, self._scenarios, self._stop)
        future.add_done_callback(lambda done: self.finished.put((order, done.result)))

    def check(self) -> None:
        pass

    def close(self) -> None:
        self._stop.set()
        self._threads.shutdown(cancel_futures=True)


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return cores or 1
