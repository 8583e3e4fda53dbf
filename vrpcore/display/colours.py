"""One colour for each vehicle, which it keeps from one plan to the next."""

from collections.abc import Sequence

import numpy as np

from vrpcore.model import Trip
from vrpcore.whatif.runs import Run

NEUTRAL = "#8A94A3"
ALERT = "#E5484D"
# Okabe and Ito's colours and eight more, which the colour-blind can tell apart. Each of the rest is
# the farthest from all before it. All of them show on a light and on a dark page.
PALETTE = (
    *("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00"),
    *("#785EF0", "#999933", "#AA3377", "#44BBAA", "#9A6324", "#FF9DA7", "#2F6F73", "#B5CC18"),
    *("#8010B0", "#F870F8", "#00C028", "#007800", "#C040D0", "#C8A8F8", "#A80800", "#2840D0"),
    *("#00E890", "#684880", "#2088F8", "#A8D0A8", "#9068A8", "#E83898", "#A880F8", "#C89070"),
)
COST_COLOURS = {
    "Vehicles used": NEUTRAL,
    "Distance": PALETTE[0],
    "Time": PALETTE[1],
    "Depots used": PALETTE[2],
    "Skipped customers": PALETTE[3],
}


def vehicle_colours(*runs: Run) -> dict[str, str]:
    """A colour for each trip's name. Pass all the runs that are shown side by side."""
    named = {trip.name: trip for run in reversed(runs) for trip in run.schedule.trips}
    own = {trip.name for run in runs[:1] for trip in run.schedule.trips}
    trips = sorted(named.values(), key=lambda t: (t.name not in own, t.vehicle.id, t.number))
    earlier = {(kind, number): colour for run in runs[:1] for kind, number, colour in run.colours}
    kept = {t.name: earlier.get((t.vehicle.id, t.number)) for t in trips if t.name in own}
    colours = {name: colour for name, colour in kept.items() if colour}
    # The colour of a vehicle that stays at home is given away last.
    taken, resting = set(colours.values()), set(earlier.values())
    free = sorted((c for c in PALETTE if c not in taken), key=lambda colour: colour in resting)
    colours |= zip([trip.name for trip in trips if trip.name not in colours], free, strict=False)
    if len(colours) < len(trips):
        colours = _with_reused(trips, colours)
    return {trip.name: colours[trip.name] for trip in trips}


def coloured_like(earlier: Run | None, run: Run) -> Run:
    """The run, in which each vehicle has the colour that it had."""
    if earlier is None:
        return run
    shown = vehicle_colours(earlier)
    used = set(shown.values())
    known = {(kind, n): colour for kind, n, colour in earlier.colours if colour not in used}
    known |= {(trip.vehicle.id, trip.number): shown[trip.name] for trip in earlier.schedule.trips}
    colours = tuple(sorted((*vehicle, colour) for vehicle, colour in known.items()))
    return run if colours == run.colours else run.with_colours(colours)


def _with_reused(trips: Sequence[Trip], colours: dict[str, str]) -> dict[str, str]:
    """A trip without a colour takes the one whose other routes are farthest away."""
    trips = sorted(trips, key=lambda trip: trip.name not in colours)
    centroids = np.array([_centroid(trip) for trip in trips])
    nearest, found = np.full((len(PALETTE), len(trips)), np.inf), dict(colours)
    for number, trip in enumerate(trips):
        # Ties, as among places without coordinates, take the colours in turn.
        turn = (np.arange(len(PALETTE)) + number) % len(PALETTE)
        choice = PALETTE.index(
            found.setdefault(trip.name, PALETTE[turn[nearest[turn, number].argmax()]])
        )
        np.minimum(nearest[choice], np.abs(centroids - centroids[number]), out=nearest[choice])
    return found


def _centroid(trip: Trip) -> complex:
    places = [visit.customer for visit in trip.visits]
    points = [complex(p.lon or p.x or 0, p.lat or p.y or 0) for p in places]
    return sum(points) / max(len(points), 1)
