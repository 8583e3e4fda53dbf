"""A checked plan with the lines that every export is made of."""

from dataclasses import replace

from vrpcore.evaluation.evaluator import Evaluator
from vrpcore.evaluation.faults import in_units
from vrpcore.evaluation.pricing import check_fit
from vrpcore.evaluation.reasons import reasons_for_unserved
from vrpcore.io.exports.lines import Line, day_lines, unserved_line, with_faults
from vrpcore.messages import Message
from vrpcore.model import Plan, Scenario, Trip
from vrpcore.travel.network import Point
from vrpcore.travel.roads.shapes import trip_legs
from vrpcore.travel.units import distance_unit, has_lat_lon, map_credit


class Handout:
    """Raises `InputError` if the plan is for other customers or vehicles."""

    def __init__(self, scenario: Scenario, plan: Plan) -> None:
        evaluator = Evaluator(scenario)
        self.scenario, self.plan = scenario, plan
        self.schedule = evaluator.schedule(plan.routes)
        check_fit(self.schedule)
        self.faults = [in_units(scenario, fault) for fault in self.schedule.faults]
        self.warning = Message("plan-breaks-rules", count=len(self.faults)) if self.faults else ""
        self.days = [
            (trip, with_faults(day_lines(trip), scenario, self.schedule))
            for trip in self.schedule.trips
        ]
        if of_fleet := [fault.message for fault in self.schedule.faults_at(None)]:
            # They belong to no vehicle, and a table has no other place than its first line.
            first = self.days[0][1]
            first[0] = replace(first[0], faults=(*of_fleet, *first[0].faults))
        reasons = {entry.customer: entry.reason for entry in plan.unserved if entry.reason}
        if any(customer.id not in reasons for customer in self.schedule.unserved):
            reasons = reasons_for_unserved(evaluator, self.schedule) | reasons
        self.missed, self.skipped = (
            [unserved_line(c, reasons[c.id], evaluator.shipments.get(c.id), paid) for c in group]
            for group, paid in ((self.schedule.missed, False), (self.schedule.skipped, True))
        )
        self.name = scenario.name or "Routes"
        self.on_globe, self.distance_unit = has_lat_lon(scenario), distance_unit(scenario)
        self.credit = map_credit(scenario)
        self.places = scenario.places
        self.measures = scenario.measures
        self.has_rounds = any(kind.max_reloads for kind in scenario.vehicles)

    def course(self, trip: Trip) -> list[Point]:
        """Its places, with any road shapes that the plan has between them."""
        legs = trip_legs(self.scenario, self.plan, trip)
        return [legs[0][0], *(point for leg in legs for point in leg[1:])]

    @property
    def unserved(self) -> list[Line]:
        return self.missed + self.skipped

    @property
    def lines(self) -> list[Line]:
        return [line for _, day in self.days for line in day] + self.unserved
