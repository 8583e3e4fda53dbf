"""Scenario and plan files. The samples in tests/frozen must open in every later release."""

import random
from contextlib import suppress
from pathlib import Path

import pytest

from tests.support.mangling import mangled
from vrpcore import InputError, evaluate, read
from vrpcore.io import read_bytes, read_plan

FROZEN = Path(__file__).parents[1] / "frozen"
SCENARIO, PLAN = ((FROZEN / name).read_bytes() for name in ("scenario-1.json", "plan-1.json"))


def test_the_frozen_files_keep_their_meaning():
    scenario, plan = read(FROZEN / "scenario-1.json"), read_plan(PLAN)
    schedule = evaluate(scenario, plan)
    assert not schedule.faults
    assert schedule.objective == pytest.approx(plan.objective) == 133
    assert [customer.id for customer in schedule.unserved] == ["B"]
    assert scenario.customers[0].details == {"Phone": "010-1"}


def test_what_is_written_reads_back_the_same():
    scenario, plan = read_bytes(SCENARIO, "").scenario, read_plan(PLAN)
    assert read_bytes(scenario.to_json().encode(), "").scenario == scenario
    assert read_plan(plan.to_json().encode()) == plan


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b'"pickup"', b'"pickups"', "Customer '007'.*'pickups'.*Did you mean 'pickup'"),
        (b'"id": "B"', b'"id": "007"', "'007' is repeated"),
        (b"900", b"-900", "Customer 'B': delivery"),
        (b"37.57", b'"north"', "Customer '007': lat must be a number"),
        (b"37.57", b"NaN", "Customer '007': lat"),
        (b"720", b"400", "Customer '007'.*ends before it begins"),
        (b'"version": 1', b'"version": 2', "version 2"),
        (b'"pickup": 4', b'"pickup": 4, "pickup": 5', "'pickup' is given twice"),
        (b'"pickup": 4,', b'"pickup": 4', "line 20"),
        (b"900", b"[" * 100_000, "nested too deeply"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_faults_are_named(old, new, message):
    with pytest.raises(InputError, match=message):
        read_bytes(SCENARIO.replace(old, new), "")


def test_each_file_in_the_place_of_the_other():
    with pytest.raises(InputError, match="plan file"):
        read_bytes(PLAN, "")
    with pytest.raises(InputError, match="vrpcore-plan"):
        read_plan(SCENARIO)


@pytest.mark.parametrize("reader", [read_plan, lambda data: read_bytes(data, "")])
def test_damaged_files_end_in_a_result_or_our_error(reader):
    chance, read_whole = random.Random(1), 0
    for _ in range(1000):
        with suppress(InputError):
            read_whole += bool(reader(mangled(chance.choice([SCENARIO, PLAN]), chance)))
    assert 0 < read_whole < 1000
