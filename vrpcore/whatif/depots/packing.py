"""A choice of depots as JSON, for links and for the example. Only routes and noise are kept."""

import json
from collections.abc import Mapping
from functools import cache
from typing import Annotated, Any

from pydantic import BaseModel, Field

from vrpcore.examples import EXAMPLES
from vrpcore.io.links.content import NumberedRoute, named_routes, numbered_routes
from vrpcore.model import Plan, Scenario
from vrpcore.model.record import Amount
from vrpcore.whatif.depots.choice import DepotChoice
from vrpcore.whatif.study import Noise

EXAMPLE = EXAMPLES["depots-sites"]
EXAMPLE_FILE = EXAMPLE.plan_file.with_suffix(".answer.json")
_MOST_PLANS = 100


class _Packed(BaseModel):
    plans: Annotated[list[list[NumberedRoute]], Field(max_length=_MOST_PLANS)]
    noise: tuple[Amount, Amount] | None


def pack(choice: DepotChoice) -> dict[str, Any]:
    noise = choice.noise and (choice.noise.objective, choice.noise.served)
    plans = [numbered_routes(choice.scenario, option.plan) for option in choice.options]
    return {"plans": plans, "noise": noise}


def unpack(scenario: Scenario, data: Mapping[str, Any]) -> DepotChoice:
    """Raises `ValueError` or `LookupError` for data that does not fit the scenario."""
    packed = _Packed.model_validate(data)
    plans = [Plan(method="search", routes=named_routes(scenario, each)) for each in packed.plans]
    noise = Noise(*packed.noise, cost=packed.noise[0]) if packed.noise else None
    return DepotChoice.among(scenario, plans, noise)


@cache
def example_choice() -> DepotChoice:
    return unpack(EXAMPLE.scenario, json.loads(EXAMPLE_FILE.read_text("utf-8")))
