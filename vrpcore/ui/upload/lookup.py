"""A list whose addresses have yet to be found: the question which map, and the search on it."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import streamlit as st

from vrpcore.display.escaping import in_markdown
from vrpcore.display.messages import worded
from vrpcore.messages.formatting import counted
from vrpcore.model import InputError
from vrpcore.travel.addresses import Corrections, Finder
from vrpcore.travel.map_file import check_map
from vrpcore.ui.server import jobs, map_builds, maps
from vrpcore.ui.state.day import Upload
from vrpcore.ui.state.visitor import visitor
from vrpcore.ui.upload.reading import take
from vrpcore.ui.upload.remembered import corrections
from vrpcore.ui.widgets import progress
from vrpcore.ui.widgets.controls import inline
from vrpcore.ui.widgets.map_choice import choose_map

_JOB = "addresses"


def use_map(upload: Upload, name: str) -> None:
    """Look all its addresses up on this map."""
    jobs.forget(_JOB)
    visitor().map = name
    take(replace(upload, map=name, located={}))


def finder(name: str) -> Finder:
    """On a map that is prepared, with the visitor's corrections. Raises `InputError`."""
    return Finder(map_builds.index_of(check_map(maps.path_of(name))), corrections=corrections())


def draw(upload: Upload) -> None:
    with st.container(border=True, key="address-lookup"):
        size = counted(len(upload.unlocated), "address")
        if not upload.map:
            what = f"{in_markdown(upload.name)} needs coordinates for {size}."
            st.markdown(f"**Which map?** {what} The map also gives the roads.")
            choose_map("list-map", partial(use_map, upload))
        elif problem := _search(upload):
            st.error(in_markdown(problem), icon=":material/error:")
            choose_map("list-map", partial(use_map, upload))
        with inline():
            st.button("Dismiss", "no-lookup", type="tertiary", on_click=_dismiss)
            st.caption("What you have open is still below.")


def _search(upload: Upload) -> str:
    """Start what has to be done and show its progress, or say why it has failed."""
    job = jobs.find(_JOB)
    if not job or job.inputs is not upload:
        try:
            path, known = maps.path_of(upload.map), corrections()
        except InputError as error:
            return worded(*error.messages)
        build = map_builds.addresses(path)
        if build.running:
            map_builds.follow(build, "index")
            return ""
        if not map_builds.succeeded(build):
            map_builds.forget(build)
            job = jobs.of_visit()[_JOB] = jobs.Job(upload, error=build.error, done=build.done)
        else:
            job = jobs.start(_JOB, partial(_find, upload, path, known), upload, _take_in)
    if job.running or job.result:
        progress.follow(job, _JOB)
        return ""
    return job.error or "Stopped before the addresses were found."


def _find(upload: Upload, path: Path, known: Corrections, job: jobs.Job[Upload]) -> Upload:
    search, matches = Finder(map_builds.index_of(check_map(path)), corrections=known), []
    for count, address in enumerate(upload.unlocated):
        if job.stop.is_set():
            raise jobs.Stopped
        job.report(count / len(upload.unlocated), f"Finding the addresses on {path.name}…")
        matches.append(search.find(address))
    return upload.with_matches(matches)


def _take_in(job: jobs.Job[Upload]) -> None:
    if job.result:
        jobs.forget(_JOB)
        if visitor().unlocated is job.inputs:
            take(job.result)


def _dismiss() -> None:
    jobs.forget(_JOB)
    visitor().unlocated = None
