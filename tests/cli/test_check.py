"""`check`, with a plan for each rule that breaks that rule alone."""

import json

import pytest
from click.testing import CliRunner

from vrpcore.cli import main

A, B = {"customer": "A"}, {"customer": "B"}


def checked(folder, *flags, van=None, depot=None, a=None, day=None, route=None, plan=None):
    """Round a triangle with sides of 3, 4 and 5 minutes."""
    scenario = {
        "travel": {"kind": "lp"},
        "depots": [{"id": "D", "x": 0, "y": 0} | (depot or {})],
        "vehicles": [{"id": "Van", "depot": "D"} | (van or {}), {"id": "Bike", "depot": "D"}],
        "customers": [{"id": "A", "x": 3, "y": 0} | (a or {}), {"id": "B", "x": 3, "y": 4}],
    } | (day or {})
    content = {"routes": [{"vehicle": "Van", "stops": [A, B]} | (route or {})]} | (plan or {})
    for name, value in (("day", scenario), ("plan", content)):
        (folder / name).write_text(json.dumps(value), "utf-8")
    words = ["check", str(folder / "day"), str(folder / "plan"), *flags]
    return CliRunner().invoke(main, words, catch_exceptions=False)


REST = {"earliest": 1, "latest": 5, "duration": 30}
NO_ROAD = {"kind": "matrix", "distance": [[0, 3, 5], [3, 0, None], [5, 4, 0]]}


@pytest.mark.parametrize(
    ("rule", "objective", "changes"),
    [
        ("capacity", 12, {"van": {"capacity": 1}, "a": {"delivery": 2}}),
        ("capacity", 12, {"van": {"extra_capacity": {"m3": 1}}, "a": {"extra_pickup": {"m3": 2}}}),
        ("window", 12, {"a": {"latest": 2}}),
        ("close", 12, {"depot": {"close": 11}}),
        ("shift", 12, {"van": {"shift_end": 11}}),
        ("duration", 12, {"van": {"max_duration": 11}}),
        ("distance", 12, {"van": {"max_distance": 11}}),
        ("stops", 12, {"van": {"max_stops": 1}}),
        ("count", 12, {"van": {"count": 0}}),
        ("stock", 12, {"depot": {"stock": 1}, "a": {"delivery": 2}}),
        ("skills", 12, {"a": {"skills": ["cold"]}}),
        ("vehicle", 12, {"a": {"vehicles": ["Bike"]}}),
        ("start", 12, {"route": {"start": 5}}),
        ("break", 12, {"van": {"breaks": [REST]}}),
        ("reloads", 16, {"route": {"stops": [A, B | {"reload": True}]}}),
        ("shipment", 12, {"day": {"shipments": [{"from": "B", "to": "A"}]}}),
        ("road", None, {"day": {"travel": NO_ROAD}}),
        ("visits", 14, {"route": {"stops": [A, B, A]}}),
        ("visits", 6, {"route": {"stops": [A]}}),
        ("visits", 10, {"route": {"stops": [B]}, "a": {"skip_cost": 9}}),
        ("visits", 12, {"plan": {"unserved": [B]}}),
        ("unknown", 12, {"plan": {"unserved": [{"customer": "Z"}]}}),
    ],
)
def test_each_broken_rule_is_named_and_the_plan_is_still_priced(tmp_path, rule, objective, changes):
    result = checked(tmp_path, "--json", **changes)
    found = json.loads(result.stdout)
    assert result.exit_code == 1 and found["objective"] == objective
    assert {fault["rule"] for fault in found["faults"]} == {rule}
    words = checked(tmp_path, **changes)
    assert words.exit_code == 1 and "This plan breaks" in words.stdout


def test_a_plan_that_keeps_the_rules_passes_whatever_it_claims(tmp_path):
    result = checked(tmp_path, "--json", plan={"objective": 7})
    assert result.exit_code == 0 and json.loads(result.stdout) == {"objective": 12, "faults": []}
    assert "gives 7 as its objective" in result.stderr
    partial = checked(tmp_path, route={"stops": [A]}, plan={"unserved": [B]})
    assert partial.exit_code == 0 and "1 of 2 customers" in partial.stdout
    assert checked(tmp_path, plan={"routes": 5}).exit_code == 2
