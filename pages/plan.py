"""Every rule at once."""

from functools import partial

from vrpcore.ui import cost_to_serve
from vrpcore.ui.answers.panel import share_linked
from vrpcore.ui.app.planning_page import PlanningPage
from vrpcore.ui.app.views import Views
from vrpcore.ui.risk import view as risk

HOW = r"""
The search takes a few strings of neighbouring stops out of the plan and puts each stop back where
it adds least. A worse plan is accepted now and then, less often as the time runs out: with
probability $e^{-\Delta / T}$ when it is worse by $\Delta$, at a temperature $T$ that falls. This is
string removal under simulated annealing (Christiaens and Vanden Berghe, 2020).

Serving more customers always comes before the aim. Solving again goes on from the plan shown.
Every plan is driven once more, rule by rule, before you see it. The search does not prove that no
better plan exists.
"""

examples = ["madrid", "madrid-returns", "village", "wholesaler", "couriers", "technicians"]
page = PlanningPage("plan", examples, foremost=["open_routes", "flexible_start"])
share_linked(page.day, cost_to_serve.BY_GROUP, cost_to_serve.BY_CUSTOMER)
studies: Views = {
    risk.TITLE: partial(risk.tab, page),
    cost_to_serve.TITLE: lambda: cost_to_serve.draw(page.day, page.seconds / 5),
}
page.show(studies=studies, how=HOW)
