"""Reading a visitor's file, and making it their data."""

from dataclasses import replace
from typing import Any

from vrpcore.io import ReadOptions
from vrpcore.model import InputError, Scenario
from vrpcore.travel.roads.measure import MAX_PLACES
from vrpcore.ui.server import maps
from vrpcore.ui.server.settings import settings
from vrpcore.ui.state.day import Day, Setup, Upload
from vrpcore.ui.state.interruptions import uninterrupted
from vrpcore.ui.state.today import todays_run
from vrpcore.ui.state.visitor import adopt, visitor
from vrpcore.ui.upload import kept_setup
from vrpcore.ui.upload.setup import differing, edited_parts, setup_of, stated, with_parts
from vrpcore.whatif.added_files import addition_from
from vrpcore.whatif.changes import changed
from vrpcore.whatif.transforms import without_records


@uninterrupted()
def take(upload: Upload, options: ReadOptions | None = None) -> None:
    """A new file, or the open one again with a correction."""
    upload, day = (
        replace(upload, options=options or upload.options),
        visitor().workspace.day("upload"),
    )
    guest, again = visitor(), bool(day and day.upload and day.upload.key == upload.key)
    upload = upload if again else kept_setup.read_as_before(upload)
    guest.unlocated = None
    if upload.unlocated and maps.possible():
        # A list that has coordinates too is opened meanwhile, without the other rows.
        waits = bool(upload.map) or not _readable(upload)
        guest.unlocated = replace(upload, map=upload.map or usual_map()) if waits else upload
        if waits:
            guest.source, guest.failed = "upload", None
            return
    try:
        if day and again:
            _adopt(upload, day.earlier_setup, day)
        else:
            _adopt(upload, kept_setup.current(), None)
        visitor().failed = None
    except InputError as error:
        visitor().failed = upload, error.with_traceback(None)


def usual_map() -> str:
    """The map that needs no asking: the last one chosen, or the only one of the operator's."""
    names = list(maps.available())
    if visitor().map in names:
        return visitor().map
    if (setup := kept_setup.current()) and setup.choices.map in names:
        return setup.choices.map
    return names[0] if len(names) == 1 and settings().maps else ""


def _readable(upload: Upload) -> bool:
    try:
        return bool(upload.reading)
    except InputError:
        return False


def start_afresh(day: Day) -> None:
    """The open file without the set-up of the one before."""
    if day.upload:
        _adopt(day.upload, None, visitor().workspace.current(day))


def _adopt(upload: Upload, earlier: Setup | None, edited: Day | None) -> None:
    reading = upload.reading
    own, original = stated(reading), reading.scenario
    if earlier and reading.layout:
        original = with_parts(original, earlier.scenario, earlier.given - own)
    scenario = original
    fields: dict[str, Any] = {}
    if edited:
        # An edit outlives a correction, unless that makes the file say something else of its part.
        overruled = own & differing(edited.original, original)
        parts = edited_parts(edited) - overruled
        scenario = with_parts(original, setup_of(edited).scenario, parts)
        fields = {"method": edited.method, "seconds": edited.seconds, "first_key": edited.identity}
        scenario, fields["joined"] = _with_joined(scenario, edited)
        if edited.roads and scenario.travel.kind == "sphere":
            fields |= {"roads": True, "estimate": scenario.travel}
    elif earlier and reading.layout:
        fields = {"seconds": earlier.choices.seconds}
    fields |= _map_fields(upload, scenario, edited, earlier if reading.layout else None)
    fields |= {"original": original, "upload": upload, "earlier_setup": reading.layout and earlier}
    adopt(f"Read {upload.name}", scenario, "upload", run=todays_run(upload, scenario), **fields)


def _with_joined(scenario: Scenario, edited: Day) -> tuple[Scenario, tuple[str, ...]]:
    """With the customers that further files had added. Raises `InputError` if they do not fit."""
    before, names = edited.scenario, set(edited.joined)
    others = [customer.id for customer in before.customers if customer.id not in names]
    if len(others) == len(before.customers):
        return scenario, ()
    added = addition_from(scenario, "customers", without_records(before, "customers", others))
    larger = changed(scenario, added.changes)
    return larger, tuple(c.id for c in larger.customers[len(scenario.customers) :])


def _map_fields(
    upload: Upload, scenario: Scenario, edited: Day | None, earlier: Setup | None
) -> dict[str, Any]:
    """The map that gave the addresses gives the roads too, until the visitor chooses otherwise."""
    before = visitor().workspace.day("upload") or (earlier and earlier.choices)
    fields: dict[str, Any] = {"profile": before.profile} if before else {}
    if edited and edited.upload and edited.upload.map == upload.map:
        return fields | {"map": edited.map}
    name = upload.map or (_roads_map(scenario, earlier) if earlier else "")
    if name and scenario.travel.kind == "sphere" and len(scenario.places) <= MAX_PLACES:
        fields |= {"roads": True, "estimate": scenario.travel}
    return fields | {"map": name}


def _roads_map(scenario: Scenario, earlier: Setup) -> str:
    """The map on whose roads the last list was planned, if this one has the same depot."""
    chosen = earlier.choices
    same = "depot" not in differing(scenario, earlier.scenario)
    return chosen.map if chosen.roads and same and chosen.map in maps.available() else ""
