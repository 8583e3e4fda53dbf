"""The stored format of a day and of a set-up, name by name. docs/formats.md describes it.

A new field takes one `Entry` here, and needs a default. A name that is stored never changes its
meaning: that would take a new `VERSION`, a migration, and another sample in tests/frozen.
"""

import datetime
from contextlib import suppress
from dataclasses import dataclass
from typing import Any
from uuid import uuid4

from vrpcore.display.in_view import InView
from vrpcore.io import ReadOptions
from vrpcore.messages import Message
from vrpcore.model import Customer, Plan, Scenario, Traffic, Travel
from vrpcore.travel.addresses.match import Candidate, Level
from vrpcore.ui.saved.codecs import FILE, Codec, Entry, Parts, apart, by_name, each, plain, record
from vrpcore.ui.state.day import Choices, Day, Linked, Setup, Upload
from vrpcore.ui.state.located import Located
from vrpcore.ui.state.workspace import Comparison, NamedRun
from vrpcore.whatif.runs import Origin, Run
from vrpcore.whatif.study import Noise

VERSION = 1


@dataclass(frozen=True)
class SavedDay:
    day: Day
    runs: tuple[NamedRun, ...] = ()
    comparison: Comparison | None = None


_TEXT, _NUMBER, _WHOLE, _FLAG = map(plain, (str, float, int, bool))
_TEXTS, _BY_TEXT = each(_TEXT), by_name(_TEXT)
_CURVE = plain(tuple[tuple[float, float], ...])
_BY_VEHICLE = plain(tuple[tuple[str, int, str], ...])
_LARGE = {
    "travel": apart(plain(Travel)),
    "traffic": apart(plain(Traffic)),
    "customers": apart(plain(tuple[Customer, ...])),
}


def _new_key() -> str:
    return uuid4().hex[:8]


def _write_scenario(scenario: Scenario, parts: Parts) -> dict[str, Any]:
    """The scenario file, with the name of a part in place of each large field."""
    small = scenario.model_dump(
        mode="json", exclude=set(_LARGE), exclude_defaults=True, by_alias=True
    )
    large = {n: c.write(own, parts) for n, c in _LARGE.items() if (own := getattr(scenario, n))}
    return {"format": scenario.format, "version": scenario.version} | small | large


def _read_scenario(data: dict[str, Any], parts: Parts) -> Scenario:
    large = {name: c.read(data[name], parts) for name, c in _LARGE.items() if name in data}
    return Scenario.from_dict(data | large)


def _write_plan(plan: Plan, _: Parts) -> dict[str, Any]:
    return plan.model_dump(mode="json", exclude_defaults=True) | {"version": plan.version}


def _read_reason(data: dict[str, Any], _: Parts) -> tuple[str, dict[str, Any]] | None:
    """A later release may word its doubts by other codes. The match stands without its reason."""
    with suppress(LookupError, TypeError, ValueError):
        return Message(data["code"], **data["fields"]).code, data["fields"]
    return None


_SCENARIO = apart(Codec(_write_scenario, _read_scenario))
_RUN = apart(
    record(
        Run,
        Entry("scenario", "scenario", _SCENARIO),
        Entry("plan", "plan", Codec(_write_plan, lambda data, _: Plan.from_dict(data))),
        Entry("origin", "origin", plain(Origin)),
        Entry("best_by_second", "curve", _CURVE),
        Entry("bound_by_second", "bounds", _CURVE),
        Entry("colours", "colours", _BY_VEHICLE),
        Entry("names_at_home", "resting", _BY_VEHICLE),
    )
)
_NAMED_RUN = record(
    NamedRun,
    Entry("title", "title", _TEXT),
    Entry("run", "run", _RUN),
    Entry("page", "page", _TEXT),
    Entry("number", "number", _WHOLE),
    Entry("renamed", "renamed", _FLAG),
    Entry("question", "question", _TEXTS),
    unsaved=["day"],
)
_NOISE = record(
    Noise,
    Entry("objective", "objective", _NUMBER),
    Entry("served", "served", _NUMBER),
    Entry("seeds", "seeds", _WHOLE),
    Entry("cost", "cost", _NUMBER),
)
_COMPARISON = record(
    Comparison,
    Entry("runs", "runs", each(_NAMED_RUN)),
    Entry("noise", "noise", _NOISE),
    Entry("note", "note", _TEXT),
    unsaved=["worked"],
)
_FURTHER_FILE = Codec(
    lambda file, parts: {"name": file[0], "content": FILE.write(file[1], parts)},
    lambda data, parts: (_TEXT.read(data["name"], parts), FILE.read(data["content"], parts)),
)
_OPTIONS = record(
    ReadOptions,
    Entry("depot", "depot", plain(tuple[float, float] | str)),
    Entry("capacity", "capacity", _NUMBER),
    Entry("vehicles", "vehicles", _WHOLE),
    Entry("open", "open", plain(float | str)),
    Entry("speed", "speed", _NUMBER),
    Entry("objective", "objective", _TEXT),
    Entry("sheet", "sheet", _TEXT),
    Entry("columns", "columns", _BY_TEXT),
    Entry("rounding", "rounding", _TEXT),
    Entry("assume", "assume", _BY_TEXT),
    Entry("further_files", "tables", each(_FURTHER_FILE)),
    Entry("flexible_start", "flexible_start", _FLAG),
    Entry("date", "date", plain(str | datetime.date)),
    Entry("reloads", "reloads", _WHOLE),
    unsaved=["locate"],
)
_CANDIDATE = record(
    Candidate,
    Entry("lat", "lat", _NUMBER),
    Entry("lon", "lon", _NUMBER),
    Entry("found", "found", _TEXT),
    Entry("level", "level", plain(Level)),
)
_REASON = Codec(lambda why, _: {"code": why[0], "fields": why[1]}, _read_reason)
_MATCH = record(
    Located,
    Entry("level", "level", plain(Level)),
    Entry("point", "point", plain(tuple[float, float])),
    Entry("found", "found", _TEXT),
    Entry("candidates", "candidates", each(_CANDIDATE)),
    Entry("doubt", "why", _REASON),
    Entry("corrected", "corrected", _FLAG),
)
_LIST = record(
    Upload,
    Entry("name", "name", _TEXT),
    Entry("content", "data", FILE),
    Entry("read_with", "options", _OPTIONS),
    Entry("map", "map", _TEXT),
    Entry("addresses", "located", apart(by_name(_MATCH))),
    unsaved=["key"],
)
_CHOICES = record(
    Choices,
    Entry("headers", "headers", _TEXTS),
    Entry("columns", "columns", _BY_TEXT),
    Entry("assume", "assume", _BY_TEXT),
    Entry("map", "map", _TEXT),
    Entry("roads", "roads", _FLAG),
    Entry("profile", "profile", _TEXT),
    Entry("seconds", "seconds", _NUMBER),
)
SETUP = record(
    Setup,
    Entry("scenario", "scenario", _SCENARIO),
    Entry("given", "given", Codec(lambda s, _: sorted(s), plain(frozenset[str]).read)),
    Entry("choices", "choices", _CHOICES),
)
_IN_VIEW = record(InView, Entry("rules", "rules", _TEXTS), Entry("measures", "measures", _TEXTS))
_STUDIES = record(
    Linked,
    Entry("scenario", "scenario", _SCENARIO),
    Entry("answers", "answers", by_name(apart(plain(dict[str, Any])))),
)
_DAY = record(
    Day,
    Entry("scenario", "scenario", _SCENARIO),
    Entry("scenario_as_read", "original", _SCENARIO),
    Entry("run", "run", _RUN),
    Entry("run_before", "previous", _RUN),
    Entry("method", "method", _TEXT),
    Entry("seconds", "seconds", _NUMBER),
    Entry("roads", "roads", _FLAG),
    Entry("map", "map", _TEXT),
    Entry("profile", "profile", _TEXT),
    Entry("straight_lines", "estimate", _LARGE["travel"]),
    Entry("traffic_centre", "centre", _TEXT),
    Entry("own_traffic", "speeds", _LARGE["traffic"]),
    Entry("list", "upload", _LIST),
    Entry("doubts_accepted", "doubts_accepted", _FLAG),
    Entry("setup_before", "earlier_setup", SETUP),
    Entry("added_customers", "joined", _TEXTS),
    Entry("in_view", "added", _IN_VIEW),
    Entry("studies", "linked", _STUDIES),
    Entry("conclusion", "conclusion", _TEXT),
    unsaved=["run_revision", "first_key"],
    source=lambda: "upload",
    key=_new_key,
)
DAY = record(
    SavedDay,
    Entry("day", "day", _DAY),
    Entry("runs", "runs", each(_NAMED_RUN)),
    Entry("comparison", "comparison", _COMPARISON),
)
