"""The headline figures of a plan, with their change since the last one, and its warnings."""

from typing import Any

import streamlit as st

from vrpcore.display.escaping import in_markdown
from vrpcore.display.figures import figures_of
from vrpcore.display.messages import worded
from vrpcore.evaluation.waits import long_waits
from vrpcore.model.units import money_unit
from vrpcore.whatif.runs import Run
from vrpcore.whatif.verdict import earn_differently


def headline(run: Run, previous: Run | None = None) -> None:
    now, before = figures_of(run), figures_of(previous or run)
    aims = list(dict.fromkeys([run.scenario.objective, "distance", "latest_arrival", "cost"]))
    same_missed = len(run.schedule.missed) == len((previous or run).schedule.missed)
    given = [name for name in ("margin", "co2") if name in now]
    names = [aims[0], *given, *aims[1 : 3 - bool(given)], "vehicles", "served"]
    other_customers = previous is not None and earn_differently(previous, run)
    with st.grid(len(names), min_column_width=104, gap="xsmall", key="figures"):
        for name in names:
            delta = now[name].against(before.get(name, now[name]))
            better: Any = "normal" if name in ("served", "margin") else "inverse"
            # Skipping someone at a price is neither better nor worse, nor is doing more work.
            neutral = name == "served" and "skipped" in now and same_missed
            neutral |= other_customers and name != "margin"
            st.metric(
                now[name].label,
                _inert(run, name, now[name].text),
                (_inert(run, name, delta) or "no change") if previous else None,
                delta_color=better if delta and not neutral else "off",
                delta_arrow="auto" if delta else "off",
            )


def _inert(run: Run, name: str, text: str) -> str:
    """A metric is Markdown, and its arrow follows the sign at its very beginning."""
    unit = money_unit(run.scenario)
    return text.replace(unit, in_markdown(unit), 1) if unit and name in ("cost", "margin") else text


def waits(run: Run) -> None:
    if found := long_waits(run.scenario, run.schedule):
        st.warning(in_markdown(worded(found)), icon=":material/hourglass_top:")
