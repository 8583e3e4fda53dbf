"""Who is left out of a plan, and why."""

from collections.abc import Callable, Sequence
from html import escape

import streamlit as st

from vrpcore.display.escaping import in_markdown
from vrpcore.display.messages import worded
from vrpcore.messages.formatting import counted
from vrpcore.model import Customer
from vrpcore.model.units import money_text
from vrpcore.ui.widgets.controls import inline
from vrpcore.whatif.runs import Run

_MOST_SPELT_OUT = 3


def unserved(run: Run, beside: Callable[[], None] = lambda: None) -> None:
    """A warning for those who had to be served; a note for those skipped at their price."""
    schedule = run.schedule
    if missed := _reasons(run, schedule.missed):
        title = f"{counted(len(missed), 'customer')} not served"
        with inline(key="unserved"):
            st.warning(_notice(title, missed), icon=":material/wrong_location:")
            beside()
        _long_list(missed)
    if skipped := _reasons(run, schedule.skipped):
        price = money_text(run.scenario, schedule.skip_cost)
        title = f"{counted(len(skipped), 'customer')} skipped, at a price of {price}"
        st.info(_notice(title, skipped), icon=":material/move_up:")
        _long_list(skipped)


def _reasons(run: Run, customers: Sequence[Customer]) -> dict[str, str]:
    reasons = {entry.customer: entry.reason for entry in run.plan.unserved}
    return {customer.id: worded(reasons.get(customer.id, "")) for customer in customers}


def _notice(title: str, reasons: dict[str, str]) -> str:
    lines = [f"**{in_markdown(title)}**"]
    if len(reasons) <= _MOST_SPELT_OUT:
        lines += [in_markdown(f"{name}: {reason}") for name, reason in reasons.items()]
    return "  \n".join(lines)


def _long_list(reasons: dict[str, str]) -> None:
    if len(reasons) > _MOST_SPELT_OUT:
        # A data frame would cut a long reason off, and `st.table` is slow with thousands of rows.
        rows = "".join(
            f"<tr><th scope='row'>{escape(name)}</th><td>{escape(reason)}</td></tr>"
            for name, reason in reasons.items()
        )
        st.html(f"<div class='reasons' tabindex='0'><table>{rows}</table></div>")
