"""`vrpcore cost-to-serve`."""

import json

import pytest
from click.testing import CliRunner

from tests.support.paying import shops
from vrpcore.cli import main


@pytest.fixture
def command(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, content in (("day.json", shops().scenario), ("plan.json", shops().plan)):
        (tmp_path / name).write_text(content.to_json(), encoding="utf-8")
    words = ["cost-to-serve", "day.json", "plan.json", "--iterations", "50"]
    return lambda *more: CliRunner().invoke(main, [*words, *more], catch_exceptions=False)


def test_each_group_has_its_share_saving_and_revenue(command):
    # Of the 40 km the kiosk needs 30 alone, 6 with B and 4 with both. The van goes in thirds.
    kiosk = 30 + 6 / 2 + 4 / 3 + 10
    assert json.loads(command("--by", "Group", "--json").stdout) == [
        {"name": "Shop", "share": pytest.approx(70 - kiosk), "saving": 0, "revenue": 150},
        {"name": "Kiosk", "share": pytest.approx(kiosk), "saving": 30, "revenue": 10},
    ]
    assert "Dropping “C” would gain €20." in command().stdout


def test_an_unknown_column_is_bad_input(command):
    result = command("--by", "Town")
    assert result.exit_code == 2 and "'Group'" in result.stderr
