"""The built-in scenarios, each with a saved plan. `python -m vrpcore.examples` remakes those."""

from vrpcore.examples import completion, days, depots, fleet, pickup, trades, traffic
from vrpcore.examples.example import Example

EXAMPLES = {
    example.key: example
    for example in (
        Example("madrid", "Madrid, 60 shops", days.madrid),
        Example("madrid-busy", "Madrid, a fifth more to carry", days.madrid_busy),
        Example("madrid-returns", "Madrid, 150 with returns", days.madrid_returns),
        Example("village", "A village, 7 stops", days.village),
        Example("wholesaler", "A wholesaler, 200 shops", trades.wholesaler),
        Example("couriers", "Couriers, 60 shipments", trades.couriers),
        Example("technicians", "Field technicians, 180 jobs", trades.technicians),
        Example("pickup-7", "The paper's 7 customers", pickup.paper_example, "mip"),
        Example("pickup-chl", "Type CHL, 100 customers", lambda: pickup.problem("CHL")),
        Example("pickup-rfs", "Type RFS, 100 customers", lambda: pickup.problem("RFS")),
        Example("depots-sites", "Madrid, 6 candidate sites", depots.candidate_sites),
        Example("depots-46", "The paper's 46 customers", depots.paper_example, "three-stage"),
        Example("depots-madrid", "Madrid, 4 depots", depots.madrid, "three-stage"),
        Example("rush-hour-40", "40 stops, one van", traffic.round_of, "zones"),
        Example("rush-hour-12", "12 stops, proved", lambda: traffic.round_of(12), "exact"),
        Example("rush-hour-90", "90 stops with windows", traffic.with_windows),
        *completion.examples(),
        Example("fleet-madrid", "Madrid, 4 kinds of vehicle", fleet.madrid, "columns"),
        Example("fleet-two-depots", "Two depots, with windows", fleet.two_depots, "columns"),
        Example("fleet-two-weeks", "Two weeks of orders", fleet.first_of_two_weeks),
    )
}

__all__ = ["EXAMPLES", "Example"]
