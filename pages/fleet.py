"""Which vehicles to use, with a proved bound, after Choi, Lee and Park."""

from functools import partial

from vrpcore.examples.fleet import with_four_kinds
from vrpcore.ui.app.planning_page import PlanningPage
from vrpcore.ui.papers.fleet import mix, owning, singles, tables

HOW = r"""
After Eunjeong Choi, Taehan Lee and Sungsoo Park, *Integer Programming Approach to the Heterogeneous
Fleet Vehicle Routing Problem*. A plan is a choice of routes $r$, each with its kind of vehicle and
its cost $c_r$, that covers every customer $i$. Route $r$ visits customer $i$ $\gamma_{ir}$ times:

$$
\min \sum_r c_r x_r \quad\text{such that}\quad \sum_r \gamma_{ir}\,x_r \ge 1, \quad x_r \in \{0, 1\}
$$

1. **Allow fractions of routes.** That can only be cheaper, so its optimum is a bound.
2. **Generate columns.** There are too many routes to list. The linear programme over a few gives
   each customer a price $\pi_i$. For each kind, a dynamic programme over (customer, load) looks for
   routes with $c_r - \sum_i \pi_i \gamma_{ir} < 0$, never turning straight back to a customer. They
   join the programme, until there are none.
3. **Choose whole routes** from those found, by branch and bound.

That is all of **As in the paper**. **Ours** goes on from there.
The search adds its good routes. Routes may no longer loop among neighbours
(ng-routes), cuts ask for whole vehicles, and branching on the number of each kind, and then on
single legs, raises the bound until it meets the plan or the time is up.

Time windows and other rules that only forbid are kept by the plan and left out of the bound. It
still holds, but it is then further below the best possible plan.
"""

page = PlanningPage(
    "fleet",
    examples=["fleet-madrid", "fleet-two-depots", "fleet-two-weeks"],
    methods=["columns", "search"],
    made_up=with_four_kinds,
    foremost=["open_routes"],
)
with page.controls:
    options = mix.method_options(page.method)
page.show(
    studies={
        "The mix": lambda: mix.tab(page.day, page.picked),
        "How many to own": partial(owning.tab, page),
        "One kind only": partial(singles.tab, page),
        "The bound": lambda: mix.proof_tab(page.run),
    },
    paper=tables.tab,
    first="The mix",
    notice=partial(mix.verdict, page.day),
    options=options,
    how=HOW,
)
