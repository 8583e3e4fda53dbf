"""From a list with drivers to the saving: `convert --routes`, `check` and `solve --start`."""

import json
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from vrpcore.cli import main
from vrpcore.messages.formatting import amount

LIST = Path(__file__).parents[1] / "hard-inputs" / "existing-driver-and-sequence.csv"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(LIST, "list.csv")


def run(words, status=0):
    result = CliRunner().invoke(main, words, catch_exceptions=False)
    assert result.exit_code == status, result.stderr
    return result


def stops(plan):
    return {r["name"]: [s["customer"].split()[0] for s in r["stops"]] for r in plan["routes"]}


def test_the_routes_come_out_as_they_are_even_if_they_break_a_rule():
    for options, broken in (("", 0), ("--capacity 20", 2), ("--vehicles 1", 1)):
        run(f"convert list.csv {options} --output day.json")
        warned = run(f"convert list.csv {options} --routes --output today.json").stderr
        plan = json.loads(Path("today.json").read_text("utf-8"))
        assert stops(plan) == {
            "North": ["Alder", "Cedar", "Elm"],
            "South": ["Birch", "Dune", "Fern"],
        }
        found = json.loads(run("check day.json today.json --json", bool(broken)).stdout)
        assert found["objective"] == plan["objective"] and len(found["faults"]) == broken
        assert plan["details"].get("broken_rules", []) == found["faults"]
        assert ("This plan breaks" in warned) == bool(broken)


def test_a_start_is_improved_keeps_its_drivers_and_gives_the_saving():
    run("convert list.csv --routes --output today.json")
    today = json.loads(Path("today.json").read_text("utf-8"))
    result = run("solve list.csv --start today.json --iterations 300 --json")
    plan = json.loads(result.stdout)
    assert plan["objective"] < today["objective"] and list(stops(plan)) == ["North", "South"]
    assert (
        f"a free plan would save {amount(today['objective'] - plan['objective'])} ("
        in result.stderr
    )
    last = run(
        "solve list.csv --start list.csv --capacity 20 --iterations 300"
    ).stdout.splitlines()[-1]
    assert "and break 2 rules; the same drivers' stops in a better order would save" in last
    assert last.endswith("with 1 vehicle more and every rule kept.")


def test_an_export_stands_for_a_plan_and_other_files_are_refused():
    run("export list.csv list.csv --output plan.xlsx")
    assert "North: 3 stops" in run("check list.csv plan.xlsx").stdout
    assert list(stops(json.loads(run("convert plan.xlsx --routes").stdout))) == ["North", "South"]
    Path("plain.csv").write_text("name,x,y\nDepot,0,0\nA,1,1\n", "utf-8")
    assert '--column "route=HEADER"' in run("convert plain.csv --routes", 2).stderr
    assert "no plan file" in run("solve list.csv --start plain.csv", 2).stderr
    assert "input files" in run("solve list.csv --start plan.xlsx --output plan.xlsx", 2).stderr
