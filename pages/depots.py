"""Several depots with limited stock, after Hwang."""

from functools import partial

import streamlit as st

from vrpcore.ui.app.planning_page import PlanningPage
from vrpcore.ui.papers import aim_notices
from vrpcore.ui.papers.depots import changes, comparisons, distances, stages, tables, which

HOW = r"""
After Heung-Suk Hwang, *A Vehicle Routing Model for Multi-Supply Centers Based on Lp-Distance*.
The distance between two places is $(|\Delta x|^p + |\Delta y|^p)^{1/p}$: a straight line for
$p = 2$, and a grid of streets for $p = 1$.

1. **Sectors.** Pairs of a depot and a customer are taken nearest first, while the stock lasts.
2. **Groups.** *Savings* joins the two routes that save most. *Hybrid clustering* begins at the
   farthest customer, and of the two nearest takes the one with the larger
   $L = t + \bar\mu / (\delta\,|\Delta\theta|)$. Here $t$ is the time from the depot, $\bar\mu$ the
   mean driving time, and $\Delta\theta$ the angle between the two customers as the depot sees it.
3. **Order.** *Random search* keeps the swaps that save. The *genetic algorithm* breeds tours by
   greedy crossover. *HDPA* inserts the stops in a random order, each where it adds least, and
   repeats that.

No stage can undo an earlier one. The **search** decides all three together.
"""

page = PlanningPage(
    "depots",
    examples=["depots-sites", "depots-46", "depots-madrid"],
    methods=["three-stage", "search", "savings"],
    made_up=stages.with_stock,
)
with page.controls, st.expander("The three stages"):
    options = stages.options()


def notice() -> None:
    aim_notices.depots(page.day)
    which.headline(page)


page.show(
    routes={"Stock": lambda: stages.stock_tab(page.run)},
    studies={
        "Which depots?": partial(which.tab, page),
        "Close or move": partial(changes.tab, page),
        "Joint search": partial(comparisons.joint_tab, page, options),
    },
    data={"Fit distances": partial(distances.tab, page.day)},
    paper=partial(tables.tab, page),
    first="Which depots?",
    notice=notice,
    overlay=stages.overlay,
    map_control=stages.choose_stage,
    options=options if page.method == "three-stage" else None,
    how=HOW,
)
