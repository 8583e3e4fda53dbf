"""The map: `draw_map` for one plan, `side_by_side` for several, `Overlay` to add to them."""

from vrpcore.display.map.legs import Leg
from vrpcore.display.map.projection import projection_of
from vrpcore.ui.map.overlay import Overlay, hulls
from vrpcore.ui.map.view import draw_map, side_by_side

__all__ = ["Leg", "Overlay", "draw_map", "hulls", "projection_of", "side_by_side"]
