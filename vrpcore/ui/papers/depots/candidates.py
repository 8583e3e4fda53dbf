"""Adding candidate sites: by a click on the map, or by having some proposed."""

from collections.abc import Callable
from functools import partial

import numpy as np
import streamlit as st

from vrpcore.display.escaping import in_markdown
from vrpcore.model import Scenario
from vrpcore.model.units import load_unit, money_unit, titled
from vrpcore.travel.network import Point
from vrpcore.travel.roads.measure import straight_lines
from vrpcore.travel.units import is_on_globe
from vrpcore.ui.map.point_picker import around, pick_point
from vrpcore.ui.map.streets import street_source
from vrpcore.ui.server.settings import settings
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import change_scenario
from vrpcore.whatif.depots.sites import Terms, with_proposed_sites, with_site

_MOST_PROPOSED = 10
# The map is in degrees. A plane is drawn this large at the equator, where they are square.
_PLANE_DEGREES = 0.1


def draw(day: Day) -> None:
    key, alone = f"site-{day.key}", len(day.scenario.depots) < 2
    # Once open for a single depot, it stays open while sites are added.
    opened = st.session_state.setdefault(f"{key}-opened", alone)
    panel = st.expander("Add candidate sites", opened, key=key, on_change="rerun")
    if not panel.open:
        return
    homes = list(dict.fromkeys(kind.depot for kind in day.scenario.vehicles))
    with panel:
        if not day.scenario.customers:
            st.caption("Add customers first.")
            return
        left, right = st.columns([2, 3])
        with left:
            _terms(day.scenario, key, homes)
            with st.container(horizontal=True, vertical_alignment="bottom"):
                st.number_input("How many", 1, _MOST_PROPOSED, 3, key=f"{key}-number", width=130)
                st.button("Propose sites", on_click=_propose, args=(day, key))
            st.caption(
                "Sites are proposed amid the customers who are farthest from a depot. "
                "Rename a site or change its rent, its *Cost if used*, under Data › Depots."
            )
        with right:
            _map(day, key)


def _terms(scenario: Scenario, key: str, homes: list[str]) -> None:
    hint = "A new site gets the same hours, and a fleet of its own like this one's."
    like = st.selectbox("Hours and vehicles as at", homes, key=f"{key}-like", help=hint)
    depot, grid = next(d for d in scenario.depots if d.id == like), st.grid(2, min_column_width=120)
    rent = titled("Rent for the day", in_markdown(money_unit(scenario)))
    grid.number_input(rent, 0.0, value=float(depot.fixed_cost), format="%g", key=f"{key}-rent")
    stock = titled("Stock", in_markdown(load_unit(scenario)))
    grid.number_input(
        stock, 0.0, value=None, format="%g", key=f"{key}-stock", placeholder="No limit"
    )


def _entered(key: str) -> Terms:
    """Read in the callback, since a value may arrive together with the click."""
    return Terms(*(st.session_state[f"{key}-{field}"] for field in ("like", "rent", "stock")))


def _propose(day: Day, key: str) -> None:
    number = st.session_state[f"{key}-number"]
    _change(day, "Propose sites", partial(with_proposed_sites, terms=_entered(key), number=number))


def _change(day: Day, label: str, edit: Callable[[Scenario], Scenario]) -> None:
    def within_limits(scenario: Scenario) -> Scenario:
        settings().check_size(edited := edit(scenario))
        return edited

    change_scenario(day, label, within_limits)


def _map(day: Day, key: str) -> None:
    scenario, depots = day.scenario, len(day.scenario.depots)
    fields = ("lat", "lon") if is_on_globe(scenario) else ("y", "x")
    places = np.array([[getattr(p, field) for field in fields] for p in scenario.places], float)
    if np.isnan(places).any():
        st.caption("These places have no coordinates, so there is no map to click on.")
        return
    origin, scale = np.zeros(2), 1.0
    if fields[0] == "y":
        origin, scale = places.min(axis=0), _PLANE_DEGREES / (np.ptp(places, axis=0).max() or 1)
    points: list[Point] = [(lat, lon) for lat, lon in ((places - origin) * scale).tolist()]

    def place(point: Point) -> None:
        first, second = (float(f"{value:.8g}") for value in np.array(point) / scale + origin)
        position = dict(zip(fields, (first, second), strict=True))
        _change(day, "Add a site", partial(_with_site_at, day, _entered(key), position))

    marks = [(point, str(number)) for number, point in enumerate(points[:depots], 1)]
    start = around(points, 0.002)
    source = street_source(start) if fields[0] == "lat" else None
    pick_point(f"{key}-map", source, start, marks, points[depots:], place)
    names = ", ".join(f"{n} {depot.id}" for n, depot in enumerate(scenario.depots[:20], 1))
    table = scenario.travel.kind == "matrix" and not day.roads
    moves = " It moves to the nearest customer, whose distances are in your table." * table
    st.caption(f"Or click where a site could be.{moves}  \n{in_markdown(names)}")


def _with_site_at(
    day: Day, terms: Terms, position: dict[str, float], scenario: Scenario
) -> Scenario:
    if day.roads:  # They are then fetched anew.
        scenario = scenario.replace(travel=day.estimate or straight_lines(scenario.travel))
    offsets = np.array(
        [[getattr(c, f) - v for f, v in position.items()] for c in scenario.customers]
    )
    offsets[:, 1] *= np.cos(np.radians(position.get("lat", 0)))
    return with_site(scenario, terms, int(np.hypot(*offsets.T).argmin()), position)
