"""One colour for each vehicle, from a palette that the colour-blind can tell apart."""

from itertools import cycle

from vrpcore.model import Schedule
from vrpcore.ui import screen

# Okabe and Ito's colours, then four more. All of them show on a light and on a dark ground.
PALETTE = (
    *("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00"),
    *("#785EF0", "#999933", "#AA3377", "#44BBAA"),
)
NEUTRAL = "#8A94A3"
ALERT = "#E5484D"


def vehicle_colours(*schedules: Schedule) -> dict[str, str]:
    """A colour for each trip's name. Pass all the schedules that are shown side by side."""
    trips = [trip for schedule in schedules for trip in schedule.trips]
    trips.sort(key=lambda trip: (trip.vehicle.id, len(trip.name), trip.name))
    return dict(zip(dict.fromkeys(trip.name for trip in trips), cycle(PALETTE)))


def ink() -> str:
    """The colour of text in the visitor's theme."""
    return "#F2F4F8" if screen.dark() else "#1F2633"


def paper() -> str:
    """The colour of the page in the visitor's theme."""
    return "#171716" if screen.dark() else "#FFFFFF"


def rgba(colour: str, opacity: float = 1) -> list[int]:
    """A "#RRGGBB" colour as map layers take it."""
    return [*bytes.fromhex(colour[1:]), round(255 * opacity)]


def faded(colour: str, opacity: float) -> str:
    """A see-through colour as charts take it."""
    red, green, blue, _ = rgba(colour)
    return f"rgba({red},{green},{blue},{opacity})"


def legible_on(colour: str) -> str:
    """Black or white, whichever reads better on this colour."""
    red, green, blue, _ = rgba(colour)
    return "#10151C" if 0.299 * red + 0.587 * green + 0.114 * blue > 135 else "#FFFFFF"
