"""Chung and Park's example, and their twelve types of problem (section 4.1 of the paper)."""

from random import Random

from vrpcore.model import Customer, Depot, InputError, Scenario, Travel, Vehicle

TYPES = tuple(layout + mix + size for layout in "RC" for mix in "NHF" for size in "SL")
"""Random or Centred; None, Half or Full share of mixed customers; Small or Large reshuffling."""

_MIXED_SHARE = {"N": 0.0, "H": 0.5, "F": 1.0}
_RESHUFFLE = {"S": 0.3, "L": 0.5}
_SIDE = 70
_MINUTES_A_UNIT = 0.4
_FIELDS = ("x", "y", "delivery", "pickup", "unload_time", "load_time", "earliest", "latest")
_TABLE_1 = (
    (3, 22, 23, 0, 9, 0, 147, 197),
    (29, 13, 14, 0, 6, 0, 96, 146),
    (42, 19, 22, 15, 9, 6, 113, 163),
    (44, 5, 13, 23, 5, 9, 88, 138),
    (36, 40, 17, 21, 7, 8, 104, 154),
    (32, 45, 0, 25, 0, 10, 128, 178),
    (15, 3, 0, 13, 0, 5, 17, 67),
)


def paper_example() -> Scenario:
    """Table 1. The paper states no capacity; with 120 the optimum is the one that it prints."""
    name = "Delivery and pick-up: Chung and Park's example"
    return _scenario(name, list(_TABLE_1), centre=25, capacity=120, reshuffle=0.5)


def problem(kind: str, seed: int = 0, customers: int = 100) -> Scenario:
    """A problem of one of the `TYPES`. The same seed gives the same one on every machine."""
    if kind not in TYPES:
        raise InputError(f"There is no problem type {kind!r}. The types are {', '.join(TYPES)}.")
    random = Random(f"{kind} {seed}")

    def between(low: float, high: float) -> float:
        return low + (high - low) * random.random()

    def chosen(share: float) -> set[int]:
        shuffled = sorted(range(customers), key=lambda _: random.random())
        return set(shuffled[: round(share * customers)])

    central, narrow = chosen(0.5 if kind[0] == "C" else 0), chosen(0.5)
    mixed = chosen(_MIXED_SHARE[kind[1]])
    rows = []
    for number in range(customers):
        margin = _SIDE / 3 if number in central else 0
        x, y = (round(between(margin, _SIDE - margin), 1) for _ in "xy")
        delivery = int(between(1, 41))
        pickup = max(round(delivery * between(0.5, 1.5)), 1)
        if number not in mixed:
            delivery, pickup = (delivery, 0) if random.random() < 0.5 else (0, pickup)
        unload, load = (round(_MINUTES_A_UNIT * amount, 1) for amount in (delivery, pickup))
        # The paper's windows can be out of reach, so each is kept to what a lone trip can meet.
        drive = ((x - _SIDE / 2) ** 2 + (y - _SIDE / 2) ** 2) ** 0.5
        earliest, latest = 0, int(between(180, 211))
        if number in narrow:
            first, last = int(drive + unload) - 29, int(230 - drive - unload - load)
            earliest = int(between(max(20, first), min(180, last) + 1))
            latest = earliest + 30
        rows.append((x, y, delivery, pickup, unload, load, earliest, latest))
    name = f"Delivery and pick-up, type {kind}, seed {seed}"
    return _scenario(name, list(rows), _SIDE / 2, capacity=200, reshuffle=_RESHUFFLE[kind[2]])


def _scenario(
    name: str, rows: list[tuple[float, ...]], centre: float, capacity: float, reshuffle: float
) -> Scenario:
    return Scenario(
        name=name,
        objective="duration",
        reshuffle=reshuffle,
        split_visits=True,
        travel=Travel(kind="lp"),
        depots=(Depot(id="depot", x=centre, y=centre, close=230),),
        vehicles=(Vehicle(id="truck", depot="depot", capacity=capacity),),
        customers=tuple(
            Customer.model_validate({"id": number, **dict(zip(_FIELDS, row, strict=True))})
            for number, row in enumerate(rows, 1)
        ),
    )
