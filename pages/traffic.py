"""Speeds that depend on the hour and the direction, after Moon and Park."""

from functools import partial

from vrpcore.examples.traffic_presets import PRESETS
from vrpcore.ui.app.planning_page import PlanningPage
from vrpcore.ui.papers import aim_notices, paper
from vrpcore.ui.papers.traffic import comparisons, sweeps, tables, views

HOW = r"""
After Geeju Moon and Sungmee Park, *An Efficient Vehicle Routing Heuristic for Various and
Unsymmetric Forward and Backward Vehicle Moving Speed*. A vehicle changes speed in mid-leg when a
period ends, so leaving later never means arriving earlier.

- **Zones** plans one vehicle. It reduces the speeds to four periods and cuts the stops into ten
  zones. Each period takes the zones that would lose most by being left to the next. The first
  chooses first, by the speeds out; then the last, by the speeds back. The zones are joined into
  a round. The *plain* method improves it by 2-opt and or-opt within and between neighbouring
  zones. Ours improves the whole round.
- **Zones, symmetric** does the same in the order of the clock, on speeds averaged over both ways.
- **Exact** finds the quickest way through every subset of the stops, and so proves the best
  round of a small day.
- **The search** covers fleets, windows and every other rule as well.

The paper has no rival to compare with, so it draws $n = (2\sigma / 0.01\mu)^2$ random routes,
with $\mu$ and $\sigma$ from a pilot of 50, and reports $Z = (t - \mu) / \sigma$ for a plan that
takes $t$ minutes.
"""

page = PlanningPage(
    "traffic",
    examples=["rush-hour-40", "rush-hour-12", "rush-hour-90"],
    methods=["search", "zones", "zones-symmetric", "exact"],
    made_up=lambda day: day.replace(objective="duration", traffic=PRESETS["Both peaks"]),
    foremost=["traffic", "flexible_start"],
)
options = None
if page.method.startswith("zones"):
    with page.controls:
        options = paper.choose_variant("the last step improves the whole round, across all zones.")
studies = {
    "Ignoring traffic": comparisons.plans_tab,
    "When to leave": sweeps.departure_tab,
    "More vehicles": sweeps.fleet_tab,
}
page.show(
    studies={title: partial(views.if_traffic, tab, page) for title, tab in studies.items()},
    data={"Speeds": partial(views.if_traffic, views.speeds_tab, page)},
    paper=partial(tables.tab, page),
    first="Speeds",
    options=options,
    overlay=views.overlay,
    map_control=views.choose_view,
    notice=partial(aim_notices.traffic, page.day),
    how=HOW,
)
