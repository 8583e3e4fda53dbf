"""What the page offers to sweep over, each with values that suit the scenario."""

from collections.abc import Iterator
from dataclasses import dataclass

from vrpcore.display.change_wording import about_field, path_text
from vrpcore.display.escaping import shortened
from vrpcore.display.wording import CHOICES
from vrpcore.messages.formatting import clock
from vrpcore.model import Scenario, Schedule
from vrpcore.model.fields import described
from vrpcore.model.scenario import TABLES
from vrpcore.whatif.changes import WITHOUT
from vrpcore.whatif.paths import MERGE, REMOVE, Path, about_of
from vrpcore.whatif.rules import FURTHER_RULES, rules_to_price
from vrpcore.whatif.selection import RANKS
from vrpcore.whatif.transforms import has_loads, has_windows
from vrpcore.whatif.values import Value, value_text

_MOST_OF_A_KIND = 12
_RANGES = {
    "count": "-50%..50%/25",
    "number": "-30%..30%/10",
    "load": "-30%..30%/10",
    "duration": "-50%..50%/25",
    "money": "-50%..100%/25",
}
_OWN_RANGES = _RANGES | {"clock": "08:00..12:00/60", "flag": "false, true", "list": "none"}
_NAMES = {
    "vehicles.*.fixed_cost": "Cost of using a vehicle",
    "depots.*.fixed_cost": "Cost of using a depot",
    "customers.*.service": "Time at each stop",
}
_OFFERED_BY_RECORD = ("count", "stock")
_NOT_OFFERED = ("priority",)
"""Changing it alike for all changes nothing."""


@dataclass(frozen=True)
class Offer:
    path: str
    name: str
    values: str
    relative: bool = False
    """Whether its values are changes in per cent."""

    @property
    def title(self) -> str:
        """Links hold it, so it must not change."""
        return self.name + " (change)" * self.relative


def offers(scenario: Scenario, schedule: Schedule | None) -> dict[str, Offer]:
    trips = schedule.trips if schedule else ()
    vehicles, found = scenario.vehicles, []
    if has_loads(scenario):
        found.append(Offer("demand", "Demand", "-30%..30%/10", True))
    for vehicle in vehicles[:_MOST_OF_A_KIND]:
        used = sum(trip.vehicle.id == vehicle.id for trip in trips) or vehicle.count or 3
        title = f"{shortened(vehicle.id)}: how many"
        counts = f"{max(used - 2, 1)}..{used + 2}"
        found.append(Offer(f"vehicles.{vehicle.id}.count", title, counts))
    longest = max(round((schedule.longest_route if trips and schedule else 480) / 10), 1) * 10
    shifts = f"{longest * 6 // 10}..{longest * 11 // 10}/{longest // 10}"
    found.append(Offer("vehicles.*.max_duration", "Longest shift (min)", shifts))
    if has_windows(scenario):
        found.append(Offer("windows", "Windows: wider at each end (min)", "-30..60/15"))
    found.append(Offer("speed", "Driving speed", "-40%..20%/10", True))
    for depot in scenario.depots[:_MOST_OF_A_KIND]:
        name, opens = shortened(depot.id), min(max(depot.open - 60, 0), 20 * 60)
        hours = f"{clock(opens)}..{clock(opens + 120)}/30"
        own = [kind.shift_start or 0 for kind in vehicles if kind.depot == depot.id]
        if min(own, default=0) < opens + 120:  # Else the shifts say when vehicles leave.
            found.append(Offer(f"depots.{depot.id}.open", f"{name}: opens at", hours))
        if depot.stock:
            found.append(Offer(f"depots.{depot.id}.stock", f"{name}: stock", "-60%..40%/20", True))
    if any(customer.pickup for customer in scenario.customers):
        found.append(Offer("reshuffle", "Reshuffling (min per unit aboard)", "0..1/0.2"))
    if scenario.travel.kind == "lp":
        found.append(Offer("travel.p", "Distance exponent", "1..2/0.25"))
    found += _further_rules(scenario)
    by_path = {offer.path: offer for offer in found}
    return by_path | {o.path: o for o in _every_field(scenario) if o.path not in by_path}


def own_offer(scenario: Scenario, text: str) -> Offer:
    """For any path. Raises `InputError` if it cannot be read."""
    path = Path.read(scenario, text)
    about, values = about_field(path), _RANGES["number"]
    if path.field == REMOVE:
        ranked = path.filters and path.filters[-1].test in RANKS
        values = "0..20/5" if ranked else "false, true"
    elif path.field == MERGE or (about and about.kind == "reference"):
        values = ", ".join(depot.id for depot in scenario.depots)
    elif path.field == WITHOUT:
        values = ", ".join(["none", *rules_to_price(scenario)])
    elif about and path.adds:
        values = "0..60/15" if about.kind == "clock" or about.of == "window" else "0..4"
    elif about:
        values = ", ".join(CHOICES.get(path.field, ())) or _OWN_RANGES.get(about.kind, values)
    return Offer(text, shortened(path_text(scenario, path), 90), values)


def _further_rules(scenario: Scenario) -> Iterator[Offer]:
    """The figures that are part of a field, or that no percentage suits."""
    kinds = scenario.vehicles
    for measure in dict.fromkeys(name for kind in kinds for name in kind.extra_capacity or ()):
        title = f"Capacity in {shortened(measure)}"
        yield Offer(f"vehicles.*.extra_capacity.{measure}", title, _RANGES["load"], True)
    if most := max(kind.max_reloads for kind in kinds):
        yield Offer("vehicles.*.max_reloads", "Reloads for each vehicle", f"0..{min(most, 4) + 2}")
    count = max(len(kind.breaks or ()) for kind in kinds)
    for number in range(1, count + 1):
        title = f"Length of {'the break' if count == 1 else f'break {number}'} (min)"
        pairs = (kind.breaks[number - 1 : number + 1] for kind in kinds if kind.breaks)
        gaps = (pair[1].earliest - pair[0].latest for pair in pairs if len(pair) == 2)
        step = max(int(min([60, *gaps]) / 4), 1)  # It must be over before the next may begin.
        yield Offer(f"vehicles.*.breaks.{number}.duration", title, f"0..{4 * step}/{step}")
    for table, record in TABLES.items():
        for name, about in described(record).items():
            if about.kind == "clock" and about.rule in FURTHER_RULES:
                times = {getattr(each, name) for each in getattr(scenario, table)}
                if len(times) == 1 and (time := times.pop()):
                    hours = f"{clock(max(time - 60, 0))}..{clock(time + 60)}/30"
                    yield Offer(f"{table}.*.{name}", about.label, hours)


def _every_field(scenario: Scenario) -> Iterator[Offer]:
    """A change in per cent for each figure that is set, and is a rule by itself."""
    for table, record in TABLES.items():
        for name, about in described(record).items():
            path, further = f"{table}.*.{name}", about.rule in FURTHER_RULES
            own = (about.rule == name or further) and name not in _OFFERED_BY_RECORD + _NOT_OFFERED
            unset = (None, 0, about.default) if further else (None, 0)
            given = any(getattr(each, name) not in unset for each in getattr(scenario, table))
            if own and given and about.kind in _RANGES:
                yield Offer(path, _NAMES.get(path, about.label), _RANGES[about.kind], True)


def tick(path: str, value: Value) -> str:
    """A value as it is shown on its axis."""
    if value is None:
        return "no limit" if about_of(path) or "." in path else "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    about = about_of(path)
    if about and about.kind == "clock" and isinstance(value, int | float):
        return clock(value)
    return value_text(value)
