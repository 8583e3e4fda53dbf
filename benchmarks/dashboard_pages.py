"""How quickly a warm server draws each page and answers a control, for days of three sizes.

Run it as `python -m benchmarks.dashboard_pages`; `--browser` adds the times in Chromium.
"""

import statistics
import tempfile
import time
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

import click
from playwright.sync_api import sync_playwright

from benchmarks.dashboard_client import Client, visitor
from tests.support.server import running_server
from tests.support.visit import Visit, launch
from vrpcore.ui.app.pages import PAGES

_SIZES = (7, 150, 2000)
_REPEATS = 3
_CLOCK = "Clock: drag it to see where the vehicles are"
# A slider waits a moment before it tells the server, and the page looks settled meanwhile.
_WATCH = """() => {
  window.answered = false;
  const send = WebSocket.prototype.send;
  WebSocket.prototype.send = function (message) {
    WebSocket.prototype.send = send;
    this.addEventListener("message", () => { window.answered = true; }, { once: true });
    send.call(this, message);
  };
}"""
_SHOWN = """title => document.querySelector("h1")?.innerText.trim() === title
  && document.querySelector("[data-testid=stDeckGlJsonChart] canvas")"""


def median(action: Callable[[int], float]) -> float:
    """Of a few tries, after one that is not counted."""
    return statistics.median([action(turn) for turn in range(_REPEATS + 1)][1:])


def on_the_server(client: Client, size: int) -> dict[str, float]:
    client.open("plan")
    client.make_up_a_day(size)
    client.choose("Time to spend", "1 s")
    client.press("Solve")
    list(client.follow())
    vehicles, clock = client.widgets.get("Vehicle"), client.widgets[_CLOCK].options

    def pick(turn: int) -> float:
        assert vehicles is not None
        first = vehicles.options[0]
        if isinstance(first, str):
            return client.set("Vehicle", string_value=vehicles.options[turn])
        return client.set("Vehicle", string_array_value={"data": [first.content] * (1 - turn % 2)})

    def opening(page: str) -> float:
        return median(lambda _: client.open(page))

    def tab(name: str) -> float:
        return median(lambda _: client.set("Tabs", string_value=name))

    times = {f"Open {page.title}": opening(page.key) for page in PAGES.values()}
    client.open("plan")
    times["Move the clock"] = median(lambda turn: client.choose(_CLOCK, clock[5 + turn]))
    times["Change a rule"] = median(lambda t: client.set("May leave later", bool_value=t % 2 == 0))
    times["Pick a vehicle"] = median(pick)
    times |= {f"Tab {name}": tab(name) for name in ("Data", "Routes")}
    assert not client.errors, client.errors
    return times


def in_the_browser(url: str) -> dict[str, float]:
    """With the 150 customers of a made-up day. The browser draws its maps without a GPU."""
    with sync_playwright() as playwright:
        tab = Visit(launch(playwright), f"{url}/plan")
        times: dict[str, float] = {}
        rounds = []
        tab.press("Generate")
        tab.enter("Customers", 150)
        tab.solve()

        def timed(action: Callable[[], object]) -> float:
            tab.page.evaluate(_WATCH)
            began = time.perf_counter()
            action()
            tab.page.wait_for_function("window.answered")
            return tab.settle() - began

        def go(title: str) -> None:
            tab.page.get_by_role("navigation").get_by_role("link", name=title).click()
            tab.page.wait_for_function(_SHOWN, arg="Route Lab" if title == "Start" else title)

        for _ in range(_REPEATS + 1):  # The first round fetches each page's scripts.
            opened = {
                f"Open {page.title}": timed(partial(go, page.title)) for page in PAGES.values()
            }
            rounds.append(opened)
        times |= {name: statistics.median(r[name] for r in rounds[1:]) for name in rounds[0]}
        timed(partial(go, "Plan"))
        clock = tab.page.get_by_role("slider", name="Clock")
        times["Move the clock"] = median(lambda _: timed(lambda: clock.press("PageUp")))
        times["Change a rule"] = median(lambda _: timed(tab.page.get_by_text("May leave l").click))
        return times


def _row(name: str, cells: Iterable[str]) -> None:
    click.echo(f"{name:28}" + "".join(f"{cell:>10}" for cell in cells))


@click.command()
@click.option("--browser", is_flag=True, help="Also time 150 customers in Chromium.")
def main(browser: bool) -> None:
    columns = {}
    with tempfile.TemporaryDirectory() as folder, running_server(Path(folder)) as server:
        for size in _SIZES:
            with visitor(server.url) as client:
                columns[f"{size:,}"] = on_the_server(client, size)
        if browser:
            columns["Chromium"] = in_the_browser(server.url)
    _row("seconds, by customers", columns)
    for name in dict.fromkeys(name for times in columns.values() for name in times):
        _row(name, (f"{t[name]:.2f}" if name in t else "" for t in columns.values()))


if __name__ == "__main__":
    main()
