"""One visitor's tab in Chromium, driven as a person would drive it."""

import re
import shutil
import time
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, Locator, Playwright, Route, expect

PATIENCE = 180_000
"""Milliseconds: enough for the solver to compile on a busy machine."""

# Idle, with nothing stale or loading, for several checks in a row. Gives the time since the first.
_SETTLED = """() => {
  const app = document.querySelector('[data-testid=stApp]');
  const busy = '[data-stale=true], [data-testid=stSkeleton], [data-testid=stProgress]'
    + ', .map-to-come, [data-first-screen]';
  const idle = app?.dataset.testScriptState === 'notRunning'
    && document.querySelector('h1, [role=alert]') && !document.querySelector(busy);
  window.idleAt = idle ? [...(window.idleAt ?? []), performance.now()] : [];
  return window.idleAt.length > 5 && performance.now() - window.idleAt.splice(0)[0];
}"""
# Without a graphics card, painting a map takes seconds of both cores.
_NO_WEBGL = """
const usual = HTMLCanvasElement.prototype.getContext;
HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
  return kind.startsWith("webgl") ? null : usual.call(this, kind, ...rest);
};"""


def launch(playwright: Playwright) -> Browser:
    """The system's Chromium, or else Playwright's own. It can reach nothing but loopback."""
    found = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"
    return playwright.chromium.launch(executable_path=found, args=[offline])


class Visit:
    """`page` is Playwright's page, for whatever the methods here do not cover."""

    def __init__(
        self, browser: Browser, url: str, late: str = "", paint_maps: bool = True, **context: Any
    ) -> None:
        """The scripts of the widgets that match `late` wait for `let_through`."""
        expect.set_options(timeout=PATIENCE / 3)
        context.setdefault("viewport", {"width": 1440, "height": 900})
        self.context = browser.new_context(**context)
        self.context.set_default_timeout(PATIENCE / 3)
        if not paint_maps:
            self.context.add_init_script(_NO_WEBGL)
        self.page = self.context.new_page()
        self._held: list[Route] | None = []
        if late:
            self.page.route(re.compile(rf"/js/({late})\.[\w-]+\.js"), self._hold)
        self.page.goto(url)
        if not late:
            self.settle()

    def _hold(self, route: Route) -> None:
        if self._held is None:
            route.continue_()
        else:
            self._held.append(route)

    def let_through(self) -> int:
        """Deliver the late scripts, and say how many there were."""
        held, self._held = self._held or [], None
        for route in held:
            route.continue_()
        return len(held)

    def settle(self) -> float:
        """Wait until the page is drawn and no work is running, and check that nothing crashed.

        Returns when that was, by `time.perf_counter`.
        """
        idle = self.page.wait_for_function(_SETTLED, polling=80, timeout=PATIENCE)
        since = time.perf_counter() - float(idle.json_value()) / 1000
        assert not self.page.get_by_test_id("stException").count(), "See the server's log"
        assert not self.page.get_by_text("Something went wrong").count(), "See the server's log"
        return since

    def button(self, label: str) -> Locator:
        """The button with this label, whatever its icon."""
        text = self.page.get_by_text(label, exact=True)
        return self.page.locator("button:visible").filter(has=text).first

    def press(self, label: str) -> None:
        self.button(label).click()
        self.settle()

    def tab(self, label: str, view: str = "") -> None:
        """Open a tab, and one of the views in it."""
        self.page.get_by_role("tab", name=label, exact=True).click()
        if view:
            views = self.page.get_by_role("radiogroup", name=label, exact=True)
            views.last.get_by_role("radio", name=view, exact=True).click()
        self.settle()

    def choose(self, label: str, option: str) -> None:
        """Pick from a select box."""
        self.page.get_by_role("combobox", name=re.compile(f"{re.escape(label)}$")).click()
        self.page.get_by_role("option", name=option, exact=True).click()
        self.settle()

    def enter(self, label: str, value: object) -> None:
        """Type into a number field."""
        field = self.page.get_by_role("spinbutton", name=label, exact=True)
        field.fill(str(value))
        field.press("Enter")
        self.settle()

    def upload(self, name: str, content: bytes) -> None:
        if self.page.get_by_test_id("stFileUploader").count() == 0:
            self.press("Upload")
        with self.page.expect_response(re.compile("upload_file")):
            self.page.locator("input[type=file]").first.set_input_files(
                {"name": name, "mimeType": "application/octet-stream", "buffer": content}
            )
        self.settle()

    def solve(self) -> None:
        """Solve for the shortest time on offer, and wait for the plan."""
        self.page.get_by_role("slider", name="Time to spend").press("Home")
        self.settle()
        self.press("Solve")
        expect(self.page.get_by_text(re.compile(r"Solved in \d"))).to_be_visible(timeout=PATIENCE)
        self.settle()

    def figures(self) -> dict[str, str]:
        """The headline figures, by their labels."""
        box = self.page.locator(".st-key-figures").first
        labels = box.get_by_test_id("stMetricLabel").all_inner_texts()
        values = box.get_by_test_id("stMetricValue").all_inner_texts()
        return {label.strip(): value.strip() for label, value in zip(labels, values, strict=True)}

    @property
    def maps(self) -> Locator:
        return self.page.get_by_test_id("stDeckGlJsonChart")

    @property
    def charts(self) -> Locator:
        return self.page.get_by_test_id("stPlotlyChart")

    def screenshot(self, path: str | Path) -> None:
        """The whole page. Streamlit scrolls inside the window, so the window has to grow."""
        size = self.page.viewport_size
        assert size
        height = self.page.get_by_test_id("stMain").evaluate("main => main.scrollHeight")
        self.page.set_viewport_size({"width": size["width"], "height": height})
        self.page.wait_for_timeout(1500)
        self.page.screenshot(path=path)
        self.page.set_viewport_size(size)

    def close(self) -> None:
        self.context.close()
