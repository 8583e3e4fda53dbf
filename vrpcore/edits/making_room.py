"""Making room on a route for stops that must stay on it."""

from collections.abc import Container, Iterator

from vrpcore.edits.draft import Draft
from vrpcore.edits.placing import identity
from vrpcore.edits.rows import RELOAD, StopId, VehicleId, rows_of, with_rows
from vrpcore.evaluation.faults import exceeds


def make_room(draft: Draft, vehicle: VehicleId, required: Container[str]) -> Iterator[str]:
    """Leave out other stops, until the route breaks no rule that the required ones alone keep."""
    evaluator = draft.evaluator

    def faults(without: Container[str]) -> dict[object, float]:
        route = draft.route(vehicle)
        rows = (row for row in rows_of(route) if row is RELOAD or row.customer not in without)
        rest = draft.timed(with_rows(route, rows))
        return {identity(f): f.excess for f in evaluator.faults(evaluator.drive(rest), rest)}

    def others() -> dict[str, set[str]]:
        """Each with the other end of its shipment."""
        names = (s.customer for s in draft.route(vehicle).stops if s.customer not in required)
        return {name: {end.customer for end in draft.order(StopId(name))} for name in names}

    unavoidable = faults(others())

    def harm(without: Container[str] = ()) -> float:
        return sum(
            1 + excess for rule, excess in faults(without).items() if rule not in unavoidable
        )

    while exceeds(harm(), 0) and (orders := others()):
        yield from draft.leave_out(min(orders, key=lambda name: harm(orders[name])))
