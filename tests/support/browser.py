"""Fixtures for the dashboard's tests. Mark a test that uses Chromium with `browser`."""

import pytest

from tests.support.server import ROOT, running_server


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """One server for all tests. For a cold one, or other settings, use `running_server`."""
    # It saves nothing, or one test's set-up would reach the next test's list.
    with running_server(tmp_path_factory.mktemp("server"), VRPCORE_KEEP_DAYS="0") as shared:
        yield shared


@pytest.fixture(scope="module")
def chromium():
    # Not for the session: while Playwright is open, its event loop is in other tests' way.
    from playwright.sync_api import sync_playwright

    from tests.support.visit import launch

    with sync_playwright() as playwright:
        browser = launch(playwright)
        yield browser
        browser.close()


@pytest.fixture
def visit(chromium, request):
    """`visit("plan")` opens a page of the shared server as a new visitor; a full URL also works."""
    from tests.support.visit import Visit

    visits = []

    def open_tab(address="", **context):
        if "://" not in address:
            address = f"{request.getfixturevalue('server').url}/{address}"
        context.setdefault("paint_maps", request.config.getoption("--paint-maps"))
        visits.append(Visit(chromium, address, **context))
        return visits[-1]

    yield open_tab
    for each in visits:
        each.close()


@pytest.fixture
def app(monkeypatch, tmp_path):
    """`app("plan")` runs a page in Streamlit's AppTest: no browser, and much quicker."""
    from streamlit.testing.v1 import AppTest

    monkeypatch.setenv("VRPCORE_BASE_MAP", "none")
    monkeypatch.setenv("VRPCORE_DATA", str(tmp_path / "data"))

    def open_page(key, **query):
        test = AppTest.from_file(str(ROOT / "app.py"), default_timeout=180)
        test.query_params.update(query)
        test.switch_page(f"pages/{key}.py").run()
        assert not test.exception
        return test

    return open_page


def finish(test):
    """Wait for an AppTest's background work, and draw its result."""
    for job in list(test.session_state["jobs"].values()):
        assert job.done.wait(300)
    test.run()
    assert not test.exception
    return test
