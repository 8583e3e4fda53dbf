"""Where the parts of an answer stand: beside the map on a laptop, and around it on a phone."""

from typing import NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from vrpcore.ui.app import viewport

_LEAST_FOR_COLUMNS = 800
_BESIDE, _GAP = 330, 16


class Room(NamedTuple):
    notices: DeltaGenerator
    figures: DeltaGenerator
    warnings: DeltaGenerator
    legend: DeltaGenerator
    map: DeltaGenerator
    clock: DeltaGenerator
    lists: DeltaGenerator
    """For what is too long to stand before the map."""
    share: float = 1
    """The map's part of the width."""


def laid_out(editing: bool) -> Room:
    """The containers are the same from run to run, so that the map keeps its place and zoom."""
    width, share = viewport.content_width(), 1.0
    if editing:  # Above the board, warnings would push it away with every move.
        notices, figures, legend, the_map, clock, warnings = _rows(6)
    elif width < _LEAST_FOR_COLUMNS:
        notices, figures, the_map, warnings, legend, clock = _rows(6)
    else:
        with st.container(horizontal=True, key="answer"):
            with st.container(width=_BESIDE):
                notices, figures, warnings, legend, clock = _rows(5)
            the_map = st.container()
        share = 1 - (_BESIDE + _GAP) / width
    legend = legend.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    return Room(notices, figures, warnings, legend, the_map, clock, st.container(), share)


def _rows(count: int) -> list[DeltaGenerator]:
    return [st.container() for _ in range(count)]
