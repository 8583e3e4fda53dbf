"""Buttons that try what would help those who are left out."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from numbers import Real

import streamlit as st

from vrpcore.display.escaping import in_markdown, shortened
from vrpcore.display.messages import worded
from vrpcore.evaluation.remedy import Remedy
from vrpcore.io.contacts import names_of
from vrpcore.messages.formatting import listed
from vrpcore.model import Scenario
from vrpcore.ui.editing import editors
from vrpcore.ui.sidebar.further_rules import RELOAD_MINUTES
from vrpcore.ui.state import solving
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import change_scenario, visitor

_MOST = 3


def buttons(day: Day, can_solve: bool) -> None:
    """Those that would help most customers. A remedy suits only the scenario of its plan."""
    if day.run is None or day.out_of_date or solving.job_of(day):
        return
    for number, (label, remedies) in enumerate(_commonest(day.run.remedies)):
        names = names_of(day.scenario)
        whom = in_markdown(listed([names[each] for each in remedies], most=3, quote=""))
        label += f" of {RELOAD_MINUTES} min" * bool(_first_reloads(day.scenario, remedies.values()))
        if st.button(
            f"Try: {in_markdown(shortened(label, 60))}",
            key=f"remedy-{number}",
            icon=":material/lightbulb:",
            help=f"For {whom}. It changes the data and solves again, and can be undone.",
            disabled=not can_solve,
            on_click=_try,
            args=(day, label, list(remedies.values())),
        ):
            st.rerun()


def _commonest(remedies: Mapping[str, Remedy]) -> list[tuple[str, dict[str, Remedy]]]:
    """By their label, with their customers. Of several figures for one limit, the highest."""

    def limit(remedy: Remedy) -> tuple[str, ...]:
        return remedy.table, remedy.field, *remedy.values

    highest: dict[tuple[str, ...], Remedy] = {}
    figures = (r for r in remedies.values() if all(isinstance(v, Real) for v in r.values.values()))
    for remedy in sorted(figures, key=lambda remedy: list(remedy.values.values())):
        highest[limit(remedy)] = remedy
    by_label: dict[str, dict[str, Remedy]] = defaultdict(dict)
    for customer, own in remedies.items():
        remedy = highest.get(limit(own), own)
        by_label[worded(remedy.label)][customer] = remedy
    return sorted(by_label.items(), key=lambda item: -len(item[1]))[:_MOST]


def _first_reloads(scenario: Scenario, remedies: Iterable[Remedy]) -> list[str]:
    """The kinds that these would let reload, and that have no time for it yet."""
    named = {name for r in remedies if r.field == "max_reloads" for name in r.values}
    kinds = (kind for kind in scenario.vehicles if kind.id in named)
    return [kind.id for kind in kinds if not kind.max_reloads and not kind.reload_time]


def _try(day: Day, label: str, remedies: list[Remedy]) -> None:
    def with_all(scenario: Scenario) -> Scenario:
        # Those with one label set the same field, each for its own records.
        values = {name: value for remedy in remedies for name, value in remedy.values.items()}
        changed = remedies[0]._replace(values=values).apply(scenario)
        if not (kinds := _first_reloads(scenario, remedies)):
            return changed
        minutes = dict.fromkeys(kinds, RELOAD_MINUTES)
        return remedies[0]._replace(field="reload_time", values=minutes).apply(changed)

    editors.take_edits(new_page=False)
    now = visitor().workspace.current(day)
    if now and now.scenario == day.scenario:  # A second click must not apply it twice.
        change_scenario(day, label, with_all)
        solving.request_as_part_of_last_step(day)
