"""The Share button and its dialog. Nothing is packed or stored until it is pressed."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from urllib.parse import urlencode, urlsplit

import streamlit as st

from vrpcore.display.escaping import file_stem, in_markdown
from vrpcore.display.messages import worded
from vrpcore.io.links import MAX_LINK_LENGTH, Entry, Link, StoreError, make_link, page_address
from vrpcore.io.links.privacy import has_revenue, revenue_details, without_details, without_revenue
from vrpcore.messages.formatting import listed
from vrpcore.ui.sharing import report
from vrpcore.ui.sharing.contents import (
    BOUND,
    Contents,
    page_contents,
    store,
    with_answers,
)
from vrpcore.ui.state.visitor import visitor
from vrpcore.ui.widgets.controls import download
from vrpcore.whatif.demos import PLAN

_KINDS = {
    "demo": "**A demo link.** It names a built-in example and its settings. Nothing is stored, "
    "and it opens on any installation of Route Lab.",
    "inline": "**A self-contained link.** The data and the plan are inside it. Nothing is stored, "
    "and it opens on any installation of Route Lab.",
    "stored": "**A stored link.** This is too large to travel inside a link, so it has been saved "
    "on this server. The link opens here alone.",
}
_LOCAL = ("localhost", "127.0.0.1", "::1")
_LOCAL_ONLY = (
    "This link names your own computer. To a colleague who does not run Route Lab, "
    "send the report below."
)


def button() -> None:
    if st.button("Share", key="share", icon=":material/share:"):
        _dialog()


@st.dialog("Share this page", width="medium")
def _dialog() -> None:
    contents, base = with_answers(page_contents()), _base()
    if not contents.entries:
        st.code(_link(contents, base).url, language=None)
        st.markdown("This is the address of the Start page. It holds none of your data.")
        return
    if urlsplit(base).hostname in _LOCAL:
        st.info(_LOCAL_ONLY, icon=":material/computer:")
    _show_link(_as_ticked(contents), base)
    st.markdown("**Or send the answer as a file**, which opens without Route Lab.")
    report.controls("share-report")


def _show_link(contents: Contents, base: str) -> None:
    try:
        with st.spinner("Making the link…"):
            link = _link(contents, base)
    except StoreError as error:
        advice = "Send the files instead: uploading the scenario and then the plan opens them."
        st.error(f"{in_markdown(worded(*error.messages))}  \n{advice}", icon=":material/link_off:")
        _files(contents.entries)
        return
    st.code(link.url, language=None)
    st.markdown(_KINDS[link.kind])
    st.warning("Whoever has this link can see the customers.", icon=":material/visibility:")


def _as_ticked(contents: Contents) -> Contents:
    """Revenue is private, and a list's other columns may hold phone numbers or door codes."""
    entries = contents.entries
    if contents.demo is not None and contents.whole:
        return contents
    tick = partial(st.checkbox, persist_state="session")
    if has_revenue(entries) and not tick("Include the revenue", key="share-revenue"):
        st.caption("Without it, the reader sees no margin, and no verdict that rests on one.")
        entries = without_revenue(entries)
    told = revenue_details(entries)
    details = (c.details or () for entry in entries for c in entry.scenario.customers)
    if names := dict.fromkeys(name for own in details for name in own if name not in told):
        label = in_markdown(f"Include the list's other columns: {listed(names)}")
        if not tick(label, True, key="share-details"):
            entries = without_details(entries)
    return replace(contents, entries=entries)


def _link(contents: Contents, base: str) -> Link:
    page = "" if visitor().page == "start" else visitor().page
    widgets = {n: st.query_params.get_all(n) for n in st.query_params if n.startswith(BOUND)}
    controls: dict[str, str | list[str]] = {**contents.effort, **widgets}
    if contents.demo is not None and contents.whole:
        demo = dict(contents.demo)
        last = {PLAN: demo.pop(PLAN)} if PLAN in demo else {}
        query = urlencode({**demo, **controls, **last}, doseq=True, safe="*")
        url = page_address(base, page) + f"?{query}" * bool(query)
        if len(url) <= MAX_LINK_LENGTH:
            return Link(url, "demo")
    return make_link(base, page, contents.entries, store(), controls)


def _base() -> str:
    """Where the visitor's browser finds the dashboard, behind a proxy too."""
    url = st.context.url or "http://localhost:8501"
    return url.rstrip("/").removesuffix(f"/{visitor().page}")


def _files(entries: Sequence[Entry]) -> None:
    for number, entry in enumerate(entries, 1):
        stem = file_stem(entry.name or entry.scenario.name)
        which = f" {number}" * (len(entries) > 1)
        files = [(f"Scenario file{which}", entry.scenario.to_json, f"{stem}.json")]
        if entry.plan:
            files.append((f"Plan file{which}", entry.plan.to_json, f"{stem}-plan.json"))
        with st.container(horizontal=True):
            for label, content, name in files:
                download(label, content, name, "application/json", key=f"share-{label}")
