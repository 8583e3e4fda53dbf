"""What surrounds every page: the navigation, the style and the page's heading."""

from contextvars import ContextVar
from pathlib import Path

import streamlit as st

from vrpcore.display.escaping import in_markdown
from vrpcore.display.messages import worded
from vrpcore.model import InputError
from vrpcore.ui.app import viewport, views
from vrpcore.ui.app.pages import PAGES
from vrpcore.ui.editing import editors
from vrpcore.ui.saved import access, autosave
from vrpcore.ui.server import jobs, restore_tab, warmup
from vrpcore.ui.sharing import address
from vrpcore.ui.state.interruptions import uninterrupted
from vrpcore.ui.state.visitor import drawing, visitor
from vrpcore.ui.upload import kept_setup
from vrpcore.ui.widgets import controls

_HERE = Path(__file__).parent
# A wheel carries the scripts inside the package, and a checkout has them beside it.
_SCRIPTS = next(
    f for f in (_HERE.parents[1] / "dashboard", _HERE.parents[2]) if (f / "pages").is_dir()
)
_navigating = ContextVar("navigating", default=False)


def navigate() -> None:
    """Draw the navigation and run the page that the address asks for."""
    # Community Cloud overrides our configuration with a value that shows visitors the traceback.
    if st.get_option("client.showErrorDetails") != "full":
        st.set_option("client.showErrorDetails", "none")
    st.set_page_config(page_icon=str(_HERE / "icon.svg"), layout="wide")
    st.logo(str(_HERE / "icon.svg"))
    pages = [st.Page(_SCRIPTS / p.script, title=p.title, icon=p.symbol) for p in PAGES.values()]
    current = st.navigation(pages, position="top")
    st.set_page_config(page_title=f"{current.title} · Route Lab")
    st.html(_HERE / "style.css")
    page = list(PAGES)[pages.index(current)]
    viewport.measure(new_page=page not in (visitor().page, "compare"))
    restore_tab.watch()
    access.recognise_browser()
    token = _navigating.set(True)
    try:
        jobs.tie_to_visit()
        _update(page)
        with drawing():
            current.run()
            if not viewport.first_screen_only():  # It would drop the settings of undrawn views.
                address.write()
        if day := visitor().day:
            visitor().problems.pop(day.key, None)
    except InputError as error:
        st.error(in_markdown(worded(*error.messages)), icon=":material/error:")
    finally:
        _navigating.reset(token)
    warmup.prepare("search")


@uninterrupted()
def _update(page: str) -> None:
    """Every change to the work that is not a widget's callback."""
    guest = visitor()
    if page == "compare" and guest.page in guest.examples:  # Its questions are about what was open.
        guest.examples[page] = guest.examples[guest.page]
    new_page, guest.page = guest.page != page, page
    controls.begin_run(new_page)
    address.read(page)
    if new_page and page != "compare":
        views.read_address(page)
    editors.take_edits(new_page)
    while guest.postponed:
        guest.postponed.pop(0)()
    jobs.collect()
    autosave.save()
    kept_setup.save()


def enter(key: str, *, heading: bool = True) -> None:
    """Every page begins with this, or with a `PlanningPage`, which calls it.

    On a server that has just started, Streamlit runs a linked page without app.py.
    """
    if not _navigating.get():
        navigate()
        st.stop()
    page = PAGES[key]
    if heading:
        with st.container(horizontal=True, key="heading"):
            st.title(page.title, anchor=False, width="content")
            st.markdown(page.question, width="content")
    with st.container():
        address.problem(key)
