"""What saving adds to a click, and how long a saved day takes to open.

Run it as `python -m benchmarks.saving`. It writes to a temporary folder.
"""

import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import click

from vrpcore import Scenario, solve
from vrpcore.examples.generate import generate
from vrpcore.travel.matrices import distance_matrix
from vrpcore.ui.saved.documents import read_day, write_day
from vrpcore.ui.saved.layout import SavedDay
from vrpcore.ui.saved.store import Store
from vrpcore.ui.state.day import Day
from vrpcore.whatif.changes import changed
from vrpcore.whatif.runs import Run


@contextmanager
def timed(label: str) -> Iterator[None]:
    wall, processor = time.perf_counter(), time.process_time()
    yield
    wall, processor = time.perf_counter() - wall, time.process_time() - processor
    click.echo(f"  {label:8}{wall:7.3f} s, of the processor {processor:.3f} s")


def with_table(scenario: Scenario) -> Scenario:
    table = distance_matrix(scenario).round(3).tolist()
    return scenario.replace(travel={"kind": "matrix", "distance": table, "duration": table})


def measure(scenario: Scenario, store: Store) -> None:
    day = Day("upload", "key", scenario, scenario, Run(scenario, solve(scenario, iterations=10)))
    with timed("first"):
        document, stored = write_day(SavedDay(day))
        listed = store.add("A day", document)
    edited = replace(day, scenario=changed(scenario, {"vehicles.*.fixed_cost": 7}))
    with timed("an edit"):
        store.update(listed, write_day(SavedDay(edited), stored)[0])
    with timed("opening"):
        read_day(store.get(listed.id)[1])
    click.echo(f"  {store.file.stat().st_size / 1e6:.2f} MB on disk")


@click.command()
def main() -> None:
    for size, table in ((150, False), (150, True), (1_000, True), (10_000, False)):
        click.echo(f"{size:,} customers{', with tables of distances and times' * table}")
        scenario = generate(size, 1)
        with tempfile.TemporaryDirectory() as folder:
            measure(with_table(scenario) if table else scenario, Store(Path(folder) / "days"))


if __name__ == "__main__":
    main()
