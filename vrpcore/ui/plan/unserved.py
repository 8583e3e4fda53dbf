"""Who is left out of a plan, and why."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from html import escape

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from vrpcore.display.escaping import in_markdown
from vrpcore.display.messages import worded
from vrpcore.io.contacts import name_and_id
from vrpcore.messages.formatting import counted
from vrpcore.model import Customer
from vrpcore.model.units import money_text
from vrpcore.whatif.runs import Run

_MOST_SPELT_OUT = 3
_MOST_LETTERS = 450


def unserved(
    run: Run, below: DeltaGenerator | None = None, remedies: Callable[[], None] = lambda: None
) -> None:
    """A warning for those who had to be served; a note for those skipped at their price.

    Many names or long reasons go into `below`, or right after.
    """
    notices, below = st.container(), below or st.container()
    schedule = run.schedule
    if missed := schedule.missed:
        title = f"{counted(len(missed), 'customer')} not served"
        notices.warning(
            _notice(title, _by_reason(run, missed), below), icon=":material/wrong_location:"
        )
        with notices.container(horizontal=True, gap="xsmall"):
            remedies()
    if skipped := schedule.skipped:
        price = money_text(run.scenario, schedule.skip_cost)
        title = f"{counted(len(skipped), 'customer')} skipped, at a price of {price}"
        notices.info(_notice(title, _by_reason(run, skipped), below), icon=":material/move_up:")


def _by_reason(run: Run, customers: Sequence[Customer]) -> dict[str, list[str]]:
    reasons = {entry.customer: entry.reason for entry in run.plan.unserved}
    names = defaultdict(list)
    for customer in customers:
        names[worded(reasons.get(customer.id, ""))].append(name_and_id(customer))
    return names


def _notice(title: str, reasons: dict[str, list[str]], below: DeltaGenerator) -> str:
    lines = [f"{', '.join(names)}: {reason}" for reason, names in reasons.items()]
    if sum(map(len, reasons.values())) > _MOST_SPELT_OUT or len("".join(lines)) > _MOST_LETTERS:
        reason, names = max(reasons.items(), key=lambda item: len(item[1]))
        lines = [f"For {len(names):,} of them: {reason}"] * (len(names) > 1)
        lines.append("The list below says who, and why.")
        # A data frame would cut a long reason off, and `st.table` is slow with thousands of rows.
        rows = "".join(
            f"<tr><th scope='row'>{escape(', '.join(names))}</th><td>{escape(reason)}</td></tr>"
            for reason, names in reasons.items()
        )
        table = f"<table><caption>{escape(title)}</caption>{rows}</table>"
        below.html(f"<div class='reasons' tabindex='0'>{table}</div>")
    return "  \n".join([f"**{in_markdown(title)}**", *map(in_markdown, lines)])
