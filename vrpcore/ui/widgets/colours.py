"""The colours of maps and charts, in the visitor's theme."""

from vrpcore.display.colours import ALERT as ALERT
from vrpcore.display.colours import NEUTRAL as NEUTRAL
from vrpcore.display.colours import PALETTE as PALETTE
from vrpcore.display.colours import vehicle_colours as vehicle_colours
from vrpcore.ui.app import viewport


def ink() -> str:
    """The colour of text in the visitor's theme."""
    return "#F2F4F8" if viewport.dark() else "#1F2633"


def background() -> str:
    """The colour of the page in the visitor's theme."""
    return "#171716" if viewport.dark() else "#FFFFFF"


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
