"""How soon Chromium, without a graphics card, shows a page's answer and its map.

Run it as `python -m benchmarks.first_screen`, on an idle machine.
"""

import statistics
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import click
from playwright.sync_api import Browser, Page, ViewportSize, sync_playwright

from tests.support.server import running_server
from tests.support.visit import PATIENCE, launch
from vrpcore.ui.app.pages import PAGES

_LAPTOP: ViewportSize = {"width": 1366, "height": 768}
_MARKS = {"answer": "answer", "picture": "still map", "map": "live map"}
# A mark is set after the frame that shows the thing. For the live map, that is when the graphics
# driver has finished the last strokes. The page before is still there at a click, but stale.
_WATCH = """
window.marks = {};
window.began = 0;
window.awaited = "Plan";
const fresh = (selector) => [...document.querySelectorAll(selector)]
  .find((each) => !each.closest("[data-stale=true]"));
const tests = {
  answer: () => fresh("[data-testid=stMetricValue]"),
  picture: () => fresh(".st-key-map > *")
    && getComputedStyle(fresh(".st-key-map")).backgroundImage !== "none",
};
const look = () => {
  if (fresh("h1")?.textContent.trim() === awaited) {
    for (const [name, test] of Object.entries(tests)) {
      if (!marks[name] && test()) setTimeout(() => { marks[name] ??= performance.now(); });
    }
  }
  requestAnimationFrame(look);
};
look();
const context = WebGL2RenderingContext.prototype, draw = context.drawArraysInstanced;
let timer;
context.drawArraysInstanced = function (...given) {
  draw.apply(this, given);
  marks.map = 0;
  clearTimeout(timer);
  timer = setTimeout(() => {
    const fence = this.fenceSync(this.SYNC_GPU_COMMANDS_COMPLETE, 0);
    this.flush();
    const poll = () => {
      if (this.clientWaitSync(fence, 0, 0) === this.TIMEOUT_EXPIRED) timer = setTimeout(poll, 10);
      else marks.map = performance.now();
    };
    poll();
  });
};
addEventListener("click", () => { began = performance.now(); }, true);
"""
_DONE = """() => marks.answer && marks.picture && marks.map > marks.answer
  && performance.now() - marks.map > 1500"""


def _seconds(page: Page) -> dict[str, float]:
    page.wait_for_function(_DONE, polling=250, timeout=PATIENCE)
    marks, began = page.evaluate("[marks, began]")
    return {name: (marks[name] - began) / 1000 for name in _MARKS}


def _visit(browser: Browser, url: str) -> Iterator[tuple[str, dict[str, float]]]:
    with browser.new_context(viewport=_LAPTOP) as context:
        context.add_init_script(_WATCH)
        page = context.new_page()
        for case in ("A link, nothing cached", "A link, scripts cached"):
            page.goto("about:blank")
            page.goto(f"{url}/plan")
            yield case, _seconds(page)
        for key in ("completion", "pickup", "fleet", "depots", "traffic", "plan"):
            title = PAGES[key].title
            page.evaluate("title => { awaited = title; marks = {}; }", title)
            page.get_by_role("navigation").get_by_role("link", name=title).click()
            yield f"A click on {title}", _seconds(page)


@click.command()
@click.option(
    "--repeats", default=3, show_default=True, help="Visits after the first; 0 times that one."
)
def main(repeats: int) -> None:
    found: dict[str, list[dict[str, float]]] = defaultdict(list)
    with (
        tempfile.TemporaryDirectory() as folder,
        running_server(Path(folder)) as server,
        sync_playwright() as playwright,
    ):
        for turn in range(repeats + 1):  # The first visit warms the server, and is not counted.
            with launch(playwright) as browser:
                for case, seconds in _visit(browser, server.url):
                    found[case] += [seconds] * bool(turn or not repeats)
    click.echo(f"{'seconds until the':28}" + "".join(f"{title:>11}" for title in _MARKS.values()))
    for case, visits in found.items():
        medians = (statistics.median(each[name] for each in visits) for name in _MARKS)
        click.echo(f"{case:28}" + "".join(f"{median:11.2f}" for median in medians))


if __name__ == "__main__":
    main()
