"""What a study draws, kept so that the report shows the same sentences, charts and tables."""

import html
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from vrpcore.display.report.section import Bars, Line, Lines, Rows, Section
from vrpcore.whatif.runs import Run

_MARKUP = re.compile(r"\\(.)|\*\*|\u2060")


@dataclass
class Recording:
    sentences: list[str] = field(default_factory=list)
    figures: list[Any] = field(default_factory=list)
    """Plotly's."""
    tables: list[Rows] = field(default_factory=list)
    runs: dict[str, Run] = field(default_factory=dict)

    def section(self, title: str) -> Section:
        first, *others = [_MARKUP.sub(r"\1", text) for text in self.sentences] or [""]
        # The tables have no titles of their own, and the report shows none that is blank.
        tables = {" " * number: rows for number, rows in enumerate(self.tables)}
        return Section(title, first, others, list(map(_chart, self.figures)), tables, self.runs)


_current: ContextVar[Recording | None] = ContextVar("recording", default=None)


@contextmanager
def recording() -> Iterator[Recording]:
    token = _current.set(made := Recording())
    try:
        yield made
    finally:
        _current.reset(token)


def recorded() -> Recording:
    """The one under way, or else one that nobody reads."""
    return _current.get() or Recording()


def say(markdown: str, show: Any = None) -> None:
    """A finding, by `st.markdown` or the like."""
    recorded().sentences.append(markdown)
    (show or st.markdown)(markdown)


def _chart(figure: Any) -> Lines | Bars:
    across, up = figure.layout.xaxis, figure.layout.yaxis
    titles = _plain(across.title.text), _plain(up.title.text)
    if rows := [t for t in figure.data if t.type == "bar" and t.orientation == "h"]:
        series = {_plain(trace.name): list(trace.x) for trace in rows}
        colours = {_plain(trace.name): trace.marker.color for trace in rows}
        stacked = figure.layout.barmode == "stack"
        return Bars(titles[0], list(map(_plain, up.ticktext)), series, stacked, colours)
    if figure.data and all(trace.type == "bar" for trace in figure.data):
        series = {_plain(trace.name): list(trace.y) for trace in figure.data}
        return Bars(
            f"{titles[1]}, by {titles[0].lower()}", list(map(str, figure.data[0].x)), series
        )
    lines = [
        Line(
            _plain(trace.name),
            list(zip(trace.x, trace.y, strict=True)),
            trace.type == "bar" or trace.line.shape == "hv",
        )
        for trace in figure.data
    ]
    return Lines(*titles, lines, _ticks(across), _ticks(up))


def _ticks(axis: Any) -> Mapping[float, str]:
    if axis.tickformat == ".0%":
        return {part / 4: f"{part / 4:.0%}" for part in range(5)}
    values: Sequence[float] = axis.tickvals or ()
    return dict(zip(values, map(_plain, axis.ticktext or map(str, values)), strict=True))


def _plain(text: str | None) -> str:
    return html.unescape((text or "").replace("<br>", " "))
