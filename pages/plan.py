"""Every rule at once."""

import streamlit as st

from vrpcore.ui import rules
from vrpcore.ui.workbench import Workbench

HOW = r"""
The search takes a few strings of neighbouring stops out of the plan and puts each stop back where
it adds least. A worse plan is accepted now and then, less often as the time runs out: with
probability $e^{-\Delta / T}$ when it is worse by $\Delta$, at a temperature $T$ that falls. This is
string removal under simulated annealing (Christiaens and Vanden Berghe, 2020).

Serving more customers always comes before the aim. Solving again goes on from the plan shown.
Every plan is driven once more, rule by rule, before you see it. The search does not prove that no
better plan exists.
"""

bench = Workbench("plan", examples=["madrid", "madrid-returns", "village"])
with bench.rules:
    rules.objective(bench.desk)
    rules.fleet(bench.desk)
    rules.open_routes(bench.desk)
    rules.flexible_start(bench.desk)
    with st.expander("Pick-ups"):
        rules.split_visits(bench.desk)
        rules.reshuffle(bench.desk)
    with st.expander("Travel"):
        rules.travel(bench.desk)
        rules.traffic(bench.desk)
bench.show(how=HOW)
