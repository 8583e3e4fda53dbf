"""Runs that serve different customers. All three shops cost 70 and bring 160."""

import pytest

from tests.support.paying import shops
from vrpcore.display.figures import figures_of, kind_rows
from vrpcore.display.runs_table import run_rows
from vrpcore.display.verdicts import judged
from vrpcore.whatif.study import Noise


@pytest.mark.parametrize(
    ("before", "after", "outcome", "words"),
    [
        ("ABC", "AB", "better", "the margin is €20 higher: it brings €10 less and costs €30 less."),
        ("AB", "A", "worse", "the margin is €44 lower: it brings €50 less and costs €6 less."),
        ("A", "AB", "better", "the margin is €44 higher: it brings €50 more and costs €6 more."),
    ],
)
def test_they_are_judged_by_margin(before, after, outcome, words):
    verdict, text = judged(shops(before), shops(after), None)
    assert (verdict.outcome, text) == (outcome, words)


def test_a_margin_within_the_noise_is_called_so():
    verdicts = (judged(shops(), shops("AB"), Noise(size, 0))[0] for size in (19, 21))
    assert [verdict.within_noise for verdict in verdicts] == [False, True]


@pytest.mark.parametrize("paying", ["", "AB"])
def test_without_the_revenue_of_those_who_differ_there_is_no_verdict(paying):
    runs = {"All": shops(paying=paying), "Fewer": shops("AB", paying)}
    verdict, text = judged(*runs.values(), Noise(0, 0))
    assert verdict.outcome == "different customers" and verdict.within_noise is None
    assert "Cost per stop: €20 against €23.33. Cost per kg: €5 against €5.83." in text
    row = run_rows(runs)[1]
    assert (row["Verdict"], row["Cost per stop (€)"]) == ("No verdict", 20)


def test_missing_a_customer_is_worse_even_if_the_margin_gains():
    assert judged(shops(), shops(served="AB"), None)[0].outcome == "worse"


def test_margin_and_emissions_are_figures_only_where_they_are_given():
    figures = figures_of(shops())
    assert (figures["margin"].text, figures["co2"].value) == ("€90", 20)
    assert "margin" not in figures_of(shops(paying=""))
    (row,) = kind_rows(shops())
    assert (row["Margin (€)"], row["CO₂ (kg)"]) == (90, 20)
