"""What a reader of a plan should know about its bound."""

from collections.abc import Sequence
from typing import Any

from vrpcore.messages import Message
from vrpcore.solvers.exact.fleet.incumbent import Incumbent
from vrpcore.solvers.exact.fleet.relaxation import Relaxation, rules_left_out


def bound_details(
    relaxation: Relaxation,
    incumbent: Incumbent,
    lp_value: float | None,
    further_notes: Sequence[Message] = (),
) -> dict[str, Any]:
    notes, left_out = [], rules_left_out(relaxation.scenario)
    if incumbent.bound is None:
        notes.append(Message("note-partial" if incumbent.schedule.unserved else "note-no-bound"))
    elif not incumbent.proved:
        if left_out:
            notes.append(Message("note-relaxed", rules=left_out))
        if lp_value is None:
            notes.append(Message("note-lagrangian"))
    notes += further_notes
    details = {"left_out_of_bound": left_out, "exact_loads": relaxation.grid.exact}
    return details | ({"note": Message("notes", notes=notes)} if notes else {})
