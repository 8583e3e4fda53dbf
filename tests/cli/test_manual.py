"""The examples in the manual's pages on files, commands and links."""

import re
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest
from click.testing import CliRunner

from tests.support.roads import StandIn
from vrpcore import evaluate
from vrpcore.cli import main
from vrpcore.examples import EXAMPLES
from vrpcore.examples.traffic import round_of
from vrpcore.io import read_bytes, read_plan
from vrpcore.io.reading import ASSUMPTIONS
from vrpcore.io.speeds import read_traffic
from vrpcore.travel.roads import cache
from vrpcore.whatif.demos import demo_scenario

DOCS = Path(__file__).parents[2] / "docs"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text("utf-8"), re.DOTALL)


def test_the_example_plan_fits_the_example_scenario():
    scenario, plan = (block.encode() for block in blocks("formats.md", "json"))
    schedule = evaluate(read_bytes(scenario, "").scenario, read_plan(plan))
    assert (schedule.faults, schedule.objective) == ((), read_plan(plan).objective)


def test_every_assumption_is_described():
    page = (DOCS / "customer-lists.md").read_text("utf-8")
    assert all(f"| `{key}` |" in page for key in ASSUMPTIONS)


@pytest.mark.parametrize("page", ["command-line.md", "maps.md", "what-if.md"])
def test_the_commands_run_on_the_example_list(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("VRPCORE_DATA", str(tmp_path))
    monkeypatch.setattr(cache, "user_cache_path", lambda _: tmp_path)
    Path("customers.csv").write_text(blocks("customer-lists.md", "csv")[0], "utf-8")
    with StandIn() as roads:
        for line in blocks(page, "sh")[0].replace("http://127.0.0.1:5000", roads.url).splitlines():
            command, _, target = line.removeprefix("vrpcore ").partition(" > ")
            result = CliRunner().invoke(main, command, catch_exceptions=False)
            assert result.exit_code == 0, result.stderr
            if target:
                Path(target).write_bytes(result.stdout_bytes)
            if target == "plan.json":
                assert read_plan(result.stdout_bytes).status != "partial"


def test_the_demo_links_change_their_examples():
    for url in blocks("sharing.md", "text")[0].split():
        query = dict(parse_qsl(urlsplit(url).query))
        assert demo_scenario(query) != EXAMPLES[query["example"]].scenario


def test_the_four_shapes_of_a_table_of_speeds():
    tables = [read_traffic(text.encode(), round_of(3)) for text in blocks("maps.md", "csv")]
    assert [len(traffic.profiles) for traffic in tables] == [1, 3, 2, 2]
