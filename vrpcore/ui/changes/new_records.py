"""The controls for adding customers, vehicles or depots, from a file or by hand."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from vrpcore.display.columns import columns_of
from vrpcore.display.escaping import in_markdown
from vrpcore.display.in_view import InView
from vrpcore.display.messages import worded
from vrpcore.model import InputError, Scenario
from vrpcore.model.units import titled
from vrpcore.ui.changes.menu import menu
from vrpcore.ui.changes.row import Row, text_of
from vrpcore.ui.server.settings import settings
from vrpcore.ui.upload.adding import addition_of
from vrpcore.ui.widgets.controls import bound, inline, watched
from vrpcore.whatif.additions import LIKE
from vrpcore.whatif.paths import Path

Store = Callable[[Callable[[Row], Row]], None]

_POSITION = ("lat", "lon", "x", "y")
_BY_HAND = {
    "customers": (*_POSITION, "delivery", "pickup", "service", "earliest", "latest", "revenue"),
    "vehicles": ("count", "capacity", "max_distance", "fixed_cost", "distance_cost", "co2"),
    "depots": (*_POSITION, "open", "close", "stock", "fixed_cost"),
}
_HINTS = {
    "vehicles": "All else is as for the kind that it is like. An empty limit is no limit.",
    "depots": "A new depot needs vehicles: add or move some in another change.",
}


def begun(scenario: Scenario, table: str) -> Row:
    like = {LIKE: scenario.vehicles[0].id} if table == "vehicles" else {}
    return Row(Path(table, adds=True), record=like)


def draw(scenario: Scenario, row: Row, store: Store) -> None:
    table = row.path.table
    if row.file:
        with inline():
            st.markdown(f":material/description: {in_markdown(row.file[0])}")
            forget = partial(store, partial(replace, file=None))
            st.button("Choose another", f"{row.key}-forget", type="tertiary", on_click=forget)
        for remark in row.file[1].remarks:
            st.warning(in_markdown(worded(remark, advise=False)))
        return
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        _by_hand(scenario, row, store)
    if table in _HINTS:
        st.caption(_HINTS[table])
    watched(
        st.file_uploader,
        f"Or a file of {table}",
        key=f"{row.key}-file",
        on_change=partial(_read, scenario, row, store),
        max_upload_size=settings().list_mb,
    )
    if row.problem:
        st.error(in_markdown(row.problem), icon=":material/error:")


def _by_hand(scenario: Scenario, row: Row, store: Store) -> None:
    table, kinds = row.path.table, {kind.id: kind for kind in scenario.vehicles}

    def control(name: str, label: str, usual: str = "", options: list[str] | None = None) -> None:
        def entered(text: str) -> None:
            store(lambda now: replace(now, record={**now.record, name: text}))

        value, key = row.record.get(name, usual), f"{row.key}-new-{name}"
        if options:
            menu(label, key, value, entered, options, 150)
        else:
            width = 150 if name == "id" else 135
            bound(st.text_input, label, key, value, entered, width=width)

    control("id", "Name")
    like = kinds.get(row.record.get(LIKE, ""))
    if table == "vehicles":
        control(LIKE, "Like", options=list(kinds))
    if like and len(scenario.depots) > 1:
        control("depot", "Depot", like.depot, [depot.id for depot in scenario.depots])
    shown = InView(("revenue", "co2", "max_distance", "depot_cost"))
    known = {column.key: column for column in columns_of(scenario, table, shown)}
    for name in (name for name in _BY_HAND[table] if name in known):
        usual = text_of(Path(table, field=name), getattr(like, name, None))
        control(name, titled(known[name].about.label, in_markdown(known[name].unit)), usual)


def _read(scenario: Scenario, row: Row, store: Store) -> None:
    if not (file := st.session_state[f"{row.key}-file"]):
        store(partial(replace, problem=""))
        return
    try:
        found = addition_of(scenario, row.path.table, file.name, file.getvalue())
        store(partial(replace, file=(file.name, found), problem=""))
    except InputError as error:
        store(partial(replace, problem=worded(*error.messages)))
