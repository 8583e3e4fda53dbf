"""Stored samples that use every rule. They are never made again: add new ones instead."""

from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest

from vrpcore import evaluate, read
from vrpcore.io import read_plan
from vrpcore.io.links import Store, open_link
from vrpcore.model.plan import released

FROZEN = Path(__file__).parents[1] / "frozen"
SCENARIO = read(FROZEN / "scenario-1-rules.json")
PLAN = read_plan((FROZEN / "plan-1-rules.json").read_bytes())


def test_the_scenario_and_its_plan_keep_their_meaning():
    schedule = evaluate(SCENARIO, PLAN)
    van = schedule.trips[0]
    assert not schedule.faults and schedule.cost == pytest.approx(PLAN.objective)
    assert (van.reloads[0].before, van.breaks[0].begin, van.end_depot.id) == (2, 690, "Home")
    assert [c.id for c in (*schedule.skipped, *schedule.missed)] == ["Island", "Piano"]


def test_the_workbook_opens_whole():
    assert read(FROZEN / "scenario-1-rules.xlsx") == SCENARIO


def test_the_link_opens_whole(tmp_path):
    url = (FROZEN / "link-1-rules.txt").read_text("utf-8").strip()
    (entry,) = open_link(dict(parse_qsl(urlsplit(url).query)), Store(tmp_path))
    assert (entry.scenario, entry.plan.routes) == (SCENARIO, PLAN.routes)


def test_pins_and_locks_open_from_a_file_and_from_a_link(tmp_path):
    plan = read_plan((FROZEN / "plan-1-held.json").read_bytes())
    url = (FROZEN / "link-1-held.txt").read_text("utf-8").strip()
    (entry,) = open_link(dict(parse_qsl(urlsplit(url).query)), Store(tmp_path))
    assert entry.plan.routes == plan.routes
    assert plan.routes[0].locked and plan.routes[-1].stops[0].pinned
    assert released(plan) == PLAN
