"""Runs side by side: the verdict, the inputs, the figures, the maps, and who moved."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Literal

import pandas as pd
import streamlit as st

from vrpcore.display.differences import differences
from vrpcore.display.escaping import in_markdown, shortened
from vrpcore.display.figures import figure_rows
from vrpcore.display.verdicts import UNMEASURED, judged, noise_text, same_routes
from vrpcore.io.contacts import names_of
from vrpcore.messages.formatting import clock, counted
from vrpcore.ui.compare import history, runs_table, trial
from vrpcore.ui.compare.comparison import aligned_runs, comparing, current_comparison
from vrpcore.ui.map import Overlay, side_by_side
from vrpcore.ui.plan import costs
from vrpcore.ui.plan.faults import broken_rules
from vrpcore.ui.state.visitor import change, visitor
from vrpcore.ui.state.workspace import Comparison, NamedRun
from vrpcore.ui.widgets.controls import inline, table, watched
from vrpcore.whatif.plan_differences import NOTICEABLE_MINUTES, Move, Service, moves
from vrpcore.whatif.runs import Run


def draw(seconds: float, busy: bool) -> None:
    comparison = current_comparison()
    _chooser(comparison)
    if len(comparison.runs) < 2:
        text = "Choose two runs or more, or ask a question above."
        st.info(text, icon=":material/compare_arrows:")
        side_by_side({each.name: each.run for each in comparison.runs}, height=380)
        return
    if comparison.worked:
        st.caption(
            "A worked example from saved plans: a morning in Madrid, and a fifth more to carry."
        )
    every, comparison = comparison, runs_table.draw(comparison)
    first, *others = comparison.runs
    runs = aligned_runs(comparison)
    _verdicts(comparison, every, seconds, busy)
    _take_over(comparison)
    for each in comparison.runs:
        broken_rules(each.run, f"“{shortened(each.name, 80)}”")
    moved = {each.name: moves(first.run.schedule, runs[each.name].schedule) for each in others}
    side_by_side(runs, {name: _overlay(found) for name, found in moved.items()}, height=380)
    abreast = len(runs) == 2
    left, right = st.columns(2, gap="medium") if abreast else (st.container(), st.container())
    with left:
        st.subheader("The figures", anchor=False)
        _by_run(runs, figure_rows(runs))
    with right:
        st.subheader("What changed in the inputs", anchor=False)
        if rows := differences([run.scenario for run in runs.values()]):
            _by_run(runs, rows)
        else:
            st.markdown("Nothing: these are plans for the same inputs.")
        st.subheader("What the cost is made of", anchor=False)
        costs.of_runs(runs, "cost-parts")
    _who_moved(first, runs, moved)


def _chooser(comparison: Comparison) -> None:
    known = {each.name: each for each in (*comparison.runs, *reversed(visitor().workspace.runs))}
    shown = [each.name for each in comparison.runs]
    # A new widget for each state, so that a late answer from the browser cannot undo a result.
    key = f"compared-{hash((*shown, None, *known))}"

    def chosen() -> None:
        names = st.session_state[key]
        # The noise holds for the runs that it was measured among, and for any few of them.
        noise = comparison.noise if {*names} <= {*shown} else None
        change("Compare", partial(comparing, runs=map(known.get, names), noise=noise))

    label = "Runs to compare, each against the first"
    watched(st.multiselect, label, list(known), shown, key=key, on_change=chosen, select_all=False)


def _verdicts(comparison: Comparison, every: Comparison, seconds: float, busy: bool) -> None:
    """Those of the runs that are looked at closely. The noise is measured on `every` run."""
    first, *others = comparison.runs
    one_aim = len({each.run.scenario.objective for each in comparison.runs}) == 1
    with st.container(gap="xsmall", key="verdicts"):
        for each in others:
            verdict, text = judged(first.run, each.run, comparison.noise)
            show, icon = st.info, "balance" if verdict.outcome.startswith("different") else "equal"
            if verdict.outcome in ("better", "worse") and not verdict.within_noise:
                better = verdict.outcome == "better"
                show, icon = (st.success, "thumb_up") if better else (st.warning, "thumb_down")
            name = in_markdown(shortened(each.name, 80))
            show(f"**{name}:** {in_markdown(text)}", icon=f":material/{icon}:")
        if comparison.noise:
            noise = noise_text(comparison.noise, first.run.scenario)
            st.caption(in_markdown(f"{noise} {comparison.note}"))
        elif one_aim and not all(same_routes(first.run, each.run) for each in others):
            with inline():
                st.caption(UNMEASURED)
                hint = "Solves each from the other's plan, and several times from scratch."
                check = partial(trial.check, every.runs, seconds)
                label = "Measure the noise"
                st.button(label, icon=":material/rule:", help=hint, disabled=busy, on_click=check)


def _take_over(comparison: Comparison) -> None:
    """No answer becomes the working plan unless its button is pressed."""
    day = visitor().day
    others = [each for each in comparison.runs if not day or each.run != day.run]
    if comparison.worked or not others:
        return
    with inline(gap="xsmall"):
        for number, each in enumerate(others):
            label = f"Use “{in_markdown(shortened(each.name, 40))}”"
            hint = "Make its data and plan the ones that you work with."
            history.reopen_button(label, each, hint, f"use-{number}")


def _overlay(found: list[Move]) -> Overlay:
    ringed = [move.customer for move in found if move.after and move.what != ("time",)]
    return Overlay(ringed=ringed, caption="Ringed: served by another vehicle." * bool(ringed))


def _who_moved(first: NamedRun, runs: dict[str, Run], moved: dict[str, list[Move]]) -> None:
    st.subheader("Who is served differently", anchor=False)
    name = next(iter(moved))
    if len(moved) > 1:
        name = st.selectbox("In the run", list(moved), filter_mode=None)
    found = moved[name]
    if not found:
        st.markdown("Nobody: every customer keeps their vehicle, depot and time.")
        return
    tally = Counter(what for move in found for what in move.what)
    words = {
        "no longer served": "no longer served",
        "now served": "newly served",
        "depot": "from another depot",
        "vehicle": "by another vehicle",
        "time": f"at another time (by {NOTICEABLE_MINUTES} min or more)",
    }
    parts = ", ".join(f"{tally[what]:,} {text}" for what, text in words.items() if tally[what])
    st.caption(
        f"{counted(len(found), 'customer')}: {parts}. Vehicles are named here after the one in "
        "the first run with which they share most stops."
    )
    names = names_of(first.run.scenario) | names_of(runs[name].scenario)
    _moves_table(found, names, any(len(run.scenario.depots) > 1 for run in (first.run, runs[name])))


def _moves_table(found: Sequence[Move], names: Mapping[str, str], several_depots: bool) -> None:
    def both(move: Move, text: Callable[[Service], str]) -> str:
        sides = [text(side) if side else "–" for side in (move.before, move.after)]
        return " → ".join(dict.fromkeys(sides))

    rows = [
        {
            "Customer": names[m.customer],
            "What moved": ", ".join(m.what),
            "Vehicle": both(m, lambda side: side.vehicle),
            **({"Depot": both(m, lambda side: side.depot)} if several_depots else {}),
            "Visit begins": both(m, lambda side: clock(side.time)),
            "Later by (min)": m.after.time - m.before.time if m.before and m.after else None,
        }
        for m in found
    ]
    table(rows, decimals=0, most=10)


def _by_run(runs: Mapping[str, Run], rows: Mapping[str, Sequence[str]]) -> None:
    frame = pd.DataFrame([[label, *cells] for label, cells in rows.items()])
    frame.columns = [f"column {number}" for number in frame.columns]
    headings = [" ", *(shortened(name, 34) or " " for name in runs)]
    columns = dict(zip(frame.columns, map(st.column_config.TextColumn, headings), strict=True))
    height: Literal["content", "auto"] = "content" if len(rows) <= 14 else "auto"
    st.dataframe(frame, hide_index=True, height=height, column_config=columns)
