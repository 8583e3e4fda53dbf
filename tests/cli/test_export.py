"""`vrpcore export`."""

from click.testing import CliRunner

from tests.support.handouts import PLAN, SCENARIO
from vrpcore import Plan
from vrpcore.cli import main
from vrpcore.io.exports import export


def test_it_writes_the_file_or_says_why_not(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "day.json").write_text(SCENARIO.to_json(), "utf-8")
    (tmp_path / "plan.json").write_text(PLAN.to_json(), "utf-8")
    (tmp_path / "twice.json").write_text(Plan(routes=PLAN.routes * 2).to_json(), "utf-8")
    other = Plan(routes=[PLAN.routes[0].replace(vehicle="Sledge")])
    (tmp_path / "other.json").write_text(other.to_json(), "utf-8")

    def run(words):
        return CliRunner().invoke(main, f"export day.json {words}", catch_exceptions=False)

    assert run("plan.json --output out.gpx").exit_code == 0
    assert (tmp_path / "out.gpx").read_bytes() == export(SCENARIO, PLAN, "gpx")
    assert run("plan.json --to csv --output -").stdout_bytes == export(SCENARIO, PLAN, "csv")
    twice = run("twice.json --to csv --output -")
    assert twice.exit_code == 0 and "This plan breaks" in twice.stderr
    for words, message in {
        "other.json --output x.csv": "does not fit",
        "plan.json --output x.pdf": "--to",
        "plan.json --output nowhere/x.csv": "Cannot write",
        "plan.json --to csv --output day.json": "input files",
    }.items():
        result = run(words)
        assert result.exit_code == 2 and message in result.stderr
    assert not (tmp_path / "x.csv").exists()
