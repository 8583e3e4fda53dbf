"""Route Lab's own CSV and Excel exports, read again after any editing in a spreadsheet.

`rows` finds their rows, `routes` tells which vehicle has each stop, and `scenario` rebuilds the
day. Where the day is at hand, `merging` adds the edits to it.
"""

from collections.abc import Sequence

from vrpcore.io.lists.loading import sheets_in_text, sheets_or_text
from vrpcore.io.reading import Reading, ReadOptions, Remarks
from vrpcore.io.reimport.routes import routes_in
from vrpcore.io.reimport.rows import Export, export_in
from vrpcore.io.reimport.scenario import scenario_in
from vrpcore.io.sheets.sheet import Sheet
from vrpcore.model import InputError


def read_export(sheets: Sequence[Sheet], name: str, remarks: Remarks) -> Reading | None:
    """The day and the routes that an export describes by itself, if the sheets are one."""
    if not (export := export_in(sheets)):
        return None
    routes = routes_in(export, remarks)
    scenario = scenario_in(export, routes, name, remarks)
    return Reading(scenario, tuple(remarks.doubts), tuple(remarks.notes), routes=routes)


def find_export(data: bytes) -> Export | None:
    """For a file whose scenario is at hand. Whatever is wrong with another file is not told."""
    try:
        content = sheets_or_text(data, "", ReadOptions(), Remarks())
        if isinstance(content, str):
            content = sheets_in_text(content, "") if "kind" in content[:3000].lower() else []
    except InputError:
        return None
    return export_in(content)
