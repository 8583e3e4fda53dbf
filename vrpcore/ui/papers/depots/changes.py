"""Closing a depot or moving stock, and what that costs."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from vrpcore.display.escaping import in_markdown
from vrpcore.display.messages import worded
from vrpcore.display.wording import objective_text
from vrpcore.messages.formatting import counted
from vrpcore.model import InputError, Scenario
from vrpcore.model.units import load_text, load_unit, titled
from vrpcore.ui.answers.recording import say
from vrpcore.ui.app.planning_page import PlanningPage
from vrpcore.ui.papers import studies
from vrpcore.ui.papers.depots.comparisons import two_plans
from vrpcore.ui.papers.studies import Runs
from vrpcore.ui.state.visitor import change_scenario
from vrpcore.ui.widgets.controls import linked
from vrpcore.whatif.runs import Run
from vrpcore.whatif.transforms import with_stock_moved, without_depot


def tab(page: PlanningPage) -> None:
    scenario, seconds = page.scenario, page.seconds
    if len(scenario.depots) < 2:
        st.info("This takes two depots or more. Add one under Data › Depots.")
        return
    try:
        label, edit = _choose(scenario, page.day.key)
        changed = edit(scenario)
    except InputError as error:
        st.error(in_markdown(worded(*error.messages)))
        return
    sides = {"As it is": scenario, label: changed}
    work = partial(studies.sweep, scenarios=sides, seconds=seconds, keep=True)
    st.markdown(f"The search plans the day before and after the change, for {seconds:g} s each.")
    page.experiment(
        "change", "Closing a depot, or moving stock", "Price the change", work, _draw, changed
    )
    adopt = partial(change_scenario, page.day, label, edit)
    st.button("Make this change in the scenario", on_click=adopt)


def _choose(scenario: Scenario, key: str) -> tuple[str, Callable[[Scenario], Scenario]]:
    names = [depot.id for depot in scenario.depots]
    grid = st.grid(4, min_column_width=150)
    action = grid.selectbox("Change", ["Close a depot", "Move stock"], **linked("change"))
    closing = action == "Close a depot"
    origin = grid.selectbox("Depot to close" if closing else "From", names, key=f"origin-{key}")
    others = [name for name in names if name != origin]
    if closing:
        label, key = "Its stock goes to", f"stock-to-{key}-{origin}"
        target = grid.selectbox(label, [*others, ""], format_func=lambda n: n or "Nowhere", key=key)
        return f"{origin} closed", partial(without_depot, name=origin, stock_to=target or None)
    target = grid.selectbox("To", others, key=f"target-{key}-{origin}")
    held = scenario.depots[names.index(origin)].stock
    if held is None:
        raise InputError(f"{origin} has no limit on its stock. Set one under Data › Depots.")
    quantity = grid.number_input(
        titled("How much", in_markdown(load_unit(scenario))),
        0.0,
        value=float(round(held / 5)),
        format="%g",
        key=f"moved-{key}-{origin}",
    )
    label = f"{load_text(scenario, quantity)} moved from {origin} to {target}"
    return label, partial(with_stock_moved, origin=origin, target=target, quantity=quantity)


def _draw(runs: Runs) -> None:
    say(f"**{in_markdown(_verdict(*runs.values()))}**")
    two_plans(runs)


def _verdict(before: Run, after: Run) -> str:
    old, new = before.schedule, after.schedule
    if missed := len(new.missed) - len(old.missed):
        fate = "can no longer be served" if missed > 0 else "more can be served"
        return f"{counted(abs(missed), 'customer')} {fate}."
    share = studies.percent_above(new.objective, old.objective)
    if abs(share) < 0.05:
        return "The change makes no difference."
    was, now = (objective_text(before.scenario, s.objective) for s in (old, new))
    return f"The change {'costs' if share > 0 else 'saves'} {abs(share):.1f}%: from {was} to {now}."
