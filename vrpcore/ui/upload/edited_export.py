"""An export that comes back from a spreadsheet, as the plan of the day that is open."""

import streamlit as st

from vrpcore.display.escaping import in_markdown
from vrpcore.display.messages import worded
from vrpcore.io.reading import Remarks
from vrpcore.io.reimport import find_export
from vrpcore.io.reimport.merging import is_for, with_edits
from vrpcore.io.reimport.routes import routes_in
from vrpcore.io.routes import plan_of
from vrpcore.model import Plan, Route
from vrpcore.model.errors import first_few
from vrpcore.model.plan import vehicle_names
from vrpcore.ui.server.settings import settings
from vrpcore.ui.state.day import Day, Upload
from vrpcore.ui.state.visitor import adopt, change, keeping
from vrpcore.whatif.runs import opened_run

_SAID = "export-remarks"


def open_for(day: Day, upload: Upload) -> bool:
    """Says whether the file is an export of this day. Raises `InputError`."""
    export, remarks = find_export(upload.data), Remarks()
    if export is None or not is_for(export, day.scenario):
        return False
    scenario = with_edits(day.scenario, export, remarks)
    settings().check_size(scenario)
    plan = plan_of(scenario, routes_in(export, remarks), known_only=True)
    run = opened_run(scenario, _like_shown(plan, day.run.plan) if day.run else plan)
    label = f"Open {upload.name}"
    if day.source == "upload":
        change(
            label, lambda w: keeping(w, run).showing(day, run).with_fields(day, scenario=scenario)
        )
    else:
        adopt(label, scenario, run=run)
    st.session_state[_SAID] = run.plan, upload.name, remarks.doubts + remarks.notes
    return True


def _like_shown(plan: Plan, shown: Plan) -> Plan:
    """An export knows a vehicle only by its name, and its times only to the minute."""
    earlier = dict(zip(vehicle_names(shown.routes), shown.routes, strict=True))

    def known(name: str, route: Route) -> Route:
        if (own := earlier.get(name)) is None:
            return route
        pinned = {stop.customer for stop in own.stops if stop.pinned}
        stops = tuple(stop.replace(pinned=stop.customer in pinned) for stop in route.stops)
        if stops == own.stops:
            return own
        return own.replace(stops=stops, start=route.start, breaks=route.breaks)

    return plan.replace(routes=list(map(known, vehicle_names(plan.routes), plan.routes)))


def remarks(day: Day) -> None:
    """How the last export was read, for as long as its plan is shown."""
    plan, name, said = st.session_state.get(_SAID, (None, "", ()))
    if said and day.run and day.run.plan == plan:
        lines = [f"**{in_markdown(name)}**", *(in_markdown(worded(m)) for m in first_few(said, 5))]
        st.info("  \n".join(lines), icon=":material/fact_check:")
