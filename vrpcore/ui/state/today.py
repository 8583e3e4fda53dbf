"""The routes that a visitor's own list describes."""

from vrpcore.io.routes import plan_of
from vrpcore.model import Scenario
from vrpcore.ui.state.day import Upload
from vrpcore.whatif.runs import Run, opened_run


def todays_run(upload: Upload | None, scenario: Scenario) -> Run | None:
    """Priced by the scenario as it is now, without the customers that have gone from it."""
    if upload is None or not upload.reading.routes:
        return None
    plan = plan_of(scenario, upload.reading.routes, known_only=True)
    return opened_run(scenario, plan, "today" if upload.reading.layout else "opened")
