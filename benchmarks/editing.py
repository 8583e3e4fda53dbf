"""How quickly a move on the board is answered, at 500 stops.

Run it as `python -m benchmarks.editing`; `--browser` adds the times in Chromium.
"""

import random
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import click
import psutil
from playwright.sync_api import sync_playwright

from tests.support.server import running_server
from tests.support.visit import Visit, launch
from vrpcore import Plan, Scenario, solve
from vrpcore.edits import moves
from vrpcore.edits.draft import Draft
from vrpcore.edits.rows import StopId
from vrpcore.examples.generate import generate
from vrpcore.io.links import Entry, Store, make_link

_STOPS, _TRIES = 500, 15
_LUNCH = [{"earliest": 570, "latest": 630, "duration": 30}]
# From a key's press until the board has drawn the answer, by the browser's own clock.
_WATCH = """board => {
  window.answer = new Promise((resolve) => {
    board.addEventListener("keydown", (press) => {
      const watcher = new MutationObserver(() => {
        if (board.ariaBusy === "true") return;
        watcher.disconnect();
        requestAnimationFrame(() => resolve((performance.now() - press.timeStamp) / 1000));
      });
      watcher.observe(board, { attributeFilter: ["aria-busy"] });
    }, { once: true, capture: true });
  });
}"""


def days() -> Iterator[tuple[str, Scenario]]:
    windows = generate(_STOPS, 1, windows=True)
    yield "windows", windows
    resting = [kind.replace(breaks=_LUNCH, max_reloads=1) for kind in windows.vehicles]
    yield "breaks, reloads, any start", windows.replace(vehicles=resting, flexible_start=True)
    plain = generate(_STOPS, 1)
    depot = plain.depots[0].replace(close=None)
    van = {"id": "Van", "depot": depot.id, "count": 1}
    yield "one route", plain.replace(depots=[depot], vehicles=[van])


def edits(scenario: Scenario, plan: Plan) -> dict[str, list[float]]:
    """Processor seconds, without the page."""
    rng, times = random.Random(0), dict[str, list[float]]()
    stops = [StopId.of(stop) for route in plan.routes for stop in route.stops]
    for stop in rng.sample(stops, _TRIES):
        vehicle = rng.choice(list(Draft(scenario, plan.routes).routes))
        actions: dict[str, Callable[[], object]] = {
            "drop": partial(moves.moved, scenario, plan, [stop], vehicle, 1),
            "send to": partial(moves.moved, scenario, plan, [stop], vehicle),
            "best places": partial(moves.options, scenario, plan, stop),
        }
        for name, action in actions.items():
            began = time.process_time()
            action()
            times.setdefault(name, []).append(time.process_time() - began)
    return times


def on_the_page(scenario: Scenario, plan: Plan) -> dict[str, list[float]]:
    """A stop is sent to the next vehicle and back. The map is sent, but not painted."""
    answers, spent = [], []
    with (
        tempfile.TemporaryDirectory() as folder,
        running_server(Path(folder)) as server,
        sync_playwright() as playwright,
    ):
        link = make_link(server.url, "plan", [Entry(scenario, plan)], Store(Path(folder) / "data"))
        tab, process = (
            Visit(launch(playwright), link.url, paint_maps=False),
            psutil.Process(server.pid),
        )
        tab.page.get_by_text("Edit routes").click()
        tab.page.locator(".stop").first.focus()
        keys = ("Right", "Left") if len(plan.routes) > 1 else ("Down", "Up")
        for turn in range(_TRIES + 1):
            tab.settle()
            before = sum(process.cpu_times()[:2])
            tab.page.locator(".board").evaluate(_WATCH)
            tab.page.keyboard.press(f"Shift+Arrow{keys[turn % 2]}")
            answers.append(tab.page.evaluate("window.answer"))
            tab.page.wait_for_timeout(300)  # The rest of the page follows.
            tab.settle()
            spent.append(sum(process.cpu_times()[:2]) - before)
    return {"server, whole page": spent[1:], "key to answer in Chromium": answers[1:]}


@click.command()
@click.option("--browser", is_flag=True, help="Also time a move on the page, in Chromium.")
def main(browser: bool) -> None:
    click.echo(f"{'seconds':56}{'median':>8}{'slowest':>8}")
    for title, scenario in days():
        plan = solve(scenario, iterations=3000)
        times = edits(scenario, plan) | (on_the_page(scenario, plan) if browser else {})
        for name, each in times.items():
            click.echo(f"{title:28}{name:28}{statistics.median(each):8.3f}{max(each):8.3f}")


if __name__ == "__main__":
    main()
