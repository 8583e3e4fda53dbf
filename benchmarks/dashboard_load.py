"""Twenty visitors at once on the small preset: errors, response times and memory.

Run it as `python -m benchmarks.dashboard_load`. It starts its own server on loopback.
"""

import statistics
import tempfile
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from random import Random

import click
import psutil

from benchmarks.dashboard_client import Client, visitor
from tests.support.server import running_server
from vrpcore.examples.generate import generate
from vrpcore.ui.app.pages import PAGES
from vrpcore.ui.server.settings import PRESETS

_PAPERS = [key for key in PAGES if key not in ("start", "plan", "compare")]
_GRACE_SECONDS = 3


@dataclass
class Tally:
    seconds: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    errors: list[str] = field(default_factory=list)
    waits: list[float] = field(default_factory=list)
    """From pressing Solve to seeing the plan, the queue included."""


def a_list(customers: int, seed: int) -> str:
    day = generate(customers, seed)
    rows = (f"{c.id}\t{c.lat}\t{c.lon}\t{c.delivery}\t{c.service}" for c in day.customers)
    return "\n".join(["Name\tLatitude\tLongitude\tWeight\tService", *rows])


def errand(url: str, number: int, seconds: int, tally: Tally, pause: float) -> None:
    """Open every page, solve an own list, which is saved, and a paper's example by its method."""
    random = Random(number)

    def step(kind: str, taken: float) -> None:
        tally.seconds[kind].append(taken)
        time.sleep(pause * random.uniform(0.5, 1.5))

    def solve(client: Client) -> None:
        step("control", client.choose("Time to spend", f"{seconds} s"))
        began = time.perf_counter()
        tally.seconds["control"].append(client.press("Solve"))
        tally.seconds["progress"].extend(list(client.follow()))
        tally.waits.append(time.perf_counter() - began)
        if not any("Solved in" in text for text in client.texts):
            tally.errors.append(f"Visitor {number} got no plan.")

    with visitor(url) as client:
        step("page", client.open("start"))
        step("page", client.open("plan"))
        size = PRESETS["small"].max_customers if number % 4 == 0 else 150
        step("control", client.paste_a_list(a_list(size, number)))
        solve(client)
        step("control", client.choose("Data", "Example"))
        for page in ("compare", *_PAPERS):
            step("page", client.open(page))
            if page == _PAPERS[number % len(_PAPERS)]:
                solve(client)
        step("page", client.open("start"))
        saved = [text for text in client.texts if " customers · " in text]
        if len(saved) != 1 or f" {size} customers · " not in saved[0] or "no plan" in saved[0]:
            tally.errors.append(f"Visitor {number} sees these saved days: {saved}")
        tally.errors += client.errors


def megabytes(pid: int) -> float:
    """The resident memory of the server and its children."""
    server, total = psutil.Process(pid), 0
    for process in (server, *server.children(recursive=True)):
        with suppress(psutil.Error):
            total += process.memory_info().rss
    return total / 1e6


def crowd(url: str, pid: int, size: int, seconds: int, pause: float) -> tuple[Tally, float, float]:
    """What the visitors met, the highest memory, and the memory after they have left."""
    tally, peak = Tally(), 0.0
    with ThreadPoolExecutor(size) as pool:
        errands = [pool.submit(errand, url, n, seconds, tally, pause) for n in range(size)]
        while not all(each.done() for each in errands):
            peak = max(peak, megabytes(pid))
            time.sleep(0.2)
    tally.errors += [repr(each.exception()) for each in errands if each.exception()]
    time.sleep(_GRACE_SECONDS + 6)
    return tally, peak, megabytes(pid)


@click.command()
@click.option("--visitors", default=20, show_default=True)
@click.option("--seconds", default=2, show_default=True, help="For each solve: 1, 2, 5 or 10.")
@click.option("--pause", default=2.0, show_default=True, help="Mean seconds between two clicks.")
@click.option("--rounds", default=2, show_default=True)
def main(visitors: int, seconds: int, pause: float, rounds: int) -> None:
    own = {
        "VRPCORE_PRESET": "small",
        "VRPCORE_GRACE_SECONDS": str(_GRACE_SECONDS),
    }
    with tempfile.TemporaryDirectory() as folder, running_server(Path(folder), **own) as server:
        tally, peak, level = crowd(server.url, server.pid, len(_PAPERS), 1, 0)
        click.echo(f"Warming up: at most {peak:.0f} MB, then {level:.0f} MB")
        errors = tally.errors
        for number in range(1, rounds + 1):
            tally, peak, after = crowd(server.url, server.pid, visitors, seconds, pause)
            errors += tally.errors + ["More than 1 GB was used."] * (peak > 1000)
            click.echo(f"Round {number}: at most {peak:.0f} MB, and {after:.0f} MB afterwards")
            for kind, taken in (*tally.seconds.items(), ("plan", tally.waits)):
                middle, most = statistics.median(taken), max(taken)
                click.echo(f"  {kind:9}{len(taken):5}, median {middle:.2f} s, slowest {most:.2f} s")
        if "Traceback" in (log := server.log.read_text()):
            errors.append(log)
    click.echo("\n".join([f"{len(errors)} errors", *errors]))
    raise SystemExit(bool(errors))


if __name__ == "__main__":
    main()
