"""The tab "The paper": Lee's Tables 3 to 7 beside our figures."""

import streamlit as st

from vrpcore.examples.experiments import Row
from vrpcore.examples.experiments.completion import EXPERIMENT, SECONDS
from vrpcore.model import TOLERANCE
from vrpcore.ui.papers import paper
from vrpcore.ui.papers.completion.aims import TITLES
from vrpcore.ui.server.settings import settings
from vrpcore.ui.widgets.controls import choice, linked, table

# For each aim: the table, and the figures that it prints.
_EXAMPLE = (
    ("3", {"last_visit": 52, "one_way": 175}),
    ("6", {"last_visit": 60, "one_way": 155}),
    ("4, 5", {"last_visit": 80, "one_way": 189, "both_ways": 290}),
)
_FIGURES = {"last_visit": "Last visit", "one_way": "One way", "both_ways": "There and back"}
# Table 7: the seconds to find and to prove the optimum, by CPLEX and then by ILOG Solver.
_SECONDS = (
    (0.16, 0.16, 0.39, 0.39),
    (0.33, 0.33, 0.34, 0.34),
    (0.28, 0.28, 0.33, 0.33),
    (1.75, 1.75, 0.47, 0.47),
    (0.88, 0.88, 0.44, 0.44),
    (14.24, 15.75, 60.89, 247.98),
    (13.14, 14.84, 53.94, 221.44),
    (182.94, 268.88, 41.23, 280.14),
    (178.16, 247.81, 39.06, 269.98),
    (852.84, 1_286.15, 4.19, 773.38),
    (3_855.24, 5_627.22, 138.34, 86_401.12),
    (2_815.15, 4_914.83, 125.14, 78_542.25),
    (10_488.55, 15_147.98, 43.94, 384_514.2),
    (9_877.23, 14_332.35, 22.17, 254_432.2),
    (35_925.5, 52_448.3, 17.34, None),
    (101_189.9, 220_514.8, 154.31, None),
    (100_510.2, 180_015.2, 109.9, None),
    (84_788.2, 206_471.1, 122.8, None),
    (212_648.7, 364_125.2, 108.2, None),
    (198_814.2, 342_847.7, 41.73, None),
)


def tab() -> None:
    most = int(max(settings().max_seconds, 1))
    with paper.settings("From 15 customers on, the integer model mostly uses all of its time."):
        label = "Seconds for the integer model"
        seconds = st.number_input(label, 1, most, min(SECONDS, most), **linked("limit"))
        size = choice("Customers", "size", {size: f"Up to {size}" for size in (20, 15, 10, 5)})
    paper.results(EXPERIMENT, draw, seconds=seconds, most_customers=size)


def draw(rows: list[Row]) -> None:
    paper.heading("Tables 3 to 6", "The example under three aims")
    table([line for row in rows if "aim" in row for line in _example(row)], decimals=0)
    st.caption(
        "Of the plans that finish equally early we take the shortest, and the paper takes any. "
        "A round trip is as long in either direction, so its other two figures depend on "
        "which way it happens to be driven."
    )
    if problems := [row for row in rows if "problem" in row]:
        paper.heading("Table 7", "Seconds to find the optimum / to prove it")
        proved = sum(row["mip"]["proved"] is not None for row in problems)
        st.markdown(
            f"Within {problems[0]['seconds']:g} s each, the paper's integer model on HiGHS proves "
            f"**{proved} of {len(problems)}**. Our exact method needs at most "
            f"**{_text(max(row['exact']['proved'] or 0 for row in problems))} s**."
        )
        table([_times(row) for row in problems])
        st.caption(
            "A dash: not within the time. The paper's random problems are not published, so these "
            "are others of the same sizes, and its computer is of 2004."
        )


def _example(row: Row) -> list[dict[str, object]]:
    number, printed = _EXAMPLE[row["aim"]]
    aim = {"Table": number, "Aim": TITLES[row["aim"]]}
    return [
        aim | {"Figure": _FIGURES[name], "Paper": value, "Here": float(row[name])}
        for name, value in printed.items()
    ]


def _times(row: Row) -> dict[str, object]:
    printed, mip, exact = _SECONDS[row["problem"] - 1], row["mip"], row["exact"]
    above = None
    if mip["objective"] and exact["objective"]:
        above = 100 * (mip["objective"] / exact["objective"] - 1)
    reached = above is not None and above <= TOLERANCE
    return {
        "Customers": row["customers"],
        "Vehicles": row["vehicles"],
        "Paper: CPLEX": _text(*printed[:2]),
        "Paper: ILOG Solver": _text(*printed[2:]),
        "Integer model": _text(mip["found"] if reached else None, mip["proved"]),
        "Its plan above the best (%)": above,
        "Exact (ours)": _text(exact["found"], exact["proved"]),
    }


def _text(*seconds: float | None) -> str:
    return " / ".join("–" if s is None else f"{s:,.{2 if s < 100 else 0}f}" for s in seconds)
