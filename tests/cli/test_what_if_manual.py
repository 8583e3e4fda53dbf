"""The examples in the manual's pages on what-if, sharing and roads."""

from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest
from click.testing import CliRunner

from tests.cli.test_manual import blocks
from tests.support.roads import StandIn
from vrpcore.cli import main
from vrpcore.examples import EXAMPLES
from vrpcore.travel.roads import cache
from vrpcore.whatif.demos import demo_scenario


@pytest.mark.parametrize("page", ["what-if.md", "sharing.md", "roads.md"])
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


def test_the_demo_links_change_their_examples():
    for url in blocks("sharing.md", "text")[0].split():
        query = dict(parse_qsl(urlsplit(url).query))
        assert demo_scenario(query) != EXAMPLES[query["example"]].scenario
