"""Delivery and pick-up, after Chung and Park."""

from functools import partial

from vrpcore.ui.app.planning_page import PlanningPage
from vrpcore.ui.papers import aim_notices
from vrpcore.ui.papers.pickup import comparisons, controls, tables, views

HOW = r"""
After Eun-Yong Chung and Yang-Byung Park, *A Genetic Algorithm for Vehicle Routing Problems with
Mixed Delivery and Pick-up*. Windows are hard, and the aim is the least total time.

Goods that are picked up get in the way of those still to be delivered. With $z$ of deliveries
aboard, picking up $P$ into a vehicle of capacity $C$ takes a further $\alpha z P / C$ minutes.
$\alpha$ is the reshuffling factor. Coming back later for the pick-up avoids that, at the price of
a second visit.

- **The genetic algorithm** starts from randomised savings. It grafts part of one plan onto
  another, merges routes, mutates, and improves the best tenth by 2-opt and or-opt.
- **Dethloff** fills one route at a time by cheapest insertion, favouring remote customers and
  places that leave room in the vehicle.
- **Wade and Salhi** grow all routes at once, and allow a pick-up only after a share of the
  route's deliveries. Both rivals come *plain*, or with our improvements.
- **The integer model** proves the best plan for about ten jobs. A customer with a delivery and a
  pick-up is two jobs.
- **The search** is the one on the Plan page, and covers every rule.
"""

page = PlanningPage(
    "pickup",
    examples=["pickup-7", "pickup-chl", "pickup-rfs"],
    methods=["search", "gamp", "dethloff", "wade-salhi", "mip"],
    made_up=lambda day: day.replace(objective="duration", reshuffle=0.1, split_visits=True),
    foremost=["split_visits", "reshuffle"],
)
with page.controls:
    options = controls.method_options(page.method)
    controls.generator()


def convergence() -> None:
    if page.run:
        views.convergence(page.run, "convergence")


page.show(
    routes={"Aboard": lambda: views.aboard_tab(page.run, page.picked)},
    studies={
        "What the rules cost": partial(comparisons.rules_tab, page),
        "Heuristics": partial(comparisons.heuristics_tab, page, options),
    },
    paper=tables.tab,
    first="Aboard",
    below_how=convergence,
    overlay=views.overlay,
    options=options.get(page.method),
    notice=partial(aim_notices.pickup, page.day),
    how=HOW,
)
