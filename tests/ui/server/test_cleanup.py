"""What a real server does about a page that fails and a visitor who has gone."""

import shutil
import sys
import time

import pytest

from benchmarks.dashboard_client import visitor
from tests.support.server import ROOT, running_server

WATCHED_APP = """
import weakref
from vrpcore.ui.app import shell
from vrpcore.ui.plan import loads
from vrpcore.ui.state.visitor import visitor

loads.aboard = lambda *_: {}["a private detail"]
shell.navigate()
for day in visitor().workspace.days:
    weakref.finalize(day.scenario, print, "freed", len(day.scenario.customers), flush=True)
day = None  # Streamlit keeps the globals of the last script that ran.
"""
LAUNCH = """
import pathlib, sys, vrpcore.cli
from importlib import import_module
import_module("vrpcore.cli.app")._script = lambda: pathlib.Path("app.py").resolve()
vrpcore.cli.main()
"""


@pytest.fixture(scope="module")
def watched(tmp_path_factory):
    folder = tmp_path_factory.mktemp("watched")
    (folder / "app.py").write_text(WATCHED_APP)
    shutil.copytree(ROOT / ".streamlit", folder / ".streamlit")
    with running_server(
        folder, (sys.executable, "-c", LAUNCH), VRPCORE_GRACE_SECONDS="1"
    ) as server:
        yield server


def test_a_page_that_fails_shows_no_details_and_logs_them(watched):
    with visitor(watched.url) as client:
        client.open("plan")
        client.choose("Routes", "Loads")
    assert len(client.errors) == 1
    assert "private" not in client.errors[0]
    assert "loads.py" not in client.errors[0]
    assert "a private detail" in watched.log.read_text()


def test_only_the_data_of_a_visitor_who_has_gone_is_freed(watched):
    with visitor(watched.url) as staying:
        staying.open("plan")
        staying.make_up_a_day(11)
        with visitor(watched.url) as leaving:
            leaving.open("plan")
            leaving.make_up_a_day(12)
        deadline = time.monotonic() + 60
        while "freed 12" not in watched.log.read_text() and time.monotonic() < deadline:
            time.sleep(0.2)
        assert "freed 12" in watched.log.read_text()
        assert "freed 11" not in watched.log.read_text()
