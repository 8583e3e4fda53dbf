"""Which signs a plan's map has."""

from vrpcore.model import Scenario, Schedule, Trip


def legend(scenario: Scenario, schedule: Schedule | None) -> list[str]:
    """An entry for each of these signs that the map has."""
    trips = schedule.trips if schedule else ()
    entries = {
        "R: back to reload": any(trip.reloads for trip in trips),
        "⚑ a route ends here": any(map(ends_elsewhere, trips)),
        "▲ collect a shipment": scenario.shipments,
        "▼ hand it over": scenario.shipments,
        "○ skipped at a price": schedule and schedule.skipped,
        "Red ring: a rule is broken here": schedule and any(f.customer for f in schedule.faults),
    }
    return [text for text, shown in entries.items() if shown]


def ends_elsewhere(trip: Trip) -> bool:
    return trip.end_place not in (None, trip.place)
