"""TSPLIB and VRPLIB, with the extensions of CVRPLIB, LKH-3 and PyVRP.

`EUC_2D` is rounded to whole numbers, with windows down to tenths, and with a mixed fleet or (except
in a TSP) fractional coordinates not at all. Some sets say `EUC_2D`, yet their published values are
unrounded: CMT and Taillard's, known by a best value with decimals in the comment, and those with
several depots and windows. In pick-up files `VEHICLES` is no limit, as in the published results. A
customer whose prize is 0 must be served.
"""

import re
from collections.abc import Sequence

import numpy as np

from vrpcore.io.benchmarks.lines import ENDLESS, Line, as_depot, label, limit
from vrpcore.io.benchmarks.sections import KEYWORD, Sections
from vrpcore.io.benchmarks.vrplib_fleet import read_fleet
from vrpcore.io.benchmarks.weights import degrees, travel_of
from vrpcore.io.reading import Fields, Reading
from vrpcore.messages import Message
from vrpcore.model import MAX_CUSTOMERS, InputError, Scenario
from vrpcore.model.limits import MAX_DEPOTS

_TOURS = ("TSP", "ATSP", "TSPTW", "MTSP")
_FLEETS = ("", "VRP", "CVRP", "ACVRP", "DCVRP", "ADCVRP", "OVRP", "VRPTW", "CVRPTW", "MDVRP")
_MORE_FLEETS = ("MDVRPTW", "HFVRP", "HVRP", "HFVRPTW", "VRPSPD", "VRPMPD", "VRPSPDTW", "MVRPB")
_FURTHER_RULES = ("MTVRP", "MTVRPTW", "MTVRPTWR", "SDVRPTW", "PCVRP", "PCVRPTW")
_HARMLESS = {"COMMENT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE", "EDGE_WEIGHT_FORMAT", "BEST_KNOWN"}
_FRACTIONAL_BEST = re.compile(
    r"(?i)(?:^|\b(?:best|optimal|optimum|bks)\b[a-z :=]{0,25})\d{1,12}\.0*[1-9]\d*\)?$"
)
_NODE_SECTIONS = {
    "DEMAND_SECTION": ("delivery",),
    "LINEHAUL_SECTION": ("delivery",),
    "BACKHAUL_SECTION": ("pickup",),
    "PICKUP_SECTION": ("pickup",),
    "SERVICE_TIME_SECTION": ("service",),
    "TIME_WINDOW_SECTION": ("earliest", "latest"),
    "RELEASE_TIME_SECTION": ("ready",),
    "PRIZE_SECTION": ("skip_cost",),
    "PICKUP_AND_DELIVERY_SECTION": ("", "earliest", "latest", "service", "pickup", "delivery"),
}


def is_vrplib(lines: Sequence[Line]) -> bool:
    keys = {found[1].upper() for line in lines if (found := KEYWORD.match(line.text))}
    marks = {"DIMENSION", "EDGE_WEIGHT_TYPE", "NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION"}
    return len(keys & marks) >= 2


def read_vrplib(lines: Sequence[Line]) -> Reading:
    file = Sections(lines)
    kind = file.text("TYPE").upper().partition(" ")[0]
    if kind not in _TOURS + _FLEETS + _MORE_FLEETS + _FURTHER_RULES:
        raise InputError.of("vrplib-uncovered-type", kind=kind)
    dimension = file.number("DIMENSION")
    if not dimension:
        raise InputError.of("vrplib-no-dimension")
    size = file.lines("DIMENSION")[0].whole(dimension, "DIMENSION", MAX_CUSTOMERS + MAX_DEPOTS)
    nodes, points = _nodes(file, size)
    homes = _depot_numbers(file, list(nodes))
    position = {number: place for place, number in enumerate(nodes)}
    visited = [number for number in nodes if number not in homes]
    depots = [as_depot(nodes[number]) for number in homes]
    has_windows = any(node.get("latest") is not None for node in nodes.values())
    notes: list[Message] = []
    customers = [nodes[number] for number in visited]
    fleet = read_fleet(file, [d["id"] for d in depots], customers, notes, one_tour=kind in _TOURS)
    mixed = any("fixed_cost" in vehicle or "distance_cost" in vehicle for vehicle in fleet)
    if has_windows and limit(file.number("DISTANCE") or 0):
        notes.append(Message("vrplib-distance-limit"))
    rounding = _usual_rounding(kind, points, has_windows=has_windows, mixed=mixed)
    if rounding != "none" and (why := _why_unrounded(file, kind, has_windows=has_windows)):
        rounding = "none"
        if file.text("EDGE_WEIGHT_TYPE").upper() in ("", "EUC_2D") and points:
            notes.append(Message("not-rounded", why=why))
    content = {
        "name": file.text("NAME"),
        "objective": "cost" if mixed or "PRIZE_SECTION" in file else "distance",
        "open_routes": kind == "OVRP",
        "flexible_start": has_windows and any(vehicle["max_duration"] for vehicle in fleet),
        "travel": travel_of(file, points, [position[n] for n in homes + visited], rounding),
        "depots": depots,
        "vehicles": fleet,
        "customers": customers,
    }
    if unread := [key for key in file.unread() if key not in _HARMLESS]:
        raise InputError.of("vrplib-uncovered-key", key=unread[0])
    return Reading(Scenario.from_dict(content), notes=tuple(notes))


def _usual_rounding(
    kind: str, points: Sequence[Sequence[float]], *, has_windows: bool, mixed: bool
) -> str:
    """What EUC_2D means in the published results for each family of problems."""
    if has_windows:
        return "tenths_down"
    whole = all(value.is_integer() for point in points for value in point)
    return "nearest" if kind in _TOURS or (whole and not mixed) else "none"


def _why_unrounded(file: Sections, kind: str, *, has_windows: bool) -> Message | None:
    """The sets that say EUC_2D like the others, yet are published with exact distances."""
    if has_windows:
        if kind == "MDVRPTW":
            return Message("unrounded-depots-windows")
        return Message("unrounded-duration-windows") if "VEHICLES_MAX_DURATION" in file else None
    # CMT and Taillard: a sum of whole distances could not have the decimals of their best value.
    stated = (_FRACTIONAL_BEST.search(file.text(key)) for key in ("COMMENT", "BEST_KNOWN"))
    return Message("unrounded-best-known") if kind not in _TOURS and any(stated) else None


def _nodes(file: Sections, size: int) -> tuple[dict[float, Fields], list[list[float]]]:
    weights = file.text("EDGE_WEIGHT_TYPE").upper()
    points = file.table("NODE_COORD_SECTION", size, 3 if weights.endswith("3D") else 2)
    drawn = file.table("DISPLAY_DATA_SECTION", size, 2)
    tables = {key: file.table(key, size, len(names)) for key, names in _NODE_SECTIONS.items()}
    numbered = next(filter(None, [points, *tables.values(), drawn]), range(1, size + 1))
    service = file.number("SERVICE_TIME")
    nodes: dict[float, Fields] = {n: {"id": label(n), "service": service} for n in sorted(numbered)}
    shown = points or drawn
    if weights == "GEO":
        shown = {n: degrees(np.array(point))[::-1].tolist() for n, point in points.items()}
    columns = _NODE_SECTIONS | {"The coordinates' section": ("x", "y")}
    for key, table in (tables | {"The coordinates' section": shown}).items():
        for number, values in table.items():
            if number not in nodes:
                raise InputError.of("unknown-node", key=key, node=label(number))
            given = zip(columns[key], values, strict=False)
            nodes[number] |= {name: value for name, value in given if name}
    for number, (demand, *_, pickup, delivery) in tables["PICKUP_AND_DELIVERY_SECTION"].items():
        if demand and not (pickup or delivery):
            nodes[number]["delivery"] = demand
    for number, (prize,) in tables["PRIZE_SECTION"].items():
        # As PyVRP reads these files, a customer without a prize must be served.
        nodes[number]["skip_cost"] = prize or None
    ends = {node.get("latest", 0) for node in nodes.values()}
    if len(ends) == 1 and ends.pop() >= ENDLESS:
        for node in nodes.values():
            del node["latest"]
    return nodes, [points[number] for number in nodes] if points else []


def _depot_numbers(file: Sections, nodes: Sequence[float]) -> list[float]:
    homes = list(dict.fromkeys(n for n in file.numbers("DEPOT_SECTION") if n != -1))
    if len(homes) > MAX_DEPOTS:
        raise InputError.of("vrplib-too-many-depots", count=len(homes), most=MAX_DEPOTS)
    if strangers := set(homes) - set(nodes):
        raise InputError.of("unknown-node", key="DEPOT_SECTION", node=label(min(strangers)))
    return homes or [nodes[0]]
