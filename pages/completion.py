"""The earliest last delivery, after Lee."""

from functools import partial

from vrpcore.examples.completion import in_a_hurry
from vrpcore.ui.app.planning_page import PlanningPage
from vrpcore.ui.papers.completion import aims, curves, setup, tables

HOW = r"""
After Lee, *Study on Vehicle Routing Problem with Minimum Delivery Completion Time*.

**The integer model.** $x_{ijks}$ is 1 when vehicle $k$ drives from $i$ to $j$ as the $s$-th leg
from the *end* of its route. The leg back to the depot has $s = 1$, so it is easy to leave out, and
since $s$ falls along a route there can be no loop that misses the depot. With the depot as place 0:

$$
\begin{aligned}
\min\ & T_1, \quad\text{where } T_k = \textstyle\sum_{i,j}\sum_{s \ge 2} d_{ij}\,x_{ijks}
  && (1)\\
& \textstyle\sum_i x_{i0k1} \le 1 && (2), (9)\ \text{one leg back}\\
& \textstyle\sum_{i,k,s} x_{ipks} = \sum_{j,k,s} x_{pjks} = 1 && (3), (4)\ \text{one visit each}\\
& \textstyle\sum_i x_{ipks} = \sum_j x_{pjk(s-1)} && (5)\ \text{count down}\\
& \textstyle\sum_{i,j,s} D_i\,x_{ijks} \le U && (6)\ \text{capacity}\\
& \textstyle\sum_{i,j} x_{ijks} \le 1,\quad \sum_{j,s} x_{0jks} \le 1
  && (7), (8)\ \text{one route}\\
& T_1 \ge T_k && (10)\ \text{vehicle 1 is the last}
\end{aligned}
$$

The second model, (16)–(26), minimises $\sum_k T_k$ instead. Unlike the paper, we let a vehicle stay
at home.

**The exact programme** finds the best route through every set of customers (Held and Karp), and
then the best way to share the sets among the vehicles. It takes up to 20 customers.

**The search** takes any size and proves nothing, but its plan comes with a time that no plan can
beat: someone has to reach the hardest customer, and the fleet has to share all the work.
"""

page = PlanningPage(
    "completion",
    examples=["completion-12", "completion-madrid"],
    methods=["search", "exact", "mip"],
    made_up=in_a_hurry,
    foremost=["open_routes"],
)
page.show(
    studies={
        "Three aims": partial(aims.tab, page),
        "Time against cost": partial(curves.trade_off_tab, page),
        "Fleet size": partial(curves.fleet_tab, page),
    },
    paper=tables.tab,
    first="Three aims",
    notice=partial(setup.offer_the_aim, page.day),
    how=HOW,
    below_how=partial(aims.lp_file, page),
)
