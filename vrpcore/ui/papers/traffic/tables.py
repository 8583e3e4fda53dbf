"""Moon and Park's Tables 1 and 2, and the two forms of their method compared on many days."""

from dataclasses import replace
from statistics import fmean

import streamlit as st

from vrpcore.display.wording import METHOD_NAMES
from vrpcore.examples.experiments import Row
from vrpcore.examples.experiments.traffic import DAYS, EXPERIMENT, METHODS, day
from vrpcore.examples.traffic import DEPOT_POSITIONS
from vrpcore.messages.formatting import counted
from vrpcore.model import Plan
from vrpcore.ui.app.planning_page import PlanningPage
from vrpcore.ui.map import side_by_side
from vrpcore.ui.papers import paper
from vrpcore.ui.papers.significance import paired_test
from vrpcore.ui.papers.studies import percent_above
from vrpcore.ui.papers.traffic import comparisons, views
from vrpcore.ui.widgets.controls import linked, table
from vrpcore.whatif.runs import Run

_COLUMNS = ("Zones", "Random: mean", "Deviation", "Least", "Most", "Z")
_TABLE_2 = (
    (330.94, 651.87, 62.98, 486.80, 780.00, -5.09),
    (316.45, 658.40, 61.19, 515.86, 780.00, -5.58),
    (361.55, 667.76, 58.78, 507.98, 840.00, -5.20),
    (361.79, 668.47, 62.53, 518.40, 780.00, -4.90),
)
_PRINTED_DRAWS = 412
_IMPROVING = {
    "unimproved": "Not at all",
    "plain": "Plain: neighbouring zones",
    "improved": "Ours: the whole round",
}


def tab(page: PlanningPage) -> None:
    st.markdown(
        "Working times in minutes, on days of 40 stops made up in the paper's setting. Its own "
        "stops and speeds are not published."
    )
    with paper.settings("A day takes about half a second."):
        days = st.number_input("Days to compare", 2, 500, DAYS, **linked("days"))
    paper.results(EXPERIMENT, draw, days=days)
    st.subheader("The four depot positions on your scenario", anchor=False)
    views.if_traffic(comparisons.four_positions, page)


def draw(rows: list[Row]) -> None:
    paper.heading("Tables 1 and 2", "The method against random routes")
    table([line for row in rows if "random" in row for line in _against_random(row)], decimals=2)
    st.caption(
        "Zones is the plain method. Z is how many deviations it lies from the mean of the random "
        "routes, which pass as normal if Shapiro and Wilk's p is 0.05 or more."
    )
    if days := [row for row in rows if row["seed"]]:
        paper.heading("Section 4.1", "Does the direction matter?")
        _two_forms(days)
    paper.heading("Figures 7 and 8", "The zones of the two forms")
    _maps(rows[0])


def _against_random(row: Row) -> list[Row]:
    random, minutes = row["random"], row["zones plain"]
    spread = [random[name] for name in ("mean", "deviation", "least", "most")]
    ours = minutes, *spread, (minutes - random["mean"]) / random["deviation"]
    depot = "{}, {}".format(*DEPOT_POSITIONS[row["position"] - 1])
    sides = {
        "Here": (ours, {"Drawn": random["count"], "Normal: p": random["normality"]}),
        "Paper": (_TABLE_2[row["position"] - 1], {"Drawn": _PRINTED_DRAWS}),
    }
    return [
        {"Depot": depot, "Figures": side} | dict(zip(_COLUMNS, figures, strict=True)) | more
        for side, (figures, more) in sides.items()
    ]


def _two_forms(days: list[Row]) -> None:
    lines = []
    for variant, title in _IMPROVING.items():
        zones, symmetric = ([row[f"{method} {variant}"] for row in days] for method in METHODS)
        change = fmean(map(percent_above, zones, symmetric))
        found = paired_test(zones, symmetric)
        lines.append(
            {
                "Improved": title,
                "Zones": fmean(zones),
                "Symmetric": fmean(symmetric),
                "Difference (%)": change,
                "Days that Zones wins": sum(a < b for a, b in zip(zones, symmetric, strict=True)),
                "Paired t-test": found.text() if found else "",
            }
        )
        if variant == "plain":
            st.markdown(
                f"Over {counted(len(days), 'day')}, the plain method takes **{abs(change):.1f}% "
                f"{'more' if change > 0 else 'less'}** time than its symmetric form"
                + (f", which is {found.verdict(0.05)}." if found else ".")
            )
    table(lines, whole=["Improved", "Paired t-test"])
    st.caption(
        f"A short run of our search takes {fmean(row['search'] for row in days):.1f}. "
        "The paper compares the two forms only by their zones, on one day."
    )


def _maps(row: Row) -> None:
    scenario, runs, overlays = day(row["seed"], row["position"]), {}, {}
    for name, details in row["plans"].items():
        method, variant = name.split()
        stops = [{"customer": customer} for customer in details["stops"]]
        plan = Plan.from_dict({"routes": [{"vehicle": scenario.vehicles[0].id, "stops": stops}]})
        title = f"{METHOD_NAMES[method]}, {'plain' if variant == 'plain' else 'ours'}"
        title += f": {row[name]:.0f} min"
        runs[title] = Run(scenario, plan)
        overlays[title] = replace(views.by_zone(scenario, [details]), caption="")
    side_by_side(runs, overlays)
