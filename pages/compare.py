"""What if: ready questions, runs side by side, and sweeps."""

import streamlit as st

from vrpcore.ui import cost_to_serve
from vrpcore.ui.answers.panel import share_linked
from vrpcore.ui.app import notices, shell, toolbar
from vrpcore.ui.compare import history, questions, sweeps, trial, view
from vrpcore.ui.server.settings import settings
from vrpcore.ui.sharing import dialog, report
from vrpcore.ui.sidebar import data_source, roads
from vrpcore.ui.widgets.controls import inline, linked

HOW = """
A search does not find the same plan every time, and that noise can be larger than the effect of
the change that you ask about. Three things keep it out of the answer.

- **Each solve starts from its neighbour's plan**, repaired where it breaks a rule. Half of a
  point's time is spent on the way out and half on the way back, so that no point looks better
  only because it came later.
- **Every plan is offered to every other point**, and taken wherever it keeps the rules and is
  better. So one more vehicle, more room or a wider window never gives a worse answer. Serving more
  customers counts first, and then the aim.
- **The noise is measured** by solving the same inputs four times from scratch with different
  seeds. A difference that is no larger than the gap among the best three is called out as such.

Last visits are compared by the clock, since closing a depot can move the start of the day.
"""
SECONDS = (0.5, 1, 2, 5, 10, 30, 60)

shell.enter("compare")

with st.sidebar:
    day = data_source.choose(
        ["madrid", "madrid-returns", "village", "wholesaler", "couriers", "technicians"],
        lambda made: made,
    )
    roads.choice(day)
    most = settings().max_seconds
    times = sorted({min(choice, most) for choice in SECONDS})
    label, default = "Time for each solve", min(1, most)
    seconds = st.select_slider(label, times, default, "{:g} s".format, **linked("seconds"))
    history.draw()

share_linked(day, cost_to_serve.BY_GROUP, cost_to_serve.BY_CUSTOMER, sweeps.TOPIC)
with inline(key="scenario"):
    toolbar.title(day)
    dialog.button()
    report.button("report")
with st.container():
    notices.draw(day)

asked, swept, served, explained = st.tabs(
    ["What if…", "Sweep", cost_to_serve.TITLE, "How it works"],
    key="tab-compare",
    on_change="rerun",
    bind="query-params",
)
if asked.open:
    with asked:
        with st.container():
            questions.questions(day, seconds)
            busy = trial.under_way()
        view.draw(seconds, busy)
if swept.open:
    with swept:
        sweeps.draw(day, seconds)
if served.open:
    with served:
        cost_to_serve.draw(day, seconds)
if explained.open:
    explained.markdown(HOW)
