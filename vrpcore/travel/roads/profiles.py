"""Who travels on the roads: OSRM's own profiles, and a truck made from its car."""

from pathlib import Path

PROFILES = ("van", "truck", "bicycle", "foot")
_BASES = {"van": "car", "truck": "car", "bicycle": "bicycle", "foot": "foot"}
_TRUCK = """
local setup = base.setup
base.setup = function()
  local truck = setup()
  truck.vehicle_height, truck.vehicle_width, truck.vehicle_length = 3.8, 2.55, 10
  truck.vehicle_weight, truck.vehicle_max_speed = 18000, 80
  truck.access_tags_hierarchy = Sequence { 'hgv', 'motor_vehicle', 'vehicle', 'access' }
  truck.restrictions = Sequence { 'hgv', 'motorcar', 'motor_vehicle', 'vehicle' }
  return truck
end
"""


def script(profile: str, folder: Path) -> str:
    """The profile in Lua. `folder` holds those that come with OSRM."""
    return (
        f"package.path = [==[{folder.as_posix()}/?.lua;]==] .. package.path\n"
        f"local base = require('{_BASES[profile]}')\n"
        f"{_TRUCK if profile == 'truck' else ''}"
        "return base\n"
    )
