"""The examples' saved answers. `python -m vrpcore.whatif.saved_answers` makes them again."""

import json
from functools import cache
from pathlib import Path
from typing import Any

from vrpcore import examples
from vrpcore.evaluation.simulation import SPREAD
from vrpcore.examples.fleet import two_weeks
from vrpcore.io.saving import save
from vrpcore.whatif.owning import packing, size_fleet
from vrpcore.whatif.owning.sizing import Sizing
from vrpcore.whatif.safety import slack
from vrpcore.whatif.study import Effort

OWNING = "fleet-two-weeks"
SAFER = "madrid", "madrid-returns", "wholesaler", "couriers", "technicians"
"""The keys of their examples."""
_ITERATIONS = 20_000
_FOLDER = Path(examples.__file__).parent / "answers"


@cache
def saved_sizing() -> Sizing:
    return packing.unpacked(_load("owning"), two_weeks())


@cache
def saved_steps(key: str) -> slack.Steps:
    return slack.unpacked(examples.EXAMPLES[key].scenario, _load(f"safer-{key}"))


def _load(name: str) -> Any:
    return json.loads((_FOLDER / f"{name}.json").read_text("utf-8"))


def _save(name: str, data: object) -> None:
    save(_FOLDER / f"{name}.json", json.dumps(data, separators=(",", ":")).encode())


def _remake() -> None:
    effort = Effort(None, _ITERATIONS)
    for key in SAFER:
        scenario, plan = examples.EXAMPLES[key].scenario, examples.EXAMPLES[key].saved_plan()
        assert plan
        steps = slack.safer_plans(scenario, plan, SPREAD, lambda study: study.run(effort))
        _save(f"safer-{key}", slack.packed(steps))
    sizing = size_fleet(two_weeks(), kind="Van", counts=range(2, 8), hire=130, seconds=0.6)
    _save("owning", packing.packed(sizing, with_days=False))


if __name__ == "__main__":
    _remake()
