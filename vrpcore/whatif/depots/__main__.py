"""Work out the example's choice of depots again, and save it with its best plan."""

import json

from vrpcore.io.saving import save
from vrpcore.whatif.depots.packing import EXAMPLE, EXAMPLE_FILE, pack
from vrpcore.whatif.depots.study import choose_depots

if __name__ == "__main__":
    choice = choose_depots(EXAMPLE.scenario, seconds=2)
    save(EXAMPLE_FILE, json.dumps(pack(choice), separators=(",", ":")).encode() + b"\n")
    save(EXAMPLE.plan_file, choice.best.plan.to_json().encode())
