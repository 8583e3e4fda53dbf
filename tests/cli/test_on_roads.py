"""The option `--roads`."""

import io
import json

import openpyxl
import pytest
from click.testing import CliRunner

from tests.support.roads import StandIn, corner, day_at
from vrpcore import Scenario
from vrpcore.cli import main
from vrpcore.io.workbook import scenario_workbook
from vrpcore.travel.roads import cache

DAY = day_at(corner(0, 0), corner(1, 1))
MOVED = day_at(corner(0, 0), corner(3, 1))


def convert(content, *options):
    words = ["convert", "-", *options]
    return CliRunner().invoke(main, words, input=content, catch_exceptions=False)


def moved_in_json(content):
    content["customers"][0]["lat"] = MOVED.customers[0].lat
    return json.dumps(content)


def moved_in_a_workbook(content):
    book = openpyxl.load_workbook(io.BytesIO(scenario_workbook(Scenario.from_dict(content))))
    book["Customers"]["B2"] = MOVED.customers[0].lat
    book.save(saved := io.BytesIO())
    return saved.getvalue()


@pytest.mark.parametrize("moved", [moved_in_json, moved_in_a_workbook])
def test_a_file_whose_stop_was_moved_is_fetched_again(moved, tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "user_cache_path", lambda _: tmp_path)
    with StandIn() as server:
        roads = "--roads", server.url
        edited = moved(json.loads(convert(DAY.to_json(), *roads).stdout))
        assert "'C1' is not where it was" in convert(edited).stderr
        again, afresh = convert(edited, *roads), convert(MOVED.to_json(), *roads)
    assert (again.exit_code, again.stdout) == (0, afresh.stdout)
