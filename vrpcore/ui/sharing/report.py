"""An answer as one HTML page that needs nothing else, for a colleague who has no Route Lab."""

from collections.abc import Callable
from functools import partial

from vrpcore.display.escaping import file_stem
from vrpcore.display.report.page import _answer, _note, _page, _section, _table
from vrpcore.display.report.page import of_runs as of_runs
from vrpcore.display.sweep_offers import tick
from vrpcore.display.sweep_results import Results, job_name
from vrpcore.display.verdicts import UNMEASURED, noise_text
from vrpcore.display.wording import (
    MEASURES,
    distances_text,
)
from vrpcore.messages.formatting import counted
from vrpcore.ui.compare.comparison import aligned_runs, current_comparison
from vrpcore.ui.map.streets import street_files
from vrpcore.ui.server import jobs
from vrpcore.ui.sharing.contents import on_sweep
from vrpcore.ui.state.visitor import visitor
from vrpcore.ui.widgets.controls import download


def button(key: str, label: str = "Report") -> None:
    """Download what the open page shows. The file is only made when it is asked for."""
    day, make = visitor().day, _of_page()
    name = f"{file_stem(day.scenario.name if day else '')}-report.html"
    hint = "One page with the answer, which opens in any browser." if make else "Solve first."
    icon, off = ":material/download:", make is None
    download(label, make or b"", name, "text/html", key=key, help=hint, icon=icon, disabled=off)


def of_sweep(results: Results) -> bytes:
    sweep, found = results.sweep, results.found
    across, *up = sweep.axes
    heads = [tick(axis.path, value) for axis in up for value in axis.values]
    width = len(heads) or 1
    rows = (
        [tick(across.path, value), *(results.outcome(row * width + n) for n in range(width))]
        for row, value in enumerate(across.values)
    )
    measure = MEASURES[sweep.base.objective]
    heads = [f"{results.titles[1]} = {head}" for head in heads] or [measure]
    parts = [
        _note(f"{counted(len(sweep.base.customers), 'customer')}. {distances_text(sweep.base)}"),
        _answer(results.conclusion()),
        _table(f"{measure}, by {' and '.join(results.titles)}", [results.titles[0], *heads], rows),
        _note(noise_text(found.noise, sweep.base) if found.noise else UNMEASURED),
    ]
    return _page([sweep.base], parts)


def _of_page() -> Callable[[], bytes] | None:
    day = visitor().day
    if day is None:
        return None
    if on_sweep():
        job = jobs.find(job_name(day.key))
        return partial(of_sweep, job.result) if job and job.result and not job.running else None
    files = street_files()
    report = partial(of_runs, map_files=files)
    if visitor().page == "compare":
        shown = current_comparison()
        return (lambda: report(aligned_runs(shown), shown.noise)) if shown.runs else None
    guest, run = visitor(), None if day.out_of_date else day.run

    # The answers are drawn after the button, so they are looked up when it is pressed.
    def make() -> bytes:
        sections = [each.section() for each in guest.current_answers().values()]
        if run:
            return report({"The plan": run}, sections=sections)
        return _page([day.scenario], [_section(section, files) for section in sections])

    return make if run or guest.current_answers() else None
