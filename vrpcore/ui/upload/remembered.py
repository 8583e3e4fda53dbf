"""Keeping corrected addresses for the next list.

On one's own computer they are in a file, which the command line reads too. On a hosted server each
visitor's are in their own browser, so that they reach nobody else and outlast their saved days.
"""

from contextlib import suppress
from typing import Annotated

import streamlit as st
from pydantic import Field, TypeAdapter, ValidationError

from vrpcore.travel.addresses import Candidate, Corrections
from vrpcore.ui.server import maps
from vrpcore.ui.state.visitor import visitor

# Only this visit's changes are sent, so that another tab's are not overwritten.
_SCRIPT = """
export default function ({ data, setStateValue }) {
  const name = "route-lab-addresses";
  try {
    const stored = new Map(JSON.parse(localStorage.getItem(name) ?? "[]"));
    for (const [address, place] of data.changes) {
      place ? stored.set(address, place) : stored.delete(address);
    }
    if (data.changes.length) localStorage.setItem(name, JSON.stringify([...stored]));
    if (stored.size && !data.received) setStateValue("stored", [...stored]);
  } catch {}  // A browser may refuse storage. Corrections then last for the visit.
}
"""
_Place = tuple[
    Annotated[float, Field(ge=-90, le=90)], Annotated[float, Field(ge=-180, le=180)], str
]
_STORED = TypeAdapter(list[tuple[str, _Place]])
_KEY = "remembered-addresses"


def corrections() -> Corrections:
    if maps.personal():
        return Corrections.of_user()
    known = Corrections()
    for address, place in [*_from_browser(), *visitor().corrected.items()]:
        if place:
            known.remember(address, Candidate(*place))
        else:
            known.forget(address)
    return known


def remember(address: str, place: Candidate | None) -> None:
    """Or forget it, without a place."""
    if not maps.personal():
        visitor().corrected[address] = (*place.point, place.found) if place else None
    elif place:
        Corrections.of_user().remember(address, place)
    else:
        Corrections.of_user().forget(address)


def keep_in_browser() -> None:
    """Draw this wherever a list can be given or corrected."""
    if not maps.personal() and maps.available():
        data = {"changes": list(visitor().corrected.items()), "received": bool(_from_browser())}
        component = st.components.v2.component(_KEY, js=_SCRIPT)
        component(key=_KEY, data=data, on_stored_change=_receive)


def _receive() -> None:
    with suppress(ValidationError):
        stored = st.session_state[_KEY].get("stored")
        st.session_state[f"{_KEY}-received"] = _STORED.validate_python(stored)


def _from_browser() -> list[tuple[str, _Place]]:
    received: list[tuple[str, _Place]] = st.session_state.get(f"{_KEY}-received", [])
    return received
