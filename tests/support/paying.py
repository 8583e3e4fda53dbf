"""Three shops on one road, whose runs can be worked out in the head."""

from vrpcore import Plan, Scenario
from vrpcore.whatif.runs import Run

_SHOPS = {"A": (2, 100, "Shop"), "B": (5, 50, "Shop"), "C": (20, 10, "Kiosk")}


def shops(names="ABC", paying="ABC", served=None):
    """A van costs 30 and 1 a kilometre, and emits 0.5 kg in one. Each shop takes 4 kg."""
    customers = [
        {"id": name, "x": x, "y": 0, "delivery": 4, "details": {"Group": group}}
        | {"revenue": revenue if name in paying else None}
        for name, (x, revenue, group) in _SHOPS.items()
        if name in names
    ]
    scenario = Scenario.from_dict(
        {
            "name": "Shops",
            "units": {"money": "€", "load": "kg"},
            "travel": {"kind": "lp"},
            "depots": [{"id": "Hub", "x": 0, "y": 0}],
            "vehicles": [{"id": "Van", "depot": "Hub", "fixed_cost": 30, "co2": 0.5}],
            "customers": customers,
        }
    )
    stops = [{"customer": name} for name in served or names]
    return Run(scenario, Plan(routes=[{"vehicle": "Van", "stops": stops}]))
