"""Hwang's Tables 1 to 7, with our figures beside them."""

from collections.abc import Iterable, Sequence
from functools import cache

import streamlit as st

from vrpcore.examples.depots import PRINTED_GROUPS, PRINTED_ROUTES, PRINTED_SECTORS, paper_example
from vrpcore.examples.experiments import Row
from vrpcore.examples.experiments.depots import EXPERIMENT, EXPONENTS, REPEATS, STOPS
from vrpcore.model import Plan
from vrpcore.ui.app.planning_page import PlanningPage
from vrpcore.ui.map import side_by_side
from vrpcore.ui.papers import paper
from vrpcore.ui.papers.depots import comparisons, stages
from vrpcore.ui.widgets.controls import linked, table
from vrpcore.whatif.runs import Run

_TABLE_3 = {"random": (1244, 25.6), "genetic": (685, 3.5), "hdpa": (572, 5.5)}
# For each of REPEATS a line, in it for each of STOPS a group, and in that a length for each p.
_TABLE_4 = (
    ((320, 271, 255, 241), (554, 451, 435, 389), (552, 462, 434, 397), (690, 601, 549, 497),
     (868, 764, 672, 645)),
    ((320, 271, 255, 241), (526, 451, 419, 389), (538, 454, 425, 389), (676, 579, 538, 493),
     (846, 727, 673, 624)),
    ((320, 271, 255, 241), (526, 451, 419, 389), (538, 454, 425, 389), (676, 579, 536, 492),
     (846, 724, 672, 624)),
)  # fmt: skip
_TABLE_5_LOADS = (1000, 880, 865)
_TABLE_6_LOADS = (315, 360, 325, 375, 370, 135, 340, 360, 165)
_TABLE_7_LENGTHS = (56, 49, 53, 126, 68, 46, 79, 68, 72)
_OURS = {
    "savings": "Stage 2 by savings",
    "grouped": "Stage 2 by hybrid clustering",
    "ordered": "Stage 3 by HDPA, after hybrid clustering",
    "best": "Ours: each sector keeps the best choices",
    "search": "Ours: the search, all stages together",
}


def tab(page: PlanningPage) -> None:
    st.markdown("The paper's own example, and made-up stops where it does not publish its own.")
    with paper.settings("It takes about ten seconds."):
        seed = st.number_input("Seed", 0, 10**6, **linked("draw"))
    paper.results(EXPERIMENT, draw, seed=seed)
    st.subheader("The same comparisons on your scenario", anchor=False)
    comparisons.one_stage_at_a_time(page)


def draw(rows: list[Row]) -> None:
    ours = {row["stage"]: _run(row["routes"]) for row in rows if "stage" in row}
    if len(ours) == len(_OURS):
        _example(ours)
    paper.heading("Table 3", "Three ways to order 99 stops")
    table([_third(row) for row in rows if row.get("table") == 3], decimals=2)
    paper.heading("Table 4", "The length of a tour, by p, stops and repeats")
    table(_fourth(row for row in rows if row.get("table") == 4), decimals=0)
    st.caption(
        "Our stops lie at random on a square of 100, so compare the trends, not the lengths. "
        "Table 3 has 1,000 repeats, and Table 4 uses HDPA."
    )


@cache
def printed(ordered: bool) -> Run:
    """The routes of Table 7, or else of Table 6. They number the customers within each sector."""
    sectors = zip(
        paper_example().vehicles,
        PRINTED_SECTORS,
        PRINTED_ROUTES if ordered else PRINTED_GROUPS,
        strict=True,
    )
    return _run(
        (truck.id, [str(sector[number - 1]) for number in route])
        for truck, sector, routes in sectors
        for route in routes
    )


def _run(routes: Iterable[tuple[str, Sequence[str]]]) -> Run:
    written = [{"vehicle": kind, "stops": [{"customer": c} for c in own]} for kind, own in routes]
    return Run(paper_example(), Plan.from_dict({"routes": written}))


def _example(ours: dict[str, Run]) -> None:
    groups, routes = printed(False), printed(True)
    paper.heading("Tables 6 and 7", "The paper's routes beside ours")
    theirs = {"Paper: stage 2 (Table 6)": groups, "Paper: stage 3 (Table 7)": routes}
    runs = theirs | {title: ours[stage] for stage, title in _OURS.items()}
    st.markdown(
        f"The paper prints {sum(_TABLE_7_LENGTHS)}, and its routes measure "
        f"**{routes.schedule.distance:.1f}**. Its method as built here gives "
        f"**{ours['ordered'].schedule.distance:.1f}**, and our search "
        f"**{ours['search'].schedule.distance:.1f}**."
    )
    maps = {
        "Stage 2: the paper's Table 6": groups,
        "Stage 2: here": ours["grouped"],
        "Stage 3: the paper's Table 7": routes,
        "Stage 3: here": ours["ordered"],
    }
    side_by_side(maps)
    table(
        [
            {"Plan": title, "Length": run.schedule.distance, "Vehicles": len(run.schedule.trips)}
            for title, run in runs.items()
        ],
        whole=["Plan"],
    )
    lines = zip(
        groups.schedule.trips, routes.schedule.trips, _TABLE_6_LOADS, _TABLE_7_LENGTHS, strict=True
    )
    table(
        [
            {
                "Depot": route.depot.id,
                "The paper's route": " ".join(visit.customer.id for visit in route.visits),
                "Printed load": load,
                "Measured load": round(route.delivered),
                "Table 6, measured": group.distance,
                "Table 7, printed": length,
                "Table 7, measured": route.distance,
            }
            for group, route, load, length in lines
        ],
        whole=["The paper's route"],
    )
    _fifth(ours["ordered"])
    paper.heading("Tables 1 and 2", "Savings against hybrid clustering")
    st.markdown(
        "The paper finds 635 by savings and 626 by hybrid clustering, for 16 customers that it "
        f"does not publish. On its example above, savings gives "
        f"**{ours['savings'].schedule.distance:.1f}** and hybrid clustering "
        f"**{ours['grouped'].schedule.distance:.1f}**."
    )


def _fifth(run: Run) -> None:
    paper.heading("Table 5", "The sectors")
    depot_of, lines = stages.depot_of(run), []
    for depot, sector, load in zip(
        run.scenario.depots, PRINTED_SECTORS, _TABLE_5_LOADS, strict=True
    ):
        own = {int(name) for name, home in depot_of.items() if home == depot.id}
        lines.append(
            {
                "Depot": depot.id,
                "Customers": len(own),
                "Load": round(run.schedule.stock_used[depot.id]),
                "Paper: customers": len(sector),
                "Paper: load": load,
                "Customers in both": len(own & set(sector)),
            }
        )
    table(lines)


def _third(row: Row) -> Row:
    length, seconds = _TABLE_3[row["way"]]
    return {
        "Way": stages.ORDERINGS[row["way"]],
        "Length": round(row["length"]),
        "Seconds": row["seconds"],
        "Paper: length": length,
        "Paper: time": seconds,
    }


def _fourth(rows: Iterable[Row]) -> list[Row]:
    lines: dict[tuple[int, int], Row] = {}
    for row in rows:
        repeats, stops = row["repeats"], row["stops"]
        line = lines.setdefault((repeats, stops), {"Repeats": repeats, "Stops": stops})
        line[f"p = {row['p']:g}"] = row["length"]
    for (repeats, stops), line in lines.items():
        lengths = _TABLE_4[REPEATS.index(repeats)][STOPS.index(stops)]
        line |= {f"Paper: {p:g}": length for p, length in zip(EXPONENTS, lengths, strict=True)}
    return list(lines.values())
