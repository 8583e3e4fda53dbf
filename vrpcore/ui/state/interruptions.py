"""Finishing a change to the work, though the browser has already asked for the next run.

Streamlit ends a run at its next use of the session's state. A list that had been taken from its
job, and not yet opened, would be lost.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from streamlit.runtime.scriptrunner import get_script_run_ctx

from vrpcore.ui.state.visitor import visitor


@contextmanager
def uninterrupted() -> Iterator[None]:
    """The next run waits at its own such block, and so draws what this one has changed."""
    lock = visitor().changing
    # Streamlit has no public way to ask for this. It looks for no request while this flag is off.
    runner = getattr(getattr(get_script_run_ctx(), "yield_check", None), "__self__", None)
    flags = vars(runner) if hasattr(runner, "_execing") else {"_execing": False}
    before, flags["_execing"] = flags["_execing"], False
    try:
        with lock:
            yield
    finally:
        flags["_execing"] = before
