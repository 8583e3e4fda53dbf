"""`vrpcore link`."""

from urllib.parse import parse_qsl, urlsplit

import pytest
from click.testing import CliRunner

from tests.support.paying import shops
from vrpcore import Plan
from vrpcore.cli import main
from vrpcore.examples import EXAMPLES
from vrpcore.examples.generate import generate
from vrpcore.io.links import Store, open_link

MADRID = EXAMPLES["madrid"]


@pytest.fixture
def link(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("VRPCORE_DATA", str(tmp_path))

    def run(scenario, plan, *options):
        (tmp_path / "day.json").write_text(scenario.to_json(), encoding="utf-8")
        (tmp_path / "plan.json").write_text(plan.to_json(), encoding="utf-8")
        words = ["link", "day.json", "plan.json", *options]
        return CliRunner().invoke(main, words, catch_exceptions=False)

    return run


def test_it_prints_the_link_alone(link, tmp_path):
    result = link(MADRID.scenario, MADRID.saved_plan(), "--base", "https://routes.example.org/lab")
    (url,) = result.stdout.split()
    (entry,) = open_link(dict(parse_qsl(urlsplit(url).query)), Store(tmp_path))
    assert url.startswith("https://routes.example.org/lab/plan?data=")
    assert entry.scenario == MADRID.scenario and "can see the customers" in result.stderr


def test_a_large_day_is_stored_unless_the_store_is_full(link, tmp_path, monkeypatch):
    assert "?stored=" in link(generate(1500), Plan()).stdout and Store(tmp_path).file.exists()
    monkeypatch.setenv("VRPCORE_STORE_MB", "0.03")
    result = link(generate(1501), Plan())
    assert result.exit_code == 2 and "is full" in result.stderr


def test_bad_input_gets_a_message(link):
    assert "does not fit" in link(EXAMPLES["village"].scenario, MADRID.saved_plan()).stderr
    assert "must read like" in link(MADRID.scenario, Plan(), "--base", "routes").stderr


def test_revenue_is_left_out_unless_it_is_asked_for(link, tmp_path):
    def revenue(*options):
        url = link(shops().scenario, shops().plan, *options).stdout.strip()
        (entry,) = open_link(dict(parse_qsl(urlsplit(url).query)), Store(tmp_path))
        return entry.scenario.customers[0].revenue

    assert (revenue(), revenue("--revenue")) == (None, 100)
