"""Correcting one address: by a candidate, by typing it again, or by a point on the map."""

from contextlib import suppress
from functools import partial

import streamlit as st

from vrpcore.display.escaping import in_markdown
from vrpcore.display.messages import worded
from vrpcore.io import ReadOptions
from vrpcore.io.options import depot_of
from vrpcore.model import InputError
from vrpcore.travel.addresses import Candidate, Match
from vrpcore.travel.map_file import check_map
from vrpcore.ui.map.point_picker import around, pick_point
from vrpcore.ui.server import map_builds, maps
from vrpcore.ui.state.day import Upload
from vrpcore.ui.state.visitor import visitor
from vrpcore.ui.upload.lookup import finder
from vrpcore.ui.upload.reading import take
from vrpcore.ui.upload.remembered import remember
from vrpcore.ui.widgets.controls import watched

_MOST_CANDIDATES = 8
_MARGINS = {"house": 0.0015, "street": 0.0025, "town": 0.008, "none": 0.008}
"""Degrees of the map to show around a match."""
_EXTENTS = {"house": "", "street": " (the street)", "town": " (the town's centre)", "none": ""}


def edit_address(upload: Upload, match: Match, where: str) -> None:
    key = f"address-{upload.key}-{hash((match.address, match.point, match.corrected))}"
    typed = st.session_state.get(f"{key}-text", match.address).strip() or match.address
    try:
        source, offer = check_map(maps.path_of(upload.map)), finder(upload.map).find(typed)
    except InputError as error:
        st.error(in_markdown(worded(*error.messages)), icon=":material/error:")
        return
    correct = partial(_correct, upload, match.address)
    candidates = offer.candidates[:_MOST_CANDIDATES]
    left, right = st.columns([2, 3])
    with left.container(gap="xsmall"):
        st.markdown(f"**{where}: {in_markdown(match.address)}**")
        st.markdown(in_markdown(_verdict(offer)))
        for number, candidate in enumerate(candidates, 1):
            label = in_markdown(f"{number}. {candidate.found}{_EXTENTS[candidate.level]}")
            st.button(label, f"{key}-{number}", on_click=correct, args=(candidate,))
        watched(
            st.text_input,
            "Retype the address",
            match.address,
            key=f"{key}-text",
            on_change=lambda: _retyped(upload, match, st.session_state[f"{key}-text"]),
        )
        if match.corrected:
            st.button("Forget this correction", f"{key}-forget", on_click=correct, args=(None,))
        st.caption("Or click its place on the map. A correction is remembered for later lists.")
    marks = [(c.point, str(number)) for number, c in enumerate(candidates, 1)]
    marks = marks or [(point, "") for point in [offer.point or match.point] if point]
    others = [each.point for each in upload.located.values() if each.point]
    near = [point for point, _ in marks] or others
    start = around(near, _MARGINS[offer.level]) if near else map_builds.index_of(source).bounds
    with right:
        name = f"{key}-map-{hash(start)}"
        pick_point(name, source, start, marks, others, lambda at: correct(Candidate(*at, "")))


def _verdict(match: Match) -> str:
    if match.corrected:
        return f"You placed it at {match.found}." if match.found else "You placed it on the map."
    if match.why and match.why.code == "address-ambiguous":
        return "Several places fit. Which is meant?"
    return worded(match.why) if match.why else f"Found at {match.found}."


def _retyped(upload: Upload, match: Match, text: str) -> None:
    """Only coordinates or a house are taken at once. Anything less is offered as candidates."""
    with suppress(InputError):
        point = depot_of(ReadOptions(depot=text))
        if point and abs(point[0]) <= 90 and abs(point[1]) <= 180:
            _correct(upload, match.address, Candidate(*point, ""))
            return
    with suppress(InputError):
        if not (found := finder(upload.map).find(text)).doubtful:
            _correct(upload, match.address, found.best)


def _correct(upload: Upload, address: str, place: Candidate | None) -> None:
    try:
        remember(address, place)
        take(upload.with_matches([finder(upload.map).find(address)]))
    except InputError as error:
        visitor().failed = upload, error.with_traceback(None)
