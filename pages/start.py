"""What Route Lab does, a solved day, and the way to each page."""

import streamlit as st

from vrpcore.display.escaping import in_markdown, shortened
from vrpcore.display.figures import provenance
from vrpcore.ui import upload
from vrpcore.ui.app import shell
from vrpcore.ui.app.pages import PAGES
from vrpcore.ui.map import draw_map
from vrpcore.ui.plan import metrics
from vrpcore.ui.saved import access, autosave, day_list
from vrpcore.ui.sharing import dialog
from vrpcore.ui.state.visitor import visitor
from vrpcore.ui.upload import kept_setup
from vrpcore.whatif.runs import saved_run

shell.enter("start", heading=False)
with st.container(gap=None, key="welcome"):
    st.title("Route Lab", anchor=False)
    st.markdown(
        "Turn a customer list into routes on a map and a schedule for each vehicle, "
        "then ask what would happen if things were different."
    )

store = access.store()
with st.container():
    days = day_list.days_of(store) if store else []
day, yours = st.columns([5, 2], gap="medium")
with day:
    if store and days:
        if day_list.draw(store, days):
            st.switch_page("pages/plan.py")
    elif run := saved_run("madrid"):
        draw_map(run, height=440, share=0.85, key="map")
        metrics.headline(run)
        st.caption(f"{run.scenario.name}, to made-up customers. {provenance(run)}")
with yours:
    st.header("Plan a new day" if days else "Plan your own day", anchor=False)
    own = visitor().workspace.day("upload")
    name = in_markdown(shortened(autosave.name_of(own) if own else "") or "your list")
    if own and st.button(f"Go on with {name}", type="primary", width="stretch"):
        visitor().source = "upload"
        st.switch_page("pages/plan.py")
    if upload.uploader("start-upload"):
        st.switch_page("pages/plan.py")
    if not days:
        st.caption(
            "A row for each customer, with an address or coordinates. Loads, time windows and "
            f"service times are read if they are there. {day_list.where_kept() if store else ''}"
        )
    kept_setup.summary()
    label, icon = "Try the example", ":material/route:"
    if st.button(label, type="secondary" if own or days else "primary", icon=icon, width="stretch"):
        visitor().source = "example"
        st.switch_page("pages/plan.py")
    dialog.button()

st.header("What do you want to know?", anchor=False)
with st.grid(4, min_column_width=250, key="questions"):
    for page in list(PAGES.values())[1:]:
        with st.container(gap="xxsmall", border=True, height="stretch", key=f"card-{page.key}"):
            st.markdown(f"**{page.question}**")
            st.caption(page.answer)
            st.page_link(page.script, label=page.title, icon=page.symbol)
