"""Reading a visitor's file, and making it their data."""

from dataclasses import replace
from typing import Any

from vrpcore.io import ReadOptions
from vrpcore.model import InputError
from vrpcore.ui.state.day import Day, Setup, Upload
from vrpcore.ui.state.today import todays_run
from vrpcore.ui.state.visitor import adopt, visitor
from vrpcore.ui.upload.setup import differing, edited_parts, setup_of, stated, with_parts


def take(upload: Upload, options: ReadOptions | None = None) -> None:
    """A new file, or the open one again with a correction."""
    upload, day = (
        replace(upload, options=options or upload.options),
        visitor().workspace.day("upload"),
    )
    try:
        if day and day.upload and day.upload.key == upload.key:
            _adopt(upload, day.earlier_setup, day)
        else:
            _adopt(upload, setup_of(day) if day else None, None)
        visitor().failed = None
    except InputError as error:
        visitor().failed = upload, error.with_traceback(None)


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
        fields = {"method": edited.method, "seconds": edited.seconds}
        if edited.roads and scenario.travel.kind == "sphere":
            fields |= {"roads": True, "estimate": scenario.travel}
    fields |= {"original": original, "upload": upload, "earlier_setup": reading.layout and earlier}
    adopt(f"Read {upload.name}", scenario, "upload", run=todays_run(upload, scenario), **fields)
