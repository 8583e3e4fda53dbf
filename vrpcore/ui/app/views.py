"""The tabs below the map: the same few on every planning page, each with its views.

The address names the open view as `tab-PAGE`, whichever tab that view stands in.
"""

from collections.abc import Callable, Mapping

import streamlit as st

from vrpcore.ui.widgets.controls import bound

Views = Mapping[str, Callable[[], None]]

ROUTES, STUDIES, DATA, HOW, PAPER = "Routes", "Studies", "Data", "How it works", "The paper"
_RENAMED = {
    "The paper's comparisons": PAPER,
    "The paper's experiment": PAPER,
    "Depot positions": PAPER,
    "Convergence": HOW,
}
"""The views that links of earlier versions name, and where they are now."""


def open_view(page: str, name: str) -> None:
    """Have the page show this view, in whichever tab it stands."""
    st.session_state[_key(page)] = name


def read_address(page: str) -> None:
    """Only on arriving: later, the browser's address may lag behind its clicks."""
    if name := st.query_params.get("page-schedule") or st.query_params.get(_key(page)):
        open_view(page, _RENAMED.get(name, name))


def draw(page: str, tabs: Mapping[str, Views], first: str) -> None:
    """Only the open view is called. `first` is open until the visitor chooses."""
    state, tabs_key = st.session_state, f"tabs-{page}"
    tab_of = {name: tab for tab, views in tabs.items() for name in views}
    name = state.get(_key(page))
    name = name if name in tab_of else first
    tab = tab_of[name]
    last_in = state.setdefault(f"last-views-{page}", {})
    last_in[tab] = name
    state["views"] = tab_of

    def open_tab() -> None:
        chosen = state[tabs_key]
        if chosen in tabs:
            last = last_in.get(chosen)
            open_view(page, last if last in tabs[chosen] else next(iter(tabs[chosen])))

    if state.get(tabs_key) != tab:
        state[tabs_key] = tab
    titles = [title for title, views in tabs.items() if views]
    with st.tabs(titles, key=tabs_key, on_change=open_tab)[titles.index(tab)]:
        if len(tabs[tab]) > 1:
            bound(
                st.segmented_control,
                tab,
                f"view-{tab}",
                name,
                lambda chosen: open_view(page, chosen),
                options=list(tabs[tab]),
                required=True,
                label_visibility="collapsed",
            )
        tabs[tab][name]()
    if name == first:
        st.query_params.pop(_key(page), None)
    elif st.query_params.get(_key(page)) != name:
        st.query_params[_key(page)] = name


def _key(page: str) -> str:
    return f"tab-{page}"
