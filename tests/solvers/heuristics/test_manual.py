"""The examples in the manual's pages on the heuristics."""

import re
from pathlib import Path

import pytest

from vrpcore.examples.traffic import round_of
from vrpcore.io.speeds import read_traffic

DOCS = Path(__file__).parents[3] / "docs"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text("utf-8"), re.DOTALL)


@pytest.mark.parametrize("page", ["pickup.md", "depots.md", "traffic.md"])
def test_the_code_runs(page):
    examples = blocks(page, "python")
    assert examples
    for code in examples:
        exec(code, {})


def test_the_four_shapes_of_a_table_of_speeds():
    tables = [read_traffic(text.encode(), round_of(3)) for text in blocks("traffic.md", "csv")]
    assert [len(traffic.profiles) for traffic in tables] == [1, 3, 2, 3]
