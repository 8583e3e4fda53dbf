"""Route Lab: vehicle routing with every rule at once.

The names below are the public API. Everything in the submodules may change between releases.
"""

from vrpcore.evaluation.evaluator import evaluate
from vrpcore.evaluation.simulation import simulate
from vrpcore.io import read
from vrpcore.model import (
    Break,
    Customer,
    Depot,
    InputError,
    Plan,
    Route,
    Scenario,
    Schedule,
    Shipment,
    Stop,
    Traffic,
    Travel,
    Units,
    Vehicle,
)
from vrpcore.notebook.asking import Answers, ask, changed, sweep
from vrpcore.notebook.sharing import link, report, route_map
from vrpcore.notebook.tables import route_table, stop_table
from vrpcore.solve import Progress, solve
from vrpcore.whatif.cost_to_serve import cost_to_serve
from vrpcore.whatif.depots.study import choose_depots
from vrpcore.whatif.owning import size_fleet

__all__ = [
    "Answers",
    "Break",
    "Customer",
    "Depot",
    "InputError",
    "Plan",
    "Progress",
    "Route",
    "Scenario",
    "Schedule",
    "Shipment",
    "Stop",
    "Traffic",
    "Travel",
    "Units",
    "Vehicle",
    "ask",
    "changed",
    "choose_depots",
    "cost_to_serve",
    "evaluate",
    "link",
    "read",
    "report",
    "route_map",
    "route_table",
    "simulate",
    "size_fleet",
    "solve",
    "stop_table",
    "sweep",
]
