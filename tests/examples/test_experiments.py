"""The saved results of the papers' experiments are what running them gives."""

import pytest

from vrpcore import solve
from vrpcore.examples.experiments import depots, pickup, traffic


@pytest.mark.parametrize("paper", [depots, pickup, traffic])
def test_every_case_is_saved(paper):
    cases, rows = paper.EXPERIMENT.cases(), paper.EXPERIMENT.saved().rows
    assert all(case.items() <= row.items() for case, row in zip(cases, rows, strict=True))


def test_the_plain_rivals_totals():
    row = pickup.EXPERIMENT.saved().rows[12]
    again = pickup.measure(solve, row["kind"], row["seed"], row["customers"], generations=1)
    assert (again["wade_salhi"], again["dethloff"]) == (row["wade_salhi"], row["dethloff"])


def test_the_tours_and_stages():
    rows = depots.EXPERIMENT.saved().rows
    for case, row in zip(depots.cases(), rows, strict=True):
        if case.get("stops") == 10 or case.get("stage") in ("grouped", "ordered"):
            again = depots.measure(solve, **case)
            assert all(again[name] == row[name] for name in again.keys() - {"seconds"})


def test_a_tour_shortens_with_more_repeats_and_with_a_larger_p():
    rows = [row for row in depots.EXPERIMENT.saved().rows if row.get("table") == 4]
    lengths = {(row["repeats"], row["stops"], row["p"]): row["length"] for row in rows}
    for stops in depots.STOPS:
        by_p = [lengths[100, stops, p] for p in depots.EXPONENTS]
        by_repeats = [lengths[repeats, stops, 2] for repeats in depots.REPEATS]
        assert by_p == sorted(by_p, reverse=True)
        assert by_repeats == sorted(by_repeats, reverse=True)


def test_a_day_of_traffic():
    row = traffic.EXPERIMENT.saved().rows[5]
    again = traffic.measure(solve, row["seed"], row["position"])
    del again["search"]  # It changes with the search's tuning.
    assert len(again) == 6 and again == pytest.approx({name: row[name] for name in again})
