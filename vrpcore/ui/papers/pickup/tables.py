"""Chung and Park's Tables 2, 3 and 4, with our figures beside them."""

from collections.abc import Sequence
from statistics import fmean, stdev
from typing import Any, NamedTuple

import streamlit as st

from vrpcore.examples.experiments import Row
from vrpcore.examples.experiments.pickup import EXPERIMENT, REPEATS
from vrpcore.examples.pickup import TYPES
from vrpcore.messages.formatting import counted
from vrpcore.ui.papers import paper
from vrpcore.ui.papers.pickup.controls import TYPE_KEY
from vrpcore.ui.papers.significance import Finding, paired_test, variance_test
from vrpcore.ui.papers.studies import percent_above
from vrpcore.ui.widgets.controls import linked, table

# For each of TYPES: Table 2's Wade and Salhi, and Dethloff; then Table 3's Dethloff, and GAMP.
_PRINTED = (
    (2731.4, 2324.7, 2272.5, 2136.3),
    (2734.5, 2302.9, 2299.0, 2160.4),
    (3263.3, 2878.7, 2928.7, 2760.5),
    (3291.1, 2947.6, 2977.2, 2801.9),
    (4065.8, 3592.4, 3652.0, 3353.4),
    (4249.9, 3825.4, 3732.1, 3514.8),
    (2502.5, 2226.9, 2202.2, 2082.8),
    (2494.7, 2292.8, 2261.6, 2110.6),
    (3338.1, 2932.9, 2819.0, 2707.0),
    (3407.3, 2985.2, 2878.0, 2758.3),
    (3836.9, 3612.4, 3511.8, 3292.5),
    (3905.8, 3619.9, 3604.5, 3348.6),
)


class Trait(NamedTuple):
    """A characteristic in Table 4."""

    letter: int
    """Which of a type's three letters says it."""
    levels: dict[str, tuple[str, float, float, float]]
    """For each letter: its meaning, and the paper's Dethloff, GAMP and improvement."""
    printed_test: str
    level: float


TRAITS = {
    "Customer spread": Trait(
        0,
        {"R": ("at random", 2976.9, 2787.9, 6.4), "C": ("half central", 2879.5, 2718.8, 5.6)},
        "t = 1.29, not significant at 5%",
        0.05,
    ),
    "Mixed share": Trait(
        1,
        {
            "N": ("0%", 2258.8, 2122.5, 6.0),
            "H": ("50%", 2900.7, 2756.9, 5.0),
            "F": ("100%", 3625.1, 3380.5, 6.8),
        },
        "F = 4.57, not significant at 1%",
        0.01,
    ),
    "Reshuffling": Trait(
        2,
        {"S": ("0.3", 2897.7, 2724.2, 6.0), "L": ("0.5", 2958.7, 2782.4, 6.0)},
        "not significant",
        0.05,
    ),
}


def tab() -> None:
    st.markdown(
        "Total times in minutes, on problems made up by the paper's recipe. Its own are not "
        f"published, so compare the percentages. {TYPE_KEY}"
    )
    with paper.settings("At the paper's size a repeat takes one to three minutes."):
        number, hint = st.number_input, "The paper has 5."
        chosen = {
            "repeats": number("Repeats", 1, 20, REPEATS, help=hint, **linked("repeats")),
            "customers": number("Customers in each", 5, 200, 100, **linked("size")),
            "generations": number("Generations for each", 1, 5000, 500, **linked("length")),
        }
    paper.results(EXPERIMENT, draw, **chosen)


def draw(rows: list[Row]) -> None:
    first = [row for row in rows if row["seed"] == 0]
    paper.heading("Table 2", "Wade and Salhi against Dethloff")
    _verdict("Plain, Wade and Salhi's total time is {} Dethloff's", first, "wade_salhi", "dethloff")
    _verdict("With our improvements to both it is {} it", first, "our_wade_salhi", "our_dethloff")
    st.caption("The paper: 12.4% above, with t = 9.37 over 12 problems.")
    table(_with_means(list(map(_second, first))))

    paper.heading("Table 3", "GAMP against Dethloff")
    _verdict("GAMP's total time is {} plain Dethloff's", rows, "gamp", "dethloff")
    _verdict("It is {} that of Dethloff with our improvements", first, "gamp", "our_dethloff")
    st.caption(
        "The paper: 5.9% below, with t = 18.05 over 60 problems. Its Dethloff took 138 s and its "
        "GAMP 837 s, with coefficients of variation (c.v.) of 2.9% and 2.8% between repeats."
    )
    kinds = [[row for row in rows if row["kind"] == kind] for kind in TYPES]
    table(_with_means([_third(own) for own in kinds if own]))

    paper.heading("Table 4", "GAMP's improvement, by kind of problem")
    table([line for name in TRAITS for line in _fourth(rows, name)])
    tests = []
    for name, trait in TRAITS.items():
        found, symbol = effect(rows, trait), "t" if len(trait.levels) == 2 else "F"
        ours = found and f"{found.text(symbol)}, {found.verdict(trait.level)}"
        tests.append({"Effect of": name, "Here": ours or "", "Paper": trait.printed_test})
    table(tests, whole=["Here", "Paper"])


def _second(row: Row) -> Row:
    printed = _PRINTED[TYPES.index(row["kind"])]
    return {
        "Type": row["kind"],
        "Wade and Salhi": row["wade_salhi"],
        "Dethloff": row["dethloff"],
        "Difference (%)": percent_above(row["wade_salhi"], row["dethloff"]),
        "Paper (%)": percent_above(*printed[:2]),
        "Paper: Wade and Salhi": printed[0],
        "Paper: Dethloff": printed[1],
        "Our Wade and Salhi": row["our_wade_salhi"],
        "Our Dethloff": row["our_dethloff"],
    }


def _third(own: list[Row]) -> Row:
    """One type's line, from its repeats."""
    dethloff, gamp = _PRINTED[TYPES.index(own[0]["kind"])][2:]
    line = {"Type": own[0]["kind"]} | _compared(own, dethloff, gamp, -percent_above(gamp, dethloff))
    for title, name in (("Dethloff", "dethloff"), ("GAMP", "gamp")):
        if len(totals := _column(own, name)) > 1:
            line[f"{title} c.v."] = 100 * stdev(totals) / fmean(totals)
        line[f"{title} (s)"] = fmean(_column(own, f"{name}_seconds"))
    return line


def _fourth(rows: list[Row], name: str) -> list[Row]:
    trait = TRAITS[name]
    return [
        {"Problems": f"{name}: {meaning} ({letter})"} | _compared(own, *printed)
        for letter, (meaning, *printed) in trait.levels.items()
        if (own := [row for row in rows if row["kind"][trait.letter] == letter])
    ]


def _compared(own: list[Row], dethloff: float, gamp: float, improvement: float) -> Row:
    return {
        "Dethloff": fmean(_column(own, "dethloff")),
        "GAMP": fmean(_column(own, "gamp")),
        "Improvement (%)": fmean(map(_improvement, own)),
        "Paper (%)": improvement,
        "Paper: Dethloff": dethloff,
        "Paper: GAMP": gamp,
    }


def effect(rows: list[Row], trait: Trait) -> Finding | None:
    """Whether a trait changes GAMP's improvement. Only whole repeats count.

    The rows come in the order of `TYPES`, so a pair differs in this trait alone.
    """
    whole = rows[: len(rows) - len(rows) % len(TYPES)]
    groups = [
        [_improvement(row) for row in whole if row["kind"][trait.letter] == letter]
        for letter in trait.levels
    ]
    return paired_test(*groups) if len(groups) == 2 else variance_test(groups)


def _improvement(row: Row) -> float:
    return -percent_above(row["gamp"], row["dethloff"])


def _column(rows: Sequence[Row], name: str) -> list[float]:
    return [row[name] for row in rows if name in row]


def _with_means(lines: list[Row]) -> list[Row]:
    means: dict[str, Any] = {name: fmean(_column(lines, name)) for name in list(lines[0])[1:]}
    return [*lines, {"Type": "Mean"} | means]


def _verdict(claim: str, rows: list[Row], name: str, base: str) -> None:
    mean = fmean(percent_above(row[name], row[base]) for row in rows)
    text = claim.format(f"**{abs(mean):.1f}% {'above' if mean >= 0 else 'below'}**") + "."
    if found := paired_test(_column(rows, name), _column(rows, base)):
        problems = counted(len(rows), "problem")
        text += f" Paired t-test over {problems}: {found.text()}, {found.verdict(0.01)}."
    st.markdown(text)
