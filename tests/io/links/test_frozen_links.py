"""Links that people already hold. These samples are never made again: add new ones instead."""

import json
import shutil
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest

from vrpcore import evaluate
from vrpcore.io.links import Entry, Store, open_link
from vrpcore.whatif.demos import demo_plan, demo_scenario

FROZEN = Path(__file__).parents[2] / "frozen"
SAMPLES = json.loads((FROZEN / "links-1.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", SAMPLES)
def test_a_link_of_version_1_opens_with_the_same_figures(name, tmp_path):
    shutil.copy(FROZEN / "store-1.sqlite3", Store(tmp_path).file)
    query = dict(parse_qsl(urlsplit(SAMPLES[name]["url"]).query))
    entries = open_link(query, Store(tmp_path))
    if entries is None:
        entries = [Entry(scenario := demo_scenario(query), demo_plan(query, scenario))]
    for entry, expected in zip(entries, SAMPLES[name]["opens"], strict=True):
        schedule = evaluate(entry.scenario, entry.plan)
        assert not schedule.faults
        assert expected == {
            "run": entry.name,
            "scenario": entry.scenario.name,
            "first_stop": schedule.trips[0].visits[0].customer.id,
            "unserved": len(schedule.unserved),
            "cost": pytest.approx(schedule.cost),
            "duration": pytest.approx(schedule.duration),
        }


def test_the_old_store_takes_new_links(tmp_path):
    shutil.copy(FROZEN / "store-1.sqlite3", Store(tmp_path).file)
    assert Store(tmp_path).get(Store(tmp_path).put(b"new")) == b"new"
