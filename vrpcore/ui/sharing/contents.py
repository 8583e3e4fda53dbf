"""What the open page would put into a link."""

from dataclasses import asdict, dataclass, field, replace

import streamlit as st

from vrpcore.examples import EXAMPLES
from vrpcore.io.links import Entry, Store
from vrpcore.ui.compare.comparison import current_comparison
from vrpcore.ui.server.settings import settings
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import visitor
from vrpcore.whatif.demos import demo_query

BOUND = ("page-", "tab-")
"""The prefixes of the keys of widgets that keep their value in the address."""


@dataclass(frozen=True)
class Contents:
    entries: list[Entry] = field(default_factory=list)
    demo: dict[str, str] | None = None
    """The readable query, if the scenario is an example with changes that one can hold."""
    whole: bool = True
    """Whether the readable query also gives the plan that is shown."""
    effort: dict[str, str] = field(default_factory=dict)


def page_contents() -> Contents:
    day, page = visitor().day, visitor().page
    if page == "start" or day is None:
        return Contents(demo={})
    contents = _cached_contents(day)
    if page != "compare" or (comparison := current_comparison()).worked or not comparison.runs:
        return contents
    entries = [
        Entry(named.run.scenario, named.run.plan, named.name, question=named.question)
        for named in comparison.runs
    ]
    entries[0] = replace(entries[0], noise=asdict(comparison.noise) if comparison.noise else None)
    return replace(contents, entries=entries, whole=False)


def with_answers(contents: Contents) -> Contents:
    """With the page's answers, on the entry that they hold for. A demo link cannot carry them."""
    guest, day, entries = visitor(), visitor().day, list(contents.entries)
    if not day or not entries:
        return contents
    linked = day.linked.answers if day.linked and day.linked.scenario == day.scenario else {}
    # A link's studies are passed on even if their views have not been opened.
    answers = {n: data for n, data in linked.items() if n.startswith(f"{guest.page}-")}
    answers |= {n: each.packed() for n, each in guest.current_answers().items() if each.packed}
    own = _cached_contents(day).entries[-1]
    same = [n for n, e in enumerate(entries) if (e.scenario, e.plan) == (own.scenario, own.plan)]
    if not answers:
        return contents
    if not same:
        entries.append(own)
    home = same[0] if same else -1
    entries[home] = replace(entries[home], answers=answers)
    return replace(contents, entries=entries, whole=False)


def store() -> Store:
    return replace(Store.from_environment(), folder=settings().data)


def _cached_contents(day: Day) -> Contents:
    """Worked out again only when the day has changed, since every drawing of a page asks."""
    state = day.source, day.scenario, day.run, day.method, day.seconds
    if st.session_state.get("link-contents", [None])[0] != state:
        st.session_state["link-contents"] = state, _day_contents(day)
    contents: Contents = st.session_state["link-contents"][1]
    return contents


def _day_contents(day: Day) -> Contents:
    run, stale = day.run, day.out_of_date
    entries = [Entry(run.scenario, run.plan)] if run else []
    entries += [Entry(day.scenario)] * (stale or not run)
    effort = {"method": day.method} if day.method else {}
    if day.seconds != Day.seconds:
        effort["seconds"] = f"{day.seconds:g}"
    key = day.source if day.source in EXAMPLES else None
    own_plan = run.plan if run and run.origin != "saved" else None
    demo = demo_query(key, day.scenario, None if stale else own_plan) if key else None
    return Contents(entries, demo, not (stale and own_plan), effort)
